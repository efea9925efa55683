// Approximate minimum degree (Amestoy, Davis and Duff) and approximate minimum fill (Rothberg and Eisenstat).
import type { Watch } from '../../base/watch';
import type { Graph } from '../graph';
import { Buckets } from '../buckets';

export interface GreedyOptions {
  readonly score: 'degree' | 'fill';
  /** Small whole numbers: all nodes of one stage are eliminated before any of the next. */
  readonly stage?: Int32Array;
  /** The next stage opens early, once the best node of this one has more neighbours than this. */
  readonly stageDegree?: number;
}

/** List entries scanned between two checks of the watch: a millisecond or so. */
const CHECK_INTERVAL = 200_000;
/** The square root of the fill is bucketed at this resolution. */
const FILL_RESOLUTION = 4;

/** A node with more neighbours than this goes last unexamined: it would be rescanned at nearly every step. */
export function denseDegree(size: number): number {
  return Math.max(32, 10 * Math.sqrt(size));
}

export function greedyOrder(graph: Graph, options: GreedyOptions, watch: Watch): Int32Array {
  return new QuotientGraph(graph, options).eliminateAll(watch);
}

/**
 * A graph under elimination, in no more space than it began with. An eliminated node becomes an element, which stands
 * for the clique of its neighbours. A variable lists its elements and then the variables that it still touches directly.
 */
class QuotientGraph {
  private readonly size: number;
  private lists: Int32Array;
  private used = 0;
  private readonly start: Int32Array;
  private readonly length: Int32Array;
  private readonly elementCount: Int32Array;
  /** How many nodes a variable stands for: 0 once it is gone, and negated while it is in the newest element. */
  private readonly weight: Int32Array;
  /** Of a variable, a bound on the weight of its neighbours; of an element, the weight of its variables. */
  private readonly degree: Int32Array;
  /** Of an element, `epoch` plus its weight outside the newest element; 0 once it is absorbed. */
  private readonly outside: Int32Array;
  private epoch = 2;
  /** Rings of the nodes that each variable stands for. */
  private readonly twin: Int32Array;
  private readonly hashOf: Int32Array;
  private readonly hashHead: Int32Array;
  private readonly hashNext: Int32Array;
  private readonly key: Int32Array;
  private readonly queue: Buckets;
  private readonly stage: Int32Array;
  private currentStage = -1;
  private readonly stageDegree: number;
  private readonly byFill: boolean;
  private readonly order: Int32Array;
  private eliminated = 0;
  /** The number of nodes that are not dense. */
  private total: number;
  private largestElement = 0;
  private scanned = 0;

  constructor(graph: Graph, options: GreedyOptions) {
    const size = (this.size = this.total = graph.size);
    const block = new Int32Array(11 * size);
    const part = (k: number) => block.subarray(k * size, (k + 1) * size);
    this.start = part(0);
    this.length = part(1);
    this.elementCount = part(2);
    this.weight = part(3).fill(1);
    this.degree = part(4);
    this.outside = part(5).fill(1);
    this.twin = part(6);
    this.hashOf = part(7);
    this.hashNext = part(8);
    this.key = part(9);
    this.stage = options.stage ?? part(10);
    this.hashHead = new Int32Array(2 << (31 - Math.clz32(size + 1))).fill(-1);
    this.order = new Int32Array(size);
    this.stageDegree = options.stageDegree ?? Infinity;
    this.byFill = options.score === 'fill';
    this.queue = new Buckets(size, FILL_RESOLUTION * size + 1);
    this.lists = new Int32Array(Math.ceil(1.5 * graph.neighbour.length) + 2 * size);
    this.load(graph);
  }

  private load(graph: Graph): void {
    const { size, start, neighbour } = graph;
    const { lists, weight } = this;
    const limit = denseDegree(size);
    for (let i = 0; i < size; i++) {
      if (start[i + 1] - start[i] <= limit) continue;
      weight[i] = 0;
      this.order[--this.total] = i;
    }
    for (let i = 0; i < size; i++) this.twin[i] = i;
    const isElement = this.eliminateIsolated(graph);
    let used = 0;
    for (let i = 0; i < size; i++) {
      if (weight[i] === 0 && !isElement[i]) continue;
      const end = start[i + 1];
      this.start[i] = used;
      for (let p = start[i]; p < end; p++) if (isElement[neighbour[p]]) lists[used++] = neighbour[p];
      this.elementCount[i] = used - this.start[i];
      for (let p = start[i]; p < end; p++) if (weight[neighbour[p]] > 0) lists[used++] = neighbour[p];
      this.length[i] = this.degree[i] = used - this.start[i];
      if (isElement[i]) this.largestElement = Math.max(this.largestElement, this.degree[i]);
    }
    this.used = used;
    const seenBy = new Int32Array(size).fill(-1);
    for (let i = 0; i < size; i++) if (weight[i] > 0) this.scoreAfresh(i, seenBy);
  }

