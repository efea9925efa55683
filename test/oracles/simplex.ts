// A dense two-phase simplex method in fractions, with Bland's rule. It shares no code with the solver.
import Fraction from 'fraction.js';

const ZERO = new Fraction(0);
const ONE = new Fraction(1);

/** A number is read as its shortest decimal. */
function exact(value) {
  if (value instanceof Fraction) return value;
  const [mantissa, exponent = 0] = String(value).split('e');
  return new Fraction(mantissa).mul(new Fraction(10).pow(Number(exponent)));
}

const isInfinite = (bound) => bound === Infinity || bound === -Infinity;

function pivot(table, basis, row, column) {
  const unit = table[row].map((entry) => entry.div(table[row][column]));
  table.forEach((line, i) => {
    const factor = line[column];
    if (i === row) table[i] = unit;
    else if (factor.n !== 0n)
      table[i] = line.map((entry, k) => (unit[k].n === 0n ? entry : entry.sub(factor.mul(unit[k]))));
  });
  basis[row] = column;
}

/** Minimises the table's line `goal` over the first `width` columns. False if it is unbounded. */
function descend(table, basis, goal, width) {
  for (;;) {
    const column = table[goal].findIndex((cost, k) => k < width && cost.lt(0));
    if (column < 0) return true;
    const step = (i) => table[i].at(-1).div(table[i][column]);
    const [row] = [...basis.keys()]
      .filter((i) => table[i][column].gt(0))
      .sort((a, b) => step(a).compare(step(b)) || basis[a] - basis[b]);
    if (row === undefined) return false;
    pivot(table, basis, row, column);
  }
}

/**
 * Minimises cost·x with lower ≤ x ≤ upper and rowLower ≤ rows·x ≤ rowUpper, where `rows` is dense. Entries are numbers or
 * fractions, and a missing bound is ±Infinity. Gives `status` and, for `optimal`, `objective` and `x` as fractions.
 */
export function exactSimplex({ cost, rows, rowLower, rowUpper, lower, upper }) {
  const n = cost.length;
  const lines = [...rows, ...cost.map((_, j) => cost.map((__, k) => Number(j === k)))];
  const sides = [
    [...rowUpper, ...upper],
    [...rowLower, ...lower],
  ].flatMap((bounds, isLower) =>
    lines.flatMap((line, i) =>
      isInfinite(bounds[i]) ? [] : [[...line, bounds[i]].map((entry) => exact(entry).mul(isLower ? -1 : 1))],
    ),
  );
  // The columns are x⁺, x⁻, a slack for each side, and one artificial variable that all sides share.
  const m = sides.length;
  const artificial = 2 * n + m;
  const split = (line) => [...line, ...line.map((entry) => entry.neg())];
  const table = sides.map((side, i) => [
    ...split(side.slice(0, n)),
    ...sides.map((_, k) => (k === i ? ONE : ZERO)),
    ONE.neg(),
    side[n],
  ]);
  table.push(
    [...split(cost.map(exact)), ...new Array(m + 2).fill(ZERO)],
    [...new Array(artificial).fill(ZERO), ONE, ZERO],
  );
  const basis = sides.map((_, i) => 2 * n + i);

  const [worst] = [...basis.keys()].sort((a, b) => sides[a][n].compare(sides[b][n]));
  if (m > 0 && sides[worst][n].lt(0)) {
    pivot(table, basis, worst, artificial);
    descend(table, basis, m + 1, artificial + 1);
    if (table[m + 1].at(-1).n !== 0n) return { status: 'infeasible' };
    const row = basis.indexOf(artificial);
    if (row >= 0)
      pivot(
        table,
        basis,
        row,
        table[row].findIndex((entry) => entry.n !== 0n),
      );
  }
  if (!descend(table, basis, m, artificial)) return { status: 'unbounded' };
  const valueOf = (column) => table[basis.indexOf(column)]?.at(-1) ?? ZERO;
  return { status: 'optimal', objective: table[m].at(-1).neg(), x: cost.map((_, j) => valueOf(j).sub(valueOf(n + j))) };
}
