import { areEqual } from '../../base/sequences';
import type { Block } from '../../engines/active-set/pivots';
import type { ActiveSetState } from '../../engines/active-set/state';
import { senseSign } from '../../model/problem';
import type { Snapshot } from '../../model/snapshot';
import { isWellFormed } from '../../model/well-formed';
import type { GivenStatus } from '../solution';
import { PATH } from './settings';
import type { LongestStep } from './step-limit';
import type { SolveSession } from '../session';
import { directionOf, isStraightIn, type Line, resolutionAt } from './line';
import { type Activity, activityOf, type FollowedPiece, merged, type Optimum, type Piece } from './piece';
import { type End, findOvershoot, isSmoothStep, newEnd, recordEnd } from './step-check';

/** The path has had more pivots than are worth waiting for before the grid is done. */
export class TooManyPivots extends Error {}

/** A step whose end the checker has accepted, with the active set along it and at that end. */
interface Outcome {
  readonly at: number;
  readonly status: GivenStatus;
  readonly point: Optimum;
  readonly snapshot: Snapshot;
  readonly activity: Activity;
  readonly atEnd: Activity;
  readonly uncertainty: number;
}

/** Steps along a curved path: a tangent up to the first margin, and then Newton's method. */
export class Continuation {
  corner?: 'infeasible' | 'unbounded';
  private length = Infinity;
  private shortSteps = 0;
  private last?: Block & { at: number };
  private ends?: { state: ActiveSetState; start: End; end: End };

  constructor(
    private readonly session: SolveSession,
    private readonly line: Line,
    private readonly longestStep: LongestStep,
    private readonly pivotsAtOnePoint: number,
  ) {}

  begin(): void {
    this.corner = undefined;
    this.shortSteps = 0;
  }

  /** Moves the session from the optimum at `from`. Where the path is lost, it stays there. */
  step(from: number, to: number): FollowedPiece | undefined {
    const { session, line } = this;
    const { state } = session;
    if (!state || this.shortSteps > PATH.mostShortSteps) return undefined;
    const sign = Math.sign(to - from);
    const isStraight = isStraightIn(state.workspace, line);
    const before = state.save();
    const { ending, jumped } = state.tangent(
      directionOf(before.problem, line.index, sign),
      line.width,
      resolutionAt(line, from),
      Math.min(state.mostPivots, this.pivotsAtOnePoint),
    );
    const hasTooMany = state.pivots.count > this.pivotsAtOnePoint;
    const entry = jumped.variables ? 'jump' : areEqual(state.pivots.active, before.active) ? 'plain' : 'pivot';
    const piece = ending === 'done' && !hasTooMany ? this.takeStep(state, from, to, entry) : undefined;
    if (!piece) session.restore(before);
    if (hasTooMany) throw new TooManyPivots();
    if (isStraight && (ending === 'infeasible' || ending === 'unbounded')) this.corner = ending;
    const isShort = piece && !isStraight && Math.abs(piece.to - from) < PATH.shortStep * this.longestStep(from, sign);
    this.shortSteps = isShort ? this.shortSteps + 1 : 0;
    return piece;
  }

  private endsFor(state: ActiveSetState): { start: End; end: End } {
    if (this.ends?.state !== state) this.ends = { state, start: newEnd(state), end: newEnd(state) };
    return this.ends;
  }

  private takeStep(state: ActiveSetState, from: number, to: number, entry: Piece['entry']): FollowedPiece | undefined {
    const { session, line } = this;
    const isStraight = isStraightIn(state.workspace, line) && Number.isFinite(to);
    const start = recordEnd(state, this.endsFor(state).start);
    const sign = Math.sign(to - from);
    const snapshot = state.save();
    const firstObjective = senseSign(snapshot.problem) * state.functions.objective;
    const block = state.pivots.findBlock(Infinity);
    const toBlock = !block ? Infinity : block.length * (isStraight ? 1 : this.multiplicity(state, block, from));
    const least = resolutionAt(line, from);
    const longest = isStraight ? Infinity : Math.min(this.length, this.longestStep(from, sign));
    let length = Math.max(least, Math.min(toBlock, longest));
    for (let tries = 0, hasFailed = false; length >= least; tries++) {
      session.watch.check();
      const aim = tries === 0 && length >= Math.abs(to - from) - least ? to : from + sign * length;
      const target = this.beforeConvexityChanges(from, aim);
      length = Math.abs(target - from);
      const outcome = this.tryStep(
        snapshot,
        start,
        from,
        target,
        tries === 0 && target === aim && length < longest ? to : target,
      );
      if (typeof outcome !== 'number') {
        // A step that was only cut back to a breakpoint says little about the next.
        const kept = tries > 0 && !hasFailed ? Math.min(longest, toBlock) * PATH.stepCut : 0;
        if (tries > 0 || length >= longest / PATH.stepGrowth) this.length = PATH.stepGrowth * Math.max(length, kept);
        const { status, point, snapshot: end } = outcome;
        return {
          from,
          to: outcome.at,
          status,
          activity: outcome.activity,
          entry,
          isStraight: false,
          objectiveAt: (which) => (which ? point.objective : firstObjective),
          end: { optimum: point, activity: outcome.atEnd, uncertainty: outcome.uncertainty },
          hold: () => void session.restore(end),
        };
      }
      hasFailed ||= outcome === PATH.stepCut;
      length = Math.min(outcome * length, length - least);
    }
    return undefined;
  }

