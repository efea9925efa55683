import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { scratchFolder } from '../scratch';
import { CLI, PLAN, saddle } from './saddle';

const { InputError, load, loadFiles, session, solve, sweep, tune } = createRequire(import.meta.url)(
  '../../dist/index.js',
);
const scratch = scratchFolder();
const EXAMPLE_1 = 'examples/nearest-point.saddle';
const GRID = ['--over', 'a=-1:3:21', '--over', 'b=-1:3:11'];
const hasParallel = spawnSync('parallel', ['--version']).status === 0;
const timeless = (result) => ({ ...result, seconds: undefined });

test.skipIf(!hasParallel && !process.env.CI)(
  'the shards that GNU parallel joins are the whole CSV',
  () => {
    const command = [
      '--will-cite',
      '--keep-order',
      '--quote',
      process.execPath,
      CLI,
      'sweep',
      EXAMPLE_1,
      ...GRID,
      '--csv',
      '--shard',
      '{}/3',
      ':::',
      '1',
      '2',
      '3',
    ];
    const joined = spawnSync('parallel', command, { encoding: 'utf8' });
    const whole = saddle('sweep', EXAMPLE_1, ...GRID, '--csv').stdout;
    expect(whole.trim().split('\n')).toHaveLength(1 + 21 * 11);
    expect(joined.stdout).toBe(whole);
  },
  60_000,
);

test('CSV has a column for every name, and keeps names as text', () => {
  const path = scratch('odd.lp', 'Maximize\n gain: @x\nSubject To\n c: @x <= 1\nEnd\n');
  expect(saddle('sweep', path, '--over', 'c.rhs=-1:1:2', '--csv').stdout).toBe(
    'c.rhs,status,objective,"\'@x",c.dual,active\n-1,infeasible,,,,\n1,optimal,1,1,1,c\n',
  );
});

// Windows has no signal that a parent can send as Ctrl-C.
test.skipIf(process.platform === 'win32')(
  'Ctrl-C ends a sweep with what is done',
  async () => {
    const child = spawn(process.execPath, [
      CLI,
      'sweep',
      EXAMPLE_1,
      '--over',
      'a=-1:3:50000000',
      '--csv',
      '--threads',
      '2',
    ]);
    let [printed, told] = ['', ''];
    child.stderr.on('data', (text) => (told += text));
    child.stdout.on('data', (text) => {
      printed += text;
      if (printed.length > 1e6 && !child.killed) child.kill('SIGINT');
    });
    const [status] = await once(child, 'close');
    const values = printed
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => parseFloat(line));
    expect([status, told]).toEqual([1, `Cancelled. ${values.length} of 50000000 points were done.\n`]);
    expect(values.map((value) => Math.round(((value + 1) / 4) * 49_999_999))).toEqual([...values.keys()]);
  },
  120_000,
);

test('tables for people', () => {
  const path = scratch('plan.lp', PLAN);
  expect(saddle('solve', path, '--wrt', 'c.rhs').stdout).toMatch(/^x +3 +0 +7\.5 /m);
  expect(saddle('solve', path, '--set', 'c.rhs=17', '--digits', '20').stdout).toMatch(
    /^x +5\/3 +1\.6666666666666666667$/m,
  );
  expect(saddle('sweep', path, '--over', 'c.rhs=-1:30:2').stdout).toMatch(/^ +0 .* infeasible below 0$/m);
  expect(saddle('tune', 'examples/best-parameters.saddle').stdout).toMatch(/largest F found is 30,.*not proved/);
  expect(saddle('sweep', path, '--over', 'c.rhs=1:2')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('NAME=FROM:TO:COUNT'),
  });
}, 60_000);

test('a sweep gives the same on worker threads as on one, and as the command line', async () => {
  const model = await loadFiles(EXAMPLE_1);
  const over = { name: 'a', from: -1, to: 3, count: 300 };
  const printed = timeless(JSON.parse(saddle('sweep', EXAMPLE_1, '--over', 'a=-1:3:300', '--json').stdout));
  expect(timeless(await sweep(model, { over, threads: 1 }))).toEqual(printed);
  expect(timeless(await sweep(model, { over, threads: 3, signal: new AbortController().signal }))).toEqual(printed);
}, 60_000);

test('an aborted sweep keeps the points that it has given out', async () => {
  const controller = new AbortController();
  const streamed = [];
  const onPart = ({ points }) => streamed.push(...points) > 10 && controller.abort();
  const result = await sweep(await loadFiles(EXAMPLE_1), {
    over: { name: 'a', from: -1, to: 3, count: 1e7 },
    signal: controller.signal,
    onPart,
  });
  expect(result.status).toBe('limit');
  expect(result.points).toEqual(streamed);
  expect(streamed.length).toBeGreaterThan(10);
}, 60_000);

test('tune, sensitivities and digits in the library', async () => {
  const model = await load('param p default 3, >= 0, <= 4; var x >= 0; minimize f: (x - 1)^2 + p*x;');
  expect(await tune(model, { over: 'p', maximize: 'p*x' })).toMatchObject({ parameters: { p: 1 }, value: 0.5 });
  expect(await solve(model, { set: { p: 1 }, digits: 5, sensitivity: true })).toMatchObject({
    variables: { x: '0.50000' },
    sensitivities: { p: { objective: 0.5 } },
  });
});

test('a session keeps its values, prints at them, and survives a bad one', async () => {
  const moving = await session(
    await load('param p default 0, <= 9; var x >= p; var y = p*x; minimize f: x^2; solve; printf "%g", p + x;'),
  );
  expect(await moving.solve({ set: { p: 2 } })).toMatchObject({
    status: 'optimal',
    variables: { x: 2, y: 4 },
    output: '4',
  });
  await expect(moving.solve({ set: { p: 10 } })).rejects.toThrow(InputError);
  expect(await moving.solve({ set: { 'x.cost': -6 }, wrt: 'x.cost' })).toMatchObject({
    variables: { x: 3, y: 6 },
    sensitivities: { 'x.cost': { objective: 3 } },
  });
  expect((await moving.smooth({ tau: 1e-6 })).rows[0].variables.x).toBeCloseTo(3, 4);
});

test('a list whose commas mark thousands is refused, and a plain one is not', () => {
  const model = scratch('list.saddle', 'param a default 1; var x >= a; minimize f: x;');
  const run = (list) => saddle('sweep', model, '--over', `a=${list}`, '--json');
  for (const list of ['1,000,1,200', '1,500, 2,500', '1,500 2,500'])
    expect(run(list)).toMatchObject({ status: 2, stderr: expect.stringContaining('thousands') });
  for (const list of ['10,100,0.05', '10, 100, 0.05', '10 100 0.05'])
    expect(JSON.parse(run(list).stdout).points.map(({ objective }) => objective)).toEqual([10, 100, 0.05]);
});

test('a tornado does not call a value that was set the written one', () => {
  const model = scratch('tornado.saddle', 'param a default 1; var x >= a; minimize f: x;');
  expect(saddle('sweep', model, '--tornado', '--set', 'a=3', '--csv').stdout).toContain('as set,optimal,3');
});
