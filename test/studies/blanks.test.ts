import { expect, test } from 'vitest';
import { confidenceAt } from '../../core/analysis/statistics/confidence';
import { UNWATCHED } from '../../core/base/watch';
import { solveProblem } from '../../core/solve/session';
import { modelOf } from './models';

const HEAD = 'set I; param c{I}; param y{I}; param w default 3; var slope;';
const DATA = 'data; param: I: c y := 1 0 0.3  2 0 -0.25  3 1 2.02  4 2 3.99  5 4 8.01  6 0 0;';
const [SLOPE, ROWS] = [
  42.04 / 21,
  [
    [0, 0.3],
    [0, -0.25],
    [1, 2.02],
    [2, 3.99],
    [4, 8.01],
    [0, 0],
  ],
];
const ERROR = Math.sqrt(ROWS.reduce((total, [c, y]) => total + (y - SLOPE * c) ** 2, 0) / 5 / 21);

test.each([
  'minimize e: sum{i in I} (y[i] - slope*c[i])^2;',
  'minimize e: 7 + w^2 + sum{i in I} ((y[i] - slope*c[i])/w)^2;',
  'maximize e: -w * sum{i in I} (y[i] - (if c[i] > 0 then slope*c[i]))^2 / 2;',
  'var r{i in I} = y[i] - slope*c[i]; var total = sum{i in I} w * r[i]^2; minimize e: total;',
  'var r{i in I} = y[i] - slope*c[i]; minimize e: sum{i in I} r[i]*r[i] / w;',
  'var r{I}; minimize e: sum{i in I} r[i]^2; s.t. miss{i in I}: r[i] = y[i] - slope*c[i];',
])('blanks are observations in %s', (text) => {
  for (const liveScalars of [false, true]) {
    const { problem } = modelOf(`${HEAD} ${text} ${DATA}`).instantiate({ liveScalars });
    const { estimates, fit } = confidenceAt(problem, solveProblem(problem, {}).point, 0.95, UNWATCHED);
    expect([fit.observations, estimates.slope.standardError]).toEqual([6, expect.closeTo(ERROR, 7)]);
    expect(fit.warnings).toHaveLength(Number(text.includes('7 +')));
  }
});

test('blanks that are written as plain data cannot be told from a constant, and the fit says so', () => {
  const text = 'minimize e: sum{i in I} (if c[i] > 0 then (y[i] - slope*c[i])^2 else y[i]^2);';
  const { problem } = modelOf(`${HEAD} ${text} ${DATA}`).instantiate();
  const { fit } = confidenceAt(problem, solveProblem(problem, {}).point, 0.95, UNWATCHED);
  expect(fit).toMatchObject({ observations: 3, warnings: [expect.stringContaining('constant part')] });
});
