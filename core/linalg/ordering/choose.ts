import type { Watch } from '../../base/watch';
import { type Elimination, eliminationOf } from '../elimination';
import type { Graph } from '../graph';
import { dissectionStages } from './dissection';
import { type GreedyOptions, greedyOrder } from './greedy';
import { hubsOf } from './hubs';

/** An unknown with more neighbours than this loses its place at the front: it would fill a dense block of that size. */
const EARLY_DEGREE = 60;
/** With fewer flops than this for each edge, no other order could save what it takes to find one. */
const CHEAP = 300;
/** Hubs that would be rescanned more often than this for each edge take up most of a greedy ordering's time. */
const MANY_RESCANS = 30;
/** With more than this, a dissection takes less time than one factorisation or two. */
const WORTH_DISSECTING = 8000;
/** No dissection would make a factor of this many entries fit in memory. */
const MOST_ENTRIES_TO_DISSECT = 1e9;
/** What a preferred order may cost, as a multiple of the best. */
const PREMIUM = 1.3;
/** A separator holds early unknowns back to the very end, which costs more accuracy than a greedy order does. */
const DISSECTION_PREMIUM = 2;

/** Without pivoting, the order decides the accuracy too. */
export interface Preference {
  /** The unknowns before this one should be eliminated first. */
  readonly firstLate: number;
  /** Keep to that even where another order is much cheaper. */
  readonly isFirm: boolean;
}

/**
 * The better of two greedy orders: one of all nodes, and one that leaves the hubs to the end. Among the others a hub
 * looks like a cheap neighbour, and draws the order into long, wide fronts. A rescan takes about as long as a flop of
 * all the factorisations together, so the second order is found only if it can repay that.
 */
function greediest(graph: Graph, options: GreedyOptions, watch: Watch): Elimination {
  const within = (mostDegree?: number): Elimination =>
    eliminationOf(graph, greedyOrder(graph, { ...options, mostDegree }, watch));
  const hubs = hubsOf(graph);
  if (!hubs) return within();
  const edges = graph.neighbour.length;
  const isSlow = hubs.rescans > MANY_RESCANS * edges;
  const first = within(isSlow ? hubs.degree : undefined);
  if (first.flops < Math.max(CHEAP * edges, hubs.rescans)) return first;
  const second = within(isSlow ? undefined : hubs.degree);
  return second.flops < first.flops ? second : first;
}

function sparsest(graph: Graph, watch: Watch, leastGain: number): Elimination {
  const greedy = greediest(graph, {}, watch);
  if (greedy.flops < WORTH_DISSECTING * graph.neighbour.length || greedy.entries > MOST_ENTRIES_TO_DISSECT)
    return greedy;
  const stage = dissectionStages(graph, watch);
  const dissected = eliminationOf(graph, greedyOrder(graph, { stage }, watch));
  return leastGain * dissected.flops < greedy.flops ? dissected : greedy;
}

export function chooseElimination(graph: Graph, watch: Watch, preference?: Preference): Elimination {
  if (!preference) return sparsest(graph, watch, 1);
  const stage = new Int32Array(graph.size).fill(1, preference.firstLate);
  if (preference.isFirm)
    return eliminationOf(graph, greedyOrder(graph, { stage, stageDegree: 10 * EARLY_DEGREE }, watch));
  const preferred = greediest(graph, { stage, stageDegree: EARLY_DEGREE }, watch);
  if (preferred.flops < CHEAP * graph.neighbour.length) return preferred;
  const other = sparsest(graph, watch, DISSECTION_PREMIUM);
  return preferred.flops < PREMIUM * other.flops ? preferred : other;
}
