import { expect, test } from 'vitest';
import { gmres } from '../../core/linalg/gmres';

test('GMRES needs one step for each direction that the preconditioner gets wrong', () => {
  const diagonal = Float64Array.of(1, 2, 3, 1e-9, -1e-12, 6);
  const shifted = diagonal.map((entry) => (Math.abs(entry) < 1 ? 1e-6 : entry));
  const rhs = diagonal.map(() => 1);
  const solveIn = (steps) => {
    const out = new Float64Array(rhs.length);
    const residual = gmres(
      (v, image) => image.set(v.map((entry, k) => entry * diagonal[k])),
      (v, image) => image.set(v.map((entry, k) => entry / shifted[k])),
      rhs,
      out,
      steps,
      1e-12,
    );
    return { out, residual };
  };
  expect(solveIn(2).residual).toBeGreaterThan(0.1);
  const { out, residual } = solveIn(4);
  expect(residual).toBeLessThan(1e-9);
  out.forEach((entry, k) => expect(entry * diagonal[k]).toBeCloseTo(1, 7));
});
