// Approximate minimum fill (Rothberg and Eisenstat), on the quotient graph of Amestoy, Davis and Duff. That holds a graph
// under elimination in no more space than it began with. An eliminated node becomes an element, which stands for the
// clique of its neighbours. A variable lists its elements and then the variables that it still touches directly.
import { Ints } from './arrays';
import { check } from './host';
import { dequeue, enqueue, openQueue, queued, takeLowest } from './queue';
import { newInts } from './workspace';

/** List entries scanned between two checks of the watch: a millisecond or so. */
const CHECK_INTERVAL = 500_000;
/** The square root of the fill is bucketed at this resolution. */
const FILL_RESOLUTION = 4;

let size: i32;
let lists!: Ints;
let spareLists!: Ints;
let capacity: i32;
let used: i32;
let start!: Ints;
let length!: Ints;
let elementCount!: Ints;
/** How many nodes a variable stands for: 0 once it is gone, and negated while it is in the newest element. */
let weight!: Ints;
/** Of a variable, a bound on the weight of its neighbours; of an element, the weight of its variables. */
let degree!: Ints;
/** Of an element, `epoch` plus its weight outside the newest element; 0 once it is absorbed. */
let outside!: Ints;
let epoch: i32;
/** Rings of the nodes that each variable stands for. */
let twin!: Ints;
let hashOf!: Ints;
let hashHead!: Ints;
let hashNext!: Ints;
let hashMask: i32;
let key!: Ints;
let stage!: Ints;
let currentStage: i32;
let stageDegree: i32;
let order!: Ints;
let eliminated: i32;
/** The number of nodes that are not dense. */
let total: i32;
let largestElement: i32;
let scanned = 0;

/** The arguments are those of `greedyOrder` in ordering/greedy.ts. */
export function orderGreedily(out: Ints, count: i32, edgeStart: Ints, neighbour: Ints, stages: Ints, mostInStage: i32, denseDegree: i32): void {
  order = out;
  size = total = count;
  stage = stages;
  stageDegree = mostInStage;
  used = eliminated = largestElement = 0;
  epoch = 2;
  currentStage = -1;
  start = newInts(size);
  length = newInts(size);
  elementCount = newInts(size);
  weight = newInts(size);
  degree = newInts(size);
  outside = newInts(size);
  twin = newInts(size);
  hashOf = newInts(size);
  hashNext = newInts(size);
  key = newInts(size);
  hashMask = (2 << (31 - clz(size + 1))) - 1;
  hashHead = newInts(hashMask + 1, -1);
  capacity = edgeStart[size] + (edgeStart[size] >> 1) + 2 * size + 1;
  lists = newInts(capacity);
  spareLists = lists;
  openQueue(size, FILL_RESOLUTION * size + 1);
  loadGraph(edgeStart, neighbour, denseDegree);
  eliminateAll();
}

function loadGraph(edgeStart: Ints, neighbour: Ints, denseDegree: i32): void {
  for (let i = 0; i < size; i++) {
    twin[i] = i;
    outside[i] = 1;
    if (edgeStart[i + 1] - edgeStart[i] <= denseDegree) weight[i] = 1;
    else order[--total] = i;
  }
  const isElement = eliminateIsolated(edgeStart, neighbour);
  for (let i = 0; i < size; i++) {
    if (weight[i] === 0 && !isElement[i]) continue;
    const end = edgeStart[i + 1];
    start[i] = used;
    for (let p = edgeStart[i]; p < end; p++) if (isElement[neighbour[p]]) lists[used++] = neighbour[p];
    elementCount[i] = used - start[i];
    for (let p = edgeStart[i]; p < end; p++) if (weight[neighbour[p]] > 0) lists[used++] = neighbour[p];
    length[i] = used - start[i];
    degree[i] = length[i];
    if (isElement[i]) largestElement = max(largestElement, degree[i]);
  }
  const seenBy = newInts(size, -1);
  for (let i = 0; i < size; i++) if (weight[i] > 0) scoreAfresh(i, seenBy);
}

/**
 * Nodes of the first stage that touch no other one do not affect each other, so they all become elements at once.
 * One at a time, each would have the long lists of its neighbours scanned again.
 */
function eliminateIsolated(edgeStart: Ints, neighbour: Ints): Ints {
  const isElement = newInts(size);
  for (let i = 0; i < size; i++) {
    let isAlone = stage[i] === 0 && weight[i] > 0;
    let count = 0;
    for (let p = edgeStart[i], end = edgeStart[i + 1]; p < end && isAlone; p++) {
      if (weight[neighbour[p]] <= 0) continue;
      isAlone = stage[neighbour[p]] !== 0;
      count++;
    }
    if (!isAlone || count > stageDegree) continue;
    isElement[i] = 1;
    emit(i);
  }
  return isElement;
}

/** Counts a variable's neighbours exactly. */
function scoreAfresh(i: i32, seenBy: Ints): void {
  let count = length[i] - elementCount[i];
  let clique = 0;
  seenBy[i] = i;
  for (let p = start[i] + elementCount[i], end = start[i] + length[i]; p < end; p++) seenBy[lists[p]] = i;
  for (let p = start[i], end = p + elementCount[i]; p < end; p++) {
    const element = lists[p];
    clique = max(clique, length[element] - 1);
    for (let q = start[element], last = q + length[element]; q < last; q++) {
      if (seenBy[lists[q]] !== i) count++;
      seenBy[lists[q]] = i;
    }
  }
  degree[i] = count;
  key[i] = keyOf(count, clique, 1);
}

