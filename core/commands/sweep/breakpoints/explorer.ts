import type { Snapshot } from '../../../model/snapshot';
import { Path } from '../../../solve/path/path';
import type { SolveSession } from '../../../solve/session';
import { hasOptimum, type Status } from '../../../solve/solution';
import { isLinear } from '../../../model/problem';
import { isWellFormed } from '../../../model/well-formed';
import { type StatusExtent, staysInfeasible, staysUnbounded } from '../../../solve/path/status-extent';
import { accuracyAt, type Line, resolutionAt, shortestNear } from '../../../solve/path/line';
import {
  type Activity,
  activityHeldBy,
  areAlike,
  type FollowedPiece,
  type Optimum,
  type Piece,
  type Region,
} from '../../../solve/path/piece';
import { type LongestStep, stepLimiter } from '../../../solve/path/step-limit';

/** How far past a lost path a cold solve looks, as shares of the line's width. Near an edge it fails more often. */
const PROBE_SHARES = [1e-7, 1e-5, 1e-3];
/** Where nothing can be followed, cold solves are this share of the width apart. */
const COLD_STEP_SHARE = 1 / 64;
/** A formula is cheap to evaluate, so it is looked at more closely. */
const FORMULA_STEP_SHARE = 1 / 2048;
/** Bisection by cold solves stops at this many times the resolution. */
const COLD_RESOLUTION = 100;
/** An LP is first solved this share of the way into the range. */
const INSIDE_SHARE = 1e-3;

/** A cold solve at one value. */
interface Sample extends Region {
  readonly at: number;
  /** Where the optimum can be followed. */
  readonly snapshot?: Snapshot;
  readonly objective?: number;
}

/** Where a region ends. It `isExact` if that was found from the region's own side, and is not just where a path was lost. */
interface Edge {
  readonly at: number;
  readonly uncertainty: number;
  readonly isExact: boolean;
  /** At the corner of a straight path: the status that its last pivot points to. */
  readonly corner?: Status;
}

/** A piece in rising order. */
export interface Found extends Piece {
  /** How far its start may be from where it is said to be. */
  readonly uncertainty: number;
  /** It was not reached by following the piece before it. */
  readonly isAfterGap: boolean;
}

export interface Stop {
  readonly place: number;
  readonly value: number;
}

export interface Visitor {
  /** Values at which to stop on the way, rising. */
  readonly stops: readonly Stop[];
  /** Beyond this many, the walk throws `TooManyPivots`. */
  readonly pivotsAtOnePoint?: number;
  /** Told of each stop once, and of a checked optimum there if one is known. It may use the solver, which holds one nearby. */
  stop?(stop: Stop, known?: { readonly status: Status; readonly point: Optimum; readonly activity?: Activity }): void;
  /** Told of each piece as soon as it is passed, in whatever order that is. */
  passed?(piece: Pick<Piece, 'entry'>): void;
  /** Told of them in rising order. Without it, those that hold no stop may be left out. */
  found?(piece: Found): void;
}

/** The best guess at an edge, with enough doubt to mark it as approximate. */
function unconfirmed(at: number, doubt = 0): Edge {
  return { at, uncertainty: Math.max(doubt, 2 * accuracyAt(at)), isExact: false };
}

function isDecisive({ status, snapshot }: Sample): boolean {
  return snapshot !== undefined || status === 'infeasible' || status === 'unbounded';
}

/**
 * Divides an interval of a line into pieces. An optimum is followed both ways from wherever one is found, so the
 * edges of the optimal pieces are always found from inside. The gaps are then looked into by cold solves.
 */
export class Explorer {
  private readonly path: Path;
  private readonly longestStep: LongestStep;
  /** Those that are left, the next one last. */
  private stops: Stop[];
  private isComplete = true;

  constructor(
    private readonly solver: SolveSession,
    private readonly line: Line,
    private readonly visitor: Visitor,
    range: readonly [number, number],
  ) {
    this.stops = visitor.stops.toReversed();
    this.longestStep = stepLimiter(line, range);
    this.path = new Path(solver, line, this.longestStep, visitor.pivotsAtOnePoint);
  }

