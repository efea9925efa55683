import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { resultAfter } from '../../client/answers';
import { digestOf } from '../../client/digest';
import { tasks } from '../../client/tasks';
import { Stopped, UNWATCHED } from '../../core/base/watch';
import { AS_WRITTEN } from '../../core/workbench/answer';
import { scratchFolder } from '../scratch';

const scratch = scratchFolder();
let revisions = 0;

/** Drives the worker's tasks on files in a new folder, the first of which is the model. */
function opened(files, given = {}) {
  const revision = ++revisions;
  const at = (name, text?) => scratch(`${revision}/${name}`, text);
  for (const [name, text] of Object.entries(files)) at(name, text);
  const inputs = { path: at(Object.keys(files)[0]), access: {}, settings: {}, ...given };
  const snapshot = { revision, inputs };
  const own = { at, snapshot, parts: [], results: [] };
  const emit = (part) => {
    own.parts.push(part);
    if (part.kind === 'answer' || part.kind === 'best') own.results.push(resultAfter(part, own.results.at(-1)));
  };
  const run = (name, panelRequest, watch = UNWATCHED) => tasks[name]({ snapshot, panelRequest }, { watch, emit });
  return Object.assign(own, {
    run,
    answer: (scenario, more) => run('foreground', { scenario, ...more }).then(() => own.results.at(-1).answer),
    study: (options) =>
      run('background', { scenario: AS_WRITTEN, request: { command: 'sweep', options } }).then(
        () => own.parts.findLast(({ study }) => study).study,
      ),
  });
}

const PLAN = `param room default 8; param mode symbolic default 'a'; param gain{1..2}; var x{1..2} >= 0;
  maximize profit: sum{i in 1..2} gain[i] * x[i] + (if mode = 'b' then 100); minimize smoke: 3*x[1] + x[2];
  s.t. space: x[1] + x[2] <= room;`;
const FILES = {
  'plan.mod': PLAN,
  'plan.dat': 'param gain := 1 5 2 3;',
  'cases.csv': 'case,room\nlow,2\nhigh,20\n',
  'dear.dat': 'param gain := 1 5 2 9;',
};

test('every file that was read is listed with what it held, also the cases', async () => {
  const { at, parts, study } = opened(FILES);
  await study({ cases: [at('cases.csv')] });
  const read = ['plan.mod', 'plan.dat', 'cases.csv'].map((name) => [at(name), digestOf(FILES[name])]);
  expect([...parts.at(-1).files]).toEqual(read);
  expect(digestOf('low,2\nhigh,20')).not.toBe(digestOf('low,20\nhigh,2'));
});

test('the best point has left the worker before a cancel is heard', async () => {
  const { run, parts, results } = opened({
    'pack.mod': `set J := 1..30; var x{J} binary; maximize f: sum{j in J} (10 + (j*j*j) mod 41) * x[j];
      s.t. room{i in 1..4}: sum{j in J} (10 + (i*j*j*37 + 11*j) mod 53) * x[j] <= 400;`,
  });
  let shown = -Infinity;
  let sent;
  const watch = {
    check() {
      sent ??= results.find(({ answer }) => answer.point.objective > 0);
      if (sent) throw new Stopped('cancel');
    },
    report({ detail }) {
      shown = Number(/best (\d+)/.exec(detail)?.[1] ?? shown);
      if (shown > -Infinity) expect(results.at(-1).answer.point.objective).toBeGreaterThanOrEqual(shown);
    },
  };
  await run('foreground', { scenario: AS_WRITTEN }, watch).catch((error) => expect(error).toBeInstanceOf(Stopped));
  expect(parts.map(({ kind }) => kind)).toContain('best');
  expect(sent.answer.status).toBe('limit');
  expect(
    sent.answer.point.x.every(Number.isInteger) && sent.answer.point.rowValues.every((value) => value <= 400),
  ).toBe(true);
});