  /**
   * Nodes of the first stage that touch no other one do not affect each other, so they all become elements at once.
   * One at a time, each would have the long lists of its neighbours scanned again.
   */
  private eliminateIsolated({ size, start, neighbour }: Graph): Uint8Array {
    const { stage, weight, stageDegree } = this;
    const isElement = new Uint8Array(size);
    for (let i = 0; i < size; i++) {
      let degree = stage[i] === 0 && weight[i] > 0 ? 0 : Infinity;
      for (let p = start[i], end = start[i + 1]; p < end && degree < Infinity; p++) {
        const j = neighbour[p];
        if (weight[j] > 0) degree += stage[j] === 0 ? Infinity : 1;
      }
      if (degree === Infinity || degree > stageDegree) continue;
      isElement[i] = 1;
      this.emit(i);
    }
    return isElement;
  }

  /** Counts a variable's neighbours exactly. */
  private scoreAfresh(i: number, seenBy: Int32Array): void {
    const { lists, start, length } = this;
    let degree = length[i] - this.elementCount[i];
    let clique = 0;
    seenBy[i] = i;
    for (let p = start[i] + this.elementCount[i], end = start[i] + length[i]; p < end; p++) seenBy[lists[p]] = i;
    for (let p = start[i], end = p + this.elementCount[i]; p < end; p++) {
      const element = lists[p];
      clique = Math.max(clique, length[element] - 1);
      for (let q = start[element], last = q + length[element]; q < last; q++) {
        degree += Number(seenBy[lists[q]] !== i);
        seenBy[lists[q]] = i;
      }
    }
    this.degree[i] = degree;
    this.key[i] = this.keyOf(degree, clique, 1);
  }

  eliminateAll(watch: Watch): Int32Array {
    while (this.eliminated < this.total) {
      while (this.queue.count === 0) this.openNextStage();
      const pivot = this.queue.takeLowest();
      if (this.currentStage === 0 && this.degree[pivot] > this.stageDegree) {
        this.queue.insert(pivot, this.key[pivot]);
        this.openNextStage();
        continue;
      }
      this.emit(pivot);
      this.formElement(pivot);
      this.measureElements(pivot);
      this.updateVariables(pivot);
      this.advanceEpoch(this.largestElement + 1);
      this.mergeTwins(pivot);
      this.requeue(pivot);
      if (this.scanned > CHECK_INTERVAL) {
        this.scanned = 0;
        watch.check();
      }
    }
    return this.order;
  }

  private openNextStage(): void {
    const current = ++this.currentStage;
    for (let i = 0; i < this.size; i++)
      if (this.weight[i] > 0 && this.stage[i] === current) this.queue.insert(i, this.key[i]);
  }

  /** `clique` is the weight of those neighbours that are known to be joined already. */
  private keyOf(degree: number, clique: number, weight: number): number {
    if (!this.byFill) return degree;
    return (FILL_RESOLUTION * Math.sqrt((degree * (degree - 1) - clique * (clique - 1)) / weight)) | 0;
  }

  private emit(variable: number): void {
    let node = variable;
    do {
      node = this.twin[node];
      this.order[this.eliminated++] = node;
    } while (node !== variable);
    this.weight[variable] = 0;
  }

  /** Makes the pivot an element: the union of its variables and those of its elements, which it absorbs. */
  private formElement(pivot: number): void {
    if (this.used + this.total - this.eliminated > this.lists.length) this.compact();
    const { lists, start, length, weight, queue } = this;
    const elementEnd = start[pivot] + this.elementCount[pivot];
    let used = this.used;
    let degree = 0;
    for (let p = start[pivot]; p <= elementEnd; p++) {
      let from = elementEnd;
      let to = start[pivot] + length[pivot];
      if (p < elementEnd) {
        const element = lists[p];
        from = start[element];
        to = from + length[element];
        this.outside[element] = length[element] = 0;
      }
      for (let q = from; q < to; q++) {
        const i = lists[q];
        if (weight[i] <= 0) continue;
        degree += weight[i];
        weight[i] = -weight[i];
        lists[used++] = i;
        queue.remove(i);
      }
    }
    start[pivot] = this.used;
    length[pivot] = used - this.used;
    this.degree[pivot] = degree;
    this.used = used;
    if (degree > this.largestElement) this.largestElement = degree;
  }

  private compact(): void {
    const { lists, start, length } = this;
    const fresh = new Int32Array(lists.length);
    let used = 0;
    for (let i = 0; i < this.size; i++) {
      const from = start[i];
      start[i] = used;
      for (let p = from, end = from + length[i]; p < end; p++) fresh[used++] = lists[p];
    }
    this.lists = fresh;
    this.used = used;
  }

