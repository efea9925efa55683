import { silenced, type Watch } from '../../base/watch';
import { logicHoldsAt, WholeRows } from '../../certificate/decisions';
import { functionsOf } from '../../certificate/measure';
import { KktResiduals } from '../../certificate/residuals';
import { clamp, resized } from '../../linalg/vector';
import type { Box } from '../../model/box';
import { discreteOf } from '../../model/discrete/discrete';
import { type Decisions, heldAt } from '../../model/discrete/held';
import { withLinearRows } from '../../model/linear-rows';
import type { Point } from '../../model/point';
import { isLinear, parameterValues, type Problem } from '../../model/problem';
import { resolutionsOf } from '../../model/units';
import { valuesAsWritten } from '../../model/user-point';
import { DEFAULT_TOLERANCE } from '../../numeric/tolerances';
import { linearWhereFixed, reducedCostsIn } from '../../reformulate/fixed-factors';
import { BigMs } from '../../reformulate/tighten';
import { NOTHING_PROVED } from '../../structure/convexity/proved';
import { solveContinuous, type SolveSettings } from '../continuous';
import { hasOptimum, type Solution } from '../solution';
import type { Gap } from './gap';
import type { TreeSettings } from './settings';
import type { Tree } from './tree';

/** Finer than the margin of a strict inequality, where the usual tolerance is not. */
export const STRICT_TOLERANCE = 1e-12;

/** Relative, as the checker measures it. It is the outside engine's own tolerance, since no solve has polished the point. */
const ANNOUNCED_VIOLATION = 1e-6;

/** What came of holding a point's decisions. */
export interface Held {
  /** The tree's value of the best point with them: Infinity if there is none, and NaN if that is not known. */
  readonly value: number;
  readonly x?: Float64Array;
  /** How far another solve's value may differ from it. */
  readonly precision?: number;
}

interface Searching {
  readonly varying: Problem;
  readonly units: Float64Array;
  readonly hasMargins: boolean;
  readonly gap: Gap;
  readonly tree: Tree;
  readonly watch: Watch;
}

/** The best point of a tree search. Each candidate is solved again with its decisions held, and so is checked on the problem as written. */
export class Incumbent {
  /** Of the held problem, with an optimum or a ray. */
  solution?: Solution;
  /** Its solution is feasible, but not shown to be a local optimum. */
  isConfined = false;
  /** The value of the last point that the watch was told of. */
  private told = Infinity;
  private readonly tried = new Map<string, Held>();
  private readonly tolerance: number;
  private readonly wholeRows: WholeRows;
  private readonly bigMs: BigMs;

  constructor(
    private readonly problem: Problem,
    private readonly search: Searching,
    private readonly settings: TreeSettings,
  ) {
    this.tolerance = settings.tolerance ?? DEFAULT_TOLERANCE;
    this.wholeRows = new WholeRows(problem, this.tolerance);
    this.bigMs = new BigMs(problem, resolutionsOf(problem, search.units));
  }

  get isUnbounded(): boolean {
    return this.solution?.status === 'unbounded';
  }

  /** `x` may have hidden variables after the problem's own. */
  offer(x: Float64Array, { watch = this.search.watch, once }: Pick<SolveSettings, 'watch' | 'once'> = {}): Held {
    const { problem } = this;
    // Where the held problem is not convex, another start can lead to a better point.
    const key =
      problem.discrete && !discreteOf({ ...problem.discrete, integers: [] }) && isLinear(problem)
        ? problem.discrete.integers.map((j) => Math.round(x[j])).join()
        : undefined;
    const known = key === undefined ? undefined : this.tried.get(key);
    if (known) return known;
    const solution = this.solveHeld(x, { once, watch });
    const held = solution ? this.keep(solution) : { value: Infinity };
    if (key !== undefined && solution?.status !== 'limit') this.tried.set(key, { ...held, x: undefined });
    return held;
  }

  /** For a point that a local solve loses, as where the rows have no multipliers. Where there are no derivatives either, it is taken as it is. */
  offerWithin(x: Float64Array, box: Box): void {
    const within = (own: Box): Solution | undefined =>
      this.solveHeld(x, { once: 'near', watch: this.search.watch }, own);
    const moved = within(box);
    const solution = moved && !hasOptimum(moved) ? within({ lower: x, upper: x }) : moved;
    if (!solution?.point || !hasOptimum(solution)) return;
    // Its duals may lean on the box, so it is kept only if a solve without the box does not match it.
    this.offer(solution.point.x, { once: 'near' });
    if (!this.search.tree.isClosedBy(this.valueAt(solution.point.x)))
      this.keep({ ...solution, hasSecantDuals: true }, true);
  }

