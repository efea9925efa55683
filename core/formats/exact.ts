import { pushTo } from '../base/group';
import { SIDES } from '../model/members';
import { placeOf, type SparsePattern } from '../linalg/sparse';
import { constant, sum, type Constant } from '../model/expression/expression';
import type { Link, LinkTarget } from '../model/problem';
import type { Draft, Entries, Written } from './draft';
import { NOWHERE } from './entities';
import { literalAt } from './numbers';

/** A literal this short, and its half, are exactly what `String` makes of their floats. */
const SAFE_LITERAL_LENGTH = 14;

/** The number as it was written, where its float may not say the same. */
export function longLiteral(text: string, { value, at }: Written): Constant | undefined {
  const digits = at === NOWHERE || !Number.isFinite(value) ? undefined : literalAt(text, at)?.digits;
  if (digits === undefined || digits.length <= SAFE_LITERAL_LENGTH) return undefined;
  return constant(value, value < 0 ? `-${digits}` : digits);
}

/** A link for each number of the draft that was rounded on reading: a long literal, or a sum. */
export function exactLinks(draft: Draft, pattern: SparsePattern): Link[] {
  const { variables, rows, file } = draft;
  const links: Link[] = [];
  const link = (target: LinkTarget, index: number, terms: readonly Written[]): void => {
    const literals = terms.map((term) => longLiteral(file.text, term));
    if (terms.length < 2 && !literals[0]) return;
    links.push({ target, index, formula: sum(terms.map((term, k) => literals[k] ?? constant(term.value))) });
  };
  const linkEntries = (target: LinkTarget, { rows, columns, values, at }: Entries): void => {
    const groups = new Map<number, Written[]>();
    const indexOf = (k: number): number => (target === 'cost' ? columns[k] : placeOf(pattern, rows[k], columns[k]));
    values.forEach((value, k) => pushTo(groups, indexOf(k), { value, at: at[k] }));
    groups.forEach((terms, index) => link(target, index, terms));
  };
  linkEntries('matrix', draft.matrix);
  linkEntries('cost', draft.costs);
  link('constant', 0, draft.constants);
  const summed = new Map(draft.summedSides.map(({ row, side, terms }) => [side + row, terms]));
  for (const side of SIDES) {
    const target = side === 'lower' ? 'rowLower' : 'rowUpper';
    variables[side].forEach((value, j) => link(side, j, [{ value, at: variables[`${side}At`][j] }]));
    rows[side].forEach((value, i) => link(target, i, summed.get(side + i) ?? [{ value, at: rows[`${side}At`][i] }]));
  }
  return links;
}
