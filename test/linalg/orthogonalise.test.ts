import { expect, test } from 'vitest';
import { conditionByGram, orthogonalise } from '../../core/linalg/orthogonalise';
import { matrixOf, transpose } from '../../core/linalg/sparse';

function sparse(rows) {
  const entries = rows.flatMap((row, i) => row.flatMap((value, j) => (value === 0 ? [] : [[i, j, value]])));
  return matrixOf(rows.length, rows[0].length, ...[0, 1, 2].map((part) => entries.map((entry) => entry[part])));
}

function dense({ index, value }, size) {
  const entries = new Array(size).fill(0);
  index.forEach((i, p) => (entries[i] = value[p]));
  return entries;
}

const dot = (a, b) => a.reduce((sum, entry, k) => sum + entry * b[k], 0);
const YEARS = [2001, 2002, 2004, 2007, 2011, 2016];
const GROUPS = [
  [1, 1, 1, 0, 0, 0],
  [0, 0, 0, 1, 1, 1],
];
const ROWS = [...GROUPS, YEARS, YEARS.map((year) => year ** 2)];

test('gives an orthonormal basis, and the combinations that make it', () => {
  const { basis, transform, condition } = orthogonalise(sparse(ROWS), Infinity);
  const units = basis.map((unit) => dense(unit, YEARS.length));
  units.forEach((unit, k) => {
    units.forEach((other, j) => expect(dot(unit, other)).toBeCloseTo(Number(j === k), 14));
    unit.forEach((entry, i) =>
      expect(
        dot(
          dense(transform[k], ROWS.length),
          ROWS.map((row) => row[i]),
        ),
      ).toBeCloseTo(entry, 8),
    );
  });
  expect(condition).toBeGreaterThan(1e5);
  expect(basis.map(({ index }) => index.length)).toEqual([3, 3, 6, 6]);
});

test('a dependent row has no basis vector, and does not count towards the condition', () => {
  const { basis, transform, condition } = orthogonalise(sparse([...GROUPS, YEARS.map(() => 0.1)]), Infinity);
  expect([basis[2].index.length, condition]).toEqual([0, 1]);
  const [first, , own] = dense(transform[2], 3);
  expect(first / own).toBeCloseTo(-0.1, 14);
});

test('gives up past the work allowed', () => {
  expect(orthogonalise(sparse(GROUPS), 0)).toBeDefined();
  expect(orthogonalise(sparse(ROWS), 10)).toBeUndefined();
});

test('the quick estimate of the condition agrees, and is never small for nearly dependent vectors', () => {
  const mild = sparse(ROWS.slice(0, 3));
  expect(conditionByGram(transpose(mild)) / orthogonalise(mild, Infinity).condition).toBeCloseTo(1, 6);
  for (const rows of [
    [...ROWS, YEARS.map((year) => year ** 3)],
    [...GROUPS, [1, 1, 1, 1, 1, 1]],
  ])
    expect(conditionByGram(transpose(sparse(rows)))).not.toBeLessThan(1e6);
});
