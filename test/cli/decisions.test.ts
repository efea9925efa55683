// Plans and cases as people save them, bad input, limits, and the other formats.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Stopped } from '../../core/base/watch';
import { solveWith } from '../../core/commands/solve-with';
import { scratchFolder } from '../scratch';
import { modelOf, WORKSHOP } from '../studies/models';
import { PLAN, saddle } from './saddle';

const at = scratchFolder();
const json = (...words) => JSON.parse(saddle(...words, '--json').stdout);

const NEWS = `param demand default 1; param price default 5; var order >= 0; var sell >= 0, <= demand;
  maximize gain: price*sell - 2*order; s.t. stock: sell <= order;`;
const news = at('news.mod', NEWS);
const workshop = at('workshop.mod', `${WORKSHOP} var total = sum{p in P} make[p];`);

describe('a plan', () => {
  test.each([
    'name,value\nmake[bench],2\n',
    'Last year\n\nNAME;Value;Who\n"make[\'Bench\']";2,0;Ann\nmake[stool];;\n',
    'variable,value,reduced cost\nmake[bench],2,0\n\nconstraint,slack,dual\nlabour,0,1\n',
    'P,make\nstool,\n\nbench,2\n\nlabour.dual\n4\n',
    'name,value\nmake[bench],2\nmake[stool],10\ntotal,99\n',
  ])('%j holds two benches', (text) => {
    expect(json('solve', workshop, '--plan', at('plan.csv', text))).toMatchObject({ objective: 160, regret: 40 });
  });

  test.each([
    ['csv', []],
    ['xlsx', []],
    ['csv', ['--show', 'make,labour.dual', '--spread', 'make']],
    ['xlsx', ['--show', 'make']],
  ])('is read back from %s, written with %j', (kind, words) => {
    const path = at(`written.${kind}`, '');
    saddle('solve', workshop, '--set', 'avail=30', ...words, '--output', path, '--force');
    expect(json('solve', workshop, '--plan', path)).toMatchObject({ objective: 160, regret: 40 });
  });

  test('may have commas in its subscripts, with no quotation marks', () => {
    const model = at('grid.mod', 'var x{1..2, 1..2} <= 5; maximize f: sum{i in 1..2, j in 1..2} x[i,j];');
    expect(json('solve', model, '--plan', at('grid.csv', 'name,value\nx[1,2],4\n"x[2,*]",3\n')).regret).toBe(5);
  });

  test('holds a defined variable, and says what forces the change', () => {
    expect(json('solve', workshop, '--fix', 'total=11')).toMatchObject({ objective: 180, regret: 20 });
    expect(json('solve', workshop, '--fix', 'make[bench]=6')).toMatchObject({
      changes: { 'make[stool]': { from: 10, to: 5 } },
      forcedBy: ['labour'],
    });
  });

  test('holds in each solve of a script that has the variable', () => {
    const script = at(
      'two.run',
      'var x <= 4; maximize f: x; solve; var y <= 1; maximize g: x + y; objective g; solve;',
    );
    expect(json('run', script, '--fix', 'y=0').solves.map(({ objective }) => objective)).toEqual([4, 4]);
    expect(saddle('run', script, '--fix', 'z=0').status).toBe(2);
  });
});

