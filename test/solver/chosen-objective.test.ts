// An objective that is asked for by name is solved as well as the model's own.
import { beforeAll, expect, test } from 'vitest';
import { loadModel } from '../../core/commands/load';
import { solveWith } from '../../core/commands/solve-with';
import { loadEnginesFor } from '../../runtime/highs';

const text = `var x >= 0, <= 10; var y >= 0, <= 10; s.t. c: x + y >= 5;
  minimize plain: max(0, 4 - x - y) + 0*x;
  minimize stepped: (if x >= 3 then 2*x - 5 else 7 - x) + 3*y;
  minimize charged: x + (if y > 0 then 2 + y/10);
  maximize other: x - y;`;
const model = loadModel({ path: 'model.saddle', text });
beforeAll(() => loadEnginesFor(model));

test.each([
  ['stepped', [5, 0]],
  ['charged', [0, 5]],
  ['plain,stepped', [5, 0]],
  ['plain,charged', [0, 5]],
  ['charged,other', [0, 5]],
])('an `if` on variables is a decision in %s', async (objective, [x, y]) => {
  const { status, variables } = await solveWith(model, { objective });
  expect([status, variables]).toEqual(['optimal', { x: expect.closeTo(x, 6), y: expect.closeTo(y, 6) }]);
});