  /**
   * A step along the tangent covers only 1/m of the way to a root of multiplicity m, and the margin would sink into its
   * noise well before the root. So m is read from how the steps shrink, and the last step is that much longer.
   */
  private multiplicity({ pivots: { margins, active } }: ActiveSetState, block: Block, at: number): number {
    const { last } = this;
    const { k, kind, length } = block;
    this.last = { ...block, at };
    if (
      last?.k !== k ||
      last.kind !== kind ||
      margins.margin(k, kind, active[k]) > PATH.fallOverNoise * margins.noise(k, kind, active[k])
    )
      return 1;
    const estimate = Math.abs(at - last.at) / (last.length - length);
    return estimate > 1 && Math.abs(estimate - Math.round(estimate)) < PATH.multiplicityTolerance
      ? Math.round(estimate)
      : 1;
  }

  /**
   * Predicts along the tangent, and corrects with the working set held. A step that ends just short of a breakpoint goes
   * on to it, though not past `limit`, before it is checked. A number is the share of the step to try next.
   */
  private tryStep(snapshot: Snapshot, start: End, from: number, target: number, limit: number): Outcome | number {
    const { session, line } = this;
    const sign = Math.sign(target - from);
    const aimed = Math.abs(target - from);
    let [last, step, at, move] = [snapshot, start.step, target, aimed];
    for (;;) {
      const problem = line.at(at);
      const state = isWellFormed(problem) ? session.place(problem, last) : undefined;
      state?.shift(step, move);
      // Near a breakpoint, an error that is below the noise still moves its place.
      if (!state?.converge(0, last === snapshot ? 0 : 1)) return PATH.stepCut;
      const length = Math.abs(at - from);
      const overshoot = findOvershoot(state, start, length);
      if (overshoot !== undefined) return Math.min(1, (overshoot * length) / aimed);
      const { workspace, pivots } = state;
      const isStraight = isStraightIn(workspace, line);
      [last, step] = [state.save(), pivots.sensitivity.step];
      let uncertainty = 0;
      if (!isStraight) {
        state.perturbAlong(directionOf(problem, line.index, sign));
        if (pivots.sensitivity.solve(pivots.active, state.perturbation, pivots.margins, 1 / line.width) !== 'smooth')
          return PATH.stepCut;
        const { k = -1, kind = 0, length: ahead = Infinity } = pivots.findBlock(Infinity) ?? {};
        // A margin within its noise counts as 0. One that falls slowly, as a share does near 1e-9, still has a way to go.
        const left = ahead || state.measured.margin(k, kind, pivots.active[k]) / -pivots.rateOf(k, kind);
        uncertainty = ahead === 0 ? Math.abs(left) : 0;
        const isNear = Math.abs(left) < PATH.finishShare * Math.abs(move) && left < sign * (limit - at);
        if (isNear && Math.abs(left) > resolutionAt(line, at)) {
          [at, move] = [at + sign * left, left];
          continue;
        }
        if (!isSmoothStep(state, start, recordEnd(state, this.endsFor(state).end), length)) return 2 * PATH.stepCut;
      }
      const atEnd = activityOf(workspace, pivots.margins);
      const along = activityOf(workspace, start.margins, start.rates, isStraight ? length : length / 4);
      const { status, point } = session.check() ?? {};
      if (!status || !point) return PATH.stepCut;
      const activity = isStraight ? along : merged(along, atEnd);
      return { at, status, point, snapshot: state.save(), atEnd, activity, uncertainty };
    }
  }

  /** The target, or the last value before it at which the model is as convex as just after `from`. */
  private beforeConvexityChanges(from: number, target: number): number {
    const isConvexAt = (value: number): boolean => this.session.isConvex(this.line.at(value));
    const least = resolutionAt(this.line, from);
    const last = isConvexAt(target);
    if (isConvexAt(from) === last) return target;
    let [near, far] = [from, target];
    while (Math.abs(far - near) > least) {
      const middle = (near + far) / 2;
      if (isConvexAt(middle) === last) far = middle;
      else near = middle;
    }
    return Math.abs(near - from) > 2 * least ? near : target;
  }
}