  /** Says whether it is proved that no change was missed: every piece was checked whole, and no gap is left between them. */
  explore(from: number, to: number): boolean {
    this.begin(from, to);
    this.stopUpTo(Infinity);
    return this.isComplete;
  }

  /** The same, but both ways from the optimum at `at`, which the solver holds. Coming up, the path could be another's. */
  exploreAround(at: number, status: Sample['status'], from: number, to: number): boolean {
    const { solver, path } = this;
    const home: Sample = { at, status, snapshot: solver.save() };
    if (!home.snapshot) return this.explore(from, to);
    const above = this.stops.filter(({ value }) => value >= at);
    this.stops = this.stops.slice(above.length).reverse();
    const pieces: FollowedPiece[] = [];
    for (const piece of path.walk(at, from, { next: () => this.stops.at(-1)?.value })) {
      this.visitor.passed?.(piece);
      this.stopAlong(piece);
      pieces.push(piece);
    }
    const { reached } = path;
    this.stops = [...above, ...this.stops.reverse()];
    if (reached > from) this.begin(from, reached);
    this.stopUpTo(reached);
    this.report(pieces, { from: reached, uncertainty: 0, isAfterGap: reached > from });
    solver.restore(home.snapshot);
    this.cover(this.forward(home, to), to);
    this.stopUpTo(Infinity);
    return this.isComplete;
  }

  private begin(from: number, to: number): void {
    const first = this.sampleFromInside(from, to) ?? this.sample(from);
    if (first.snapshot) this.cover(this.forward(first, to), to);
    else this.cover({ at: from, uncertainty: 0, isExact: false }, to, isDecisive(first) ? first : undefined);
  }

  sample(at: number): Sample {
    const { solver } = this;
    const problem = this.line.at(at);
    solver.forget();
    const { status, point } = solver.solveCold(problem);
    if (!hasOptimum({ status }) || !solver.coldPoint) return { at, status };
    return {
      at,
      status,
      activity: activityHeldBy(solver, problem),
      snapshot: solver.save(),
      objective: point?.objective,
    };
  }

  /**
   * A sweep often starts where a size or a demand is 0. Nearly every basis of an LP is optimal there, and to find the one
   * that lasts is a whole solve by pivots. One from just inside the range is as good at the start, and does last.
   */
  private sampleFromInside(from: number, to: number): Sample | undefined {
    const { solver, line } = this;
    const problem = line.at(from);
    if (solver.interior || !isLinear(problem) || problem.links.some(({ target }) => target === 'matrix'))
      return undefined;
    const solution = this.sample(from + INSIDE_SHARE * (to - from)).snapshot && solver.solveWarm(problem);
    return solution && { at: from, status: solution.status, snapshot: solver.save() };
  }

  /** Goes from an edge to `to`. `first` is a sample at the first edge. */
  private cover(from: Edge, to: number, first?: Sample): void {
    let [edge, known, nearest] = [from, first, 0];
    while (to - edge.at > COLD_RESOLUTION * resolutionAt(this.line, edge.at)) {
      const start = edge.at;
      const sample = known ?? this.probe(start, to, nearest);
      known = undefined;
      if (sample.snapshot) {
        this.backward(sample, edge);
        edge = this.forward(sample, to);
      } else {
        const { at, uncertainty } = this.startOf(sample, edge);
        edge = this.endOf(sample, to);
        this.visitor.passed?.({ entry: 'pivot' });
        this.visitor.found?.({ ...sample, from: at, to: edge.at, entry: 'pivot', uncertainty, isAfterGap: true });
        this.stopUpTo(edge.at);
      }
      // A path that is lost again at once is looked for from further off.
      nearest = edge.at - start < 4 * (sample.at - start) ? 4 * (sample.at - start) : 0;
    }
  }

