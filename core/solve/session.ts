import { refuteByBounds } from '../analysis/feasibility/conflict';
import { silenced, type Watch } from '../base/watch';
import { worstOf } from '../certificate/residuals';
import { tidied } from '../certificate/tidy';
import { ActiveSetState, type Snapshot } from '../engines/active-set/state';
import { FactorTooLarge } from '../linalg/ldl';
import type { Point } from '../model/point';
import { type Problem, senseSign } from '../model/problem';
import { userPoint, valuesAsWritten } from '../model/user-point';
import { isWellFormed, UNDEFINED_FORMULA, undefinedFormula } from '../model/well-formed';
import { DEFAULT_TOLERANCE } from '../numeric/tolerances';
import { smoothForm } from '../reformulate/smooth-form';
import { proveConvex } from '../structure/convexity/prove';
import type { ProvedConvex } from '../structure/convexity/proved';
import { type Fit, illConditionedFit, WORST_PLAIN_FIT } from '../structure/fit';
import { ConvexityCache, isWhollyConvex } from './convexity-cache';
import { hasOptimum, type Solution } from './solution';
import { solveProblem } from './solve';

/** A pivot costs a factorisation, so beyond about this many a cold solve is quicker. */
const MOST_WARM_PIVOTS = 80;

/**
 * Solves one problem after another, each from the optimum of the last where that works, and else from cold. Problems
 * that differ only in their numbers share one ordering. Every optimum has passed the same judge as a cold one.
 */
export class SolveSession {
  /** The last cold optimum on the smooth form, hidden variables and all. */
  coldPoint?: Point;
  readonly counts = { warm: 0, cold: 0 };
  private built?: ActiveSetState;
  private isAtOptimum = false;
  private readonly convexity = new ConvexityCache();
  private readonly forwarded: Watch = { check: () => this.watch.check(), report() {} };

  /** `watch` may be replaced between calls. */
  constructor(
    public watch: Watch,
    readonly tolerance = DEFAULT_TOLERANCE,
  ) {}

  /** The last optimum, if it has an active set that Newton's method can work with. */
  get state(): ActiveSetState | undefined {
    return this.isAtOptimum ? this.built : undefined;
  }

  /** Throws `Stopped`. */
  solve(problem: Problem): Solution {
    return this.solveWarm(problem) ?? this.solveCold(problem);
  }

  /** After a failure the last optimum is still held, for the next call to start from. */
  solveWarm(problem: Problem): Solution | undefined {
    const last = this.state;
    if (!last || !isWellFormed(problem)) return undefined;
    const from = last.save();
    const state = this.place(problem, from);
    if (state !== last) state?.pivots.margins.copy(last.pivots.margins);
    this.isAtOptimum = false;
    const solution = state?.converge(MOST_WARM_PIVOTS) ? this.judged(state) : undefined;
    this.isAtOptimum = solution !== undefined;
    if (solution) this.counts.warm++;
    else this.restore(from);
    return solution;
  }

  solveCold(problem: Problem): Solution {
    this.counts.cold++;
    this.coldPoint = undefined;
    const formula = undefinedFormula(problem);
    if (formula) return { status: 'failed', iterations: [], message: UNDEFINED_FORMULA, span: formula.span };
    const smooth = smoothForm(problem).problem;
    const fit = illConditionedFit(problem);
    const solution = solveProblem(smooth, {
      convex: this.convexityOf(problem, smooth),
      fit,
      tolerance: this.tolerance,
      watch: silenced(this.watch),
    });
    if (solution.status === 'limit') this.watch.check();
    if (solution.status === 'failed' && refuteByBounds(problem, this.watch))
      return { status: 'infeasible', iterations: solution.iterations };
    if (!hasOptimum(solution) || !solution.point) return asWritten(problem, smooth, solution);
    this.coldPoint = solution.point;
    const refined = this.hold(problem, solution.point, fit);
    return refined ? { ...refined, iterations: solution.iterations } : asWritten(problem, smooth, solution);
  }

  /** Puts the frame at a problem with a point from another, to be corrected. Undefined if their shapes differ. */
  place(problem: Problem, { x, y, active }: Snapshot): ActiveSetState | undefined {
    const state = this.workspaceFor(problem);
    this.isAtOptimum = state?.workspace.n === x.length && state.workspace.m === y.length;
    if (!state || !this.isAtOptimum) return undefined;
    state.pivots.point.x.set(x);
    state.pivots.point.y.set(y);
    state.pivots.active.set(active);
    return state;
  }

  restore(snapshot: Snapshot): ActiveSetState | undefined {
    this.isAtOptimum = this.workspaceFor(snapshot.problem)?.restore(snapshot) ?? false;
    return this.state;
  }

