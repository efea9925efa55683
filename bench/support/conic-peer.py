# Solves the standard form on standard input with Clarabel, and prints the best of three trials, set-up included.
import json
import sys
import time

import clarabel
import numpy as np
from scipy import sparse


def matrix_of(given):
    return sparse.csr_matrix((given["value"], given["index"], given["start"]), (given["rowCount"], given["columnCount"]))


form = json.load(sys.stdin)
order = np.arange(len(form["offsets"]))
signs = np.ones(len(order))
cones = [clarabel.ZeroConeT(form["equalityCount"]), clarabel.NonnegativeConeT(form["linearCount"] - form["equalityCount"])]
for cone in form["cones"]:
    first = cone["first"]
    if cone["kind"] == "second-order":
        cones.append(clarabel.SecondOrderConeT(cone["size"]))
    elif cone["kind"] == "exponential":
        cones.append(clarabel.ExponentialConeT())
        order[first : first + 3] = [first + 2, first, first + 1]
        signs[first] = -1
    else:
        cones.append(clarabel.PowerConeT(cone["exponent"]))
        order[first : first + 3] = [first + 1, first + 2, first]
A = (sparse.diags(-signs) @ matrix_of(form["matrix"])[order]).tocsc()
b = signs * np.array(form["offsets"])[order]
P = matrix_of(form["hessian"]).T.tocsc()
settings = clarabel.DefaultSettings()
settings.verbose = False
settings.max_threads = 1


def trial():
    before = time.process_time()
    solution = clarabel.DefaultSolver(P, np.array(form["cost"]), A, b, cones, settings).solve()
    milliseconds = 1000 * (time.process_time() - before)
    status = {"Solved": "optimal", "PrimalInfeasible": "infeasible"}.get(str(solution.status), "failed")
    objective = solution.obj_val + form["constant"] if status == "optimal" else None
    return {"status": status, "objective": objective, "iterations": solution.iterations, "milliseconds": milliseconds}


print(json.dumps(min((trial() for _ in range(3)), key=lambda each: each["milliseconds"])))
