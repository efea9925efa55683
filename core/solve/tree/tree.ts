import { Stopped, type Watch } from '../../base/watch';
import type { Box } from '../../model/box';
import type { Objective } from '../../model/problem';
import { DEFAULT_GAP } from '../../numeric/tolerances';
import type { SearchProgress } from '../solution';

import TinyQueue from 'tinyqueue';

/** Progress is reported at most this often. */
const REPORT_SECONDS = 0.1;
/** A new bound is noted for the plot once the time has grown by one part in this many. */
const MOST_NOTED = 50;
/** This holds the tree's memory to about a gigabyte. */
const MOST_OPEN_NODES = 500_000;
/** A dive pauses at every multiple of this depth, since without bounds it could go on for ever. */
const DIVE_DEPTH = 64;

/** A change to a box. A node keeps only these, since there can be millions of nodes. */
export type BoundChange = readonly (readonly [variable: number, lower: number, upper: number])[];

/** What exploring a node has shown. */
export interface Exploration {
  /** On the minimised objective in its box; Infinity if that holds no feasible point. */
  readonly bound: number;
  /** Together they cover every feasible point of the box, the most promising first. Without any, the bound is final. */
  readonly children?: readonly BoundChange[];
}

export interface NodeInfo {
  readonly cut: BoundChange;
  /** That of its parent. */
  readonly bound: number;
  readonly depth: number;
}

interface Node extends NodeInfo {
  readonly parent?: Node;
}

/**
 * Branch and bound: the node with the least bound first, and from each a dive. The caller bounds and splits the nodes.
 * Its values are of the minimised objective without its constant.
 */
export class Tree {
  nodes = 0;
  best = Infinity;
  /** How far below the best value the bound may end. */
  allowance = 0;
  /** In the user's values. */
  readonly progress: SearchProgress[] = [];
  private readonly open = new TinyQueue<Node>(
    [{ cut: [], bound: -Infinity, depth: 0 }],
    (a, b) => a.bound - b.bound || b.depth - a.depth,
  );
  private root: Box = { lower: new Float64Array(0), upper: new Float64Array(0) };
  private next?: Node;
  /** The least bound of the nodes that are closed. */
  private closed = Infinity;
  /** Bounds on the whole problem from elsewhere: one that is sure, and an outside engine's. */
  private floor = -Infinity;
  private outsideFloor = -Infinity;
  private readonly started = performance.now();
  private reported = -Infinity;

  constructor(
    private readonly objective: Pick<Objective, 'sense' | 'constant'>,
    private readonly watch: Watch,
  ) {}

  /** On the minimised objective over the whole problem. */
  get bound(): number {
    return Math.min(this.best, Math.max(this.ownBound, this.outsideFloor));
  }

  /** Whether an outside engine's word is needed for the bound, or to close the gap. */
  get restsOnOutside(): boolean {
    return this.bound > this.ownBound && !this.isClosedBy(this.ownBound);
  }

  /** What its nodes alone show. */
  get nodesBound(): number {
    return Math.min(this.closed, this.next?.bound ?? Infinity, this.open.peek()?.bound ?? Infinity);
  }

  private get ownBound(): number {
    return Math.max(this.floor, this.nodesBound);
  }

  /** No point with a value above this is wanted. The best one is, in spite of rounding. */
  get cutoff(): number {
    return this.best + this.allowance;
  }

  get isClosed(): boolean {
    return this.isClosedBy(this.bound);
  }

  get isExhausted(): boolean {
    return !this.next && this.open.length === 0;
  }

  /** Whether nothing beyond this bound can beat the best point by more than the gap. */
  isClosedBy(bound: number): boolean {
    return bound === Infinity || (this.best < Infinity && this.best - bound <= this.allowance);
  }

  /** The objective that a value stands for, if it is finite. */
  asWritten(value: number): number | undefined {
    const { sense, constant } = this.objective;
    return Number.isFinite(value) ? (sense === 'minimize' ? value : -value) + constant + 0 : undefined;
  }

