import { indices } from '../../base/sequences';
import { UNWATCHED } from '../../base/watch';
import type { Box } from '../../model/box';
import { add, divide, exactly, type Interval, multiply, REALS, ZERO } from '../../numeric/interval-arithmetic';
import { type Confine, narrowRow, rangeIn, factorRange } from '../../structure/bounds/narrow';
import { type Constraints, Propagation } from '../../structure/bounds/propagate';
import { CONSTANT } from './forms';
import type { Lifting } from './lift';
import type { Term } from './terms';

export function rangeOfTerm(term: Term, rangeOf: (column: number) => Interval): Interval {
  if (term.kind === 'linear')
    return [...term.form].reduce(
      (total, [j, weight]) => add(total, j === CONSTANT ? weight : multiply(weight, rangeOf(j))),
      ZERO,
    );
  const [a, b] = term.args.map(rangeOf);
  if (term.kind === 'curve') return term.curve.range(a);
  return term.kind === 'opaque' ? term.range(a, b) : term.kind === 'product' ? multiply(a, b) : divide(a, b);
}

/** Narrows a box in place, and is false if it holds no feasible point. It starts from the columns that have `moved`, or from all. */
export type Contractor = (
  box: Box,
  moved?: readonly number[],
  isUsed?: (columns: readonly number[]) => boolean,
) => boolean;

/** Propagates bounds on a lifted problem. */
export function contractor({ rows, terms, lower, problem, isWhole }: Lifting): Contractor {
  const curved = terms.filter(({ kind }) => kind !== 'linear');
  const rowsOf = Array.from(lower, (): number[] => []);
  const columnsOf = [...curved.map(({ column, args }) => [column, ...args]), ...rows.map(({ index }) => index)];
  columnsOf.forEach((columns, k) => columns.forEach((j) => rowsOf[j].push(k)));
  const weights = rows.map(({ value, radius }) =>
    value.map((middle, p) => add(exactly(middle), { lo: -(radius?.[p] ?? 0), hi: radius?.[p] ?? 0 })),
  );
  const constraints: Constraints = {
    count: curved.length + rows.length,
    isWhole,
    rowsOf: (j) => rowsOf[j],
    narrow(k, box, confine) {
      if (k < curved.length) return narrowTerm(curved[k], box, confine);
      const { index, lower: lo, upper: hi } = rows[k - curved.length];
      return narrowRow(index, weights[k - curved.length], { lo, hi }, box, confine);
    },
  };
  return (box, moved, isUsed) => {
    const propagation = new Propagation(problem, UNWATCHED, constraints, box);
    const first = moved && new Set(moved.flatMap((j) => rowsOf[j]));
    return (
      (moved ?? indices(lower.length)).every((j) => propagation.confine(j, REALS)) &&
      propagation.run(isUsed && ((k) => isUsed(columnsOf[k])), first)
    );
  };
}

function narrowTerm(term: Term, box: Box, confine: Confine): boolean {
  const at = (j: number): Interval => rangeIn(box, j);
  const { column } = term;
  const [a, b] = term.args;
  if (!confine(column, rangeOfTerm(term, at))) return false;
  if (term.kind === 'curve') return confine(a, term.curve.preimage(at(column), at(a)));
  if (term.kind === 'product')
    return confine(a, factorRange(at(column), at(b))) && confine(b, factorRange(at(column), at(a)));
  return (
    term.kind !== 'quotient' || (confine(a, multiply(at(column), at(b))) && confine(b, factorRange(at(a), at(column))))
  );
}
