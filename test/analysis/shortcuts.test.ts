import { expect, test } from 'vitest';
import { UNWATCHED } from '../../core/base/watch';
import { parameterValues } from '../../core/model/problem';
import { PlainRules } from '../../core/structure/convexity/rules/plain-rules';
import { proveConvex } from '../../core/structure/convexity/prove';
import { hasWrongCurvature } from '../../core/structure/convexity/screen';
import { problemOf } from './support';

test.each([
  ['max(x, y, 0) + abs(x - y)/2 + p*(x + 2*y)^4', true],
  ['exp(x^2 + y) - min(x, -y^2) - log(x + 2)', true],
  ['(x^2 + 2*y^2 + 1)^2 + (y^4)^1.5', true],
  ['(x^2 - y^2)^2', false],
  ['(x^2 + y)^2', false],
  ['(x^2 + y^2)^0.4', false],
  ['-p*(x - y)^2', false],
  ['(x - y)^2/(-p)', false],
  ['(x - y)^3', false],
  ['(x^2 - 1)^2', false],
  ['abs(x^2 - 1)', false],
  ['exp(-x^2)', false],
  ['max(x, -y^2)', false],
  ['min(x^2, y^2)', false],
  ['log(x + 2)', false],
  ['-log(x - 5)', false],
  ['x^2 * y^2', false],
  ['sqrt(x^2 + p*(x - y)^2 + 1) + abs(y)^1.5', true],
  ['log(1 + 2*exp(x) + exp(y^2))', true],
  ['(x + 1)*exp(y/(x + 1)) + (x^2 + y^2)/(x + 1) + (x + 1)*log(x + 1)', true],
  ['sqrt(x^2 - 0.5)', false],
  ['sqrt(abs(y)^1.5)', false],
  ['log(exp(y) + x + 2)', false],
  ['log(exp(y) - 1)', false],
  ['x*exp(y/x)', false],
  ['y^2/x', false],
  ['-((x + 1)^0.3*(1 - x)^0.7)', true],
  ['-((x + 1)^0.4*(1 - x)^0.7)', false],
  ['(x + 1)*log(x + 2)', false],
])('the plain rules on %s', (formula, isConvex) => {
  const problem = problemOf(`param p default 3; var x >= -1, <= 1; var y; minimize f: ${formula};`);
  expect(new PlainRules(problem, parameterValues(problem)).isConvex(problem.objective.nonlinear, 1)).toBe(isConvex);
});

test.each([
  ['x[i]^2 * x[i+1]^2', true],
  ['x[i]^2 + 3*sin(x[i] + x[i+1])', true],
  ['log(exp(x[i]) + exp(x[i+1]))', false],
  ['(x[i]^2 + x[i+1]^2)^2', false],
])('the screen turns a sum of %s away only if it is not convex', (term, isNonconvex) => {
  const problem = problemOf(`var x{1..41}; minimize f: sum{i in 1..40} (${term});`);
  expect(hasWrongCurvature(problem)).toBe(isNonconvex);
  expect(proveConvex(problem, UNWATCHED).objective).toBe(!isNonconvex);
});
