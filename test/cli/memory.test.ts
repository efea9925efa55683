import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { jsonPieces } from '../../cli/json';
import { scratchFolder } from '../scratch';
import { CLI, PLAN, saddle } from './saddle';

const scratch = scratchFolder();
const heap = (megabytes) => `--max-old-space-size=${megabytes}`;
const within = (megabytes, ...args) =>
  spawnSync(process.execPath, [heap(megabytes), CLI, ...args], { encoding: 'utf8' });

test('a model that outgrows the heap gets one line that says how to allow more', () => {
  const path = scratch('large.mod', 'var x{1..3e6} >= 0; minimize f: sum{i in 1..3e6} (x[i] - i)^2;');
  expect(within(64, 'solve', path)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(
      /^.*large\.mod: the model needs more memory .* NODE_OPTIONS=--max-old-space-size=\d+\.\n$/,
    ),
  });
}, 60_000);

test.each([
  ['an answer', ['export', scratch('plan.lp', PLAN), '--to', 'mps']],
  ['no answer', ['sweep', scratch('plan.lp', PLAN), '--over', 'a.rhs=0:1:9', '--time-limit', '1e-9']],
  ['bad input', ['solve', scratch('bad.mod', 'var x; minimize f: y;')]],
])('a run in a worker gives the same output and exit status, with %s', (_, args) => {
  expect(within(256, ...args)).toMatchObject(saddle(...args));
});

test('a large file that the model names moves the run to a worker, and is read whole there', () => {
  scratch('long.dat', `${'# padding\n'.repeat(90_000)}param p := 7;`);
  const path = scratch('named.mod', 'param p; var x >= p; minimize f: x; data long.dat;');
  const { status, stdout, stderr } = within(1024, 'solve', path, '--json');
  expect([status, JSON.parse(stdout).objective, stderr]).toEqual([0, 7, '']);
});

test.each(['mps', 'lp', 'saddle'])(
  'an export to %s is longer than the heap that writes it',
  (format) => {
    const [x, c] = ['x', 'c'].map((letter) => letter.repeat(70));
    const path = scratch('wide.mod', `var ${x}{1..900} >= 0; s.t. ${c}{i in 1..900}: sum{j in 1..900} ${x}[j] >= i;`);
    const output = scratch(`wide.${format}`);
    expect(within(48, 'export', path, '--output', output)).toMatchObject({ status: 0, stderr: '' });
    expect(statSync(output).size).toBeGreaterThan(48 * 2 ** 20);
  },
  120_000,
);

test('an export of many chunks is the same text when printed, packed or in JSON', () => {
  const path = scratch('long.mod', 'var größe{i in 1..4000} >= i; minimize f: sum{i in 1..4000} größe[i];');
  const { stdout } = saddle('export', path, '--to', 'mps');
  expect(stdout).toMatch(/^NAME[^]{100000,}größe\[4000\] +4000\nENDATA\n$/);
  expect(JSON.parse(saddle('export', path, '--to', 'mps', '--json').stdout).text).toBe(stdout);
  saddle('export', path, '--output', scratch('long.mps.gz'));
  expect(String(gunzipSync(readFileSync(scratch('long.mps.gz'))))).toBe(stdout);
}, 60_000);

test.each(['mps', 'lp', 'nl'])(
  'an export to %s that its last row makes impossible writes nothing',
  (format) => {
    const path = scratch('late.mod', 'var x{1..9000}; s.t. a{i in 1..9000}: x[i] >= i; s.t. b: erf(x[1]) <= 0.5;');
    const refusal = { status: 2, stdout: '', stderr: expect.stringMatching(/^.*late\.mod:1:\d+: /) };
    expect(saddle('export', path, '--to', format)).toMatchObject(refusal);
    const old = scratch(`kept.${format}`, 'old');
    expect(saddle('export', path, '--output', old, '--force')).toMatchObject(refusal);
    expect(readFileSync(old, 'utf8')).toBe('old');
    expect(readdirSync(dirname(old)).filter((name) => name.endsWith('.tmp'))).toEqual([]);
  },
  60_000,
);

test('JSON in pieces is the JSON of the whole', () => {
  const result = { none: undefined, 'a"b': [1, undefined, NaN, { c: [] }], empty: [], d: { e: 'é\n' }, f: null };
  expect([...jsonPieces(result)].join('')).toBe(`${JSON.stringify(result)}\n`);
});

test('a model past the size that is solved is refused, with the way to another solver', () => {
  const path = scratch('vast.mod', 'var x{1..5e6} >= 0; minimize f: x[1]; s.t. c: x[2] >= 1;');
  expect(saddle('solve', path)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/5,000,001 variables and constraints.*up to 5,000,000.*docs\/solvers\.md/),
  });
}, 60_000);

// Windows has no signal that a parent can send as Ctrl-C.
test.skipIf(process.platform === 'win32')(
  'Ctrl-C reaches a sweep in a worker',
  async () => {
    const words = ['sweep', scratch('plan.lp', PLAN), '--over', 'a.rhs=0:9:50000000', '--csv', '--threads', '2'];
    const child = spawn(process.execPath, [heap(256), CLI, ...words]);
    const told = child.stderr.toArray();
    let printed = 0;
    child.stdout.on('data', ({ length }) => (printed += length) > 1e6 && !child.killed && child.kill('SIGINT'));
    const [status] = await once(child, 'close');
    expect([status, (await told).join('')]).toEqual([1, expect.stringMatching(/^Cancelled\. \d+ of 50000000 points/)]);
  },
  120_000,
);
