import type { ActiveRows } from '../../../linalg/dense-simplex';
import type { Box } from '../../../model/box';
import { NO_DECISIONS } from '../../../model/discrete/discrete';
import { type Branch, branchesAt, NEARLY_WHOLE, Pseudocosts } from '../branching';
import type { TreeSearch } from '../search';
import type { BoundChange, Exploration, NodeInfo } from '../tree';
import { copyOf, type Lifted } from './lifted';
import { PointSeeker } from './points';
import { type Effort, Relaxation } from './relaxation';
import { Splits } from './splitting';

const SETTINGS = {
  /** A box is tightened and relaxed again while that takes off this share of some range, up to so many times. */
  leastShrinking: 0.3,
  passes: { root: 12, node: 2 },
  cutRounds: { root: 40, node: 12, trial: 1 },
  /** A node that only lacks tangents is relaxed again so often. */
  tangentPasses: 10,
  /** Below the root, only the columns most worth splitting are tightened. */
  tightenedPerNode: 8,
  /** Tightening stops once its pivots times the square of the LP's order come to this. */
  tighteningWork: 1e9,
  /** A branch is tried out until it has been seen this often, after Achterberg, Koch and Martin (2005). A node tries only so many. */
  reliable: 2,
  trials: 6,
  /** Open nodes keep their parent's box and basis while they have this many columns together: some 300 MB. */
  keptColumns: 6e6,
};

/** What a node starts from. */
interface Inheritance {
  /** It has been contracted. */
  readonly box: Box;
  readonly active?: ActiveRows;
}

function movedColumns(box: Box, before: Box): number[] {
  const moved: number[] = [];
  for (let j = 0; j < box.lower.length; j++)
    if (box.lower[j] > before.lower[j] || box.upper[j] < before.upper[j]) moved.push(j);
  return moved;
}

function narrowedBy(cut: BoundChange, outer: Box): Box {
  const box = copyOf(outer);
  for (const [j, from, to] of cut)
    [box.lower[j], box.upper[j]] = [Math.max(box.lower[j], from), Math.min(box.upper[j], to)];
  return box;
}

/** Bounds each node by a linear relaxation, in outward-rounded intervals, whether the problem is convex or not. */
export class SpatialNodes {
  /** The least bound of a box that cannot be split. */
  stuckAt = Infinity;
  pivots = 0;
  /** The rows that hold the root's bound. */
  rootRows?: ActiveRows;
  private readonly points: PointSeeker;
  private readonly pseudocosts = new Pseudocosts();
  private readonly inherited = new WeakMap<BoundChange, Inheritance>();
  private heirs = 0;
  /** The node that was split last, whose LP its first child can go on with. */
  private last?: { readonly inheritance: Inheritance; readonly relaxation: Relaxation };

  constructor(
    private readonly search: TreeSearch,
    private readonly lifted: Lifted,
  ) {
    this.points = new PointSeeker(search);
  }

  explore(given: Box, { cut, depth, bound: before }: NodeInfo): Exploration {
    const { lifting, factor, root, contract, cuts, isEmpty } = this.lifted;
    const { tree, incumbent } = this.search;
    const place = depth === 0 ? 'root' : 'node';
    const parent = this.inherited.get(cut);
    if (this.inherited.delete(cut)) this.heirs--;
    const box = depth === 0 ? root : parent ? narrowedBy(cut, parent.box) : given;
    const effort = this.effortAt(place);
    let { box: contracted, active }: Partial<Inheritance> = parent ?? {};
    let warm = parent && this.last?.inheritance === parent ? this.last.relaxation : undefined;
    let touched = depth === 0 ? incumbent.solution?.point?.x : undefined;
    this.last = undefined;
    for (let pass = 1, tightenings = 1, bound = -Infinity; ; pass++) {
      box.upper[lifting.objective] = Math.min(box.upper[lifting.objective], this.cutoffAt(place));
      if (isEmpty || !contract(box, contracted && movedColumns(box, contracted))) {
        if (pass === 1) this.pseudocosts.learn(cut, tree.best - before);
        return { bound: Infinity };
      }
      contracted = copyOf(box);
      const hints = touched ? cuts.touching(cuts.lifted(touched, warm?.x ?? box.lower), box) : [];
      const relaxation = warm?.within(box, effort, false, hints) ?? Relaxation.of(cuts, box, effort, active, hints);
      const { x, active: held } = (warm = relaxation);
      this.pivots += relaxation.pivots;
      active = held;
      if (depth === 0) this.rootRows = active ?? this.rootRows;
      bound = Math.max(bound, factor * relaxation.bound);
      if (pass === 1) this.pseudocosts.learn(cut, Math.min(bound, tree.best) - before);
      touched = tree.isClosedBy(bound) ? undefined : this.points.seek(x, box, pass === 1);
      if (tree.isClosedBy(bound) || incumbent.isUnbounded) return { bound };

      const branches = branchesAt(lifting.problem.discrete ?? NO_DECISIONS, x, contracted);
      const clear = branches.filter(({ violation }) => violation > NEARLY_WHOLE);
      const splits = depth === 0 || clear.length === 0 ? new Splits(this.lifted, relaxation, box) : undefined;
      if (splits) {
        if (pass < SETTINGS.tangentPasses && clear.length === 0 && splits.wantsTangents) continue;
        const own = relaxation.pivots;
        const chosen = depth === 0 ? splits.allToTighten() : splits.bestToTighten(SETTINGS.tightenedPerNode);
        const isLeft = relaxation.tighten(chosen, own + SETTINGS.tighteningWork / x.length ** 2);
        this.pivots += relaxation.pivots - own;
        if (!isLeft) return { bound: Infinity };
        if (splits.hasShrunk(contracted, SETTINGS.leastShrinking) && tightenings++ < SETTINGS.passes[place]) continue;
      }
      if (!contract(box, movedColumns(box, contracted))) return { bound: Infinity };
      const found =
        clear.length > 0 ? this.choose(clear, relaxation, box, bound) : { bound, children: splits?.children(branches) };
      this.bequeath(found, { box, active }, relaxation);
      return found;
    }
  }

