// What a local solve says where it finds no feasible point nearby.
import { expect, onTestFinished, test } from 'vitest';
import { SETTINGS } from '../../core/engines/nonlinear/settings';
import { solved } from './models';

/** A ring of buses, of which every fifth generates. No line carries more than sin 90° = 1. */
const ring = (buses: number, load: number) => `set B circular := 1..${buses}; var angle{B};
  var make{b in B: b mod 5 = 0} >= 0, <= 10; minimize cost: sum{b in B: b mod 5 = 0} (1 + b mod 3)*make[b]^2;
  s.t. reference: angle[1] = 0;
  s.t. balance{b in B}: (if b mod 5 = 0 then make[b]) - sin(angle[b] - angle[next(b)]) - sin(angle[b] - angle[prev(b)])
    = if b = 12 then ${load} else 0.1;`;

test('a load that the lines can carry is met', () => {
  expect(solved(ring(150, 1.2)).status).toBe('local');
});

test('a large model stops where restoration has converged, and names what stays violated', () => {
  const { status, evidence, message, span, attempts, iterations } = solved(ring(150, 1.95));
  expect([status, evidence]).toEqual(['failed', undefined]);
  expect(message).toMatch(/does not prove.* stay violated: balance\[1\d\] by 0\.\d+/);
  expect(span.file.text.slice(span.start, span.end)).toBe('balance');
  expect(attempts.filter(({ engine }) => engine === 'interior-nonlinear')).toMatchObject([{ outcome: 'stuck' }]);
  expect(iterations.length).toBeLessThan(150);
});

test('a small one tries other starts first', () => {
  const { message, attempts } = solved(ring(20, 1.95));
  expect(message).toMatch(/stay violated: balance\[1\d\]/);
  expect(attempts.map(({ name }) => name)).toContain('restart');
});

test.each([
  ['x[i]^2 + y[i]^2', 'accepted'],
  ['x[i]^2*y[i]', 'stalled'],
])('a start at which %s is level is no reason to stop', (body, outcome) => {
  const { attempts } = solved(`set I := 1..60; var x{I}; var y{I};
    minimize f: sum{i in I} (x[i]^2 + 2*y[i]^2); c{i in I}: ${body} >= 1;`);
  expect(attempts).toContainEqual(expect.objectContaining({ name: 'restart', outcome }));
});

test('restoration that begins clear of the bounds is over sooner', () => {
  const { weight } = SETTINGS.restoration;
  const [usual, { first }] = [solved(ring(150, 1.95)), weight];
  onTestFinished(() => void Object.assign(weight, { first }));
  Object.assign(weight, { first: first / 1e4 });
  expect(usual.iterations.length).toBeLessThan(solved(ring(150, 1.95)).iterations.length);
});