function eliminateAll(): void {
  while (eliminated < total) {
    while (queued === 0) openNextStage();
    const pivot = takeLowest();
    if (currentStage === 0 && degree[pivot] > stageDegree) {
      enqueue(pivot, key[pivot]);
      openNextStage();
      continue;
    }
    emit(pivot);
    formElement(pivot);
    measureElements(pivot);
    updateVariables(pivot);
    advanceEpoch(largestElement + 1);
    mergeTwins(pivot);
    requeue(pivot);
    if (scanned > CHECK_INTERVAL) {
      scanned = 0;
      check();
    }
  }
}

function openNextStage(): void {
  const current = ++currentStage;
  for (let i = 0; i < size; i++)
    if (weight[i] > 0 && stage[i] === current) enqueue(i, key[i]);
}

/** `clique` is the weight of those neighbours that are known to be joined already. */
function keyOf(neighbours: f64, clique: f64, own: f64): i32 {
  return ((FILL_RESOLUTION as f64) * sqrt((neighbours * (neighbours - 1) - clique * (clique - 1)) / own)) as i32;
}

function emit(variable: i32): void {
  let node = variable;
  do {
    node = twin[node];
    order[eliminated++] = node;
  } while (node !== variable);
  weight[variable] = 0;
}

/** Makes the pivot an element: the union of its variables and those of its elements, which it absorbs. */
function formElement(pivot: i32): void {
  if (used + total - eliminated > capacity) compact();
  const elementEnd = start[pivot] + elementCount[pivot];
  let end = used;
  let inside = 0;
  for (let p = start[pivot]; p <= elementEnd; p++) {
    let from = elementEnd;
    let to = start[pivot] + length[pivot];
    if (p < elementEnd) {
      const element = lists[p];
      from = start[element];
      to = from + length[element];
      absorb(element);
    }
    for (let q = from; q < to; q++) {
      const i = lists[q];
      if (weight[i] <= 0) continue;
      inside += weight[i];
      weight[i] = -weight[i];
      lists[end++] = i;
      dequeue(i);
    }
  }
  start[pivot] = used;
  length[pivot] = end - used;
  degree[pivot] = inside;
  used = end;
  largestElement = max(largestElement, inside);
}

@inline
function absorb(element: i32): void {
  outside[element] = 0;
  length[element] = 0;
}

function compact(): void {
  const fresh = spareLists === lists ? newInts(capacity) : spareLists;
  used = 0;
  for (let i = 0; i < size; i++) {
    const from = start[i];
    start[i] = used;
    for (let p = from, end = from + length[i]; p < end; p++) fresh[used++] = lists[p];
  }
  spareLists = lists;
  lists = fresh;
}

/** Finds how much of each neighbouring element lies outside the new one. */
function measureElements(pivot: i32): void {
  for (let p = start[pivot], end = p + length[pivot]; p < end; p++) {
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
function updateVariables(pivot: i32): void {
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
        hash += element;
        lists[kept++] = element;
      } else if (beyond === 0) absorb(element);
    }
    const firstVariable = kept;
    for (const last = first + length[i]; q < last; q++) {
      const j = lists[q];
      if (weight[j] <= 0) continue;
      external += weight[j];
      hash += j;
      lists[kept++] = j;
    }
    scanned += length[i];
    if (external === 0 && stage[i] <= currentStage) {
      // It has no neighbour that the pivot lacks, so it follows the pivot at no cost.
      degree[pivot] += weight[i];
      length[i] = 0;
      emit(i);
      continue;
    }
    if (external < degree[i]) degree[i] = external;
    // The pivot, or an element that it absorbed, has left the list, so there is room.
    lists[kept] = lists[firstVariable];
    lists[firstVariable] = lists[first];
    lists[first] = pivot;
    elementCount[i] = firstVariable - first + 1;
    length[i] = kept - first + 1;
    hash &= hashMask;
    hashOf[i] = hash;
    hashNext[i] = hashHead[hash];
    hashHead[hash] = i;
  }
}

function advanceEpoch(step: i32): void {
  epoch += step;
  if (epoch < (1 << 30) - 2 * size) return;
  for (let i = 0; i < size; i++) if (outside[i] !== 0) outside[i] = 1;
  epoch = 2;
}

/** Variables with the same list stay alike to the end, so one can stand for all. */
function mergeTwins(pivot: i32): void {
  for (let p = start[pivot], end = p + length[pivot]; p < end; p++) {
    if (weight[lists[p]] === 0) continue;
    const hash = hashOf[lists[p]];
    for (let i = hashHead[hash]; i >= 0 && hashNext[i] >= 0; i = hashNext[i]) absorbTwinsOf(i);
    hashHead[hash] = -1;
  }
}

function absorbTwinsOf(i: i32): void {
  let marked = false;
  for (let before = i, j = hashNext[i]; j >= 0; j = hashNext[j]) {
    let same =
      length[j] === length[i] &&
      elementCount[j] === elementCount[i] &&
      max(stage[j], currentStage) === max(stage[i], currentStage);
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
    weight[j] = 0;
    length[j] = 0;
    const ring = twin[i];
    twin[i] = twin[j];
    twin[j] = ring;
    hashNext[before] = hashNext[j];
  }
  if (marked) advanceEpoch(1);
}

/** Scores the variables of the new element, and drops from it those that are gone. */
function requeue(pivot: i32): void {
  const remaining = total - eliminated;
  let kept = start[pivot];
  for (let p = kept, end = p + length[pivot]; p < end; p++) {
    const i = lists[p];
    const own = -weight[i];
    if (own === 0) continue;
    weight[i] = own;
    degree[i] = min(degree[i] + degree[pivot], remaining) - own;
    key[i] = keyOf(degree[i], degree[pivot] - own, own);
    if (stage[i] <= currentStage) enqueue(i, key[i]);
    lists[kept++] = i;
  }
  length[pivot] = kept - start[pivot];
  outside[pivot] = 1;
  used = kept;
}
