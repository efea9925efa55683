// Finds the breakpoints in one block of a sweep along a line.
import { Breakpoints } from './breakpoints';
import { type Choice, choiceOf, Choices } from '../../../analysis/sensitivity/choice';
import type { SweepEvent } from './event';
import { Explorer, type Stop, type Visitor } from './explorer';
import { type Axis, type Places, valueOn } from '../grid';
import { clamp } from '../../../linalg/vector';
import { TooManyPivots } from '../../../solve/path/continuation';
import { type Line, resolutionAt } from '../../../solve/path/line';
import type { Valley } from '../../valley';
import { SwitchFinder } from './switches';
import { partsWithParameters } from '../../../model/parameters/rates';
import { isAffineIn } from '../../../solve/convexity-cache';
import type { SolveSession } from '../../../solve/session';
import type { Solution } from '../../../solve/solution';

/** A block looks for breakpoints from this share of a grid step before its first point, where none is likely to lie exactly. */
const LEAD = 0.0137;
/** A breakpoint within this many times the resolution of an end of the sweep is that end. */
const AT_END = 100;
/** For each spare pivot, this many may be taken at one point. They would be needed to leave it by a warm solve too. */
const DEGENERATE_PIVOTS = 20;

export interface Tracing {
  readonly solver: SolveSession;
  readonly line: Line;
  readonly axis: Axis;
  readonly block: Places;
  readonly shard: Places;
  /** Where the path is to go through the answer. */
  readonly valley?: Valley;
  report(event: SweepEvent): void;
}

export interface Walk {
  /** Rising. */
  readonly stops: readonly Stop[];
  visit(place: number, known: Parameters<NonNullable<Visitor['stop']>>[1]): void;
  /** It may take one pivot for each stop that it has passed, and this many more. */
  readonly sparePivots: number;
  /** By `Date.now()`, when it must leave the path and see to the stops. */
  readonly until?: number;
}

function explorerOf(
  solver: SolveSession,
  line: Line,
  range: [number, number],
  walk: Walk | undefined,
  found?: Visitor['found'],
): Explorer {
  let left = walk?.sparePivots ?? Infinity;
  const visitor: Visitor = {
    stops: walk?.stops ?? [],
    pivotsAtOnePoint: walk && Math.ceil(walk.stops.length + DEGENERATE_PIVOTS * walk.sparePivots),
    stop({ place }, known) {
      left++;
      walk?.visit(place, known);
    },
    passed({ entry }) {
      if (entry !== 'plain' && left-- <= 0) throw new TooManyPivots();
      if (Date.now() > (walk?.until ?? Infinity)) throw new TooManyPivots();
    },
    found,
  };
  return new Explorer(solver, line, visitor, range);
}

/** Follows the optimum through some values, with no word on what lies between them. */
export function followStops(solver: SolveSession, line: Line, walk: Walk): void {
  const range: [number, number] = [walk.stops[0].value, walk.stops[walk.stops.length - 1].value];
  explorerOf(solver, line, range, walk).explore(...range);
}

/** Follows the optimum upwards through a block, and reports its breakpoints. Says whether it is proved that none is missing. */
export function followPath({ solver, line, axis, block, shard, valley, report }: Tracing, walk?: Walk): boolean {
  const edges = ({ first, end }: Places): number[] =>
    [first, end].map((place) => valueOn(axis, place - LEAD)).sort((a, b) => a - b);
  const [low, high] = edges({ first: 0, end: axis.count });
  const [ownLow, ownHigh] = edges(shard);
  const isOwn = (at: number): boolean =>
    at >= ownLow && at < ownHigh && Math.min(at - low, high - at) > AT_END * resolutionAt(line, at);
  const breakpoints = new Breakpoints(
    line,
    (value) => explorer.sample(value).status,
    (event) => isOwn(event.at) && report(event),
  );
  const explorer = explorerOf(solver, line, [low, high], walk, (stretch) => breakpoints.add(stretch));
  const [start, finish] = edges(block);
  try {
    if (!valley) return explorer.explore(start, finish);
    const home = clamp(valley.values[line.index], start, finish);
    valley.restart();
    return explorer.exploreAround(home, valley.solve(line.at(home)).status, start, finish);
  } finally {
    breakpoints.flush();
  }
}

/** Whether the problem is convex all along the line: it is at both ends, and its curved terms move linearly if at all. */
export function staysConvex({ solver, line, axis }: Tracing): boolean {
  const curved = partsWithParameters(line.at(axis.from))
    .map(({ root }) => root)
    .filter(({ degree }) => degree > 1);
  return isAffineIn(curved, line.index) && [axis.from, axis.to].every((at) => solver.isConvex(line.at(at)));
}

/**
 * For a model that takes a tree search: the grid first, so that a stop leaves a curve, and then what lies between its
 * points. Says whether it is proved that no breakpoint is missing.
 */
export function traceSwitches(
  { solver, line, axis, block, shard, report }: Tracing,
  gap: number,
  visit: (place: number, solution: Solution) => void,
): boolean {
  const known: Choice[] = [];
  for (let place = Math.max(0, block.first - 1, shard.first - 1); place < Math.min(block.end, shard.end); place++) {
    const at = valueOn(axis, place);
    const solution = solver.solve(line.at(at));
    if (solution.status === 'limit') solver.watch.check();
    known.push(choiceOf(at, line.at(at), solution));
    if (place >= block.first) visit(place, solution);
  }
  known.sort((a, b) => a.at - b.at);
  const choices = new Choices(line, solver, gap);
  const isInside = ({ at }: SweepEvent): boolean =>
    at > Math.min(axis.from, axis.to) && at < Math.max(axis.from, axis.to);
  try {
    return new SwitchFinder(choices, known).run((event) => isInside(event) && report(event));
  } finally {
    choices.held.release();
  }
}
