import { describe, expect, it } from 'vitest';
import { Stopped, UNWATCHED } from '../../../core/base/watch';
import { matrixOf } from '../../../core/linalg/sparse';
import { presolve } from '../../../core/reformulate/presolve/presolve';
import { solveWithHighs } from '../quadratic/oracle';
import {
  farkasMargin,
  forSeeds,
  objectiveAt,
  optimalityError,
  plantedProgram,
  withRowsMoved,
} from '../quadratic/programs';

/** x[0] = 1 and x[k + 1] = factor·x[k], with the rows in reverse. */
function chain(length, factor) {
  const links = Array.from({ length: length - 1 }, (_, k) => k);
  const rows = [length - 1, ...links.flatMap((k) => [length - 2 - k, length - 2 - k])];
  const matrix = matrixOf(
    length,
    length,
    rows,
    [0, ...links.flatMap((k) => [k, k + 1])],
    [1, ...links.flatMap(() => [factor, -1])],
  );
  const sides = new Float64Array(length).fill(1, length - 1);
  const filled = (value) => new Float64Array(length).fill(value);
  const hessian = matrixOf(length, length, [], [], []);
  return {
    constant: 0,
    cost: filled(1),
    hessian,
    matrix,
    lower: filled(-Infinity),
    upper: filled(Infinity),
    rowLower: sides,
    rowUpper: sides,
  };
}

describe('presolve', () => {
  it.each([
    ['vertices of LPs', {}, {}],
    ['vertices of larger LPs', { size: 50 }, {}],
    [
      'inner points of the optimal faces of LPs',
      { size: 30 },
      { solver: 'ipm', run_crossover: 'off', ipm_optimality_tolerance: 1e-12 },
    ],
    ['solutions of QPs', { quadratic: true, size: 24 }, { qp_regularization_value: 1e-12 }],
  ])('restores %s, with their duals', (_, shape, options) => {
    let [checked, before, after] = [0, 0, 0];
    forSeeds(600, (seed) => {
      const { program, optimum } = plantedProgram(seed, shape);
      const reduced = presolve(program, UNWATCHED);
      expect(reduced.farkas).toBeUndefined();
      const answer = solveWithHighs(reduced.program, options);
      if (answer.status !== 'optimal' || optimalityError(reduced.program, answer) > 1e-9) return;
      const solution = reduced.restore(answer);
      expect(optimalityError(program, solution)).toBeLessThan(1e-6);
      expect(objectiveAt(program, solution.x)).toBeCloseTo(optimum, 5);
      expect(objectiveAt(reduced.program, answer.x)).toBeCloseTo(optimum, 5);
      checked++;
      before += program.cost.length;
      after += reduced.program.cost.length;
    });
    expect(checked).toBeGreaterThan(500);
    expect(after).toBeLessThan(0.6 * before);
  });

  it('keeps an infeasible program infeasible, and restores the proof', () => {
    const proofs = { own: 0, restored: 0 };
    forSeeds(1500, (seed) => {
      const program = withRowsMoved(plantedProgram(seed).program, seed);
      const reduced = presolve(program, UNWATCHED);
      const answer = reduced.farkas ? { status: 'infeasible' } : solveWithHighs(reduced.program);
      expect(answer.status).toBe(solveWithHighs(program).status);
      const farkas = reduced.farkas ?? (answer.farkas && reduced.restoreFarkas(answer.farkas));
      if (!farkas) return;
      expect(farkasMargin(program, farkas)).toBeGreaterThan(1e-6);
      proofs[reduced.farkas ? 'own' : 'restored']++;
    });
    expect(proofs.own).toBeGreaterThan(100);
    expect(proofs.restored).toBeGreaterThan(5);
  });

  it('leaves its input as it was', () => {
    const { program } = plantedProgram(7, { quadratic: true, size: 40 });
    const copy = structuredClone(program);
    presolve(program, UNWATCHED);
    expect(program).toEqual(copy);
  });

  it('solves a long chain of equations outright', () => {
    const program = chain(20_000, -1);
    const reduced = presolve(program, UNWATCHED);
    expect(reduced.program.cost.length).toBe(0);
    expect(optimalityError(program, reduced.restore({ x: new Float64Array(0), y: new Float64Array(0) }))).toBe(0);
  });

  it('can be stopped', () => {
    const watch = {
      check: () => {
        throw new Stopped('cancel');
      },
      report() {},
    };
    expect(() => presolve(chain(50_000, 1), watch)).toThrow(Stopped);
  });
});