  /** Finds how much of each neighbouring element lies outside the new one. */
  private measureElements(pivot: number): void {
    const { lists, start, elementCount, weight, degree, outside, epoch } = this;
    for (let p = start[pivot], end = p + this.length[pivot]; p < end; p++) {
      const i = lists[p];
      const inside = -weight[i];
      for (let q = start[i], last = q + elementCount[i]; q < last; q++) {
        const element = lists[q];
        const known = outside[element];
        if (known >= epoch) outside[element] = known - inside;
        else if (known !== 0) outside[element] = epoch + degree[element] - inside;
      }
    }
  }

  /** Prunes the list of each variable in the new element, bounds its degree outside that element, and hashes it. */
  private updateVariables(pivot: number): void {
    const { lists, start, length, elementCount, weight, degree, outside, epoch, hashHead } = this;
    for (let p = start[pivot], end = p + length[pivot]; p < end; p++) {
      const i = lists[p];
      const first = start[i];
      let kept = first;
      let external = 0;
      let hash = 0;
      let q = first;
      for (const last = first + elementCount[i]; q < last; q++) {
        const element = lists[q];
        const beyond = outside[element] - epoch;
        if (beyond > 0) {
          external += beyond;
          hash = (hash + element) | 0;
          lists[kept++] = element;
        } else if (beyond === 0) outside[element] = length[element] = 0;
      }
      const firstVariable = kept;
      for (const last = first + length[i]; q < last; q++) {
        const j = lists[q];
        if (weight[j] <= 0) continue;
        external += weight[j];
        hash = (hash + j) | 0;
        lists[kept++] = j;
      }
      this.scanned += length[i];
      if (external === 0 && this.stage[i] <= this.currentStage) {
        // It has no neighbour that the pivot lacks, so it follows the pivot at no cost.
        degree[pivot] += weight[i];
        length[i] = 0;
        this.emit(i);
        continue;
      }
      if (external < degree[i]) degree[i] = external;
      // The pivot, or an element that it absorbed, has left the list, so there is room.
      lists[kept] = lists[firstVariable];
      lists[firstVariable] = lists[first];
      lists[first] = pivot;
      elementCount[i] = firstVariable - first + 1;
      length[i] = kept - first + 1;
      hash &= hashHead.length - 1;
      this.hashOf[i] = hash;
      this.hashNext[i] = hashHead[hash];
      hashHead[hash] = i;
    }
  }

  private advanceEpoch(step: number): void {
    this.epoch += step;
    if (this.epoch < 2 ** 30 - 2 * this.size) return;
    for (let i = 0; i < this.size; i++) if (this.outside[i] !== 0) this.outside[i] = 1;
    this.epoch = 2;
  }

  /** Variables with the same list stay alike to the end, so one can stand for all. */
  private mergeTwins(pivot: number): void {
    const { lists, weight, hashHead, hashNext, hashOf } = this;
    for (let p = this.start[pivot], end = p + this.length[pivot]; p < end; p++) {
      if (weight[lists[p]] === 0) continue;
      const hash = hashOf[lists[p]];
      for (let i = hashHead[hash]; i >= 0 && hashNext[i] >= 0; i = hashNext[i]) this.absorbTwinsOf(i);
      hashHead[hash] = -1;
    }
  }

  private absorbTwinsOf(i: number): void {
    const { lists, start, length, elementCount, weight, outside, hashNext, twin, stage, epoch } = this;
    let marked = false;
    for (let before = i, j = hashNext[i]; j >= 0; j = hashNext[j]) {
      let same =
        length[j] === length[i] &&
        elementCount[j] === elementCount[i] &&
        Math.max(stage[j], this.currentStage) === Math.max(stage[i], this.currentStage);
      if (same && !marked) {
        for (let q = start[i] + 1, end = start[i] + length[i]; q < end; q++) outside[lists[q]] = epoch;
        marked = true;
      }
      for (let q = start[j] + 1, end = start[j] + length[j]; same && q < end; q++) same = outside[lists[q]] === epoch;
      if (!same) {
        before = j;
        continue;
      }
      weight[i] += weight[j];
      weight[j] = length[j] = 0;
      const ring = twin[i];
      twin[i] = twin[j];
      twin[j] = ring;
      hashNext[before] = hashNext[j];
    }
    if (marked) this.advanceEpoch(1);
  }

  /** Scores the variables of the new element, and drops from it those that are gone. */
  private requeue(pivot: number): void {
    const { lists, start, length, weight, degree, key } = this;
    const remaining = this.total - this.eliminated;
    let kept = start[pivot];
    for (let p = kept, end = p + length[pivot]; p < end; p++) {
      const i = lists[p];
      const own = -weight[i];
      if (own === 0) continue;
      weight[i] = own;
      degree[i] = Math.min(degree[i] + degree[pivot], remaining) - own;
      key[i] = this.keyOf(degree[i], degree[pivot] - own, own);
      if (this.stage[i] <= this.currentStage) this.queue.insert(i, key[i]);
      lists[kept++] = i;
    }
    length[pivot] = kept - start[pivot];
    this.outside[pivot] = 1;
    this.used = kept;
  }
}
