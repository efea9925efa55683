import { describe, expect, test } from 'vitest';
import { CompiledFunctions } from '../../core/model/derivatives/compiled';
import { checkedFarkas, checkedRay } from '../../core/certificate/certificates';
import { refutesRay } from '../../core/certificate/curved-ray';
import { KktResiduals, worstOf } from '../../core/certificate/residuals';
import { problemOf, solved } from './models';

function errorAt(text, x, y) {
  return worstOf(
    new KktResiduals(new CompiledFunctions(problemOf(text))).measure({
      x: Float64Array.from(x),
      y: Float64Array.from(y),
    }),
  );
}

function atOrigin(text) {
  const functions = new CompiledFunctions(problemOf(text));
  const x = new Float64Array(functions.gradient.length);
  functions.evaluate(x);
  functions.differentiate(new Float64Array(functions.rowValues.length));
  return { functions, x };
}

describe('the judge', () => {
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

describe('a certificate', () => {
  const weights = Float64Array.of(-1, 1);
  const farkasFor = (gap, slope = 1) => {
    const { functions, x } = atOrigin(`var x; var y; s.t. a: x + y <= 1; s.t. b: x + ${slope}*y >= ${1 + gap};`);
    return checkedFarkas(functions, x, weights);
  };

  test('of infeasibility holds only if the rows really conflict', () => {
    expect(farkasFor(1e-5)).toEqual(weights);
    expect(farkasFor(0)).toBeUndefined();
    // Nearly parallel rows meet, however far away.
    expect(farkasFor(1, 1 + 1e-8)).toBeUndefined();
    expect(farkasFor(1, 1 + 1e-12)).toBeUndefined();
  });

  test('of infeasibility may have a solver’s error in its weights', () => {
    const { functions, x } = atOrigin('var x; var y; s.t. a: 0.1*x + 0.7*y <= 1; s.t. b: 0.3*x + 2.1*y >= 4;');
    expect(checkedFarkas(functions, x, Float64Array.of(-3, 1 + 1e-12))).toBeDefined();
  });

  test('of infeasibility is not made of rounding error', () => {
    expect(solved('var c{0..6}; s.t. r{i in 0..6}: sum{k in 0..6} c[k]*(2015 + i)^k = 10 + sin(3*i);').status).not.toBe(
      'infeasible',
    );
  });

  test('of unboundedness holds only if nothing stops the ray', () => {
    const rayFor = (text) => checkedRay(atOrigin(`var x >= 0; var y >= 0; ${text}`).functions, Float64Array.of(1, 1));
    expect(rayFor('maximize f: x + y; s.t. c: x - y <= 1;')).toEqual(Float64Array.of(1, 1));
    expect(rayFor('maximize f: x + y; s.t. c: x - 0.99999999*y <= 1;')).toBeUndefined();
    expect(rayFor('maximize f: x; s.t. c: x - y <= 1; s.t. d: 1.000000000001*y - x <= 0;')).toBeUndefined();
    expect(rayFor('maximize f: x + y - 1e-15*x^2;')).toBeUndefined();
    expect(rayFor('minimize f: x^2 - 2*x*y + 1.000000000001*y^2 - x;')).toBeUndefined();
    expect(rayFor('maximize f: x - y;')).toBeUndefined();
  });

  test('of unboundedness is refuted by a square that its Hessian hides', () => {
    const isRefuted = (slope, noise = 0) =>
      refutesRay(
        problemOf(`var x; var y; var z; minimize f: (x - ${slope}*y)^2 + z^2 - x;`),
        new Float64Array(3),
        Float64Array.of(1, 1, noise),
      );
    expect([isRefuted(1 + 1e-8), isRefuted(1), isRefuted(1, 1e-17)]).toEqual([true, false, false]);
  });
});