describe('cases', () => {
  test.each([
    'case,probability,demand\nlow,0.5,10\nmid,0.3,20\nhigh,0.2,40\n',
    'Case;PROBABILITY;DEMAND;Why\nlow;50%;10;a wet year\nmid;30%;20;\nhigh;20%;40;see 2019\nTotal;100%;70;\n',
  ])('%j are read', (text) => {
    const path = at('cases.csv', text);
    const { objective, worth, points } = json('solve', news, '--cases', path, '--decide-first', 'order');
    expect([objective, worth.perfectInformation, worth.stochasticSolution, points.length]).toEqual([35, 22, 0.5, 3]);
    expect(json('sweep', news, '--cases', path).points.map((point) => point.objective)).toEqual([30, 60, 120]);
  });

  test('data files are cases, and have an average', () => {
    const files = [10, 30].map((demand) => at(`d${demand}.dat`, `param demand := ${demand};`));
    expect(json('solve', news, '--cases', files.join(), '--decide-first', 'order')).toMatchObject({
      objective: 40,
      worth: { perfectInformation: 20, stochasticSolution: 5, averageDecision: { order: 20 } },
    });
  });

  test('those that differ in a text have no average', () => {
    const model = at(
      'kind.mod',
      `param kind symbolic default 'a'; ${NEWS} s.t. most: sell <= if kind = 'a' then 1 else 0;`,
    );
    const { worth, message } = json(
      'solve',
      model,
      '--cases',
      at('kinds.csv', 'case,kind\nx,a\ny,b\n'),
      '--decide-first',
      'order',
    );
    expect([worth, message]).toEqual([{ perfectInformation: 1 }, expect.stringMatching(/have no mean/)]);
  });

  test('one that has no solution under a decision is named', () => {
    const model = at('must.mod', `${NEWS} s.t. all: sell >= demand;`);
    const words = [
      'solve',
      model,
      '--cases',
      at('two.csv', 'case,demand\nlow,10\nhigh,40\n'),
      '--decide-first',
      'order',
    ];
    expect(json(...words).worth).toMatchObject({ stochasticSolution: null, failsIn: ['high'] });
    const { status, message, conflict, nearest } = json(...words, '--fix', 'order=20');
    expect([status, nearest.variables]).toEqual(['infeasible', { order: 40 }]);
    expect(conflict).toContain('all@high');
    expect(message).toMatch(/no solution in the case 'high'/);
    expect(json(...words, '--fix', 'order=20', '--soften', 'all')).toMatchObject({
      status: 'softened',
      violations: { 'all@high': 20 },
      points: [{ status: 'optimal' }, { status: 'softened', violations: { all: 20 } }],
    });
  });
});