  private bequeath({ bound, children }: Exploration, inheritance: Inheritance, relaxation: Relaxation): void {
    if (!children) {
      this.points.insist(relaxation.x, inheritance.box);
      this.stuckAt = Math.min(this.stuckAt, bound);
    } else if (this.heirs * relaxation.x.length < SETTINGS.keptColumns) {
      this.last = { inheritance, relaxation };
      for (const child of children) this.inherited.set(child, inheritance);
      this.heirs += children.length;
    }
  }

  /** In the lifted objective. What lies above it is no better than the best point, and the tree's bound never passes that. */
  private cutoffAt(place: 'root' | 'node'): number {
    const { tree } = this.search;
    const { lifting, factor } = this.lifted;
    // The root's box keeps the best point, so that this can refute an outside engine.
    if (place === 'root') return (lifting.problem.discrete ? tree.cutoff : tree.best) / factor;
    const best = tree.best / factor;
    return lifting.isWhole[lifting.objective] ? Math.ceil(best - NEARLY_WHOLE) - 1 : best;
  }

  private effortAt(place: keyof typeof SETTINGS.cutRounds): Effort {
    const { search, lifted } = this;
    const isEnough = (value: number): boolean => search.tree.isClosedBy(lifted.factor * value);
    return { rounds: SETTINGS.cutRounds[place], isEnough, watch: search.watch };
  }

  /** The children of the best of some branches, and the least of their bounds. One that is little known is tried out first. */
  private choose(branches: readonly Branch[], relaxation: Relaxation, box: Box, bound: number): Exploration {
    const { pseudocosts, search } = this;
    const scored = branches
      .map((branch) => ({ branch, score: pseudocosts.score(branch) }))
      .sort((a, b) => b.score - a.score);
    const unknown = scored.filter(({ branch }) => pseudocosts.timesSeen(branch) < SETTINGS.reliable);
    let least = bound;
    for (const each of scored.length > 1 && bound > -Infinity ? unknown.slice(0, SETTINGS.trials) : []) {
      const { children } = pseudocosts.follow(each.branch);
      const bounds = children.map((child) => Math.max(bound, this.tryOut(child, relaxation, box)));
      least = Math.max(least, Math.min(...bounds));
      const rises = bounds.map((own) => Math.min(own, search.tree.best) - bound);
      children.forEach((child, k) => pseudocosts.learn(child, rises[k]));
      const live = children.filter((_, k) => !search.tree.isClosedBy(bounds[k]));
      if (live.length < children.length) return { bound: least, children: [...new Set([...live, ...children])] };
      each.score = pseudocosts.score(each.branch, rises);
    }
    const { branch } = scored.reduce((best, each) => (each.score > best.score ? each : best));
    return { bound: least, children: pseudocosts.follow(branch).children };
  }

  private tryOut(cut: BoundChange, relaxation: Relaxation, outer: Box): number {
    const { contract, factor, cuts } = this.lifted;
    const box = narrowedBy(cut, outer);
    if (!contract(box, movedColumns(box, outer))) return Infinity;
    const effort = this.effortAt('trial');
    const own =
      relaxation.within(box, effort, true) ?? Relaxation.of(cuts, box, effort, relaxation.active ?? this.rootRows);
    this.pivots += own.pivots;
    return factor * own.bound;
  }
}
