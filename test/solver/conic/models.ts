import { ATTEMPTS } from '../../../core/solve/attempt-list';
import { solveContinuous } from '../../../core/solve/continuous';
import { exactProblemOf } from '../models';

/** By that one attempt, whatever the rule would choose. */
export function solvedBy(name: 'cones' | 'as written', text: string) {
  const { make } = ATTEMPTS.find((attempt) => attempt.name === name)!;
  return solveContinuous(exactProblemOf(text), { attempts: [{ name, make }] });
}

const { E, log, sqrt, SQRT2 } = Math;
const XY = 'var x; var y;';
const POSITIVE = 'var x >= 0; var y >= 0;';

/** The ways in which cones are written: a name, a model, and its optimum. */
export const READINGS: [string, string, number][] = [
  ['a norm', `${XY} minimize f: sqrt(x^2 + y^2); c: 3*x + 4*y = 10;`, 2],
  ['a norm at its apex', `${XY} minimize f: 2*sqrt((x - 1000)^2 + (y + 3)^2) + x + y;`, 997],
  ['a norm with a constant', 'var x; minimize f: (9 + x*x)^0.5 - 0.8*x;', 1.8],
  [
    'a norm within huge bounds',
    'var x{1..2} >= -1e10, <= 1e10; minimize f: sqrt(x[1]^2 + x[2]^2); c: 10 <= 3*x[1] + 4*x[2] <= 1e30;',
    2,
  ],
  ['a long norm', 'var x{1..9}; minimize f: sqrt(sum{i in 1..9} x[i]^2); c: sum{i in 1..9} x[i] = 6;', 2],
  ['a norm of a quadratic form', `${XY} maximize f: x + y; c: sqrt(x^2 + x*y + y^2) <= 3;`, 2 * sqrt(3)],
  ['a norm of a singular form', `${POSITIVE} maximize f: 2*x + y; c: sqrt(x^2 + 2*x*y + y^2) <= 3;`, 6],
  ['a norm multiplied out', 'var x; minimize f: sqrt(x^2 - 2*x + 10) - 0.8*x;', 1],
  ['a norm of hinges', `${XY} minimize f: sqrt(max(x, 0)^2 + max(y, 0)^2); c: 3*x + 4*y >= 10;`, 2],
  ['a p-norm', `${XY} minimize f: (abs(x)^3 + abs(y)^3)^(1/3); c: x + y = 2;`, 2 ** (1 / 3)],
  ['a 4-norm', `${XY} maximize f: x + y; c: (x^4 + y^4)^0.25 <= 1;`, 2 ** (3 / 4)],
  ['a power of a norm', `${XY} minimize f: (x^2 + y^2)^1.5; c: 3*x + 4*y = 10;`, 8],
  ['a disc', `${XY} maximize f: x + y; c: (x - 1)^2 + y^2 <= 8;`, 5],
  ['a parabola', `${XY} minimize f: y - 2*x; c: y >= x^2;`, -1],
  ['a quadratic row with cross terms', `${XY} maximize f: y; c: x^2 - x*y + y^2 - 3*y <= 0;`, 4],
  ['squares below a square', `${XY} var t >= 0; minimize f: t; c: x^2 + y^2 <= t^2; d: 3*x + 4*y = 10;`, 2],
  ['the same, turned round', `${XY} var t; minimize f: t; c: 4*t*t >= x^2 + y^2 + 9; d: t >= 0;`, 1.5],
  ['a form below a square', `${XY} var t >= 0, <= 3; maximize f: x + y; c: x^2 - x*y + y^2 <= t^2;`, 6],
  ['squares below a product', `${POSITIVE} var z = 4; var u; minimize f: x + 2*y; c: u^2 <= 2*x*y; d: u = z;`, 8],
  ['a hyperbola', `${POSITIVE} minimize f: x + 4*y; c: x*y >= 9;`, 12],
  ['a product of three', `${POSITIVE} var z >= 0; minimize f: x + y + z; c: x*y*z >= 8;`, 6],
  ['a square over a line', 'var x; var y >= 0; minimize f: (x - 3)^2/y + y + 3*x; c: x >= 5;', 19],
  ['the same at its apex', 'var x; var y >= 0; minimize f: x^2/y + y + x + 1;', 1],
  ['squares over a sum', `${POSITIVE} minimize f: (x^2 + y^2 + 2)/(x + y);`, 2],
  ['a reciprocal', 'var x >= 0; minimize f: 4/x + x;', 4],
  ['negative powers', `${POSITIVE} minimize f: 1/(x*y) + x + y;`, 3],
  ['a reciprocal of a root', 'var x; minimize f: 2/sqrt(x) + x;', 3],
  ['a power of a size', 'var x; minimize f: abs(x - 1)^1.5 + 3*x;', -1],
  ['a power with a domain', 'var x; minimize f: (x - 1)^2.5 + x;', 1],
  ['a cube', 'var x >= 0; minimize f: x^3 - 12*x;', -16],
  ['a cube over a square', `${POSITIVE} minimize f: x^3/y^2 + 2*y; c: x >= 2;`, 6],
  ['a root', 'var x; maximize f: 4*sqrt(x) - x;', 4],
  ['a root of a concave formula', 'var x; maximize f: sqrt(1 - x^2) + x;', SQRT2],
  ['a geometric mean', `${POSITIVE} maximize f: sqrt(x*y); c: x + 4*y <= 8;`, 2],
  ['a mean of five', 'var x{1..5} >= 0; maximize f: (prod{i in 1..5} x[i])^0.2; c: sum{i in 1..5} x[i] <= 10;', 2],
  ['Cobb and Douglas', `${POSITIVE} maximize f: x^0.3*y^0.5; c: 0.3*x + 0.5*y <= 1.6;`, 2 ** 0.8],
  ['a power cone', `${POSITIVE} var z; minimize f: z; c: abs(z) <= x^0.3*y^0.7; d: 0.3*x + 0.7*y <= 2;`, -2],
  ['exp', 'var x; minimize f: exp(x) - 2*x;', 2 - 2 * log(2)],
  ['a varying exponent', 'var x; minimize f: 2^x + 4^(-x/2);', 2],
  ['exp of a square', `${XY} minimize f: exp(x^2)*exp(y^2); c: x + y = 2;`, E * E],
  ['cosh', 'var x; minimize f: cosh(x - 1) + log(cosh(1 - x));', 1],
  ['logarithms', `${POSITIVE} maximize f: log(x*y) + log10(1000*x); c: x + 2*y <= 3; d: x <= 1;`, 3],
  ['the logarithm of a concave formula', 'var x; maximize f: log(2 - x^2) + 2*x;', 2],
  ['entropy', `${POSITIVE} maximize f: -x*log(x) - y*log(y); c: x + y = 1;`, log(2)],
  ['binary entropy', 'var x >= 0, <= 1; minimize f: x*log(x) + (1 - x)*log(1 - x);', -log(2)],
  ['entropy against a number', 'var x >= 0; minimize f: 2*x*(log(x/3) - 1);', -6],
  ['relative entropy', `${POSITIVE} minimize f: x*log(x/y) + y; c: x >= 2;`, 2],
  ['the same, in two terms', `${POSITIVE} minimize f: x*log(x) - x*log(y) + y; c: x >= 2;`, 2],
  ['log-sum-exp', `${XY} minimize f: log(exp(x) + exp(y) + 2*exp(-x - y));`, log(3) + log(2) / 3],
  ['softplus', 'var x; minimize f: log(1 + exp(x)) - x/2;', log(2)],
  ['the logarithm of a sigmoid', 'var x; maximize f: log(1/(1 + exp(-x))) - x/2;', -log(2)],
  ['the exponential cone', `${POSITIVE} var z; minimize f: y; c: x*exp(z/x) <= y; d: z >= 2;`, 2 * E],
  ['a channel', `${POSITIVE} maximize f: y*log(1 + 3*x/y); c: x <= 2; d: y <= 2;`, 2 * log(4)],
  ['a perspective of softplus', 'var x; var y >= 1; minimize f: y*log(1 + exp(x/y)) - x/2;', log(2)],
  ['a perspective of a power', `${POSITIVE} minimize f: y*(x/y)^3 + 2*y; c: x >= 2;`, 6],
  ['a maximum of cones', `${XY} minimize f: max(sqrt(x^2 + y^2), sqrt((x - 4)^2 + y^2), exp(y));`, 2],
  ['a cone and a quadratic', `${XY} minimize f: (x - 3)^2 + (y - 4)^2 + 2*sqrt(x^2 + y^2);`, 9],
  ['a long square', 'var x{1..8}; minimize f: (sum{i in 1..8} x[i] - 9)^2; c: sqrt(sum{i in 1..8} x[i]^2/2) <= 2;', 1],
];