  /** Where a region without an optimum to follow begins, given where the one before it was seen to end. */
  private startOf({ status, at }: Sample, edge: Edge): Pick<Edge, 'at' | 'uncertainty'> {
    if (at === edge.at || edge.corner === status) return edge;
    // The duals can grow without end towards the edge of feasibility, so that the path is lost short of it. The least violation is well behaved there.
    const lasting = status === 'infeasible' || this.isComplete ? this.extentOf(status, at, edge.at) : undefined;
    this.isComplete &&= lasting?.isProved === true && lasting.to - edge.at <= accuracyAt(at);
    if (edge.isExact || edge.corner || edge.uncertainty > 0) return edge;
    if (status === 'infeasible' && lasting?.ends) return { at: lasting.to, uncertainty: 0 };
    if (this.isShownBeside(edge.at, 1, status)) return edge;
    return unconfirmed(edge.at);
  }

  /**
   * Whether a cold solve proves a status within the promised accuracy of where a path was lost. A solution that runs away
   * is lost well short of its end, and a solve that finds nothing says nothing about where that is.
   */
  private isShownBeside(at: number, sign: number, status: Status): boolean {
    const beside = at + sign * accuracyAt(at);
    if (!isWellFormed(this.line.at(beside))) return true;
    return (status === 'infeasible' || status === 'unbounded') && this.sample(beside).status === status;
  }

  private extentOf(status: Status, from: number, to: number): StatusExtent {
    const stays = status === 'infeasible' ? staysInfeasible : status === 'unbounded' ? staysUnbounded : undefined;
    return (
      stays?.(this.line, from, to, this.longestStep, this.solver.watch) ?? { to: from, ends: false, isProved: false }
    );
  }

  private probe(from: number, to: number, nearest: number): Sample {
    let sample: Sample | undefined;
    for (const share of PROBE_SHARES) {
      const at =
        from +
        Math.min(
          Math.max(share * this.line.width, Math.min(nearest, COLD_STEP_SHARE * this.line.width)),
          (to - from) / 2,
        );
      if (at !== sample?.at) sample = this.sample(at);
      if (isDecisive(sample) || !isWellFormed(this.line.at(at))) break;
    }
    return sample as Sample;
  }

  private forward({ at: from, snapshot }: Sample, to: number): Edge {
    const { solver, path, visitor } = this;
    this.stopUpTo(from);
    if (snapshot) solver.restore(snapshot);
    const stops = { next: () => this.stops.at(-1)?.value, areAllThatMatters: !visitor.found };
    let uncertainty = 0;
    for (const piece of path.walk(from, to, stops)) {
      this.isComplete &&= piece.isStraight;
      visitor.passed?.(piece);
      visitor.found?.({ ...piece, uncertainty, isAfterGap: false });
      uncertainty = piece.end?.uncertainty ?? 0;
      this.stopAlong(piece);
    }
    return { at: path.reached, uncertainty: 0, isExact: false, corner: path.corner };
  }

  /** Visits the stops up to the end of a piece. One on a breakpoint has an active set of its own, so it is solved. */
  private stopAlong(piece: FollowedPiece): void {
    const { visitor, line } = this;
    const { from, to, status, activity, end } = piece;
    const stops = this.stopsUpTo(to, to < from ? -1 : 1);
    const inside = stops
      .map(({ value }) => value)
      .filter(
        (value) => Math.min(Math.abs(value - from), Math.abs(to - value)) > COLD_RESOLUTION * resolutionAt(line, value),
      );
    const optimumAt = inside.length > 0 ? piece.optimaAt?.(inside) : undefined;
    let next = 0;
    for (const stop of stops) {
      const { value } = stop;
      const known =
        optimumAt && value === inside[next]
          ? { status, point: optimumAt(next++), activity }
          : end && value === to
            ? { status, point: end.optimum, activity: end.activity }
            : undefined;
      if (!known) piece.hold();
      visitor.stop?.(stop, known);
    }
  }

  /** Follows an optimum back towards an edge. */
  private backward(sample: Sample, edge: Edge): void {
    const { at: to, isExact } = edge;
    const pieces = [...this.path.walk(sample.at, to)];
    const { reached, corner } = this.path;
    for (const piece of pieces) this.visitor.passed?.(piece);
    const trustsEdge = isExact && !corner && reached - to < PROBE_SHARES[2] * this.line.width;
    this.isComplete &&= reached - to <= accuracyAt(to);
    const start = trustsEdge ? to : corner ? reached : (to + reached) / 2;
    const first = {
      from: start,
      uncertainty: trustsEdge || (corner && reached > to) ? 0 : Math.max(edge.uncertainty, reached - start),
      isAfterGap: true,
    };
    if (pieces.length === 0) this.visitor.found?.({ ...sample, to: sample.at, entry: 'pivot', ...first });
    this.report(pieces, first);
  }