test('a cancelled search keeps its point, unless it only made way for a newer request', async () => {
  const { run, results, answer } = opened({
    'pack.mod': `set J := 1..20; var x{J} binary; maximize f: sum{j in J} (10 + (j*j*j) mod 41) * x[j];
      s.t. room{i in 1..4}: sum{j in J} (10 + (i*j*j*37 + 11*j) mod 53) * x[j] <= 300;`,
  });
  const check = () => {
    if (results.length > 0) throw new Stopped('cancel');
  };
  await run('foreground', { scenario: AS_WRITTEN }, { check, report() {} });
  expect((await answer({ ...AS_WRITTEN, plot: ['bars x'] })).status).toBe('limit');
  expect((await answer({ ...AS_WRITTEN, plot: ['bars x'] }, { resumes: true })).status).toBe('optimal');
});

test('a script says so where it has not written its files', async () => {
  const script = { 'plan.run': 'var x >= 2; minimize f: x; solve; print x > out.txt;' };
  const [quiet, asked] = [opened(script, { isScript: true }), opened(script, { isScript: true })];
  expect((await quiet.answer(AS_WRITTEN)).script.message).toContain("not written the script's files");
  expect((await asked.answer(AS_WRITTEN, { writesFiles: true })).script.message).toBeUndefined();
  expect([quiet, asked].map(({ at }) => fs.existsSync(at('out.txt')))).toEqual([false, true]);
});

describe('a point of a study becomes the answer', () => {
  test('a case of a table, or of a data file', async () => {
    const { at, study, answer } = opened(FILES);
    const files = [at('cases.csv'), at('dear.dat')];
    const { points } = await study({ cases: files });
    expect(points.map(({ objective }) => Math.round(objective))).toEqual([10, 100, 72]);
    for (const { case: name, objective } of points)
      expect((await answer({ ...AS_WRITTEN, case: { name, files } })).point.objective).toBeCloseTo(objective, 6);
    expect((await answer(AS_WRITTEN)).point.objective).toBeCloseTo(40, 6);
  });

  test('a point of a trade-off', async () => {
    const { study, answer } = opened(FILES);
    const objective = ['profit', 'smoke'];
    const { points } = await study({ pareto: { objectives: objective, count: 4 } });
    expect(points).toHaveLength(4);
    for (const { objectives } of points) {
      const reached = await answer({ ...AS_WRITTEN, objective, noWorseThan: { smoke: objectives.smoke } });
      expect(reached.objectives).toEqual(objective.map((name) => [name, expect.closeTo(objectives[name], 5)]));
    }
  });
});

test.each([
  [{ set: { room: 9, 'gain[2]': 6, 'x[1].ub': 1, mode: 'b' }, tolerance: 1e-7, digits: 20 }, 3, 154],
  [{ set: { 'x.ub': 2, room: 9 }, objective: ['profit'] }, 0, 16],
])('the options of a study file are opened, solved and saved again: %j', async (options, moved, objective) => {
  const { at, snapshot, answer } = opened(FILES);
  const scenario = tasks.scenario({ snapshot, options }, { watch: UNWATCHED });
  expect(scenario.moves).toHaveLength(moved);
  expect((await answer(scenario)).point.objective).toBeCloseTo(objective, 5);
  expect(tasks.question({ snapshot, scenario })).toEqual({ model: at('plan.mod'), data: [at('plan.dat')], options });
});

test('a data file’s case and a point of a trade-off are saved as the answer, and opened again', async () => {
  const { at, snapshot, answer } = opened(FILES);
  const moves = [{ name: 'gain[2]', value: 4, written: 9 }];
  const options = { objective: ['profit', 'smoke'], noWorseThan: { smoke: 12 } };
  const scenario = { added: ['gain[2]'], moves, case: { name: 'dear', files: [at('dear.dat')] }, ...options };
  const saved = tasks.question({ snapshot, scenario });
  expect(saved).toMatchObject({ case: at('dear.dat'), options: { ...options, set: { 'gain[2]': 4 } } });
  expect(tasks.scenario({ snapshot, ...saved }, { watch: UNWATCHED })).toEqual(scenario);
  expect((await answer(scenario)).point.objective).toBeCloseTo(34, 6);
});
