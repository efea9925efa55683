import { addSymmetricProduct, matrixOf } from '../../core/linalg/sparse';

export function randomSource(seed) {
  let state = seed | 0;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (state >>> 8) / 2 ** 24;
  };
}

/** The lower triangle of the symmetric matrix with the given [row, column, value] entries. */
export function symmetric(size, entries) {
  const all = [...entries, ...Array.from({ length: size }, (_, i) => [i, i, 0])];
  return matrixOf(
    size,
    size,
    all.map(([i, j]) => Math.max(i, j)),
    all.map(([i, j]) => Math.min(i, j)),
    all.map((entry) => entry[2]),
  );
}

/** [D, Jᵀ; J, −E] with about `perRow` entries in each row of J. */
export function randomKkt(columns, rows, perRow, random) {
  const signs = Int8Array.from({ length: columns + rows }, (_, i) => (i < columns ? 1 : -1));
  const entries = Array.from(signs, (sign, i) => [i, i, sign * (0.1 + random())]);
  for (let i = 0; i < rows; i++) {
    for (let k = 0; k < perRow; k++) entries.push([columns + i, Math.floor(random() * columns), 2 * random() - 1]);
  }
  return { matrix: symmetric(columns + rows, entries), signs };
}

export function grid(side) {
  const entries = [];
  for (let i = 0; i < side * side; i++) {
    entries.push([i, i, 4]);
    if (i % side > 0) entries.push([i, i - 1, -1]);
    if (i >= side) entries.push([i, i - side, -1]);
  }
  return symmetric(side * side, entries);
}

export function largestResidual(matrix, x, rhs) {
  const residual = rhs.map((value) => -value);
  addSymmetricProduct(matrix, x, residual);
  return residual.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}
