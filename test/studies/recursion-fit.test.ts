import { expect, test } from 'vitest';
import { loadModel } from '../../core/commands/load';
import { solveWith } from '../../core/commands/solve-with';

const STEPS = 800;
const DATA = `param M := ${STEPS}; param seen{d in 1..20} := 3 * exp(-d / 10) + 0.02 * sin(d * d);`;
const fitted = (text) => solveWith(loadModel({ path: 'fit.saddle', text: DATA + text }), { confidence: 0.95 });

test.each([1e-3, 1, 1e4])('a long recursion in units of %d has the errors of its closed form', async (unit) => {
  const closed = await fitted(`var a := 2; var k := 1;
    minimize f: sum{d in 1..20} (a * (1 - k / M)^(d * M / 20) - seen[d])^2;`);
  const stepped = await fitted(`var a := 2; var k := 1; var x{0..M} := ${unit}; var gone{0..M};
    minimize f: sum{d in 1..20} (x[d * M / 20] / ${unit} - seen[d])^2;
    s.t. first: x[0] = ${unit} * a; s.t. none: gone[0] = 0;
    s.t. decay{t in 1..M}: x[t] = x[t-1] - k / M * x[t-1];
    s.t. total{t in 1..M}: gone[t] + x[t] = gone[t-1] + x[t-1];
    s.t. implied: gone[M] + x[M] = x[0];`);
  expect(stepped.fit.degreesOfFreedom).toBe(18);
  for (const name of ['a', 'k'])
    expect(stepped.estimates[name].standardError / closed.estimates[name].standardError).toBeCloseTo(1, 5);
  expect(stepped.correlations.a.k).toBeCloseTo(closed.correlations.a.k, 5);
});
