import { describe, expect, test } from 'vitest';
import { UNWATCHED } from '../../core/base/watch';
import { editFor } from '../../core/workbench/source';
import { objectiveText } from '../../core/report/summary';
import { compareView, pin } from '../../core/report/views/compare';
import { detailsView } from '../../core/report/views/solution';
import { BLEND } from '../editor/models.mjs';
import { bench, modelOf, NEAREST, rowsOf } from './models';

describe('answers', () => {
  test('each of the five cases of Example 1, one after another', () => {
    const { answer } = bench(NEAREST);
    for (const [a, b, x1, x2] of [
      [1, 2, 0.6, 1.2],
      [-1, 2, 0, 1.5],
      [2, 1, 1, 1],
      [1, 0, 0.5897545123, 0.3478103848],
      [0, -1, 0, 0],
      [1, 2, 0.6, 1.2],
    ]) {
      expect([...answer({ a, b }).answer.point.x]).toEqual([expect.closeTo(x1, 7), expect.closeTo(x2, 7)]);
    }
  });

  test('an infeasible model shows no objective, but its smoothed solution and its conflict', () => {
    const result = bench(BLEND).answer({ supply: 1 });
    expect(objectiveText(result)).toBe('');
    expect(rowsOf(detailsView(result), 'Constraints, smoothed').map(({ State }) => State)).toEqual([
      'in conflict',
      'in conflict',
    ]);
  });

  test('crossed bounds are a conflict', () => {
    const result = bench('param l default 0; var x >= l, <= 1; minimize f: x;').answer({ l: 2 });
    expect(rowsOf(detailsView(result), 'Variables, smoothed')).toMatchObject([{ State: 'in conflict' }]);
    expect(result.answer.point.x[0]).toBeCloseTo(1.5, 1);
  });

  test('an unbounded model names what runs away', () => {
    expect(bench('var x >= 0; var y >= 0, <= 1; maximize f: x + y;').answer().answer).toMatchObject({
      status: 'unbounded',
      runaways: ['x'],
    });
  });

  test('a small slack is not taken for none', () => {
    const result = bench('var x >= 0; minimize f: 1e16 * (x - 2e-8)^2; subject to c: x <= 5e-8;').answer();
    expect(rowsOf(detailsView(result), 'Constraints')).toMatchObject([{ Slack: '3e-8', State: '' }]);
  });

  test('what a model prints and defines follows its sliders', () => {
    const { answer } = bench(
      'param p default 1; var x >= p; var y = p * x; minimize f: x; solve; printf "%g %g\\n", p, x;',
    ).answer({ p: 3 });
    expect(answer).toMatchObject({ output: '3 3\n', defined: [['y', 9]] });
  });

  test('a parameter that shapes a set changes the outline', () => {
    const { answer } = bench('param n default 2; var x {1..n} >= 1; minimize f: sum {i in 1..n} x[i];');
    expect(answer().outline.variables).toEqual(['x[1]', 'x[2]']);
    expect(answer({ n: 3 })).toMatchObject({
      outline: { variables: ['x[1]', 'x[2]', 'x[3]'] },
      answer: { parameters: [{ isWhole: true, written: 2 }] },
    });
  });

  test('a move lapses once the file has another value, and a slider once its name is gone', () => {
    const scenario = { added: ['gone.rhs', 'stock.rhs'], moves: [{ name: 'supply', value: 3, written: 5 }] };
    const { answer } = bench(BLEND).workbench.answer(scenario, UNWATCHED);
    expect(answer.parameters.map(({ name, value }) => [name, value])).toEqual([
      ['supply', 8],
      ['price', 3],
      ['stock.rhs', 8],
    ]);
  });

  test('a comparison lists what differs, a new slider too', () => {
    const { answer } = bench(BLEND);
    const view = compareView(pin(answer()), answer({ 'a.ub': 5 }));
    expect(rowsOf(view, 'Parameters')).toEqual([{ Name: 'a.ub', Pinned: '4', Now: '5', Change: '+1' }]);
    expect(rowsOf(view, 'Variables').map(({ Change }) => Change)).toEqual(['+1', '-1']);
    expect(view.map(({ title }) => title)).not.toContain('Duals that differ');
  });
});

describe('writing a value into its file', () => {
  function written(text, name, value, { path = 'model.saddle', table = '' } = {}) {
    const reader = (file) => ({ path: file, text: table });
    const { span, text: after } = editFor({ model: modelOf(text, path, reader), reader }, name, value, UNWATCHED);
    return span.file.text.slice(0, span.start) + after + span.file.text.slice(span.end);
  }

  test('a parameter, of either sign', () => {
    expect(written('param a default -1; var x >= a; minimize f: x;', 'a', 2.5)).toContain('default 2.5;');
  });

  test('a right side, with a constant on the left', () => {
    expect(written('var x; maximize f: x; subject to c: x + 1 <= 4;', 'c.rhs', 5)).toContain('x + 1 <= 6;');
  });

  test('a cell of a table with decimal commas', () => {
    const model =
      'set S; param c {S}; table t IN "CSV" "c.csv": S <- [name], c; var x {S} >= 1; minimize f: sum {s in S} c[s] * x[s];';
    expect(written(model, 'c[a]', 1.25, { table: 'name;c\na;2\nb;0,5\n' })).toBe('name;c\na;1,25\nb;0,5\n');
  });

  test('a right side in MPS', () => {
    const mps =
      'NAME\nROWS\n N  f\n G  c\nCOLUMNS\n    x         f                  1.0   c                  1.0\nRHS\n    r         c                  4.0\nENDATA\n';
    expect(written(mps, 'c.rhs', 7, { path: 'model.mps' })).toBe(mps.replace('4.0', '  7'));
  });

  test('but not a bound that others share', () => {
    expect(() => written('var x {1..2} >= 1; minimize f: x[1] + x[2];', 'x[1].lb', 2)).toThrow(
      /other numbers too|No single number/,
    );
  });
});
