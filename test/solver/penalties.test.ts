// Terms so large that floats lose the rest of the objective beside them.
import { expect, test } from 'vitest';
import { exactProblemOf, solved } from './models';

const DEMAND = 'var x >= 0; var y >= 0;';

test.each([
  ...[1e6, 1e9, 1e13, 1e18].map((weight) => [`${DEMAND} minimize f: ${weight}*(x + y - 1e6)^2 + 2*x + 3*y;`, 2e6]),
  [`${DEMAND} minimize f: 1e9*(x + y - 1e6)^2 + 2*x + 2*y;`, 2e6],
  [`${DEMAND} minimize f: 1e9*max(0, 1e6 - x - y)^2 + 2*x + 3*y;`, 2e6],
  ['var x{1..40} >= 0, <= 1e5; minimize f: 1e9*(sum{i in 1..40} x[i] - 1e6)^2 + sum{i in 1..40} i*x[i];', 5.5e6],
  ...[1e12, 1e16].map((weight) => [`var x; var y; minimize f: ${weight}*(x - y)^2 + (x - 1)^2 + (y - 3)^2;`, 2]),
  ['var x; var y; minimize f: 1e15*(x - y)^2 + exp(x) - 3*y;', 3 - 3 * Math.log(3)],
  ['var x >= -5, <= 5; var y >= -5, <= 5; minimize f: 1e12*(x - y)^2 - x*y;', -25],
  [`${DEMAND} minimize f: x^2 + 2*x*y + y^2 - 2e6*x - 2e6*y + 1e12 + 5;`, 5],
  ['var x; minimize f: x^2 - 1e7*x + 2.5e13 + 0.001;', 0.001],
  ['var x; var y; minimize f: x^2 - 1e7*x + 2.5e13 + (y - 1)^2 + 0.3*x*y - 1.5e6*y;', -9 / 391],
  [`${DEMAND} minimize f: 1e9*(x^2 + 2*x*y + y^2 - 2e6*x - 2e6*y + 1e12) + 2*x + 3*y;`, 2e6],
  [`${DEMAND} maximize f: -1e9*(x^2 + 2*x*y + y^2 - 2e3*x - 2e3*y + 1e6) - 2*x^2 - 3*y^2;`, -1.2e6],
  ...[1e14, 1e17].map((weight) => [`${DEMAND} minimize f: ${weight}*abs(x + y - 10) + 2*x + 3*y; c: x <= 7.5;`, 22.5]),
  [`${DEMAND} var on binary; minimize f: 1e14*abs(x + y - 10) + 2*x + 3*y + 50*on; s.t. c: x <= 1e6*on;`, 30],
  [`${DEMAND} var t; minimize f: 1e14*t + 2*x + 3*y; s.t. a: t >= x + y - 10; s.t. b: t >= 10 - x - y;`, 20],
])('the optimum of %s is found', (text, optimum: number) => {
  const { status, point } = solved(exactProblemOf(text));
  expect(['optimal', 'local']).toContain(status);
  expect(point.objective / optimum).toBeCloseTo(1, 7);
});
