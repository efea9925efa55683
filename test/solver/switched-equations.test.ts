import loadHighs from 'highs';
import { beforeAll, expect, test } from 'vitest';
import { solveWith } from '../../core/commands/solve-with';
import { provideHighs } from '../../core/engines/highs';
import { modelOf } from '../studies/models';

beforeAll(async () => provideHighs(await loadHighs()));

// Both values of a are just within the budget, and the upper one lets b be 0.
test.each([
  ['binary', 1, 0.5, '<= 1', 10],
  ['binary', 1, 0.5, '', 10],
  ['binary', 10, 5, '<= 8', 10],
  ['binary', -6, -3, 'integer <= 7', 10],
  ['integer >= 0, <= 5', 4, 10, '<= 9', 3],
])('a deviation that a %s variable times %d forces to its budget', async (kind, weight, side, bound, gain) => {
  const model = modelOf(`var a ${kind}; var b integer >= 0, <= 2; var p >= 0 ${bound}; var n >= 0 ${bound};
    minimize f: b; s.t. aim: ${weight}*a + p - n = ${side}; s.t. budget: p + n <= ${Math.abs(weight) / 2};
    s.t. worth: ${gain}*a + 8*b >= 8;`);
  expect(await solveWith(model, {})).toMatchObject({ status: 'optimal', objective: 0 });
});
