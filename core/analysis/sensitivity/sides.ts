import { InputError } from '../../base/diagnostic';
import { unless } from '../../base/work';
import type { LiveModel } from '../../model/parameters/live';
import { parameterValues, type Problem } from '../../model/problem';
import { smoothForm } from '../../reformulate/smooth-form';
import type { Status } from '../../solve/solution';
import { SolveSession } from '../../solve/session';
import { ExactDerivatives, type Derivative, type Side } from '../../solve/sensitivity/derivatives';

/** Moves relative to 1 + a parameter's value: one that changes only the model's form, and one that a cold solve can tell. */
const FORM_PROBE_MOVE = 1e-10;
const STATUS_PROBE_MOVE = 1e-5;
/** Two vectors that differ by less than this share of their largest entry are one. */
const EQUAL_WITHIN = 1e-7;
const NO_SIDE: Side = { jumped: { variables: false, duals: false } };

function agree(a: ArrayLike<number>, b: ArrayLike<number>, least = EQUAL_WITHIN): boolean {
  let largest = 0;
  let apart = 0;
  for (let k = 0; k < a.length; k++) {
    largest = Math.max(largest, Math.abs(a[k]), Math.abs(b[k]));
    apart = Math.max(apart, Math.abs(a[k] - b[k]));
  }
  return apart <= EQUAL_WITHIN * (largest + least);
}

/**
 * The derivative that holds on both sides, or none at a kink. Where optima or duals tie, the two sides may differ
 * only by their choice among them, and then one that is reversible serves for both.
 */
export function twoSidedDerivative(left: Side, right: Side): Derivative | undefined {
  const [a, b] = [left.derivative, right.derivative];
  const jumps = [left, right].some(({ jumped }) => jumped.variables || jumped.duals);
  if (!a || !b || jumps || !agree([a.objective], [b.objective])) return undefined;
  if (agree(a.x, b.x) && !agree(a.extra, b.extra)) return undefined;
  if (right.isReversible || (agree(a.x, b.x) && agree(a.duals, b.duals))) return b;
  return left.isReversible ? a : undefined;
}

/** What happens just to either side of the optimum that a solver holds. */
export class Sides {
  private readonly here?: ExactDerivatives;
  private readonly x?: Float64Array;
  private readonly signature: string;

  constructor(
    private readonly live: LiveModel,
    private readonly solver: SolveSession,
    private readonly problem: Problem,
  ) {
    this.here = this.derivativesAt(solver, problem);
    this.x = solver.save()?.x;
    this.signature = smoothForm(problem).signature;
  }

  /**
   * An `if`, or the rewrite of an `abs`, can differ as soon as the parameter moves. The derivative is then that of the
   * model just to that side.
   */
  side(k: number, sign: number): Side {
    const { here, x, problem, signature } = this;
    if (!here || !x) return NO_SIDE;
    const isSwitch = problem.parameters[k].role === 'switch';
    if (!isSwitch && signature === '') return here.side(k, sign);
    return (
      this.beside(k, sign * FORM_PROBE_MOVE, (moved, solver) => {
        if (!isSwitch && smoothForm(moved).signature === signature) return undefined;
        const { point } = solver.solveCold(moved);
        const there = this.derivativesAt(solver, moved);
        if (!there || !point) return NO_SIDE;
        const jumps = !agree(point.x, x, 1);
        return { derivative: there.side(k, sign).derivative, jumped: { variables: jumps, duals: false } };
      }) ?? here.side(k, sign)
    );
  }

  statusAside(k: number, sign: number): Status | undefined {
    return this.here && this.beside(k, sign * STATUS_PROBE_MOVE, (moved, solver) => solver.solveCold(moved).status);
  }

  private derivativesAt(solver: SolveSession, problem: Problem): ExactDerivatives | undefined {
    return ExactDerivatives.at(
      solver,
      problem,
      (this.live.instance.definedExpressions?.() ?? []).map(([, root]) => root),
    );
  }

  /** Undefined also where the model forbids that value. */
  private beside<T>(k: number, move: number, use: (moved: Problem, solver: SolveSession) => T): T | undefined {
    const { live } = this;
    const { instance } = live;
    const solver = new SolveSession(this.solver.watch, { tolerance: this.solver.tolerance });
    const values = parameterValues(this.problem);
    values[k] += move * (1 + Math.abs(values[k]));
    try {
      return unless(InputError, () => use(live.at(values), solver));
    } finally {
      live.instance = instance;
      solver.release();
    }
  }
}
