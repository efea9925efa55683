import { UNWATCHED } from '../../core/base/watch';
import { proposalOfRays } from '../../core/certificate/proposal';
import { verify } from '../../core/certificate/verify';
import { proveConvex } from '../../core/structure/convexity/prove';
import { describe, expect, test } from 'vitest';
import { CompiledFunctions } from '../../core/model/derivatives/compiled';
import { KktResiduals, worstOf } from '../../core/certificate/residuals';
import { exactProblemOf, problemOf, solved } from './models';

function errorAt(text, x, y) {
  return worstOf(
    new KktResiduals(new CompiledFunctions(problemOf(text))).measure({
      x: Float64Array.from(x),
      y: Float64Array.from(y),
    }),
  );
}

describe('the residuals', () => {
  test('passes an optimum', () => {
    expect(errorAt('var x >= 0; var y >= 0; minimize f: x + 2*y; s.t. c: x + y >= 1;', [1, 0], [1])).toBe(0);
  });

  test('weighs an error in a fit against the sum of squares', () => {
    expect(errorAt('var x; minimize f: (x - 1e6)^2 + (x - 3e6)^2;', [2e6 + 1e-6], [])).toBeLessThan(1e-8);
  });

  test.each([
    ['a violation beside a huge bound', 'var x; minimize f: 0; s.t. a: x <= 1e20; s.t. b: x >= 1;', [0.999], [0, 0]],
    [
      'a violation among large terms that cancel',
      'var x; var y; minimize f: 0; s.t. a: x - y >= 2; s.t. b: x - y <= 1;',
      [1e9 + 1.5, 1e9],
      [0, 0],
    ],
    ['a violation of a row in tiny units', 'var x; minimize f: 0; s.t. a: 1e-10*x >= 1e-10;', [0], [0]],
    ['a poor point with an objective in tiny units', 'var x >= 0, <= 1; minimize f: 1e-12*x;', [1], []],
    ['a poor point with a huge constant', 'var x >= 0, <= 1; minimize f: 1e12 + x;', [1], []],
    [
      'a variable in tiny units that could still move',
      'var x >= 0; var y >= 0; minimize f: y - 1e-10*x; s.t. a: 1e-10*x <= 1;',
      [0, 0],
      [0],
    ],
    ['a multiplier of the wrong sign', 'var x; minimize f: x; s.t. a: x <= 1;', [1], [1]],
    ['a gradient that has faded', 'var x >= 1; maximize f: log(x);', [1e12], []],
    [
      'a point a rounding error beyond a pole',
      'var u; var v; minimize f: 1/(u - v - 5); s.t. c: u - v >= 5;',
      [5 - 2 ** -49, 0],
      [1e19],
    ],
    [
      'a point held only by the curvature at a domain’s edge',
      'var u; var v; minimize f: (u - v)*log(u - v);',
      [1 + 2 ** -52, 1],
      [],
    ],
    ['a kink', 'var x; maximize f: abs(x);', [0], []],
  ])('rejects %s', (_, text, x, y) => {
    expect(errorAt(text, x, y)).toBeGreaterThan(1e-7);
  });
});

const verdictOn = (text, proposal) => {
  const problem = exactProblemOf(text);
  return verify(problem, proposal, { convex: proveConvex(problem, UNWATCHED), tolerance: 1e-8, watch: UNWATCHED });
};

