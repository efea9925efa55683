import { constant, type Expr, sum, variable } from '../model/expression/expression';
import { extend } from '../model/extend';
import type { Problem, Soft } from '../model/problem';
import { elastic } from './elastic';
import { keepingPoints, type Reformulation } from './reformulation';

export interface Softened extends Reformulation {
  /** For each level, the weighted sum of its violations. */
  readonly totals: readonly Expr[];
  /** The rows whose upper sides are rows of their own. Those come, in this order, after the problem's. */
  readonly split: readonly number[];
}

function withSidesApart(problem: Problem, split: readonly number[]): Problem {
  if (split.length === 0) return problem;
  const { rows, matrix } = problem;
  const rowUpper = problem.rowUpper.slice();
  for (const row of split) rowUpper[row] = Infinity;
  const added = split.map((row) => ({
    name: `${rows.name(row)}.ub`,
    span: rows.span(row),
    lower: -Infinity,
    upper: problem.rowUpper[row],
  }));
  const entries = split.flatMap((row, k) =>
    Array.from(matrix.index.subarray(matrix.start[row], matrix.start[row + 1]), (column, place) => ({
      row: rows.count + k,
      column,
      value: matrix.value[matrix.start[row] + place],
    })),
  );
  const isSplit = new Set(split);
  const links = problem.links.filter(({ target, index }) => target !== 'rowUpper' || !isSplit.has(index));
  return extend({ ...problem, rowUpper, links }, { rows: added, entries });
}

/** Each soft side of a row gets a slack, and each soft condition a binary that excuses it. The objective is left out. */
export function softened(given: Problem, levels: readonly (readonly Soft[])[]): Softened {
  const byKind = { row: new Map<number, [number, number]>(), logic: new Map<number, [number, number]>() };
  levels.forEach((level, k) => level.forEach(({ kind, index, weight }) => byKind[kind].set(index, [k, weight])));
  const { discrete, rowLower, rowUpper, nonlinear } = given;
  // HiGHS's presolve goes wrong on equations with a slack on each side: see `engines/switched-equations.ts`.
  const split = [...byKind.row.keys()].filter(
    (row) => discrete && !nonlinear.has(row) && Number.isFinite(rowUpper[row] - rowLower[row]),
  );
  split.forEach((row, k) => byKind.row.set(given.rows.count + k, byKind.row.get(row) as [number, number]));
  const { problem: slackened, relaxed } = elastic(withSidesApart(given, split), (row) =>
    byKind.row.has(row) ? 0 : Infinity,
  );
  const excused = [...byKind.logic.keys()];
  const excuses = new Map(excused.map((index, k) => [index, slackened.variables.count + k]));
  const problem = discrete && {
    ...extend(slackened, { variables: excused.map((index) => ({ ...discrete.logic[index], lower: 0, upper: 1 })) }),
    discrete: {
      ...discrete,
      integers: [...discrete.integers, ...excuses.values()],
      logic: discrete.logic.map((each, index) => {
        const j = excuses.get(index);
        if (j === undefined) return each;
        const isExcused = { op: 'compare', left: variable(j), relation: '>=', right: constant(1) } as const;
        return { ...each, condition: { op: 'or', args: [isExcused, each.condition] } as const };
      }),
    },
  };
  const terms = levels.map(() => ({ args: [] as Expr[], weights: [] as number[] }));
  [...relaxed.map(({ row }) => byKind.row.get(row)), ...byKind.logic.values()].forEach((own, k) => {
    const [level, weight] = own as [number, number];
    terms[level].args.push(variable(given.variables.count + k));
    terms[level].weights.push(weight);
  });
  return {
    ...keepingPoints('soften', { ...(problem ?? slackened), soft: undefined }),
    split,
    totals: terms.map(({ args, weights }) => sum(args, weights)),
  };
}
