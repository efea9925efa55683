import type { Graph } from '../graph';

/** Each node and edge stands for some of a finer graph's. */
export interface WeightedGraph extends Graph {
  readonly weight: Int32Array;
  readonly edgeWeight: Int32Array;
}

function shuffled(size: number, random: () => number): Int32Array {
  const order = new Int32Array(size);
  for (let k = 0; k < size; k++) {
    const other = Math.floor(random() * (k + 1));
    order[k] = order[other];
    order[other] = k;
  }
  return order;
}

/** Each node's mate along a heavy edge, or the node itself. */
function heavyEdgeMatching(graph: WeightedGraph, heaviest: number, random: () => number): Int32Array {
  const { size, start, neighbour, weight, edgeWeight } = graph;
  const mate = new Int32Array(size).fill(-1);
  const order = shuffled(size, random);
  for (let k = 0; k < size; k++) {
    const i = order[k];
    if (mate[i] >= 0) continue;
    let best = i;
    for (let p = start[i], end = start[i + 1], most = 0; p < end; p++) {
      const j = neighbour[p];
      if (mate[j] >= 0 || edgeWeight[p] <= most || weight[i] + weight[j] > heaviest) continue;
      best = j;
      most = edgeWeight[p];
    }
    mate[i] = best;
    mate[best] = i;
  }
  return mate;
}

/** Merges pairs of neighbours, into nodes no heavier than `heaviest`. `merged` gives each node's number in `coarse`. */
export function coarsen(
  graph: WeightedGraph,
  heaviest: number,
  random: () => number,
): { coarse: WeightedGraph; merged: Int32Array } {
  const mate = heavyEdgeMatching(graph, heaviest, random);
  const merged = new Int32Array(graph.size);
  let size = 0;
  for (let i = 0; i < graph.size; i++) merged[i] = mate[i] < i ? merged[mate[i]] : size++;
  const start = new Int32Array(size + 1);
  const weight = new Int32Array(size);
  const neighbour = new Int32Array(graph.start[graph.size]);
  const edgeWeight = new Int32Array(neighbour.length);
  const place = new Int32Array(size).fill(-1);
  for (let i = 0, used = 0; i < graph.size; i++) {
    if (mate[i] < i) continue;
    const own = merged[i];
    for (let member = i; ; member = mate[i]) {
      weight[own] += graph.weight[member];
      for (let p = graph.start[member], end = graph.start[member + 1]; p < end; p++) {
        const other = merged[graph.neighbour[p]];
        if (other === own) continue;
        if (place[other] < start[own]) neighbour[(place[other] = used++)] = other;
        edgeWeight[place[other]] += graph.edgeWeight[p];
      }
      if (member === mate[i]) break;
    }
    start[own + 1] = used;
  }
  return { coarse: { size, start, neighbour, weight, edgeWeight }, merged };
}
