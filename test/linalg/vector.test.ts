import { describe, expect, it } from 'vitest';
import { Scratch } from '../../core/linalg/scratch';
import { addSymmetricProduct, addTransposeProduct, matrixOf, multiply } from '../../core/linalg/sparse';
import { advance, dot, maxNorm } from '../../core/linalg/vector';
import { randomSource } from './matrices';

const random = randomSource(1);
const whole = (length) => Float64Array.from({ length }, () => Math.floor(19 * random()) - 9);
const sum = (length, term) => Array.from({ length }, (_, k) => term(k)).reduce((total, value) => total + value, 0);

// Short arrays are handled in JavaScript and long ones in WebAssembly, two entries at a time.
describe.each([0, 5, 200, 201])('arrays of %d entries', (length) => {
  it('are multiplied, added and measured exactly', () => {
    const [a, b] = [whole(length), whole(length)];
    expect(dot(a, b)).toBe(sum(length, (k) => a[k] * b[k]));
    expect(maxNorm(a)).toBe(Math.max(0, ...a.map(Math.abs)));
    const expected = a.map((value, k) => value + 3 * b[k]);
    advance(a, a, 3, b);
    expect(a).toEqual(expected);
  });

  it('are multiplied by a sparse matrix, by its transpose and by its symmetric completion', () => {
    const rows = Array.from({ length: 3 * length }, (_, k) => k % length);
    const columns = rows.map((row) => Math.floor((row + 1) * random()));
    const values = whole(rows.length);
    const matrix = matrixOf(length, length, rows, columns, values);
    const x = whole(length);
    const product = (to, from, counts = () => true) =>
      x.map((_, i) => sum(rows.length, (k) => (to[k] === i && counts(k) ? values[k] * x[from[k]] : 0)));
    const [plain, transposed, symmetric] = [x.slice(), x.slice(), new Float64Array(length)];
    multiply(matrix, x, plain);
    addTransposeProduct(matrix, x, 2, transposed);
    addSymmetricProduct(matrix, x, symmetric);
    const mirrored = product(columns, rows, (k) => rows[k] !== columns[k]);
    expect(plain).toEqual(product(rows, columns));
    expect(transposed.map((value, k) => value - x[k])).toEqual(product(columns, rows).map((value) => 2 * value));
    expect(symmetric).toEqual(plain.map((value, k) => value + mirrored[k]));
  });
});

it.each([5, 201])('maxNorm passes on a NaN or an infinity among %d entries', (length) => {
  for (const bad of [NaN, -Infinity])
    for (const place of [0, 1, length - 1]) expect(maxNorm(whole(length).with(place, bad))).toBe(Math.abs(bad));
});

it('the scratch space keeps its contents while other work makes it grow', () => {
  const scratch = Scratch.open();
  const values = whole(7);
  const address = scratch.put(values);
  expect(scratch.keeping(() => maxNorm(new Float64Array(1e6).fill(2)))).toBe(2);
  const copy = new Float64Array(7);
  scratch.take(address, copy);
  expect(copy).toEqual(values);
});