test.each([
  [['--soften', 'stok'], /--soften: 'stok' is no constraint.*'stock'/],
  [['--soften', 'stock=-1'], /weight of stock must be a number above 0/],
  [['--fix', 'order=many'], /--fix: order can be held only at a number/],
  [['--plan', 'name,value\norder,1\nsel,2\n'], /bad\.csv:3:1: 'sel' is no variable.*'sell'/],
  [['--plan', 'name,value\norder,1\norder,2\n'], /bad\.csv:3:1: The plan has both 1 and 2/],
  [['--cases', 'case,probability\na,0.5\nb,0.4\n', '--decide-first', 'order'], /bad\.csv:3:3: .*add up to 0\.9/],
  [['--cases', 'case,probability\na,1.5\nb,-0.5\n', '--decide-first', 'order'], /bad\.csv:3:3: The case 'b'/],
  [['--cases', 'case,prise\na,1\n', '--decide-first', 'order'], /bad\.csv:2:3: .*'prise'.*'price'/],
  [['--cases', 'case,price\na,1\n', '--decide-first', 'odrer'], /--decide-first: 'odrer' is no variable/],
  [['--decide-first', 'order'], /Add --cases or --sample/],
  [['--alternatives', '2'], /has none/],
  [['--spread', 'stock.dual'], /has no spread/],
  [['--spread', 'order', '--within', '-1'], /0 or more/],
])('%j is refused', (words, message) => {
  const { status, stderr } = saddle(
    'solve',
    news,
    ...words.map((word) => (word.includes('\n') ? at('bad.csv', word) : word)),
  );
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test.each(['lp', 'mps', 'nl'])('they work on %s', (format) => {
  const path = at(`plan.${format}`, '');
  saddle('export', at('source.lp', PLAN), '--output', path, '--force');
  const { variables, duals } = json('solve', path);
  const [[x], [a]] = [variables, duals].map((values) => Object.keys(values));
  const { status, objective, violations, spread } = json(
    'solve',
    path,
    '--fix',
    `${x}=5`,
    '--soften',
    a,
    '--spread',
    x,
  );
  expect([status, Math.abs(objective), violations, spread]).toEqual([
    'softened',
    22.5,
    { [a]: 1 },
    { [x]: { low: 5, high: 5 } },
  ]);
});

test('a curved model is softened to full accuracy', () => {
  const disc = at(
    'disc.mod',
    'var x; var y; var z <= 4; maximize f: x + 2*y + z; s.t. c: x^2 + y^2 <= 1; s.t. d: x + y >= 3;',
  );
  expect(json('solve', disc, '--soften', 'd').objective).toBeCloseTo(4 + 3 * Math.SQRT1_2, 7);
  expect(json('solve', disc, '--soften', 'c,d=3').objective).toBeCloseTo(8.5, 7);
});

test('a softened answer says so in every output', () => {
  const words = [workshop, '--fix', 'make[bench]=8', '--fix', 'make[stool]=1', '--soften', 'labour'];
  expect(saddle('solve', ...words).stdout).toMatch(/^Status +softened \(not feasible\)/);
  expect(saddle('solve', ...words, '--csv').stdout).toMatch(/# Finding: Violations\r?\n.*\r?\nlabour,2/);
  expect(saddle('sweep', ...words, '--over', 'avail=40,42', '--csv').stdout).toMatch(
    /40,softened,.*labour=2[^]*42,optimal/,
  );
  expect(saddle('report', ...words).stdout).toMatch(/Softened, not feasible[^]*Violations/);
});

describe('a cancel keeps what is done', () => {
  const BITS =
    'var x{1..40} binary; maximize f: sum{j in 1..40} (1 + j/50) * x[j]; s.t. c: sum{j in 1..40} j * x[j] <= 300;';
  const stoppedAt = (stage) => {
    let isStopped = false;
    return {
      report: (progress) => (isStopped ||= progress.stage === stage && progress.done === 2),
      check() {
        if (isStopped) throw new Stopped('cancel');
      },
    };
  };

  test('of alternatives', async () => {
    const result = await solveWith(
      modelOf(BITS.replaceAll('40', '6').replace('300', '9')),
      { alternatives: 9 },
      stoppedAt('finding alternatives'),
    );
    expect(result).toMatchObject({
      status: 'limit',
      reason: 'cancel',
      alternatives: [{ status: 'optimal' }, { status: 'optimal' }],
    });
  });

  test('of a spread', async () => {
    const text = 'var x{1..4}; minimize f: 1 + sum{j in 1..4} x[j]^2;';
    const { status, spread } = await solveWith(
      modelOf(text),
      { spread: 'x', within: 1 },
      stoppedAt('finding the spread'),
    );
    expect([status, ...Object.values(spread).map((each) => each.status)]).toEqual([
      'limit',
      undefined,
      undefined,
      'limit',
      'limit',
    ]);
  });

  test('of cases', async () => {
    const options = { sample: { demand: 'Uniform(5,9)' }, draws: 5, decideFirst: 'order' };
    const { status, points, worth } = await solveWith(
      modelOf(NEWS),
      options,
      stoppedAt('trying the plan for the average'),
    );
    expect([status, points.length, Object.keys(worth)]).toEqual(['limit', 5, ['perfectInformation']]);
  });

  test.runIf(process.platform === 'linux' && fs.existsSync('/usr/bin/script'))('at Ctrl-C', async () => {
    const env = {
      ...process.env,
      TERM: 'xterm',
      SHELL: '/bin/sh',
      NODE: process.execPath,
      MODEL: at('bits.mod', BITS),
    };
    const terminal = spawn(
      'script',
      ['-qec', 'exec "$NODE" dist/cli.js solve "$MODEL" --alternatives 100000', '/dev/null'],
      { env },
    );
    let screen = '';
    terminal.stdout.on('data', (chunk) => {
      const isWaiting = !screen.includes('finding alternatives');
      screen += chunk;
      if (isWaiting && screen.includes('finding alternatives')) terminal.stdin.write('\x03');
    });
    const [status] = await once(terminal, 'close');
    expect([status, screen]).toEqual([1, expect.stringMatching(/Cancelled[^]*Alternatives\./)]);
  });
});
