// Replaces one row and column of the factorised matrix, after Davis and Hager (2005), for about the work of a solve.
import { Floats } from './arrays';
import { order, panelAt, panelCount, panelOf, pivots, residual, rhs, size, work } from './state';

/** `rhs` is the new column, with its shift. Returns whether every pivot is still finite and not 0. */
export function replaceColumn(unknown: i32): bool {
  const fresh = work;
  const old = residual;
  let k = 0;
  for (let j = 0; j < size; j++) {
    fresh[j] = rhs[order[j]];
    old[j] = 0;
    if (order[j] === unknown) k = j;
  }
  replaceRow(k, fresh);
  const oldPivot = pivots[k];
  const pivot = fresh[k];
  pivots[k] = pivot;
  const panel = panelAt(panelOf[k]);
  const column = panel.values.from(k - panel.first);
  for (let i = k - panel.first + 1; i < panel.height; i++) {
    const row = panel.rows[i];
    old[row] = column[i * panel.width];
    fresh[row] /= pivot;
    column[i * panel.width] = fresh[row];
  }
  return isUsable(pivot) && addOuterProduct(oldPivot, old, k + 1) && addOuterProduct(-pivot, fresh, k + 1);
}

@inline
function isUsable(pivot: f64): bool {
  return isFinite(pivot) && pivot !== 0;
}

/** Forward substitution through the columns before k. It gives row k of L, and leaves column k of L·D in `x`. */
function replaceRow(k: i32, x: Floats): void {
  for (let s = 0; s < panelCount && panelAt(s).first < k; s++) {
    const panel = panelAt(s);
    const rows = panel.rows;
    const width = panel.width;
    const height = panel.height;
    let own = 0;
    while (own < height && rows[own] < k) own++;
    const hasRow = own < height && rows[own] === k;
    for (let j = 0; j < min(width, k - panel.first); j++) {
      const column = panel.values.from(j);
      const entry = x[panel.first + j];
      if (hasRow) column[own * width] = entry / pivots[panel.first + j];
      if (entry !== 0) for (let i = j + 1; i < height; i++) x[rows[i]] -= column[i * width] * entry;
    }
  }
}

/** L·D·Lᵀ ← L·D·Lᵀ + weight·w·wᵀ, in the columns from `first` on. `w` is lost. */
function addOuterProduct(weight: f64, w: Floats, first: i32): bool {
  for (let k = first; k < size; k++) {
    const own = w[k];
    if (own === 0) continue;
    const pivot = pivots[k] + weight * own * own;
    if (!isUsable(pivot)) return false;
    const share = (weight * own) / pivot;
    weight *= pivots[k] / pivot;
    pivots[k] = pivot;
    const panel = panelAt(panelOf[k]);
    const rows = panel.rows;
    const width = panel.width;
    const column = panel.values.from(k - panel.first);
    for (let i = k - panel.first + 1, height = panel.height; i < height; i++) {
      const left = w[rows[i]] - own * column[i * width];
      w[rows[i]] = left;
      column[i * width] += share * left;
    }
  }
  return true;
}
