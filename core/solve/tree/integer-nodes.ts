import { silenced } from '../../base/watch';
import type { Box } from '../../model/box';
import { type Discrete, discreteOf, NO_DECISIONS } from '../../model/discrete/discrete';
import { isLinear, type Problem, senseSign } from '../../model/problem';
import { isLever } from '../../reformulate/sound-range';
import { solveContinuous } from '../continuous';
import { hasOptimum, type Solution } from '../solution';
import { branchAndCut, confirmsInfeasible, hasLeastValue, type Run } from './branch-and-cut';
import { type Branch, branchesAt, halvesOf, NEARLY_WHOLE, Pseudocosts } from './branching';
import { STRICT_TOLERANCE } from './incumbent';
import type { NodeForm, NodeForms } from './node-forms';
import type { TreeSearch } from './search';
import type { NodeSolver } from './settings';
import type { Exploration, NodeInfo } from './tree';

/** From this leverage on, the usual tolerance for a whole number lets a tenth of a row's resolution through. */
const LEAKY = 1e5;
/** So few variables that keep a linear node from branch and cut are branched on before any other. */
const FEW_LEVERS = 8;
/** How far along an unbounded relaxation's ray its point is taken, to see what the ray breaks. */
const FAR_ALONG_RAY = 1e6;

function largest<T>(items: readonly T[], sizeOf: (item: T) => number): T | undefined {
  return items.reduce<T | undefined>(
    (most, each) => (most !== undefined && sizeOf(most) >= sizeOf(each) ? most : each),
    undefined,
  );
}

/** Bounds the nodes of an integer form, each by branch and cut where that is sound, and else by its continuous relaxation. */
export class IntegerNodes {
  /** The solution of the relaxation at the root, if that was solved. */
  rootSolution?: Solution;
  iterations = 0;
  private readonly discrete: Discrete;
  private readonly pseudocosts = new Pseudocosts();
  /** Whether the root's relaxation is known to have a least value. */
  private isBounded = false;
  /** After each failure, branch and cut waits for twice as many nodes. */
  private readonly wait = { length: 0, left: 0 };

  constructor(
    private readonly search: TreeSearch,
    private readonly forms: NodeForms,
    private readonly solver: NodeSolver,
  ) {
    this.discrete = forms.form.problem.discrete ?? NO_DECISIONS;
  }

  explore(box: Box, node: NodeInfo): Exploration {
    const { forms } = this;
    const form = node.depth === 0 ? forms.atRoot() : forms.within(box);
    if (!form) return { bound: Infinity };
    const { problem } = form;
    const free = this.discrete.integers.filter((j) => problem.lower[j] < problem.upper[j]);
    const mayCut = isLinear(problem) && free.length > 0 && this.wait.left-- <= 0;
    const found = mayCut && form.ranged.isSound ? this.byBranchAndCut(form, free, node.depth) : undefined;
    if (found) return found;

    const { bound, x } = this.byRelaxation(problem, node);
    if (this.search.ray || this.search.tree.isClosedBy(bound)) return { bound };
    const leverage = mayCut || !forms.bigMs.areAbsent ? form.ranged.leverage : undefined;
    return this.split(problem, bound, x, free, (j) => (j === undefined ? 1 : (leverage?.[j] ?? 1)));
  }

  /** Undefined where no engine takes the node, or none settles it. */
  private byBranchAndCut(form: NodeForm, free: readonly number[], depth: number): Exploration | undefined {
    const { problem, ranged } = form;
    const { search, wait } = this;
    const { reformulations } = this.forms.form;
    const bounds = depth === 0 ? 'whole' : 'node';
    const isLeaky = free.some((j) => ranged.leverage[j] > LEAKY) || search.hasMargins;
    let care: Run['care'] | undefined = isLeaky ? 'tight' : 'usual';
    for (let isLast = false; care; isLast = true) {
      const found = branchAndCut(search, ranged, { care, bounds, reformulations });
      if (!found) break;
      const { termination, bound, x } = found;
      if (termination === 'infeasible' && bound === Infinity) {
        if (confirmsInfeasible(search, ranged, reformulations)) return { bound };
        break;
      }
      if (bound === -Infinity && termination !== 'iterations') {
        care = isLast || termination === 'diverged' ? undefined : 'plain';
        continue;
      }
      if (!this.isBounded && !hasLeastValue(search, form)) break;
      this.isBounded ||= depth === 0;
      if (termination === 'iterations' || search.tree.isClosedBy(bound)) return { bound };
      // The point is no good once it is rounded: some M has leaked, or it breaks a set that the engine was not given.
      const harm = ({ variable, violation }: Branch): number =>
        variable === undefined ? Infinity : violation * ranged.leverage[variable];
      const worst = x && largest(branchesAt(this.discrete, x, problem), harm);
      if (worst && (worst.variable === undefined || care !== 'usual')) return { bound, children: worst.children };
      care = isLast ? undefined : 'tight';
    }
    wait.left = wait.length = 2 * wait.length + 1;
    return undefined;
  }

