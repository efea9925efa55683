import type { LinearRow } from '../../linalg/dense-simplex';
import type { Term } from './terms';

/** 1 for each integer, and for each column that products, powers and equations of whole numbers make one. */
export function wholeColumns(
  count: number,
  integers: readonly number[],
  rows: readonly LinearRow[],
  terms: readonly Term[],
): Uint8Array {
  const isWhole = new Uint8Array(count);
  const found = [...integers];
  /** Each says which of its columns is whole, given the others. */
  const rules = Array.from(isWhole, (): (() => number | undefined)[] => []);
  for (const term of terms) {
    const exponent = term.kind === 'curve' ? (term.curve.exponent ?? NaN) : NaN;
    if (term.kind !== 'product' && !(Number.isInteger(exponent) && exponent > 0)) continue;
    for (const j of term.args) rules[j].push(() => (term.args.every((k) => isWhole[k]) ? term.column : undefined));
  }
  for (const { index, value, radius, lower, upper } of rows) {
    if (lower !== upper || ![lower, ...value].every(Number.isSafeInteger) || radius?.some(Boolean)) continue;
    let left = index.length;
    const rule = (): number | undefined =>
      --left === 1 ? index.find((j, p) => !isWhole[j] && Math.abs(value[p]) === 1) : undefined;
    for (const j of index) rules[j].push(rule);
  }
  for (const j of found) {
    if (isWhole[j]) continue;
    isWhole[j] = 1;
    for (const rule of rules[j]) found.push(rule() ?? j);
  }
  return isWhole;
}
