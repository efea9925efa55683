import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { PLAN, saddle, slowModel } from '../cli/saddle';
import { scratchFolder } from '../scratch';

const { InputError, exportModel, load, loadFiles, run, smooth, solve } = createRequire(import.meta.url)(
  '../../dist/index.js',
);
const scratch = scratchFolder();
const timeless = (result) => ({ ...result, seconds: undefined });
const neverAborted = new AbortController().signal;

test('a result is the object that --json prints, on either thread', async () => {
  const path = scratch('plan.lp', PLAN);
  const model = await loadFiles(pathToFileURL(path));
  for (const [call, options, args] of [
    [solve, { set: { 'x.cost': 9 } }, ['solve', '--set', 'x.cost=9']],
    [smooth, { tau: 0.01, extrapolate: true }, ['smooth', '--tau', '0.01', '--extrapolate']],
    [exportModel, { to: 'mps' }, ['export', '--to', 'mps']],
  ]) {
    const printed = timeless(JSON.parse(saddle(...args, path, '--json').stdout));
    expect(timeless(await call(model, options))).toEqual(printed);
    expect(timeless(await call(model, { ...options, signal: neverAborted }))).toEqual(printed);
  }
});

test('calls are independent', async () => {
  const model = await load(PLAN, { format: 'lp' });
  const first = timeless(await solve(model));
  const others = await Promise.all(
    [6, 8].map((side) => solve(model, { set: { 'b.rhs': side }, signal: neverAborted })),
  );
  expect(others.map(({ objective }) => Math.round(objective))).toEqual([27, 30]);
  expect(timeless(await solve(model))).toEqual(first);
});

test.each([undefined, neverAborted])('progress is reported (%#)', async (signal) => {
  const stages = new Set();
  await solve(await load(Buffer.from(PLAN, 'utf16le'), { format: 'lp' }), {
    signal,
    onProgress: ({ stage }) => stages.add(stage),
  });
  expect(stages).toContain('solving');
});

test('a signal ends a long call, and the next one works', async () => {
  const slow = await load(slowModel(), { format: 'lp' });
  await expect(solve(slow, { signal: AbortSignal.timeout(300) })).rejects.toMatchObject({ name: 'TimeoutError' });
  await expect(solve(slow, { signal: AbortSignal.abort() })).rejects.toMatchObject({ name: 'AbortError' });
  expect((await solve(await load(PLAN, { format: 'lp' }), { signal: neverAborted })).objective).toBe(36);
});

test.each([undefined, neverAborted])('a faulty model is listed by load, and rejects a call (%#)', async (signal) => {
  const model = await load('min\n x y\nend', { path: 'C:\\My Models\\bad.lp' });
  expect(model.diagnostics).toMatchObject([{ severity: 'error', file: 'C:\\My Models\\bad.lp', line: 2, column: 4 }]);
  const error = await solve(model, { signal }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.diagnostics).toEqual(model.diagnostics);
});

test('faulty arguments reject with their cause', async () => {
  await expect(load(PLAN, { format: 'xls' })).rejects.toThrow(/The format is one of/);
  await expect(load(7)).rejects.toThrow(/a string, or bytes/);
  await expect(solve(load(PLAN, { format: 'lp' }))).rejects.toThrow(/await load/);
  await expect(solve(await load(PLAN, { format: 'lp' }), { set: { 'x.ub': NaN } })).rejects.toThrow(InputError);
});

test('a model reads its tables only if it has a path', async () => {
  const text =
    'set S; param c{S}; table t IN "CSV" "data\\c.csv": S <- [name], c; var x{s in S} >= c[s]; minimize f: sum{s in S} x[s];';
  scratch('data/c.csv', 'name,c\na,2\nb,3\n');
  expect((await solve(await load(text, { path: scratch('m.saddle') }), { signal: neverAborted })).objective).toBe(5);
  await expect(solve(await load(text))).rejects.toThrow(/unless it is given a path/);
});

const EXAMPLES = [...fs.readFileSync('docs/library.md', 'utf8').matchAll(/```js\n(.*?)```/gs)].map(([, text]) => text);

test.each(EXAMPLES)("the manual's example %# prints what it says", (example) => {
  const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', example], {
    encoding: 'utf8',
    env: { ...process.env, FORCE_COLOR: '0' },
  });
  expect([stdout.trim(), stderr]).toEqual([/\/\/ (.*)\n$/.exec(example)[1], expect.not.stringContaining('Error')]);
});

test('a script that writes files loses none, on either thread', async () => {
  const old = scratch('run/out.txt', 'old');
  const ran = async (text, signal?) =>
    run(await loadFiles(scratch('run/a.run', `print 1 > out.txt; ${text}`)), { writesFiles: true, signal });
  for (const signal of [undefined, neverAborted]) {
    expect((await ran('print 2 > ("a" & ".run");', signal)).diagnostics[0].message).toMatch(/own inputs/);
    expect(fs.readFileSync(old, 'utf8')).toBe('old');
  }
  await ran('');
  expect(fs.readFileSync(old, 'utf8')).toBe('1\n');
});

test('loadFiles takes options last', async () => {
  const [model, data] = [scratch('mod.mod', 'param p; printf "%g", p mod 24;'), scratch('mod.dat', 'param p := -1;')];
  const printed = async (...options) => (await solve(await loadFiles(model, pathToFileURL(data), ...options))).output;
  expect([await printed(), await printed({ dialect: 'ampl' })]).toEqual(['23', '-1']);
  await expect(loadFiles(model, { dialect: 'gams' })).rejects.toThrow(/The dialect is/);
});