  /** Gives the root its box, before the first node is explored. */
  plant(root: Box): void {
    this.root = root;
  }

  improve(best: number, allowance: number): void {
    [this.best, this.allowance] = [best, allowance];
    if (this.refutes(this.outsideFloor)) this.outsideFloor = -Infinity;
  }

  /** Whether the best point lies below a bound by more than the errors in both, of which `precision` is the point's. */
  refutes(bound: number, precision = 0): boolean {
    return bound > this.cutoff + precision + DEFAULT_GAP * Math.abs(this.best);
  }

  /** For a bound on the whole problem that was not found by this tree. */
  raiseFloor(bound: number, from: 'own' | 'outside' = 'own'): void {
    if (from === 'own') this.floor = Math.max(this.floor, bound);
    else this.outsideFloor = Math.max(this.outsideFloor, bound);
  }

  /** Goes on until the gap closes or `mostNodes` more are explored. Throws `Stopped`, and can then still be asked for its bound. */
  search(explore: (box: Box, node: NodeInfo) => Exploration, mostNodes = Infinity): void {
    for (let count = 0; count < mostNodes && !this.isExhausted && !this.isClosed; count++) {
      this.watch.check();
      if (this.open.length > MOST_OPEN_NODES)
        throw new Stopped('time', `The search has reached its limit of ${MOST_OPEN_NODES} open nodes.`, 'size');
      const node = (this.next ??= this.open.pop() as Node);
      const found = this.isClosedBy(node.bound) ? undefined : explore(this.boxOf(node), node);
      if (found) this.nodes++;
      const bound = Math.max(node.bound, found?.bound ?? -Infinity);
      const cuts = this.isClosedBy(bound) ? [] : (found?.children ?? []);
      const [first, ...others] = cuts.map((cut) => ({ parent: node, cut, bound, depth: node.depth + 1 }));
      if (!first) this.closed = Math.min(this.closed, bound);
      const isDeep = node.depth % DIVE_DEPTH === DIVE_DEPTH - 1;
      this.next = isDeep ? undefined : first;
      for (const child of isDeep && first ? [first, ...others] : others) this.open.push(child);
      this.report();
    }
  }

  /** An engine with a tree of its own gives its numbers for the node that it is working on. */
  report(best = this.best, inner?: { bound: number; nodes: number }, isLast = false): void {
    const seconds = (performance.now() - this.started) / 1000;
    const finite = (value: number): number | null => this.asWritten(value) ?? null;
    const bound = inner
      ? Math.min(Math.max(inner.bound, this.bound), this.closed, this.open.peek()?.bound ?? Infinity)
      : this.bound;
    const moment = { seconds, best: finite(Math.min(best, this.best)), bound: finite(bound) };
    const last = this.progress.at(-1);
    const isDue = seconds - (last?.seconds ?? 0) >= seconds / MOST_NOTED + REPORT_SECONDS / 10;
    if (isLast || moment.best !== last?.best || (isDue && moment.bound !== last.bound)) this.progress.push(moment);
    if (seconds - this.reported < REPORT_SECONDS) return;
    this.reported = seconds;
    const shown = (value: number | null): string =>
      value === null ? 'none yet' : String(Number(value.toPrecision(8)));
    this.watch.report({
      stage: 'searching',
      done: this.nodes + (inner?.nodes ?? 0),
      detail: `best ${shown(moment.best)}, bound ${shown(moment.bound)}`,
      search: moment,
    });
  }

  private boxOf(node: Node): Box {
    const [lower, upper] = [this.root.lower.slice(), this.root.upper.slice()];
    for (let each: Node | undefined = node; each; each = each.parent) {
      for (const [j, from, to] of each.cut) [lower[j], upper[j]] = [Math.max(lower[j], from), Math.min(upper[j], to)];
    }
    return { lower, upper };
  }
}
