import { isHandleName } from '../../model/parameters/handles';
import type { Problem } from '../../model/problem';
import type { Snapshot } from '../../model/snapshot';
import { Path } from '../../solve/path/path';
import { PATH } from '../../solve/path/settings';
import { SolveSession } from '../../solve/session';
import { hasOptimum } from '../../solve/solution';
import { lineOf, resolutionAt, shortestNear } from '../../solve/path/line';
import { activityHeldBy, areAlike, everyShared, merged, type Region } from '../../solve/path/piece';
import { changeBetween, STATUS_WORDS } from './wording';

/** A curved step is at most this share of 1 + the distance from 0. A cost or a side is in no formula that could hide a spike. */
const STEP_SHARE = { parameter: 0.125, handle: 0.5 };
/** A cold solve looks this far beyond the end of a path, relative to 1 + the parameter's value. */
const PROBE_DISTANCE = 1e-5;

export interface RangeEnd {
  /** ±Infinity where there is none. */
  readonly at: number;
  readonly what?: string;
}

interface Walked extends RangeEnd {
  /** What holds just to this side of the present value. */
  readonly first?: Region;
}

/** For one parameter after another, the values over which the active set of one optimum holds. */
export class RangeFinder {
  private readonly solver: SolveSession;
  private readonly present?: Region;

  /** The snapshot is of the optimum. Its problem may have more live parameters than the one that was solved. */
  constructor(
    private readonly snapshot: Snapshot,
    like: SolveSession,
  ) {
    this.solver = new SolveSession(like.watch, { tolerance: like.tolerance });
    const status = this.solver.restore(snapshot) && this.solver.check()?.status;
    this.present = status && { status, activity: activityHeldBy(this.solver, snapshot.problem) };
  }

  release(): void {
    this.solver.release();
  }

  /** `at` gives the problem at another value of that parameter. */
  rangeOf(index: number, at: (value: number) => Problem): [RangeEnd, RangeEnd] {
    const { value } = this.snapshot.problem.parameters[index];
    const { present } = this;
    if (!present) return [{ at: value }, { at: value }];
    const sides = [-1, 1].map((sign) => this.walk(present, index, sign, at));
    const [left, right] = sides;
    if (left.first && right.first && areAlike(left.first, right.first)) return [left, right];
    // The value is itself a breakpoint, so its own active set holds to one side at most.
    const [from, to] = sides.map((side): RangeEnd =>
      !side.first || keepsActive(present, side.first)
        ? side
        : { at: value, what: describe(present, side.first, false) },
    );
    return [from, to];
  }

  private walk(present: Region, index: number, sign: number, at: (value: number) => Problem): Walked {
    const { solver, snapshot } = this;
    const { name, value, lower, upper } = snapshot.problem.parameters[index];
    const declared = sign > 0 ? upper : lower;
    const atDeclared = { at: declared, what: Number.isFinite(declared) ? 'its declared bound' : undefined };
    if (value === declared) return { ...atDeclared, first: present };
    solver.restore(snapshot);
    const line = lineOf(index, 1 + Math.abs(value), at);
    const share = STEP_SHARE[isHandleName(name) ? 'handle' : 'parameter'];
    const path = new Path(solver, line, (from) => share * (1 + Math.abs(from)));
    const far = Number.isFinite(declared) ? declared : value + sign * PATH.endlessWidths * line.width;
    let first: Region | undefined;
    let region: Region | undefined;
    let turn = value;
    for (const piece of path.walk(value, path.isStraight ? declared : far)) {
      // Rounding can leave a sliver between two changes that are one, such as a jump and the start of a ray.
      if (piece.isStraight && Math.abs(piece.to - piece.from) < PATH.lostWithin * resolutionAt(line, piece.from))
        continue;
      if (piece.entry !== 'plain' || piece.status !== region?.status) turn = piece.from;
      if (region && !areAlike(region, piece)) {
        const what = describe(region, piece, piece.entry === 'jump');
        return { first, at: shortestNear(turn, resolutionAt(line, turn)), what };
      }
      first ??= piece;
      region =
        region?.activity && piece.activity
          ? { status: region.status, activity: merged(region.activity, piece.activity) }
          : piece;
      if (sign * piece.to >= sign * (piece.isStraight ? declared : far)) return { first, ...atDeclared };
    }
    const { reached, corner } = path;
    if (reached === declared) return { first, ...atDeclared };
    const end = shortestNear(reached, (corner ? 1 : PATH.lostWithin) * resolutionAt(line, reached));
    const probe = Math.min(PROBE_DISTANCE * (1 + Math.abs(reached)), Math.abs(declared - reached));
    const beyond = solver.solveCold(at(reached + sign * probe));
    return {
      first,
      at: reached === value ? value : end,
      what: hasOptimum(beyond) ? 'the solution could not be followed further' : `${STATUS_WORDS[beyond.status]} beyond`,
    };
  }
}

function keepsActive({ activity }: Region, { activity: other }: Region): boolean {
  return !activity || !other || everyShared(activity, other, (i, k) => activity.touching[i] === other.touching[k]);
}

function describe(before: Region, after: Region, jumps: boolean): string {
  const status = before.status === after.status ? [] : [`${STATUS_WORDS[after.status]} beyond`];
  return (
    [...status, ...changeBetween(before, after).phrases, ...(jumps ? ['the solution jumps'] : [])].join('; ') ||
    'the active set changes'
  );
}
