import { clamp } from '../../../linalg/vector';
import type { Box } from '../../../model/box';
import { valuesAsWritten } from '../../../model/user-point';
import type { TreeSearch } from '../search';

/** A local solve that finds nothing better is allowed for every so many nodes, beyond the first few. */
const NODES_PER_LOCAL_SOLVE = 100;
const FREE_LOCAL_SOLVES = 20;
/** An LP's point this near to feasible is worth a local solve. */
const NEARLY_FEASIBLE = 1e-3;

/** Decides which of the LPs' points a local solve starts from. */
export class PointSeeker {
  private failures = 0;
  /** The values of the integers that have been held. */
  private readonly tried = new Set<string>();

  constructor(private readonly search: TreeSearch) {}

  /** Gives the point that it finds, if any. */
  seek(x: Float64Array, box: Box, isNewNode: boolean): Float64Array | undefined {
    const { varying: problem, tree } = this.search;
    const integers = problem.discrete?.integers ?? [];
    const isWhole = integers.every((j) => Math.abs(x[j] - Math.round(x[j])) <= NEARLY_FEASIBLE);
    const isDue = isNewNode && Number.isInteger(Math.log2(tree.nodes + 1));
    const isAffordable = this.failures < FREE_LOCAL_SOLVES + tree.nodes / NODES_PER_LOCAL_SOLVE;
    if (!isDue && !(isWhole && isAffordable)) return undefined;
    const own = x.slice(0, problem.variables.count);
    const { objective, rowValues } = valuesAsWritten(problem, own);
    const isNear =
      isWhole &&
      !tree.isClosedBy(objective) &&
      rowValues.every(
        (value, i) =>
          Math.abs(value - clamp(value, problem.rowLower[i], problem.rowUpper[i])) <=
          NEARLY_FEASIBLE * (1 + Math.abs(value)),
      );
    const key = integers.map((j) => Math.round(x[j])).join();
    const isNew = isWhole && integers.length < own.length && !this.tried.has(key);
    if (!isDue && !isNear && !isNew) return undefined;
    this.tried.add(key);
    const before = tree.best - tree.allowance;
    const held = this.search.incumbent.offer(own, { once: isNear ? 'near' : 'usual' });
    if (isNear && !tree.isClosedBy(objective)) this.search.incumbent.offerWithin(own, box);
    if (!(tree.best < before)) this.failures++;
    return held.x;
  }

  /** For a box that cannot be split, and so stays open unless its point is taken. */
  insist(x: Float64Array, box: Box): void {
    const { problem, incumbent } = this.search;
    if (problem.discrete) incumbent.offerWithin(x.slice(0, problem.variables.count), box);
  }
}