  /** Reports the pieces of a walk downwards in rising order. */
  private report(pieces: FollowedPiece[], first: Pick<Found, 'from' | 'uncertainty' | 'isAfterGap'>): void {
    this.isComplete &&= pieces.every(({ isStraight }) => isStraight);
    pieces
      .reverse()
      .forEach(({ from, to, end, status, activity, objectiveAt }, k) =>
        this.visitor.found?.({
          ...(k === 0 ? first : { from: to, uncertainty: end?.uncertainty ?? 0, isAfterGap: false }),
          to: from,
          status,
          activity,
          entry: pieces[k - 1]?.entry ?? 'pivot',
          objectiveAt: objectiveAt && ((which) => objectiveAt(which ? 0 : 1)),
        }),
      );
  }

  /** Where a region that has no optimum to follow ends. */
  private endOf(sample: Sample, to: number): Edge {
    const { line } = this;
    const lasting = this.extentOf(sample.status, sample.at, to);
    this.isComplete &&= lasting.isProved && (lasting.ends || lasting.to === to);
    if (lasting.ends || lasting.to === to) return { at: lasting.to, uncertainty: 0, isExact: true };
    if (!isWellFormed(line.at(lasting.to)))
      return { at: this.firstWellFormed(lasting.to, to), uncertainty: 0, isExact: true };
    for (let near = lasting.to; near < to;) {
      const far = this.sample(Math.min(to, near + COLD_STEP_SHARE * line.width));
      if (far.snapshot || !areAlike(sample, far)) return this.bisect(sample, near, far);
      near = far.at;
      this.stopUpTo(near);
    }
    return { at: to, uncertainty: 0, isExact: false };
  }

  private bisect(region: Sample, from: number, beyond: Sample): Edge {
    const { line, path } = this;
    let [near, far] = [from, beyond.at];
    for (let next = beyond; far - near > COLD_RESOLUTION * resolutionAt(line, far);) {
      if (next.snapshot) {
        this.solver.restore(next.snapshot);
        for (const piece of path.walk(next.at, near)) far = piece.to;
        if (path.corner === region.status || this.isShownBeside(far, -1, region.status))
          return { at: far, uncertainty: 0, isExact: true };
        const before = Math.max(near, far - PROBE_SHARES[1] * line.width);
        const check = before > near ? this.sample(before) : region;
        if (!isDecisive(check) || areAlike(region, check)) return unconfirmed(far);
        far = before;
      }
      next = this.sample((near + far) / 2);
      if (!next.snapshot && areAlike(region, next)) near = next.at;
      else far = next.at;
    }
    if (!isWellFormed(line.at(far))) return { at: far, uncertainty: far - near, isExact: true };
    return unconfirmed(far, PROBE_SHARES[0] * Math.min(1, line.width));
  }

  private firstWellFormed(from: number, to: number): number {
    const isGood = (value: number): boolean => isWellFormed(this.line.at(value));
    let near: number;
    let far = from;
    do {
      this.solver.watch.check();
      if (far === to) return to;
      [near, far] = [far, Math.min(to, far + FORMULA_STEP_SHARE * this.line.width)];
    } while (!isGood(far));
    while (far - near > resolutionAt(this.line, far)) {
      const middle = shortestNear((near + far) / 2, (far - near) / 4);
      if (isGood(middle)) far = middle;
      else near = middle;
    }
    return far;
  }

  /** Takes those that are passed on the way to a value, which is upwards for a positive sign. */
  private stopsUpTo(value: number, sign = 1): Stop[] {
    return this.stops.splice(this.stops.findLastIndex((stop) => sign * (stop.value - value) > 0) + 1).reverse();
  }

  private stopUpTo(value: number): void {
    for (const stop of this.stopsUpTo(value)) this.visitor.stop?.(stop);
  }
}
