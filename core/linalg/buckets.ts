/** A priority queue of nodes with small whole keys. Among equal keys, the latest comes first. */
export class Buckets {
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  /** The node before; at the head of a list, −2 − key; −1 when not queued. */
  private readonly previous: Int32Array;
  private lowest = 0;
  count = 0;

  constructor(size: number, keyCount: number) {
    this.head = new Int32Array(keyCount).fill(-1);
    this.next = new Int32Array(size);
    this.previous = new Int32Array(size).fill(-1);
  }

  insert(node: number, key: number): void {
    const second = this.head[key];
    this.next[node] = second;
    this.previous[node] = -2 - key;
    if (second >= 0) this.previous[second] = node;
    this.head[key] = node;
    if (key < this.lowest) this.lowest = key;
    this.count++;
  }

  /** Does nothing if the node is not queued. */
  remove(node: number): void {
    const before = this.previous[node];
    if (before === -1) return;
    const after = this.next[node];
    if (after >= 0) this.previous[after] = before;
    if (before >= 0) this.next[before] = after;
    else this.head[-2 - before] = after;
    this.previous[node] = -1;
    this.count--;
  }

  /** Up to `most` of the first nodes, which stay queued. */
  lowestNodes(most: number): number[] {
    const nodes: number[] = [];
    const wanted = Math.min(most, this.count);
    for (let key = this.lowest; nodes.length < wanted; key++) {
      if (nodes.length === 0) this.lowest = key;
      for (let node = this.head[key]; node >= 0 && nodes.length < wanted; node = this.next[node]) nodes.push(node);
    }
    return nodes;
  }

  /** The queue must not be empty. */
  takeLowest(): number {
    const head = this.head;
    let key = this.lowest;
    while (head[key] < 0) key++;
    this.lowest = key;
    const node = head[key];
    this.remove(node);
    return node;
  }
}
