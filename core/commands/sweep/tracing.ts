// Finds the breakpoints in one block of a sweep along a line.
import { Breakpoints } from '../../analysis/sweep/breakpoints';
import type { SweepEvent } from '../../analysis/sweep/event';
import { Explorer, type Visitor } from '../../analysis/sweep/explorer';
import { type Axis, type Places, valueOn } from '../../analysis/sweep/grid';
import { type Line, resolutionAt } from '../../analysis/sweep/line';
import { choiceOf, SwitchFinder } from '../../analysis/sweep/switches';
import { jumpBetween } from '../../analysis/sweep/valleys';
import { indices } from '../../base/sequences';
import type { SolveSession } from '../../solve/session';
import type { Solution } from '../../solve/solution';

/** A block looks for breakpoints from this share of a grid step before its first point, where none is likely to lie exactly. */
const LEAD = 0.0137;
/** A breakpoint within this many times the resolution of an end of the sweep is that end. */
const AT_END = 100;

export interface Tracing {
  readonly solver: SolveSession;
  readonly line: Line;
  readonly axis: Axis;
  readonly block: Places;
  readonly shard: Places;
  report(event: SweepEvent): void;
}

/** The path has had more pivots than are worth waiting for before the grid is done. */
export class TooManyPivots extends Error {}

/**
 * Follows the optimum upwards, and stops at each point of the block on the way. It allows one pivot for each point that
 * it has passed, and `sparePivots` more.
 */
export function followPath(
  { solver, line, axis, block, shard, report }: Tracing,
  visit?: (place: number, known: Parameters<Visitor['stop']>[1]) => void,
  sparePivots = Infinity,
): void {
  const edges = ({ first, end }: Places): number[] =>
    [first, end].map((place) => valueOn(axis, place - LEAD)).sort((a, b) => a - b);
  const [low, high] = edges({ first: 0, end: axis.count });
  const [ownLow, ownHigh] = edges(shard);
  const isOwn = (at: number): boolean =>
    at >= ownLow && at < ownHigh && Math.min(at - low, high - at) > AT_END * resolutionAt(line, at);
  const places = indices(visit ? block.end - block.first : 0).map((k) =>
    axis.to < axis.from ? block.end - 1 - k : block.first + k,
  );
  const breakpoints = new Breakpoints(
    line,
    (value) => explorer.sample(value).status,
    (event) => isOwn(event.at) && report(event),
  );
  let left = sparePivots;
  const visitor: Visitor = {
    stops: places.map((place) => valueOn(axis, place)),
    stop(k, known) {
      left++;
      visit?.(places[k], known);
    },
    found(stretch) {
      if (stretch.entry !== 'plain' && --left < 0) throw new TooManyPivots();
      breakpoints.add(stretch);
    },
  };
  const explorer = new Explorer(solver, line, visitor, [low, high]);
  const [start, finish] = edges(block);
  try {
    explorer.explore(start, finish);
  } finally {
    breakpoints.flush();
  }
}

/** For a model that takes a tree search: the grid first, so that a stop leaves a curve, and then what lies between its points. */
export function traceSwitches(
  { solver, line, axis, block, shard, report }: Tracing,
  gap: number,
  visit: (place: number, solution: Solution) => void,
): void {
  const solved: { at: number; solution: Solution }[] = [];
  for (let place = Math.max(0, block.first - 1, shard.first - 1); place < Math.min(block.end, shard.end); place++) {
    const at = valueOn(axis, place);
    const solution = solver.solve(line.at(at));
    if (solution.status === 'limit') solver.watch.check();
    solved.push({ at, solution });
    if (place >= block.first) visit(place, solution);
  }
  solved.sort((a, b) => a.at - b.at);
  const problem = line.at(axis.from);
  const finder = problem.discrete && new SwitchFinder(line, solver, gap, problem);
  try {
    let last = Math.min(axis.from, axis.to);
    for (let k = 1; k < solved.length; k++) {
      const [below, above] = [solved[k - 1], solved[k]];
      const [low, high] = [below, above].map(({ at, solution }) => choiceOf(at, line.at(at), solution));
      for (const event of finder ? finder.between(low, high) : jumpBetween(line, solver, gap, below, above)) {
        if (event.at > last && event.at < Math.max(axis.from, axis.to)) report(event);
        last = Math.max(last, event.at);
      }
    }
  } finally {
    finder?.release();
  }
}
