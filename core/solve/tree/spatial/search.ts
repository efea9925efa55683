import { indices } from '../../../base/sequences';
import { silenced, Stopped } from '../../../base/watch';
import type { IntegerForm } from '../form';
import { OuterApproximation } from '../outer-approximation';
import type { TreeSearch } from '../search';
import { Tree } from '../tree';
import { nodeSteps, type Steps, type Turns } from '../turns';
import { Lifted } from './lifted';
import { SpatialNodes } from './nodes';
import { MOST_COLUMNS } from './relaxation';

const SETTINGS = {
  /** The tree has this many nodes to itself, or fewer so that they times the square of its order come to `firstWork`, or their pivots to `firstPivots`. */
  firstNodes: 1000,
  firstWork: 2e6,
  firstPivots: 10_000,
  /** With more columns that are not fixed, its first LP takes seconds. So the other searches have a millisecond first for each `waitWork` of their square. */
  quickColumns: 800,
  waitWork: 1000,
  /** Of the time, for outer approximation beside the tree's 1. */
  shares: { exact: 1.5, inexact: 0.25 },
  /** How long the search goes on without a finite bound, or after a part that cannot be closed. */
  mostNodesWithoutBound: 3000,
  mostNamed: 5,
};

/** Bounds a search's problem by linear relaxations: in a tree of its own, and by outer approximation. */
export class SpatialSearch {
  /** They end once the search is hopeless. */
  readonly steps: Steps;
  /** It shares only the best value and the bound with the search's own tree, which may have other nodes. */
  private readonly tree: Tree;
  private readonly lifted: Lifted;
  private readonly nodes: SpatialNodes;

  constructor(
    private readonly search: TreeSearch,
    private readonly form: IntegerForm,
  ) {
    this.lifted = new Lifted(search, form.problem);
    this.nodes = new SpatialNodes(search, this.lifted);
    this.tree = new Tree(search.problem.objective, silenced(search.watch));
    this.steps = this.explore();
  }

  get pivots(): number {
    return this.nodes.pivots;
  }

  private get columns(): number {
    return this.lifted.root.lower.length;
  }

  /** Milliseconds. */
  private get delay(): number {
    const { lower, upper } = this.lifted.root;
    const open = lower.filter((bound, j) => bound < upper[j]).length;
    return this.form.problem.discrete && open > SETTINGS.quickColumns ? open ** 2 / SETTINGS.waitWork : 0;
  }

  /** Explores the first nodes, in which most small problems are settled the same way every time. `other` gets a step after each. */
  begin(turns: Turns, other?: Steps): void {
    const most = this.delay > 0 ? 0 : Math.min(SETTINGS.firstNodes, SETTINGS.firstWork / this.columns ** 2);
    for (let count = 0; count < most && this.pivots < SETTINGS.firstPivots; count++)
      if (turns.isDone() || this.steps.next().done || other?.next().done) return;
  }

  addTree(turns: Turns): void {
    turns.add(this.steps, { share: 1, delay: this.delay, bound: () => this.tree.nodesBound });
  }

  /** Lets outer approximation take turns, from the root's cuts and the tangents at `near`. Gives its steps if they alone can lead to a proof. */
  addOuterApproximation(turns: Turns, near?: Float64Array): Steps[] {
    const { search, lifted, form, nodes } = this;
    if (!form.problem.discrete || lifted.isEmpty || search.tree.isClosed) return [];
    const outer = new OuterApproximation(search, lifted, form.reformulations, nodes.rootRows?.rows);
    if (near) outer.touch(near);
    const rounds = outer.rounds(turns.meanwhile);
    turns.add(rounds, { share: SETTINGS.shares[outer.isExact ? 'exact' : 'inexact'], bound: () => outer.bound });
    return outer.isExact ? [rounds] : [];
  }

  /** For a search that has ended with its gap open. */
  whyOpen(): string {
    const { variables } = this.search.problem;
    const { root } = this.lifted;
    if (this.columns > MOST_COLUMNS)
      return `The model has ${this.columns} variables and nonlinear terms, and a global search takes at most ${MOST_COLUMNS}.`;
    const open = indices(variables.count).filter((j) => root.upper[j] - root.lower[j] === Infinity);
    const curved = open.filter((j) => this.lifted.arguments.includes(j));
    const names = (curved.length > 0 ? curved : open).map((j) => `'${variables.name(j)}'`);
    if (names.length === 0)
      return 'The search could not close the gap, which happens beside a pole or a jump. Try bounds that keep away from it, or a larger gap.';
    const { mostNamed } = SETTINGS;
    const listed =
      names.slice(0, mostNamed).join(', ') + (names.length > mostNamed ? ` and ${names.length - mostNamed} more` : '');
    return `No global optimum is proved, because no finite bounds are given or follow for ${listed}. Add some.`;
  }

  private *explore(): Generator<void> {
    const { search, nodes, tree: own } = this;
    const { tree, settings } = search;
    if (this.columns > MOST_COLUMNS) return;
    own.plant(this.lifted.root);
    const steps = nodeSteps(own, (box, node) => {
      const found = nodes.explore(box, node);
      tree.nodes++;
      own.improve(tree.best, tree.allowance);
      return found;
    });
    while (!steps.next().done) {
      tree.raiseFloor(own.bound);
      tree.report();
      if (own.isClosed || own.isExhausted) return;
      if (own.nodes >= (settings.mostNodes ?? Infinity))
        throw new Stopped('time', 'The search has reached its limit of nodes.', 'iterations');
      if (own.nodes >= SETTINGS.mostNodesWithoutBound && (own.bound === -Infinity || !own.isClosedBy(nodes.stuckAt)))
        return;
      yield;
    }
  }
}
