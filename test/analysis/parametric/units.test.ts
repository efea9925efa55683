import { describe, expect, test } from 'vitest';
import { loadModel } from '../../../core/commands/load';
import { smooth } from '../../../core/commands/smooth';
import { solveWith } from '../../../core/commands/solve-with';
import { sweep } from '../../../core/commands/sweep/run';

// The optimum gives item i the share i/55 of the budget.
const allocation = (budget) =>
  loadModel({
    path: 'budget.saddle',
    text: `param budget default ${budget}; var x{1..10} >= 0;
  maximize utility: sum{i in 1..10} i*log(x[i]);
  subject to spent: sum{i in 1..10} x[i] <= budget;`,
  });

describe.each([55, 5.5e4, 5.5e7])('an allocation of %d', (budget) => {
  test('is swept with no false breakpoint', () => {
    const { points, breakpoints } = sweep(allocation(budget), {
      over: { name: 'budget', from: budget, to: 3 * budget, count: 3 },
      timeLimit: 60,
    });
    expect(points.map(({ variables }) => Number(((55 * variables['x[1]']) / budget).toFixed(9)))).toEqual([1, 2, 3]);
    expect(breakpoints).toEqual([]);
  });

  test('is known to be unique, and has its digits', async () => {
    expect((await solveWith(allocation(budget), { sensitivity: true, ranges: false })).unique).toEqual({
      variables: true,
      duals: true,
    });
    expect((await solveWith(allocation(budget), { digits: 30 })).digits).toBe(30);
  });

  test('has a default range of τ that starts near the optimum and reaches it', () => {
    const errors = smooth(allocation(budget)).rows.map(({ variables }) =>
      Math.abs((55 * variables['x[1]']) / budget - 1),
    );
    expect(errors[0]).toBeLessThan(0.5);
    expect(errors[0]).toBeGreaterThan(1e-5);
    expect(errors.at(-1)).toBeLessThan(1e-8);
  });
});
