// Nested dissection: a separator is eliminated after both of its sides, and so on within each side.
import { seededRandom } from '../../base/random';
import type { Watch } from '../../base/watch';
import type { Graph } from '../graph';
import type { WeightedGraph } from './coarsen';
import { denseDegree } from './greedy';
import { separate, SEPARATOR } from './separator';

/** Below the top few levels there is little arithmetic left to save, and the greedy order does as well. */
const LEVELS = 6;
const SMALLEST_PART = 200;

/** `place` is −1 everywhere, before and after. */
function subgraphOf(graph: Graph, nodes: Int32Array, place: Int32Array): WeightedGraph {
  const size = nodes.length;
  let edges = 0;
  nodes.forEach((node, k) => {
    place[node] = k;
    edges += graph.start[node + 1] - graph.start[node];
  });
  const start = new Int32Array(size + 1);
  const neighbour = new Int32Array(edges);
  for (let k = 0, used = 0; k < size; k++) {
    for (let p = graph.start[nodes[k]], end = graph.start[nodes[k] + 1]; p < end; p++)
      if (place[graph.neighbour[p]] >= 0) neighbour[used++] = place[graph.neighbour[p]];
    start[k + 1] = used;
  }
  for (const node of nodes) place[node] = -1;
  return { size, start, neighbour, weight: new Int32Array(size).fill(1), edgeWeight: new Int32Array(edges).fill(1) };
}

/** For each node, the stage in which it is to be eliminated: 0 in the smallest parts, and highest in the first separator. */
export function dissectionStages(graph: Graph, watch: Watch): Int32Array {
  const { size, start } = graph;
  const stage = new Int32Array(size);
  const place = new Int32Array(size).fill(-1);
  const random = seededRandom(1);
  const dissect = (nodes: Int32Array, level: number): void => {
    if (level === 0 || nodes.length < SMALLEST_PART) return;
    watch.check();
    const part = separate(subgraphOf(graph, nodes, place), nodes.length, random);
    const [first, second, separator] = [0, 1, SEPARATOR].map((side) => nodes.filter((_, k) => part[k] === side));
    for (const node of separator) stage[node] = level;
    dissect(first, level - 1);
    dissect(second, level - 1);
  };
  const limit = denseDegree(size);
  dissect(
    stage.map((_, i) => i).filter((i) => start[i + 1] - start[i] <= limit),
    LEVELS,
  );
  return stage;
}