describe('a certificate', () => {
  const farkasFor = (rows, weights = [-1, 1]) => {
    const certificate = {
      kind: 'farkas',
      x: new Float64Array(2),
      y: Float64Array.from(weights),
      z: new Float64Array(2),
    };
    return verdictOn(`var x; var y; ${rows}`, { termination: 'infeasible', certificate });
  };
  const parallel = (gap, slope) => farkasFor(`s.t. a: x + y <= 1; s.t. b: x + ${slope}*y >= ${1 + gap};`);

  test('of infeasibility holds only if the rows really conflict', () => {
    expect(parallel(1e-5, 1)).toMatchObject({ kind: 'accepted', evidence: 'exact', farkas: Float64Array.of(-1, 1) });
    expect(parallel(0, 1).kind).toBe('rejected');
  });

  test.each(['1.00000001', '1.000000000001', '1.000000000000004', '1.00000000000000000001', '(1 + 1e-30)'])(
    'of infeasibility fails for rows of slopes 1 and %s, which meet far away',
    (slope) => expect(parallel(1, slope).kind).toBe('rejected'),
  );

  test.each([
    's.t. a: 0.1*x + 0.7*y <= 1; s.t. b: 0.3*x + 2.1*y >= 4;',
    's.t. a: x/3 + y/7 <= 1; s.t. b: x + 3*y/7 >= 4;',
    's.t. a: sqrt(2)*x + y <= 1; s.t. b: 3*sqrt(2)*x + 3*y >= 4;',
  ])('of infeasibility may have a solver’s error in its weights: %s', (rows) => {
    const evidence = rows.includes('sqrt') ? 'tolerance' : 'exact';
    expect(farkasFor(rows, [-3, 1 + 1e-12])).toMatchObject({ kind: 'accepted', evidence });
  });

  test.each([
    'var c{0..6}; s.t. r{i in 0..6}: sum{k in 0..6} c[k]*(2015 + i)^k = 10 + sin(3*i);',
    'var x >= 0.1 + 0.2, <= 0.3;',
    'var x; var y; var z; s.t. a: x + y + z^2 <= 1; s.t. b: x + 1.000000000000004*y >= 2;',
    'var x; var y; s.t. a: abs(x + y) <= 1; s.t. b: x + 1.000000000000004*y >= 2;',
  ])('of infeasibility is not made of rounding error: %s', (text) => {
    expect(solved(exactProblemOf(text)).status).not.toBe('infeasible');
  });

  test('that would take too long in fractions is undecided', () => {
    const problem = exactProblemOf(`param n := 300; var x{1..n};
      param a{i in 1..n-1, j in 1..n} := ((i*i*31 + j*j*17 + i*j*7 + i*i*j) mod 19) - 9 + (if i = j then 400 else 0);
      s.t. row{i in 1..n-1}: sum{j in 1..n} a[i,j]*x[j] = 1;
      s.t. last: sum{j in 1..n} (sum{i in 1..n-1} a[i,j]*i^2/7)*x[j] + 1e-11*x[n] = 3;`);
    const y = problem.rowLower.map((_, i) => (i < 299 ? (i + 1) ** 2 / 7 : -1));
    const certificate = { kind: 'farkas', x: new Float64Array(300), y, z: new Float64Array(300) };
    const settings = { convex: proveConvex(problem, UNWATCHED), tolerance: 1e-8, watch: UNWATCHED };
    expect(verify(problem, { termination: 'infeasible', certificate }, settings)).toMatchObject({
      kind: 'undecided',
      cause: 'budget',
    });
  }, 60_000);

  test('of unboundedness holds only if nothing stops the ray', () => {
    const rayFor = (text) =>
      verdictOn(`var x >= 0; var y >= 0; ${text}`, proposalOfRays(new Float64Array(2), [Float64Array.of(1, 1)])).ray;
    expect(rayFor('maximize f: x + y; s.t. c: x - y <= 1;')).toEqual(Float64Array.of(1, 1));
    expect(rayFor('minimize f: (x - y)^2 - x;')).toEqual(Float64Array.of(1, 1));
    expect(rayFor('minimize f: x^2 - 2*x*y + 0.999999999999999*y^2;')).toEqual(Float64Array.of(1, 1));
    expect(rayFor('maximize f: x + y; s.t. c: x - 0.99999999*y <= 1;')).toBeUndefined();
    expect(rayFor('maximize f: x; s.t. c: x - y <= 1; s.t. d: 1.000000000001*y - x <= 0;')).toBeUndefined();
    expect(rayFor('maximize f: x + y - 1e-15*x^2;')).toBeUndefined();
    expect(rayFor('minimize f: x^2 - 2*x*y + 1.000000000001*y^2 - x;')).toBeUndefined();
    expect(rayFor('minimize f: (x - 1.00000001*y)^2 - x;')).toBeUndefined();
    expect(rayFor('maximize f: x - y;')).toBeUndefined();
  });
});

describe('a stationary point', () => {
  const verdictAt = (text, x, y = []) =>
    verdictOn(text, {
      termination: 'stationary',
      point: { x: Float64Array.from(x), y: Float64Array.from(y), z: new Float64Array(x.length) },
    });

  test.each([
    ['an inflection along a row', 'var x; var y; minimize f: x^3; s.t. c: y = x;', [1e-9, 1e-9], [0]],
    ['a cubic saddle', 'var x; var y; maximize f: x^2*y;', [0, 0], []],
    ['a curved valley', 'var x; var y; minimize f: (y - x^2)*(y - 2*x^2);', [0, 0], []],
    ['an inflection of seventh order', 'var x; minimize f: x^7;', [0], []],
    ['a cusp', 'var x; var y; minimize f: y; s.t. c: y = x^3;', [0, 0], [1]],
  ])('is rejected, with a lower point, at %s', (_, text, x, y) => {
    expect(verdictAt(text, x, y)).toMatchObject({ kind: 'rejected', lower: expect.any(Float64Array) });
  });

  test.each([
    ['a flat minimum', 'var x; var y; minimize f: x^4 + x^2*y^2;', [0, 0]],
    ['a ring of minima', 'var x; var y; minimize f: (x^2 + y^2 - 1)^2;', [0.6, 0.8]],
  ])('is accepted at %s', (_, text, x) => {
    expect(verdictAt(text, x)).toMatchObject({ kind: 'accepted', proved: 'local minimum' });
  });

  test('must lie on a disc that is multiplied out far from the origin', () => {
    const disc = 'var x; var y; minimize f: y; s.t. c: x^2 - 2e8*x + y^2 <= 1 - 1e16;';
    expect(verdictAt(disc, [1e8, -1.5], [-1 / 3]).kind).toBe('rejected');
  });
});