  /** `x` is the relaxation's optimum, or lies far along its ray. */
  private byRelaxation(problem: Problem, { cut, bound: before, depth }: NodeInfo): { bound: number; x?: Float64Array } {
    const solution = this.solver.solve({ ...problem, discrete: undefined });
    this.iterations += solution.attempts?.reduce((total, { iterations }) => total + iterations, 0) ?? 0;
    if (depth === 0) [this.rootSolution, this.isBounded] = [solution, hasOptimum(solution)];
    if (solution.status === 'infeasible') return { bound: Infinity };
    const { point, ray } = solution;
    if (isLinear(problem) && depth === 0 && !discreteOf({ ...this.discrete, integers: [] })) this.search.ray = ray;
    const bound = point && hasOptimum(solution) ? senseSign(problem) * point.objective : -Infinity;
    this.pseudocosts.learn(cut, bound - before);
    return { bound, x: point?.x.map((value, j) => value + FAR_ALONG_RAY * (ray?.[j] ?? 0)) };
  }

  /** For a node that its relaxation's bound leaves open. */
  private split(
    problem: Problem,
    bound: number,
    x: Float64Array | undefined,
    free: readonly number[],
    leverageOf: (j: number | undefined) => number,
  ): Exploration {
    const { tree, incumbent } = this.search;
    const branches = x ? branchesAt(this.discrete, x, problem) : [];
    const clear = branches.filter(({ violation }) => violation > NEARLY_WHOLE);
    // Rounding now and then finds a point long before a dive does.
    const isDue = clear.length === 0 || Number.isInteger(Math.log2(tree.nodes + 1));
    const held = x && isDue ? incumbent.offer(x) : undefined;
    if (incumbent.isUnbounded) return { bound: -Infinity };
    if (held && clear.length === 0 && held.value - bound <= (held.precision ?? 0))
      return { bound: Math.max(bound, held.value) };

    const leakOf = ({ variable, violation }: Branch): number => violation * leverageOf(variable);
    const leaks = branches.filter(({ variable }) => isLever(leverageOf(variable)));
    const levers = free.filter((j) => isLever(leverageOf(j)));
    const isLeverFirst = isLinear(problem) && levers.length > 0 && levers.length <= FEW_LEVERS;
    const best = largest(clear, (branch) => this.pseudocosts.score(branch));
    const chosen =
      largest(leaks, leakOf) ??
      (best && isLeverFirst ? undefined : (this.pseudocosts.follow(best) ?? largest(branches, leakOf)));
    const j = largest(free, leverageOf);
    const children = chosen?.children ?? (j === undefined ? undefined : halvesOf(j, problem, x?.[j]));
    const isEmpty = !children && held && this.isEmptyLeaf({ ...problem, discrete: undefined }, held.value);
    return { bound: isEmpty ? Infinity : bound, children };
  }

  /** For a node with every decision made, whose relaxation has a point only within the tolerance. */
  private isEmptyLeaf(relaxation: Problem, held: number): boolean {
    const { problem, settings, watch } = this.search;
    if (!problem.discrete?.logic.length) return held === Infinity;
    const strict = { ...settings, tolerance: STRICT_TOLERANCE, watch: silenced(watch) };
    return solveContinuous(relaxation, strict).status === 'infeasible';
  }
}
