import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { program } from '../../cli/program';
import { scratchFolder } from '../scratch';
import { CLI, PLAN, saddle, slowModel } from './saddle';

const scratch = scratchFolder();
const plan = scratch('my plan.lp', PLAN);
const json = (...args) => JSON.parse(saddle(...args, '--json').stdout);

describe('solve', () => {
  test('prints aligned tables', () => {
    const { status, stdout, stderr } = saddle('solve', plan);
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(/^Status {6}optimal\nEvidence {4}checked to a tolerance\nObjective {3}36\n/);
    expect(stdout).toContain(
      'Constraint  Slack  Dual\na               2   0\nb               0   1.5\nc               0   1\n',
    );
  });

  test('takes other values, and a gzipped file', () => {
    const result = json('solve', scratch('PLAN.LP.GZ', gzipSync(PLAN)), '--set', 'b.rhs=6', '--set', 'x.ub = 1');
    expect(result).toMatchObject({
      status: 'optimal',
      objective: 18,
      variables: { x: 1, y: 3 },
      duals: { b: 2.5 },
      reducedCosts: { x: 3 },
    });
  });

  test('reads data files, lists defined variables, and passes on what the model prints', () => {
    const model = scratch(
      'm.mod',
      'set S; param c{S}; var x{s in S} >= c[s]; var y = sum{s in S} x[s]; minimize f: y; solve; printf "y is %g\\n", y;',
    );
    const args = ['solve', model, scratch('m.dat', 'param : S : c := a 1 "b=c" 2;'), '--set', "c['b=c']=5"];
    expect(json(...args)).toMatchObject({ variables: { 'x[a]': 1, y: 6 }, output: 'y is 6\n' });
    expect(saddle(...args).stdout).toMatch(/^y is 6\n\nStatus/);
  });

  test('knows a format by its first line', () => {
    expect(json('solve', scratch('plan.txt', PLAN)).objective).toBe(36);
  });

  test('keeps a name that JavaScript objects also use', () => {
    expect(Object.entries(json('solve', scratch('odd.lp', PLAN.replaceAll(' x', ' __proto__'))).variables)).toEqual([
      ['__proto__', 2],
      ['y', 6],
    ]);
  });

  test('lets no name steer the terminal', () => {
    const { stdout } = saddle('solve', scratch('odd.mps', 'ROWS\n N c\nCOLUMNS\n x\x9B2J c 1\nENDATA'));
    expect(stdout).toContain('x\uFFFD2J');
  });

  test.each([
    [['--set', 'x.lb=5'], 'infeasible'],
    [['--set', 'x.lb=-inf', '--set', 'x.cost=-1'], 'unbounded'],
    [['--time-limit', '0'], 'limit'],
  ])('with %j has no optimum', (flags, status) => {
    const run = saddle('solve', plan, ...flags);
    expect([run.status, run.stdout.split('\n')[0]]).toEqual([1, `Status      ${status}`]);
    expect(run.stdout).not.toMatch(/^Objective/m);
  });
});

test('smooth prints a row for each τ, and the steps to the solution', () => {
  const { status, stdout } = saddle('smooth', plan, '--tau', '0.01,0.001', '--extrapolate');
  expect(status).toBe(0);
  expect(stdout).toMatch(/^τ +Objective +x +y +a\.dual.*\n1e-2 .*\n1e-3 /m);
  expect(stdout).toContain('Extrapolation to τ = 0: converged');
  expect(json('smooth', plan, '--extrapolate').extrapolation.at(-1).objective).toBeCloseTo(36, 10);
});