  /** Takes a checked solution, if it is the best so far. */
  keep(solution: Solution, isConfined = false): Held {
    const { tree, gap } = this.search;
    const { status, point, residuals } = solution;
    if (status === 'infeasible') return { value: Infinity };
    // A global search needs no more of a point than that it is feasible.
    const isOnlyFeasible =
      !!this.settings.global &&
      (status === 'failed' || status === 'limit') &&
      (residuals?.primal ?? 1) <= this.tolerance;
    const isPoint = hasOptimum(solution) || status === 'unbounded' || solution.nodes !== undefined || isOnlyFeasible;
    if (!point || !isPoint || !this.keepsLogic(solution)) return { value: NaN };
    const value = status === 'unbounded' ? -Infinity : this.valueAt(point.x);
    const sizes = gap.sizesAt(point.x);
    if (value < tree.best) {
      tree.improve(value, gap.allowance(sizes));
      this.solution = isOnlyFeasible ? { ...solution, hasSecantDuals: true } : solution;
      this.isConfined = isConfined || isOnlyFeasible;
      if (status !== 'unbounded') this.tell(point.x, value);
    }
    return { value, x: point.x, precision: gap.precision(sizes) };
  }

  /**
   * Passes on a point of an engine that is still running, if it is feasible with its decisions held. It is not kept,
   * so the search goes the same way whether anyone listens or not.
   */
  announce(given: Float64Array): void {
    const { problem } = this;
    const near = given.slice(0, problem.variables.count);
    const held = heldAt(problem, { x: near, parameters: parameterValues(problem) });
    const x = near.map((value, j) => clamp(value, held.lower[j], held.upper[j]));
    const functions = functionsOf(held);
    const violation = new KktResiduals(functions, held).violationAt(resized(x, functions.gradient.length));
    if (violation <= ANNOUNCED_VIOLATION && this.wholeRows.holdAt(x)) this.tell(x, this.valueAt(x));
  }

  private tell(x: Float64Array, value: number): void {
    if (value >= this.told) return;
    this.told = value;
    this.search.watch.found?.(x);
  }

  private valueAt(x: Float64Array): number {
    return valuesAsWritten(this.search.varying, x).objective;
  }

  private keepsLogic({ point }: Solution): boolean {
    return !point || !this.problem.discrete?.logic.length || logicHoldsAt(this.problem, point.x, this.tolerance);
  }

  /** Undefined if the integers break a row by themselves. */
  private solveHeld(
    x: Float64Array,
    { once, watch }: { once: SolveSettings['once']; watch: Watch },
    box?: Box,
  ): Solution | undefined {
    const { problem } = this;
    const decisions: Decisions = { x: x.slice(0, problem.variables.count), parameters: parameterValues(problem) };
    const written = problem.discrete ? heldAt(problem, decisions) : { ...problem, start: decisions.x };
    if (!this.wholeRows.holdAt(written.lower)) return undefined;
    // A big M in a row's terms would widen its tolerance.
    const held = this.wholeRows.leftOutOf(this.bigMs.within(written, written));
    const lower = box ? held.lower.map((bound, j) => clamp(box.lower[j], bound, held.upper[j])) : held.lower;
    const upper = box ? held.upper.map((bound, j) => clamp(box.upper[j], lower[j], bound)) : held.upper;
    const boxed = { ...held, lower, upper };
    const linear = problem.discrete && linearWhereFixed(boxed);
    const solve = (tolerance: number): Solution => {
      const settings = { ...this.settings, tolerance, convex: undefined, watch: silenced(watch) };
      const found = linear && solveContinuous(linear, settings);
      if (found?.point && hasOptimum(found)) {
        const { rowValues } = valuesAsWritten(boxed, found.point.x);
        return { ...found, point: { ...found.point, rowValues, reducedCosts: reducedCostsIn(boxed, found.point) } };
      }
      // Terms that cancel can leave that LP a coefficient of rounding's size, so it rules nothing out for good.
      if (once && found?.status === 'infeasible') return found;
      return solveContinuous(boxed, { ...settings, once, convex: once && NOTHING_PROVED });
    };
    const first = solve(this.tolerance);
    // Another row's tolerance can swallow a strict inequality's margin. An LP's vertex has no such error unless it does.
    const isLoose = this.search.hasMargins && (first.residuals?.primal ?? 0) > STRICT_TOLERANCE;
    const isInDoubt = hasOptimum(first) && ((isLoose && isLinear(withLinearRows(held))) || !this.keepsLogic(first));
    const solution = isInDoubt ? solve(STRICT_TOLERANCE) : first;
    const point =
      solution.point && (held.matrix === written.matrix ? solution.point : asWritten(solution.point, held, written));
    return { ...solution, point, decisions: problem.discrete && { ...decisions, x: point?.x ?? decisions.x } };
  }
}

/** A point of a problem whose fixed terms were moved to the sides, with the rows' values and the reduced costs that they give. */
function asWritten(point: Point, moved: Problem, written: Problem): Point {
  const { start, index, value } = written.matrix;
  const reducedCosts = point.reducedCosts.slice();
  point.duals.forEach((dual, i) => {
    for (let p = start[i]; p < start[i + 1]; p++) reducedCosts[index[p]] -= (value[p] - moved.matrix.value[p]) * dual;
  });
  return { ...point, reducedCosts, rowValues: valuesAsWritten(written, point.x).rowValues };
}
