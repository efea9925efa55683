// A tree for two independent parts of a problem has the product of their nodes, so the smaller parts are solved first.
import { indices } from '../../base/sequences';
import { groupBy } from '../../base/group';
import type { Problem } from '../../model/problem';

/** A part with fewer integers adds little to a tree. */
const LEAST_INTEGERS = 8;

interface Block {
  readonly columns: ReadonlySet<number>;
  readonly integers: readonly number[];
}

/** The parts of a linear problem that no row joins, leaving out fixed variables and the rows that the bounds imply. */
function blocksOf({ matrix: { start, index, value }, lower, upper, rowLower, rowUpper, discrete }: Problem): Block[] {
  const parents = indices(lower.length);
  const rootOf = (j: number): number => {
    for (; parents[j] !== j; j = parents[j]) parents[j] = parents[parents[j]];
    return j;
  };
  rowLower.forEach((side, i) => {
    let [least, most] = [0, 0];
    const open: number[] = [];
    for (let p = start[i]; p < start[i + 1]; p++) {
      const j = index[p];
      if (value[p] === 0) continue;
      least += value[p] * (value[p] > 0 ? lower : upper)[j];
      most += value[p] * (value[p] > 0 ? upper : lower)[j];
      if (lower[j] < upper[j]) open.push(j);
    }
    if (!(least >= side && most <= rowUpper[i])) for (const j of open) parents[rootOf(j)] = rootOf(open[0]);
  });
  const integers = new Set(discrete?.integers);
  return [...groupBy(indices(lower.length), rootOf)].map((columns) => ({
    columns: new Set(columns),
    integers: columns.filter((j) => integers.has(j)),
  }));
}

/** The problem of one block alone. */
function within(problem: Problem, { columns, integers }: Block): Problem {
  const { matrix, objective, discrete, lower, upper } = problem;
  const isOwn = (i: number): boolean =>
    matrix.index
      .subarray(matrix.start[i], matrix.start[i + 1])
      .every((j, p) => columns.has(j) || lower[j] === upper[j] || matrix.value[matrix.start[i] + p] === 0);
  return {
    ...problem,
    rowLower: problem.rowLower.map((side, i) => (isOwn(i) ? side : -Infinity)),
    rowUpper: problem.rowUpper.map((side, i) => (isOwn(i) ? side : Infinity)),
    objective: { ...objective, constant: 0, cost: objective.cost.map((cost, j) => (columns.has(j) ? cost : 0)) },
    discrete: discrete && { ...discrete, integers },
  };
}

/** A problem with the same optimum, in which each block but the largest has its integers fixed, if `solve` gives its optimum. */
export function withBlocksSolved(problem: Problem, solve: (block: Problem) => Float64Array | undefined): Problem {
  const blocks = blocksOf(problem)
    .filter(({ integers }) => integers.length >= LEAST_INTEGERS)
    .sort((a, b) => b.integers.length - a.integers.length);
  if (blocks.length < 2) return problem;
  const [lower, upper] = [problem.lower.slice(), problem.upper.slice()];
  for (const block of blocks.slice(1)) {
    const x = solve(within(problem, block));
    if (x) for (const j of block.integers) lower[j] = upper[j] = Math.round(x[j]);
  }
  return { ...problem, lower, upper };
}