describe('export', () => {
  test('overwrites a file only with --force', () => {
    const output = scratch('out.mps', 'precious');
    expect(saddle('export', plan, '--output', output)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--force'),
    });
    expect(fs.readFileSync(output, 'utf8')).toBe('precious');
    expect(saddle('export', plan, '--output', output, '--force')).toEqual({
      status: 0,
      stdout: '',
      stderr: expect.stringContaining('GLPK does not read'),
    });
    expect(json('solve', output).objective).toBe(36);
  });

  test('leaves the file as it was after an error', () => {
    const output = scratch('kept.lp', 'precious');
    expect(saddle('export', plan, '--output', output, '--force', '--set', 'z.ub=1').status).toBe(2);
    expect(fs.readFileSync(output, 'utf8')).toBe('precious');
  });
});

test.each([
  [[], /Usage: saddle/],
  [['slove', plan], /Did you mean solve/],
  [['solve'], /missing required argument/],
  [['solve', plan, '--tolerence', '1'], /Did you mean --tolerance/],
  [['solve', plan, '--tolerance', 'tight'], /'tight' is not a number/],
  [['solve', plan, '--tolerance', '0'], /between 0 and 1/],
  [['solve', plan, '--time-limit', '-1'], /0 or more/],
  [['solve', plan, '--set', 'a'], /NAME=VALUE/],
  [['solve', plan, '--set', 'a=1'], /no parameter 'a'/],
  [['solve', plan, plan], /takes no data files/],
  [['solve', 'plan.dat'], /Name the model first/],
  [['solve', 'C:\\My Models\\absent.lp'], /^C:\\My Models\\absent\.lp: cannot be read: there is no such file/],
  [['solve', scratch('bad.lp', 'min\n x y\nend')], /bad\.lp:2:4: Expected/],
  [['smooth', plan, '--tau', '0.1,0'], /above 0/],
  [['export', plan], /Say which format/],
])('bad usage %#', (args, message) => {
  const { status, stdout, stderr } = saddle(...args);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test.each(program().commands.map((command) => command.name()))('%s has --help, with an example', (name) => {
  expect(saddle(name, '--help')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(new RegExp(`Examples?:\n  saddle ${name}`)),
  });
});

describe('a long run', () => {
  const slow = scratch('slow.lp', slowModel());
  const hasTerminal = process.platform === 'linux' && spawnSync('script', ['--version']).status === 0;

  test('shows no progress in a pipe', () => {
    const { status, stderr } = saddle('solve', slow, '--time-limit', '1');
    expect([status, stderr.includes('\r')]).toEqual([1, false]);
  });

  test.runIf(hasTerminal)('shows progress on a terminal, and Ctrl-C ends it', async () => {
    const env = { ...process.env, TERM: 'xterm', SHELL: '/bin/sh', NODE: process.execPath, CLI, MODEL: slow };
    const terminal = spawn('script', ['-qec', 'exec "$NODE" "$CLI" solve "$MODEL"', '/dev/null'], { env });
    let screen = '';
    terminal.stdout.on('data', (chunk) => {
      const isWaiting = !/\d s {2}\w+/.test(screen);
      screen += chunk;
      if (isWaiting && /\d s {2}\w+/.test(screen)) terminal.stdin.write('\x03');
    });
    const [status] = await once(terminal, 'close');
    expect([status, screen.includes('Status')]).toEqual([130, false]);
  });

  test('ends quietly when its reader has seen enough', async () => {
    const child = spawn(process.execPath, [
      CLI,
      'export',
      scratch('long.lp', slowModel().replace(/ \+ \d y\d+/g, '')),
      '--to',
      'mps',
    ]);
    const errors = child.stderr.toArray();
    child.stdout.once('data', () => child.stdout.destroy());
    expect([(await once(child, 'close'))[0], await errors]).toEqual([0, []]);
  });
});

test.runIf(process.platform === 'linux')('solves within 8 GB of addresses, as a cluster may allow', () => {
  const { status, stdout } = spawnSync('sh', [
    '-c',
    'ulimit -v 8000000 && exec "$@"',
    'sh',
    process.execPath,
    CLI,
    'solve',
    plan,
    '--json',
  ]);
  expect([status, JSON.parse(stdout).objective]).toEqual([0, 36]);
});
