// A priority queue of nodes with small whole keys. Among equal keys, the latest comes first.
import { Ints } from './arrays';
import { newInts } from './workspace';

export let queued = 0;
let lowest = 0;
let head!: Ints;
let next!: Ints;
/** The node before; at the head of a list, −2 − key; −1 when not queued. */
let previous!: Ints;

export function openQueue(size: i32, keyCount: i32): void {
  queued = lowest = 0;
  head = newInts(keyCount, -1);
  next = newInts(size);
  previous = newInts(size, -1);
}

export function enqueue(node: i32, key: i32): void {
  const second = head[key];
  next[node] = second;
  previous[node] = -2 - key;
  if (second >= 0) previous[second] = node;
  head[key] = node;
  lowest = min(lowest, key);
  queued++;
}

/** Does nothing if the node is not queued. */
export function dequeue(node: i32): void {
  const before = previous[node];
  if (before === -1) return;
  const after = next[node];
  if (after >= 0) previous[after] = before;
  if (before >= 0) next[before] = after;
  else head[-2 - before] = after;
  previous[node] = -1;
  queued--;
}

/** The queue must not be empty. */
export function takeLowest(): i32 {
  while (head[lowest] < 0) lowest++;
  const node = head[lowest];
  dequeue(node);
  return node;
}
