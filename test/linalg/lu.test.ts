import { expect, test } from 'vitest';
import { seededRandom } from '../../core/base/random';
import { UNWATCHED } from '../../core/base/watch';
import { WorkMeter } from '../../core/base/work';
import { IndexedVector } from '../../core/linalg/lu/indexed-vector';
import { Lu } from '../../core/linalg/lu/lu';
import { matrixOf, transpose } from '../../core/linalg/sparse';

/** The columns, each a list of its entries, and then those of −I. */
function withLogicals(columns) {
  const size = columns[0].length;
  const all = [...columns, ...columns[0].map((_, i) => columns[0].map((__, k) => -Number(i === k)))];
  const entries = all.flatMap((column, j) => column.flatMap((value, i) => (value === 0 ? [] : [[i, j, value]])));
  const rows = matrixOf(size, all.length, ...[0, 1, 2].map((part) => entries.map((entry) => entry[part])));
  return { all, matrix: { rows, columns: transpose(rows) } };
}

function vectorOf(values) {
  const vector = new IndexedVector(values.length);
  values.forEach((value, k) => value !== 0 && vector.add(k, value));
  return vector;
}

function worstResidual(lu, all, random) {
  const { columnAt, rowAt } = lu.places;
  const places = [...columnAt.keys()];
  const entry = (i, j) => all[columnAt[j]][rowAt[i]];
  const rhs = places.map(() => (random() < 0.3 ? random() : 0));
  const [x, y] = [vectorOf(rhs), vectorOf(rhs)];
  lu.solve(x, 0);
  lu.solveTransposed(y, 0);
  const misses = places.flatMap((i) => [
    places.reduce((sum, j) => sum + entry(i, j) * x.value[j], -rhs[i]),
    places.reduce((sum, j) => sum + entry(j, i) * y.value[j], -rhs[i]),
  ]);
  return Math.max(...misses.map(Math.abs));
}

test('solves with a basis and its transpose, before and after columns are replaced', () => {
  for (let seed = 0; seed < 60; seed++) {
    const random = seededRandom(seed);
    const [size, density] = [1 + Math.floor(70 * random()), 0.02 + 0.3 * random() ** 2];
    const column = () =>
      Array.from({ length: size }, () => (random() < density ? Math.ceil(8 * random()) / 4 - 1.125 : 0));
    const { all, matrix } = withLogicals(Array.from({ length: 2 * size }, column));
    const lu = new Lu(matrix, new WorkMeter(UNWATCHED));
    lu.factorise(Int32Array.from(all.keys()).filter(() => random() < 0.4));
    expect(worstResidual(lu, all, random), `seed ${seed}`).toBeLessThan(1e-9);
    for (let entering = 0; entering < size && !lu.isStale; entering++) {
      const solved = vectorOf([...lu.places.rowAt].map((i) => all[entering][i]));
      lu.solve(solved, 1e-14);
      const place = solved.value.findIndex((value) => Math.abs(value) > 0.5);
      if (place >= 0) lu.replace(place, entering, solved);
    }
    expect(worstResidual(lu, all, random), `seed ${seed}`).toBeLessThan(1e-7);
  }
});

test('leaves out a column that depends on others, and makes up the number from the rows', () => {
  const { matrix } = withLogicals([
    [1, 1, 1],
    [1, -1, 0.5],
    [2, 0, 1.5],
  ]);
  const lu = new Lu(matrix, new WorkMeter(UNWATCHED));
  lu.factorise(Int32Array.of(0, 1, 2));
  expect([...lu.places.columnAt].map((j) => j < 3).sort()).toEqual([false, true, true]);
});

test('a dense factorisation ends at its budget', () => {
  const random = seededRandom(1);
  const { matrix } = withLogicals(Array.from({ length: 60 }, () => Array.from({ length: 60 }, random)));
  const meter = new WorkMeter(UNWATCHED);
  const factorised = () => {
    new Lu(matrix, meter).factorise(Int32Array.from({ length: 60 }, (_, j) => j));
    return true;
  };
  expect([meter.within(30_000, factorised), meter.within(1e7, factorised), factorised()]).toEqual([
    undefined,
    true,
    true,
  ]);
});

test('solves with a large basis in which a few columns meet every row, from sparse right sides', () => {
  const [size, hubs] = [2500, 3];
  const random = seededRandom(1);
  const entries = [];
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < hubs; j++) if (random() < 0.7) entries.push([i, j, random() - 0.5]);
    if (i >= hubs) entries.push([i, i, 2 + random()], [(i + 7) % size, i, random()], [(i + 1300) % size, i, random()]);
    entries.push([i, size + i, -1]);
  }
  const rows = matrixOf(size, 2 * size, ...[0, 1, 2].map((part) => entries.map((entry) => entry[part])));
  const lu = new Lu({ rows, columns: transpose(rows) }, new WorkMeter(UNWATCHED));
  lu.factorise(Int32Array.from({ length: size }, (_, j) => j));
  const { placeOfRow, placeOfColumn } = lu.places;
  expect(placeOfColumn.subarray(0, size).every((place) => place >= 0)).toBe(true);
  const [x, y] = [new IndexedVector(size), new IndexedVector(size)];
  for (const place of [0, 1023, 1024, 2047, 2048, size - 1]) {
    for (const vector of [x, y]) vector.clear().add(place, 1);
    lu.solve(x, 0);
    lu.solveTransposed(y, 0);
    const misses = new Float64Array(2 * size);
    misses[place] = misses[size + place] = -1;
    for (const [i, j, value] of entries.filter(([, column]) => column < size)) {
      misses[placeOfRow[i]] += value * x.value[placeOfColumn[j]];
      misses[size + placeOfColumn[j]] += value * y.value[placeOfRow[i]];
    }
    expect(Math.max(...misses.map(Math.abs)), `place ${place}`).toBeLessThan(1e-8);
  }
});
