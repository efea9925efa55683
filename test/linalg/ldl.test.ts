import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Stopped, UNWATCHED } from '../../core/base/watch';
import { eliminationOf } from '../../core/linalg/elimination';
import { graphOf } from '../../core/linalg/graph';
import { FactorTooLarge, Ldl } from '../../core/linalg/ldl';
import { dissectionStages } from '../../core/linalg/ordering/dissection';
import { greedyOrder } from '../../core/linalg/ordering/greedy';
import { matrixOf } from '../../core/linalg/sparse';
import { grid, largestResidual, randomKkt, randomSource, symmetric } from './matrices';

function solved(ldl, rhs, options?) {
  const x = new Float64Array(rhs.length);
  return { x, residual: ldl.solve(Float64Array.from(rhs), x, options) };
}

describe('Ldl', () => {
  it('solves quasi-definite systems of any shape, in any preferred order, without refinement, and counts their negative pivots', () => {
    const shapes = fc.tuple(
      fc.integer({ min: 1, max: 250 }),
      fc.nat(200),
      fc.nat(30),
      fc.integer(),
      fc.constantFrom(undefined, false, true),
    );
    const property = fc.property(shapes, ([columns, rows, perRow, seed, isFirm]) => {
      const random = randomSource(seed);
      const { matrix } = randomKkt(columns, rows, perRow, random);
      const ldl = new Ldl(matrix, UNWATCHED, isFirm === undefined ? undefined : { firstLate: columns, isFirm });
      expect(ldl.factorise(matrix.value)).toEqual({ negative: rows, replaced: 0, finite: true });
      const rhs = Float64Array.from({ length: columns + rows }, random);
      expect(largestResidual(matrix, solved(ldl, rhs).x, rhs)).toBeLessThan(1e-10);
      ldl.release();
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });

  it('dissects a cube into fewer flops than the greedy order takes, and solves with that order', () => {
    const side = 26;
    const entries = [];
    for (let k = 0; k < side ** 3; k++) {
      entries.push([k, k, 7]);
      for (const stride of [1, side, side * side])
        if (Math.floor(k / stride) % side > 0) entries.push([k, k - stride, -1]);
    }
    const matrix = symmetric(side ** 3, entries);
    const graph = graphOf(matrix);
    const [greedy, dissected] = [undefined, dissectionStages(graph, UNWATCHED)].map(
      (stage) => eliminationOf(graph, greedyOrder(graph, { stage }, UNWATCHED)).flops,
    );
    expect(dissected).toBeLessThan(greedy);
    const ldl = new Ldl(matrix);
    expect(ldl.flops).toBe(dissected);
    ldl.factorise(matrix.value);
    const rhs = Float64Array.from({ length: side ** 3 }, randomSource(1));
    expect(largestResidual(matrix, solved(ldl, rhs).x, rhs)).toBeLessThan(1e-12);
  });

  it('leaves the capacities that tie the hours of a plan together to the end, where that saves flops', () => {
    const [hours, regions, period] = [600, 24, 4];
    const [hub, size] = [hours * regions, hours * regions + regions * period];
    const entries = Array.from({ length: size }, (_, k) => [k, k, 1000]);
    for (let k = 0; k < hub; k++) {
      const [hour, region] = [Math.floor(k / regions), k % regions];
      if (region > 0) entries.push([k, k - 1, -1]);
      if (hour > 0 && region % 3 === 0) entries.push([k, k - regions, -1]);
      entries.push([hub + region * period + (hour % period), k, -1]);
    }
    const matrix = symmetric(size, entries);
    const graph = graphOf(matrix);
    const ldl = new Ldl(matrix);
    expect(ldl.flops).toBeLessThan(eliminationOf(graph, greedyOrder(graph, {}, UNWATCHED)).flops);
    ldl.factorise(matrix.value);
    const rhs = Float64Array.from({ length: size }, randomSource(1));
    expect(largestResidual(matrix, solved(ldl, rhs).x, rhs)).toBeLessThan(1e-12);
  });

  it('solves a dense block, whose rows share panels though they do not update each other', () => {
    const random = randomSource(2);
    const [rows, columns] = [90, 60];
    const entries = [];
    for (let k = 0; k < rows + columns; k++) entries.push([k, k, k < rows ? 1 + random() ** 2 : -1]);
    for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) entries.push([rows + j, i, random()]);
    const matrix = symmetric(rows + columns, entries);
    const ldl = new Ldl(matrix);
    expect(ldl.factorise(matrix.value)).toEqual({ negative: columns, replaced: 0, finite: true });
    const rhs = Float64Array.from({ length: rows + columns }, random);
    expect(largestResidual(matrix, solved(ldl, rhs).x, rhs)).toBeLessThan(1e-11);
  });

  it('updates the factors when one row and column change', () => {
    for (let seed = 0; seed < 30; seed++) {
      const random = randomSource(seed);
      const { matrix } = randomKkt(40 + seed, 25, 1 + seed, random);
      const { rowCount, start, index, value } = matrix;
      const ldl = new Ldl(matrix);
      ldl.factorise(value);
      for (let k = seed % 7; k < rowCount; k += 7) {
        const column = new Float64Array(rowCount);
        for (let i = 0; i < rowCount; i++)
          for (let p = start[i]; p < start[i + 1]; p++)
            if (i === k || index[p] === k) column[i + index[p] - k] = value[p] *= i === index[p] ? 2 : k % 2 ? 0 : 0.5;
        expect(ldl.update(value, k, column)).toBe(true);
      }
      const rhs = Float64Array.from({ length: rowCount }, random);
      expect(largestResidual(matrix, solved(ldl, rhs).x, rhs)).toBeLessThan(1e-10);
    }
  });

  it('takes an empty matrix', () => {
    const ldl = new Ldl(symmetric(0, []));
    expect(ldl.factorise(new Float64Array(0))).toEqual({ negative: 0, replaced: 0, finite: true });
    expect(solved(ldl, [], { refinements: 1 }).residual).toBe(0);
  });

  it('refines against the matrix without its shift', () => {
    const matrix = symmetric(2, [
      [0, 0, 2],
      [1, 0, 1],
    ]);
    const ldl = new Ldl(matrix);
    ldl.factorise(matrix.value, { shift: Float64Array.of(1e-4, -1e-4) });
    expect(Math.abs(solved(ldl, [4, 1]).x[0] - 1)).toBeGreaterThan(1e-5);
    const { x, residual } = solved(ldl, [4, 1], { refinements: 10 });
    expect(x[0]).toBeCloseTo(1, 13);
    expect(x[1]).toBeCloseTo(2, 13);
    expect(residual).toBeLessThan(1e-14);
  });

  it('replaces a pivot of the wrong sign only when given the signs', () => {
    const matrix = symmetric(2, [
      [0, 0, 1],
      [1, 1, -3],
    ]);
    const ldl = new Ldl(matrix);
    expect(ldl.factorise(matrix.value, { signs: Int8Array.of(1, 1) })).toEqual({
      negative: 0,
      replaced: 1,
      finite: true,
    });
    expect(ldl.factorise(matrix.value)).toEqual({ negative: 1, replaced: 0, finite: true });
  });

  it('solves a consistent singular system', () => {
    const matrix = symmetric(2, [
      [0, 0, 1],
      [1, 0, 1],
      [1, 1, 1],
    ]);
    const ldl = new Ldl(matrix);
    expect(ldl.factorise(matrix.value).replaced).toBe(1);
    expect(solved(ldl, [2, 2], { refinements: 2 }).residual).toBeLessThan(1e-14);
  });

  it('keeps accuracy that the sparsest order loses, when told to take a row with a tiny pivot late', () => {
    const clique = [0, 1, 2, 3].flatMap((i) => [0, 1, 2, 3].slice(0, i + 1).map((j) => [i, j, i === j ? 1.1 : 0.3]));
    const matrix = symmetric(5, [...clique, [4, 0, 1], [4, 1, 0.7], [4, 4, -1e-14]]);
    const rhs = Float64Array.of(1, 2, 3, 4, 5);
    const [sparsest, preferred] = [undefined, { firstLate: 4, isFirm: false }].map((preference) => {
      const ldl = new Ldl(matrix, UNWATCHED, preference);
      ldl.factorise(matrix.value);
      return largestResidual(matrix, solved(ldl, rhs).x, rhs);
    });
    expect(sparsest).toBeGreaterThan(1e-6);
    expect(preferred).toBeLessThan(1e-14);
  });

  it('guards the pivots of a singular matrix at any scale, so that none is replaced', () => {
    const matrix = symmetric(2, [
      [0, 0, 1e12],
      [1, 0, 1e3],
      [1, 1, 1e-6],
    ]);
    const ldl = new Ldl(matrix);
    expect(ldl.factorise(matrix.value).replaced).toBe(1);
    expect(ldl.factorise(matrix.value, { guard: 1e-14 })).toEqual({ negative: 0, replaced: 0, finite: true });
  });

  it('fills a grid far less than its band would', () => {
    expect(new Ldl(grid(60)).factorEntries).toBeLessThan(60 ** 3 / 3);
  });

  it.each([NaN, Infinity])('reports %d, and recovers from it', (bad) => {
    const matrix = grid(12);
    const ldl = new Ldl(matrix);
    expect(ldl.factorise(matrix.value.with(1, bad)).finite).toBe(false);
    expect(ldl.factorise(matrix.value).finite).toBe(true);
    expect(solved(ldl, new Array(144).fill(1), { refinements: 1 }).residual).toBeLessThan(1e-13);
  });

  it('keeps live factors apart, and refuses a released one', () => {
    const factors = [2, 4, 8].map((value) => {
      const ldl = new Ldl(symmetric(1, []));
      ldl.factorise(Float64Array.of(value));
      return ldl;
    });
    expect(factors.map((ldl) => solved(ldl, [8]).x[0])).toEqual([4, 2, 1]);
    factors[0].release();
    expect(() => solved(factors[0], [8])).toThrow('released');
  });

  it('can be stopped inside a factorisation, and used again', () => {
    const { matrix } = randomKkt(900, 600, 12, randomSource(1));
    const ldl = new Ldl(matrix);
    const watch = {
      check: () => {
        throw new Stopped('cancel');
      },
      report() {},
    };
    expect(() => ldl.factorise(matrix.value, { watch })).toThrow(Stopped);
    ldl.factorise(matrix.value);
    expect(solved(ldl, new Array(1500).fill(1), { refinements: 1 }).residual).toBeLessThan(1e-12);
  });

  it('refuses a factor that would not fit', () => {
    const { matrix } = randomKkt(60_000, 60_000, 6, randomSource(1));
    expect(() => new Ldl(matrix)).toThrow(FactorTooLarge);
  });

  it('refuses a pattern without its diagonal', () => {
    expect(() => new Ldl(matrixOf(2, 2, [0, 1], [0, 0], [1, 1]))).toThrow('Row 1');
  });
});
