// Seeded models of every kind of cone, solved by the conic engine and by the barrier method.
import { expect, test } from 'vitest';
import { solvedBy } from './models';
import { randomModel } from './random';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 60);

test('the conic engine solves random models, and agrees with the barrier method', () => {
  let compared = 0;
  for (let seed = 0; seed < ROUNDS; seed++) {
    const text = randomModel(seed);
    const [conic, barrier] = [solvedBy('cones', text), solvedBy('as written', text)];
    // `local` where the cones read more than the proof does.
    expect(['optimal', 'local'], text).toContain(conic.status);
    if (barrier.status !== 'optimal') continue;
    compared++;
    const { objective } = barrier.point!;
    expect(Math.abs(conic.point!.objective - objective), text).toBeLessThan(1e-7 * (1 + Math.abs(objective)));
  }
  expect(compared).toBeGreaterThan(0.7 * ROUNDS);
});
