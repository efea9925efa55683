// A small set of nodes whose removal cuts a graph in two: Karypis and Kumar's multilevel method, with moves after Fiduccia and Mattheyses.
import { Buckets } from '../buckets';
import { coarsen, type WeightedGraph } from './coarsen';

/** The two sides are 0 and 1. */
export const SEPARATOR = 2;

const COARSEST = 100;
/** Coarsening ends once a round keeps more than this share of the nodes. */
const STALLED = 0.9;
const STARTS = 4;
/** Of the whole weight. */
const HEAVIEST_SIDE = 0.65;
const MOST_PASSES = 8;
/** A pass makes this many moves that gain nothing, in search of one that does. */
const PATIENCE = 200;

/** A separator, and the moves that lighten it. */
class Cut {
  readonly weights = [0, 0, 0];
  /** For a node of the separator, the weight of its neighbours on the side that is being given up. */
  private readonly pulled: Int32Array;
  private readonly queue: Buckets;
  private readonly total: number;
  private readonly heaviestNode: number;

  constructor(
    private readonly graph: WeightedGraph,
    readonly part: Int8Array,
  ) {
    let heaviest = 0;
    for (let i = 0; i < graph.size; i++) {
      this.weights[part[i]] += graph.weight[i];
      heaviest = Math.max(heaviest, graph.weight[i]);
    }
    this.heaviestNode = heaviest;
    this.total = this.weights[0] + this.weights[1] + this.weights[SEPARATOR];
    this.pulled = new Int32Array(graph.size);
    this.queue = new Buckets(graph.size, this.total + heaviest + 1);
  }

  /** The separator's weight, and more where the sides are uneven. */
  get cost(): number {
    const [first, second, separator] = this.weights;
    return ((separator + 1) * (first + second) ** 2) / (4 * first * second + 1);
  }

  refine(): this {
    let side = this.weights[0] < this.weights[1] ? 0 : 1;
    for (let pass = 0, failures = 0; pass < MOST_PASSES && failures < 2; pass++, side = 1 - side)
      failures = this.grow(side) ? 0 : failures + 1;
    return this;
  }

  /** Moves nodes from the separator to one side, each pulling in its neighbours from the other. Keeps the best cut met. */
  private grow(side: number): boolean {
    const { part, weights, queue } = this;
    const { size, start, neighbour, weight } = this.graph;
    for (let i = 0; i < size; i++) if (part[i] === SEPARATOR) this.enqueue(i, 1 - side);
    const moved: number[] = [];
    let [least, kept] = [this.cost, 0];
    for (let idle = 0; queue.count > 0 && idle < PATIENCE; idle++) {
      const i = queue.takeLowest();
      if (weights[side] + weight[i] > HEAVIEST_SIDE * this.total) break;
      this.move(i, side);
      moved.push(i);
      for (let p = start[i]; p < start[i + 1]; p++) {
        if (part[neighbour[p]] !== 1 - side) continue;
        this.pullIn(neighbour[p], 1 - side);
        moved.push(neighbour[p]);
      }
      if (this.cost < least) [least, kept, idle] = [this.cost, moved.length, 0];
    }
    while (queue.count > 0) queue.takeLowest();
    for (const i of moved.splice(kept).reverse()) this.move(i, part[i] === side ? SEPARATOR : 1 - side);
    return kept > 0;
  }

  private move(i: number, to: number): void {
    this.weights[this.part[i]] -= this.graph.weight[i];
    this.weights[(this.part[i] = to)] += this.graph.weight[i];
  }

  private pullIn(j: number, from: number): void {
    const { part, pulled, queue } = this;
    const { start, neighbour, weight } = this.graph;
    this.move(j, SEPARATOR);
    for (let p = start[j], end = start[j + 1]; p < end; p++) {
      const k = neighbour[p];
      if (part[k] !== SEPARATOR) continue;
      queue.remove(k);
      queue.insert(k, (pulled[k] -= weight[j]) - weight[k] + this.heaviestNode);
    }
    this.enqueue(j, from);
  }

  private enqueue(i: number, from: number): void {
    const { start, neighbour, weight } = this.graph;
    let pulled = 0;
    for (let p = start[i], end = start[i + 1]; p < end; p++)
      if (this.part[neighbour[p]] === from) pulled += weight[neighbour[p]];
    this.queue.insert(i, (this.pulled[i] = pulled) - weight[i] + this.heaviestNode);
  }
}

/** Grows side 0 breadth first to half the weight. Its frontier is the separator. */
function grownFrom(seed: number, { size, start, neighbour, weight }: WeightedGraph, total: number): Int8Array {
  const part = new Int8Array(size).fill(1);
  const frontier: number[] = [];
  for (let next = 0, grown = 0, reached = 0; grown + reached < total && next < size; next++) {
    if (next === frontier.length) {
      frontier.push(next === 0 ? seed : part.indexOf(1));
      reached += weight[frontier[next]];
    }
    const i = frontier[next];
    part[i] = 0;
    grown += weight[i];
    for (let p = start[i]; p < start[i + 1]; p++) {
      if (part[neighbour[p]] !== 1) continue;
      part[neighbour[p]] = SEPARATOR;
      reached += weight[neighbour[p]];
      frontier.push(neighbour[p]);
    }
  }
  return part;
}

/** Each node's side, or `SEPARATOR`. `total` is the weight of all nodes. */
export function separate(graph: WeightedGraph, total: number, random: () => number): Int8Array {
  const coarser = graph.size > COARSEST ? coarsen(graph, (1.5 * total) / COARSEST, random) : undefined;
  if (coarser && coarser.coarse.size < STALLED * graph.size) {
    const coarsePart = separate(coarser.coarse, total, random);
    const part = new Int8Array(graph.size);
    for (let i = 0; i < graph.size; i++) part[i] = coarsePart[coarser.merged[i]];
    return new Cut(graph, part).refine().part;
  }
  const tryStart = (): Cut => new Cut(graph, grownFrom(Math.floor(random() * graph.size), graph, total)).refine();
  return Array.from({ length: STARTS }, tryStart).reduce((best, cut) => (cut.cost < best.cost ? cut : best)).part;
}