  /** The next solve is cold, and so depends on nothing before it. */
  forget(): void {
    this.isAtOptimum = false;
  }

  release(): void {
    this.built?.workspace.release();
    this.built = undefined;
    this.forget();
  }

  isConvex(problem: Problem): boolean {
    return isWhollyConvex(this.convexity.at(problem, this.forwarded));
  }

  /** The solution at a position, if it passes the judge and, where the model is not convex, the second-order test. */
  judged(state: ActiveSetState): Solution | undefined {
    const {
      workspace: { problem, form, functions, kktResiduals },
      pivots: { point, active, margins, sensitivity },
    } = state;
    const isConvex = this.isConvex(problem);
    const isFirm = (k: number): boolean => margins.multiplier[k] !== 0 || margins.below[k] + margins.above[k] === 0;
    if (
      !isConvex &&
      !sensitivity.curvesUp(
        active.map((side, k) => (isFirm(k) ? side : 0)),
        true,
      )
    )
      return undefined;
    state.disturb();
    const copy = {
      x: point.x.slice(),
      y: point.y.map((y, i) => (margins.multiplier[point.x.length + i] === 0 ? 0 : y)),
    };
    const found = tidied(kktResiduals, { ...copy, residuals: kktResiduals.measure(copy) });
    if (!(worstOf(found.residuals) <= this.tolerance)) return undefined;
    const reducedCosts = kktResiduals.magnitudes.reducedCost.map((cost, j) =>
      margins.multiplier[j] === 0 && Number.isFinite(cost) ? 0 : cost,
    );
    const values = form.problem === problem ? functions : valuesAsWritten(problem, found.x);
    if (!Number.isFinite(values.objective)) return undefined;
    return {
      status: isConvex ? 'optimal' : 'local',
      point: userPoint(problem, found, values, reducedCosts),
      residuals: found.residuals,
      iterations: [],
    };
  }

  /** Makes a near optimum of the smooth form exact, and holds it. */
  adopt(problem: Problem, point: Point): Solution | undefined {
    return this.hold(problem, point, illConditionedFit(problem));
  }

  private hold(problem: Problem, { x, duals, objective }: Point, fit: Fit | undefined): Solution | undefined {
    this.isAtOptimum = false;
    if (fit && fit.condition > WORST_PLAIN_FIT) return undefined;
    const state = this.workspaceFor(problem);
    const solution = state?.adopt({ x, y: duals.map((dual) => senseSign(problem) * dual) })
      ? this.judged(state)
      : undefined;
    const isSameOptimum =
      solution?.point &&
      Math.abs(solution.point.objective - objective) <= Math.sqrt(this.tolerance) * (1 + Math.abs(objective));
    this.isAtOptimum = Boolean(isSameOptimum);
    return isSameOptimum ? solution : undefined;
  }

  private workspaceFor(problem: Problem): ActiveSetState | undefined {
    return this.built?.workspace.update(problem) ? this.built : this.rebuild(problem);
  }

  private rebuild(problem: Problem): ActiveSetState | undefined {
    this.release();
    try {
      return (this.built = new ActiveSetState(problem, this.forwarded));
    } catch (error) {
      if (error instanceof FactorTooLarge) return undefined;
      throw error;
    }
  }

  /** A rewrite has the same solutions, so the proof for the problem as written decides whether they are optimal. */
  private convexityOf(problem: Problem, smooth: Problem): ProvedConvex {
    const written = this.convexity.at(problem, this.forwarded);
    if (smooth === problem) return written;
    let rewritten: ProvedConvex | undefined;
    return {
      objective: written.objective,
      sets: written.sets,
      evidence: written.evidence,
      rowFunction: (row) => (rewritten ??= proveConvex(smooth, this.forwarded)).rowFunction(row),
    };
  }
}

/** Without the hidden variables and rows. */
function asWritten(problem: Problem, smooth: Problem, solution: Solution): Solution {
  if (smooth === problem) return solution;
  const { point, farkas, ray } = solution;
  const [n, m] = [problem.variables.count, problem.rows.count];
  const own = (whole: Point): Point => {
    const { objective, rowValues } = valuesAsWritten(problem, whole.x);
    return {
      objective: senseSign(problem) * objective + 0,
      rowValues,
      x: whole.x.slice(0, n),
      duals: whole.duals.slice(0, m),
      reducedCosts: whole.reducedCosts.slice(0, n),
    };
  };
  return { ...solution, point: point && own(point), farkas: farkas?.slice(0, m), ray: ray?.slice(0, n) };
}
