import { PATH } from '../../../solve/path/settings';
import { hasOptimum, type Status } from '../../../solve/solution';
import type { SweepEvent } from './event';
import type { Found } from './explorer';
import { accuracyAt, type Line, resolutionAt, shortestNear } from '../../../solve/path/line';
import { areAlike, merged, type Region } from '../../../solve/path/piece';
import { changeBetween, STATUS_WORDS } from '../../../analysis/sensitivity/wording';

/** An optimum that changes by this share over a gap has jumped. */
const LEAST_OBJECTIVE_JUMP = 1e-4;
/** A piece without an answer that is thinner than this share of the line is only the edge of its neighbour. */
const THIN_SHARE = 1e-5;
const OBJECTIVE_ROUNDING = 1e-12;
const SHOWN_DIGITS = 10;

/** A place where the region may change, until the pieces are well past it. */
interface Pending {
  readonly below: Region;
  readonly before?: Found;
  start: Found;
  jumps: boolean;
  isGap: boolean;
  /** A status that the model has there alone. */
  alone?: Status;
}

/** Joins pieces into regions, and reports what lies between each two. */
export class Breakpoints {
  private region?: Region;
  private last?: Found;
  /** The last piece that began with a change of the working set. A change that shows only later began there. */
  private turn?: { start: Found; before?: Found };
  private pending?: Pending;
  private lastAt = -Infinity;
  private skippedFrom?: number;

  /** `statusAt` solves from cold. It is asked only while a piece after a gap is being added. */
  constructor(
    private readonly line: Line,
    private readonly statusAt: (value: number) => Status,
    private readonly report: (breakpoint: SweepEvent) => void,
  ) {}

  add(piece: Found): void {
    const isUnsure =
      piece.isAfterGap && !piece.objectiveAt && piece.status !== 'infeasible' && piece.status !== 'unbounded';
    if (isUnsure && piece.to - piece.from < THIN_SHARE * this.line.width) {
      this.skippedFrom ??= piece.from;
      return;
    }
    const half = (piece.from - (this.skippedFrom ?? piece.from)) / 2;
    this.skippedFrom = undefined;
    this.take(
      half > 0 ? { ...piece, from: piece.from - half, uncertainty: piece.uncertainty + half, isAfterGap: true } : piece,
    );
  }

  /** Call after the last piece too. */
  flush(): void {
    const { pending, region } = this;
    this.pending = undefined;
    const breakpoint = pending && region && this.breakpointOf(pending, region);
    if (!breakpoint || breakpoint.at <= this.lastAt) return;
    this.lastAt = breakpoint.at;
    this.report(breakpoint);
  }

  private take(piece: Found): void {
    const { region, last } = this;
    const isSame = region !== undefined && areAlike(region, piece);
    if (piece.entry !== 'plain' || !this.turn || piece.status !== last?.status)
      this.turn = { start: piece, before: last };
    const { start } = this.turn;
    // A change whose place is in doubt is taken for the approach to a surer one just beyond it.
    const reach =
      this.pending && isRough(this.pending.start)
        ? THIN_SHARE * this.line.width
        : PATH.lostWithin * resolutionAt(this.line, start.from);
    if (this.pending && start.from - this.pending.start.from > reach) this.flush();
    if (region && (!isSame || piece.isAfterGap)) {
      const pending = (this.pending ??= { ...this.turn, below: region, jumps: false, isGap: false });
      // A surer place counts only for a change of the same kind: of the status, or of the active set.
      const isLike = !isSame && (piece.status !== region.status || piece.status === pending.below.status);
      if (isLike && isRough(pending.start) && start.uncertainty < pending.start.uncertainty) pending.start = start;
      pending.jumps ||= start.entry === 'jump';
      pending.isGap ||= piece.isAfterGap;
      if (piece.isAfterGap && areAlike(pending.below, piece)) pending.alone = this.statusAt(this.placeOf(pending));
    }
    this.last = piece;
    this.region =
      isSame && region.activity && piece.activity
        ? { status: piece.status, activity: merged(region.activity, piece.activity) }
        : piece;
    if (this.pending && piece.to - this.pending.start.from > THIN_SHARE * this.line.width) this.flush();
  }

  private placeOf({ start, isGap }: Pending): number {
    return shortestNear(
      start.from,
      start.uncertainty + (isGap ? PATH.lostWithin : 1) * resolutionAt(this.line, start.from),
    );
  }

  private breakpointOf(pending: Pending, above: Region): SweepEvent | undefined {
    const { below, before, start, isGap, alone } = pending;
    const at = this.placeOf(pending);
    const to = start.objectiveAt?.(0);
    const from = isGap || to === undefined ? before?.objectiveAt?.(1) : undefined;
    const objectiveJumps =
      isGap &&
      from !== undefined &&
      to !== undefined &&
      Math.abs(to - from) > LEAST_OBJECTIVE_JUMP * (1 + Math.abs(from));
    const isSame = areAlike(below, above);
    const isAlone = isSame && alone !== undefined && alone !== below.status && alone !== 'failed' && alone !== 'limit';
    if (isSame && !isAlone && !(objectiveJumps && above.status === 'local')) return undefined;

    const jumps = !isAlone && hasOptimum(below) && hasOptimum(above) && (pending.jumps || objectiveJumps);
    const { entering, leaving, phrases } = changeBetween(below, above);
    const said = isAlone
      ? [`${hasOptimum({ status: alone }) ? 'an optimum' : STATUS_WORDS[alone]} only at ${shown(at)}`]
      : statusPhrases(below, above, at);
    const objective = isGap ? undefined : (to ?? from);
    return {
      at,
      description:
        [...said, ...phrases, ...(jumps ? ['the solution jumps'] : [])].join('; ') || 'the active set changes',
      below: below.status,
      above: above.status,
      entering,
      leaving,
      jumps,
      ...(objective !== undefined && {
        objective: shortestNear(objective, OBJECTIVE_ROUNDING * (1 + Math.abs(objective))),
      }),
      ...(isRough(start) && { approximate: true }),
    };
  }
}

function isRough({ from, uncertainty }: Found): boolean {
  return uncertainty > accuracyAt(from);
}

function shown(value: number): number {
  return Number(value.toPrecision(SHOWN_DIGITS));
}

function statusPhrases(below: Region, above: Region, at: number): string[] {
  if (below.status === above.status) return [];
  const isOfNote = (own: Region, other: Region): boolean =>
    !hasOptimum(own) || (own.status === 'local' && hasOptimum(other));
  return [
    ...(isOfNote(below, above) ? [`${STATUS_WORDS[below.status]} below ${shown(at)}`] : []),
    ...(isOfNote(above, below) ? [`${STATUS_WORDS[above.status]} above ${shown(at)}`] : []),
  ];
}
