import { expect, test } from 'vitest';
import { UNWATCHED } from '../../core/base/watch';
import { loadModel } from '../../core/commands/load';
import { AS_WRITTEN } from '../../core/workbench/answer';
import { Workbench } from '../../core/workbench/workbench';
import { requestOf } from '../../media/requests';
import { restoredState } from '../../media/saved-state';

/** What a view asks and gets, once the model has these two parameters. */
function viewed([first, second], view, study, rest = '') {
  const text = `param ${first} default 10; param ${second} default 2; var x <= ${first}; maximize f: ${second} * x; ${rest}`;
  const workbench = new Workbench(loadModel({ path: 'm.saddle', text }), {});
  const result = workbench.answer(AS_WRITTEN, UNWATCHED);
  const tuneStatement = JSON.stringify(result.outline.tune);
  const request = requestOf({ ...restoredState(undefined), requests: { [view]: study }, result, tuneStatement }, view);
  return { options: request.options, found: workbench.study(AS_WRITTEN, request, UNWATCHED) };
}

const DRAWS = { command: 'sweep', options: { sample: { room: 'Uniform(1, 2)', price: 'Uniform(3, 4)' }, draws: 20 } };

test('Draws leaves out a parameter that has been renamed, and keeps the rest', () => {
  const { options, found } = viewed(['space', 'price'], 'draws', DRAWS);
  expect(options).toEqual({ sample: { price: 'Uniform(3, 4)' }, draws: 20 });
  for (const { parameters, objective } of found.points) expect(objective).toBeCloseTo(10 * parameters.price, 6);
  expect(found.points).toHaveLength(20);
});

test('with none of them left, it starts afresh', () => {
  const { options, found } = viewed(['space', 'gain'], 'draws', DRAWS);
  expect(options.sample).toEqual({ space: 'Normal(10, 1)' });
  expect(found.summary.statuses).toEqual({ optimal: options.draws });
});

test.each([
  ['list', { command: 'sweep', options: { over: { name: 'room', values: [1] } } }],
  ['sweep', { command: 'sweep', options: { over: { name: 'room', from: 0, to: 1, count: 2 } } }],
  ['tune', { command: 'tune', options: { over: 'room', bounds: { room: [0, 1] } } }],
])('so does %s', (view, study) =>
  expect(JSON.stringify(viewed(['space', 'price'], view, study).options.over)).toContain('"space"'),
);

test.each([
  ['minimize', '', 4],
  ['maximize', '', 6],
  ['maximize', 'tune over room minimize x;', 6],
])('a tune to %s that the first release saved without a goal is of the objective', (sense, statement, value) => {
  const study = { command: 'tune', options: { over: ['room'], bounds: { room: [2, 3] }, [sense]: '' } };
  expect(viewed(['room', 'price'], 'tune', study, statement).found.value).toBeCloseTo(value, 6);
});
