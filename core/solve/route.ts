import type { Outcome, SolveContext } from '../engines/context';
import { type KnownConvex, solveNonlinear } from '../engines/nonlinear/solve';
import { solveQuadratic } from '../engines/quadratic/solve';
import { addTransposeProduct } from '../linalg/sparse';
import { CompiledFunctions } from '../model/derivatives/compiled';
import { evaluator } from '../model/evaluate';
import { couplesLiftedSums, linearProgramOf, quadraticProgramOf } from '../model/extract-program';
import type { Functions } from '../model/functions';
import type { PrimalDual } from '../model/point';
import { isLinear, parameterValues, type Problem } from '../model/problem';
import { QuadraticFunctions } from '../model/quadratic-program';
import { dividedCones } from '../reformulate/cones';
import { invertMonotoneRows } from '../reformulate/monotone-rows';
import { Tightening } from '../reformulate/rows-to-bounds';

/** A way to solve one smooth problem. */
export interface Route {
  /** What its points are judged on. */
  readonly functions: Functions;
  /** Whether their values are those of the problem's own objective and rows. */
  readonly isLiteral: boolean;
  solve(context: SolveContext): Outcome;
  /** Gives the rows that were solved in another form their own multipliers. */
  restore?(point: PrimalDual, reducedCosts: Float64Array): void;
}

function nonlinearRoute(problem: Problem, convex: KnownConvex): Route {
  const tightening = new Tightening(problem);
  const cones = dividedCones(tightening.problem);
  const functions = new CompiledFunctions(cones.problem);
  const known = { ...convex, rowFunction: (row: number) => cones.divisors.has(row) || convex.rowFunction(row) };
  const restore = ({ x, y }: PrimalDual, reducedCosts: Float64Array): void => {
    const valueOf = evaluator(x, parameterValues(problem));
    for (const [row, divisor] of cones.divisors) if (y[row] !== 0) y[row] /= valueOf(divisor);
    tightening.restore(y, reducedCosts);
  };
  return {
    functions,
    isLiteral: cones.divisors.size === 0,
    restore,
    solve(context) {
      const outcome = solveNonlinear(cones.problem, functions, known, context);
      if (!outcome.farkas || !outcome.point) return outcome;
      // A proof leans on bounds as an optimum does, with −Jᵀy for the reduced costs.
      const { x } = outcome.point;
      const farkas = outcome.farkas.slice();
      const pressure = new Float64Array(x.length);
      functions.evaluate(x);
      functions.differentiate(farkas, 0);
      addTransposeProduct(functions.jacobian, farkas, -1, pressure);
      restore({ x, y: farkas }, pressure);
      return { ...outcome, farkas };
    },
  };
}

/** For a second try, where a row's outer function may have misled the first. Undefined if no row has one to undo. */
export function undoneRoute(problem: Problem, convex: KnownConvex): Route | undefined {
  const undone = invertMonotoneRows(problem);
  if (!undone) return undefined;
  const route = nonlinearRoute(undone.problem, { ...convex, rowFunction: () => false });
  return {
    ...route,
    isLiteral: false,
    restore(point, reducedCosts) {
      route.restore?.(point, reducedCosts);
      undone.restore(point);
    },
  };
}

export function routeFor(problem: Problem, convex: KnownConvex): Route {
  if (isLinear(problem)) {
    const program = linearProgramOf(problem);
    return {
      functions: new QuadraticFunctions(program),
      isLiteral: true,
      solve: (context) => solveQuadratic(program, context),
    };
  }
  const { nonlinear } = problem.objective;
  const degree = nonlinear?.degree ?? 0;
  if (
    (degree <= 1 || (degree === 2 && convex.whole)) &&
    [...problem.nonlinear.values()].every((root) => root.degree <= 1)
  ) {
    const functions = new CompiledFunctions(problem);
    const program = functions.isQuadratic ? quadraticProgramOf(functions) : undefined;
    if (program && !couplesLiftedSums(functions)) {
      // A lifted sum or an affine formula is judged as the row that it is solved as, which does not magnify the rounding error in adding it up.
      const isLiteral = functions.liftedCount === 0 && problem.nonlinear.size === 0;
      return {
        functions: isLiteral ? functions : new QuadraticFunctions(program),
        isLiteral,
        solve: (context) => solveQuadratic(program, context),
      };
    }
  }
  return nonlinearRoute(problem, convex);
}
