// Every study on every kind of model. Each must pass through the answer, in the panel's core and on the command line.
import { describe, expect, test } from 'vitest';
import { InputError } from '../../core/base/diagnostic';
import { UNWATCHED } from '../../core/base/watch';
import { loadModel } from '../../core/commands/load';
import { objectiveText } from '../../core/report/summary';
import { scenarioOf } from '../../core/workbench/answer';
import { Workbench } from '../../core/workbench/workbench';
import { loadEnginesFor } from '../../runtime/highs';
import { saddle } from '../cli/saddle';
import { scratchFolder } from '../scratch';

const at = scratchFolder();

const P = 'param p default 2, >= 0, <= 4;';
const PLANE = `${P} var x >= 0, <= 8; var y >= 0, <= 8; s.t. c: x + y <= 8 + p;`;
const TWO = `${PLANE} maximize profit: 3*x + y; maximize jobs: x + 2*p*y; maximize both: x + y;`;
/** It starts in the worse valley. At p = 2 the valleys lie where 4x³ − 4x + 0.3 = 0. */
const WELLS = `${P} var x >= -2, <= 2, := 1; var y; minimize f: (x^2 - 1)^2 + 0.3*(p - 1)*x + (y - 1)^2;`;
const DEEP = { name: 'f', objective: -0.305428483744, x: -1.0355787141, rate: 0.3 * -1.0355787141 };
const SHALLOW = { name: 'f', objective: 0.294146481028, x: 0.9601495555, rate: 0.3 * 0.9601495555 };

/** `rate` is the objective's derivative in p. `cannot` lists the studies that must say so. */
const KINDS = {
  linear: { text: `${PLANE} maximize f: 3*x + y;`, name: 'f', objective: 26, x: 8, rate: 1 },
  convex: {
    text: `${P} var x; var y; minimize f: (x - 3)^2 + (y - 3)^2; s.t. c: x + y <= p;`,
    ...{ name: 'f', objective: 8, x: 1, rate: -4 },
  },
  kinked: {
    text: `${P} var x; var y; minimize f: 3*abs(x - p) + x^2/2 + (y - 1)^2;`,
    ...{ name: 'f', objective: 2, x: 2, rate: 2, cannot: [] },
  },
  conic: {
    text: `${P} var x; var y; minimize f: 5*sqrt(x^2 + (y - 1)^2 + 16) - 3*x + (y - 1)^2 + p*(x - 3)^2 + p; s.t. c: x + y <= 8;`,
    ...{ name: 'f', objective: 18, x: 3, rate: 1, cannot: ['regions'] },
  },
  local: { text: WELLS, ...SHALLOW, cannot: ['regions'] },
  global: { text: WELLS, options: { global: true }, ...DEEP, cannot: ['regions'] },
  'several starts': { text: WELLS, options: { starts: 8 }, ...DEEP, cannot: ['regions'] },
  'the second optimum': {
    ...{ text: WELLS.replace(':= 1', ':= -1'), options: { starts: 8, optimum: 2 } },
    ...{ ...SHALLOW, cannot: ['regions'] },
  },
  integer: {
    text: `${P} var x integer >= 0; var y >= 0; maximize f: 4*x + y; s.t. c: 3*x + y <= 8 + p;`,
    ...{ name: 'f', objective: 13, x: 3, rate: 1, cannot: ['regions'] },
  },
  'the second objective': { text: TWO, options: { objective: 'jobs' }, name: 'jobs', objective: 34, x: 2, rate: 17 },
  'two objectives': {
    ...{ text: TWO, options: { objective: ['both', 'jobs'] } },
    ...{ name: 'both', objective: 10, x: 2, rate: 1, cannot: ['regions'] },
  },
  script: {
    text: `${P} param top default 9; var x >= 0; var y >= 0, <= 1; maximize f: x + y; s.t. c: x <= top + p;
      repeat { solve; let top := top - 2; } until top < 5;`,
    ...{ path: 'm.run', name: 'f', objective: 8, x: 7, cannot: ['regions', 'tune'] },
  },
  infeasible: { text: `${PLANE} s.t. d: x + y >= 15; maximize f: x;`, cannot: ['digits'] },
};

const STUDIES = {
  digits: { command: 'solve', options: { digits: 20 }, words: '--digits 20' },
  sensitivity: { command: 'solve', options: { sensitivity: true, ranges: true }, words: '--sensitivity --ranges' },
  sweep: {
    command: 'sweep',
    options: { over: { name: 'p', from: 1.5, to: 2.5, count: 3 } },
    words: '--over p=1.5:2.5:3',
  },
  list: { command: 'sweep', options: { over: { name: 'p', values: [3, 2] } }, words: '--over p=3,2' },
  cases: { command: 'sweep', options: { cases: [{ name: 'same', set: { p: 2 } }] } },
  draws: {
    command: 'sweep',
    options: { sample: { p: 'Uniform(1.9,2.1)' }, draws: 4 },
    words: '--sample p=Uniform(1.9,2.1) --draws 4',
  },
  tornado: { command: 'sweep', options: { tornado: 10 }, words: '--tornado 10' },
  tune: {
    command: 'tune',
    options: { over: 'p', bounds: { p: [2, 2.5] }, starts: 1 },
    words: '--over p=2:2.5 --starts 1',
  },
  regions: { command: 'regions', options: { over: { name: 'p', from: 1.5, to: 2.5 } }, words: '--over p=1.5:2.5' },
  smooth: { command: 'smooth', options: {}, words: '--tau 1e-7' },
  alternatives: { command: 'solve', options: { alternatives: 2 }, words: '--alternatives 2' },
  spread: { command: 'solve', options: { spread: 'x', within: 1 }, words: '--spread x --within 1' },
  first: {
    command: 'solve',
    options: { decideFirst: 'x', sample: { p: 'Uniform(1.99999,2.00001)' }, draws: 2 },
    words: '--decide-first x --sample p=Uniform(1.99999,2.00001) --draws 2',
  },
};

describe.each(Object.entries(KINDS))('%s', (kind, { text, path = 'm.mod', options = {}, cannot = [], ...known }) => {
  const model = loadModel({ path: at(`${kind}/${path}`, text), text });
  const file = at(`${kind}/m.study.json`, JSON.stringify({ version: 1, model: path, options }));
  const scenario = scenarioOf(options);
  const workbench = new Workbench(model, {});
  const result = () => workbench.answer(scenario, UNWATCHED);
  const inPanel = (name) => workbench.study(scenario, STUDIES[name], UNWATCHED);
  const run = (name) => saddle(STUDIES[name].command, file, ...STUDIES[name].words.split(' '), '--json');
  const both = (name) => [inPanel(name), JSON.parse(run(name).stdout)];
  const expectAll = (values, wanted, digits = 6) => {
    for (const value of values)
      if (wanted === undefined) expect(Number(value ?? NaN)).toBeNaN();
      else expect(Number(value)).toBeCloseTo(wanted, digits);
  };
  const hasOptimum = known.objective !== undefined;
  const refused = [
    ...cannot,
    ...(kind === 'script' ? ['tornado'] : []),
    ...(hasOptimum ? [] : ['sensitivity', 'spread']),
    ...(kind === 'integer' ? [] : ['alternatives']),
  ];
  const study = (name, check) =>
    test(name, () => {
      if (!refused.includes(name)) return check();
      expect(() => inPanel(name)).toThrow(InputError);
      expect(run(name).status).toBe(hasOptimum || name === 'alternatives' ? 2 : 1);
    });

  test('answer', async () => {
    await loadEnginesFor(model);
    const { answer } = result();
    const printed = JSON.parse(saddle('solve', file, '--json').stdout);
    expect(answer.status).toBe(printed.status);
    if (!hasOptimum) return expect([...answer.conflict]).toEqual(printed.conflict);
    expectAll([answer.point.objective, printed.objective], known.objective);
    expectAll([answer.point.x[0], printed.variables.x], known.x);
    expect(objectiveText(result())).toMatch(`${known.name} = `);
  });

  test('pictures and grids', async () => {
    await loadEnginesFor(model);
    const { charts, faults } = workbench.answer({ ...scenario, plot: 'bars x, 2*x' }, UNWATCHED).answer;
    expect([faults, charts[0].picture]).toEqual([[], 'bars']);
    const { tables } = JSON.parse(
      saddle('solve', file, '--show', '{i in 1..2, j in 1..3} i*j*x', '--grid', '--json').stdout,
    );
    if (!hasOptimum) return expect(tables).toBeUndefined();
    expectAll([charts[0].items[1].values[0] / 2, tables[0].rows[1][3] / 6], known.x);
  });

  study('digits', () => {
    const [{ names, decimals }, printed] = both('digits');
    expect(names[0]).toBe(known.name);
    expect(decimals.slice(0, 2)).toEqual([printed.objective, printed.variables.x]);
    expectAll([decimals[0]], known.objective, 10);
    expectAll([decimals[1]], known.x, 9);
  });

  study('sensitivity', () => {
    const [{ objective, parameters, rightSides, notes }, { sensitivities, ranges }] = both('sensitivity');
    expect(objective).toBe(known.name);
    expectAll([parameters[0]?.rate, sensitivities.p?.objective], known.rate);
    for (const end of ['from', 'to']) {
      expectAll([parameters[0]?.[end]], ranges.parameters.p?.[end] ?? undefined, 4);
      expectAll([rightSides[0]?.[end]], ranges.rightSides.c?.[end] ?? undefined, 4);
    }
    expect(/are held/.test(notes.join())).toBe(kind === 'integer');
    // At p = 1 the two valleys are equally deep.
    if (known.x === DEEP.x) expectAll([parameters[0].from], 1, 3);
    if (known.x === SHALLOW.x) expect(parameters[0].from).toBe(0);
  });

  study('sweep', () => {
    const [{ exact, names }, { points }] = both('sweep');
    expectAll([exact.values[exact.at.indexOf(2)], points[1].objective], known.objective);
    expectAll(
      [exact.values[names.indexOf('x') * exact.at.length + exact.at.indexOf(2)], points[1].variables?.x],
      known.x,
    );
    for (const point of points) expectAll([exact.values[exact.at.indexOf(point.parameters.p)]], point.objective);
  });

  study('list', () => {
    const [own, printed] = both('list');
    expectAll([own.points[1].objective, printed.points[1].objective], known.objective);
    expectAll([own.points[0].objective], printed.points[0].objective);
    expect(own.objective).toBe(known.name ?? 'f');
  });

  study('cases', () => {
    const printed = JSON.parse(saddle('sweep', file, '--cases', at('cases.csv', 'case,p\nsame,2\n'), '--json').stdout);
    expectAll([inPanel('cases').points[0].objective, printed.points[0].objective], known.objective);
  });

  study('draws', () => {
    const [own, printed] = both('draws');
    expect(new Set(own.points.map(({ parameters }) => parameters.p)).size).toBe(4);
    expectAll([own.summary.objective?.mean], printed.summary.objective?.mean);
    for (const { parameters, objective } of own.points)
      expectAll([objective], known.objective && known.objective + (known.rate ?? 1) * (parameters.p - 2), 1);
  });

  study('tornado', () => {
    const [own, printed] = both('tornado');
    expectAll([own.points[0].objective, printed.points[0].objective], known.objective);
    expectAll([own.tornado[0].high.objective], printed.tornado[0].high.objective ?? undefined);
  });

  study('tune', () => {
    const [own, printed] = both('tune');
    expectAll([own.value], printed.value);
    if (!hasOptimum) return expect([own.status, printed.status]).toEqual(['infeasible', 'infeasible']);
    expect([own.goal.expression, printed.goal.expression]).toEqual([known.name, known.name]);
    expectAll([own.landscape.values[0]], known.objective);
    expect((own.goal.sense === 'maximize' ? 1 : -1) * (own.value - known.objective)).toBeGreaterThan(-1e-7);
  });

  study('regions', () => {
    const [own, printed] = both('regions');
    expect(JSON.parse(JSON.stringify(own.regions))).toEqual(printed.regions);
    const valueAt = ([constant, slope]) => constant + 2 * slope;
    const here = own.regions.find(({ inequalities }) => inequalities.every((side) => valueAt(side) >= 0));
    expectAll([here && valueAt(here.variables.x)], known.x);
  });

  study('smooth', () => {
    const { answer } = workbench.answer({ ...scenario, tau: 1e-7 }, UNWATCHED);
    const [convergence, { rows }] = both('smooth');
    expect(answer.tau).toBe(1e-7);
    if (!hasOptimum) return expectAll([answer.point.x[0]], rows[0].variables.x, 3);
    expect(convergence.objective).toBe(known.name);
    expectAll([answer.point.objective, rows[0].objective, convergence.limit[0]], known.objective, 3);
  });

  study('alternatives', () => {
    for (const { alternatives } of both('alternatives'))
      expect(alternatives.map(({ objective, variables }) => [objective, variables.x])).toEqual([
        [13, 3],
        [12, 2],
      ]);
  });

  study('spread', () => {
    const [own, printed] = both('spread').map(({ spread }) => spread.x);
    for (const end of ['low', 'high']) expectAll([own[end]], printed[end], 5);
    expect([own.low < known.x + 1e-9, own.high > known.x - 1e-9]).toEqual([true, true]);
    expect([own.status, printed.status]).toEqual(
      Array(2).fill(result().answer.status === 'local' ? 'local' : undefined),
    );
  });

  study('first', () => {
    for (const { status, objective, variables, points, worth } of both('first')) {
      expect([status, points.length]).toEqual([result().answer.status, 2]);
      if (!hasOptimum) continue;
      expectAll([objective, points[0].objective], known.objective, 3);
      expectAll([variables.x], known.x, 3);
      expectAll([worth.perfectInformation], 0, 3);
    }
  });

  test('a held value', () => {
    const { status, point, decided } = workbench.answer({ ...scenario, fix: { x: 0 } }, UNWATCHED).answer;
    const printed = JSON.parse(saddle('solve', file, '--fix', 'x=0', '--json').stdout);
    expect([printed.status, printed.nearest]).toEqual([status, undefined]);
    if (!hasOptimum) return expect(printed.message).toMatch(/infeasible without the plan too/);
    expectAll([point.x[0], printed.variables.x], 0);
    expectAll([decided.free.objective, printed.free.objective], known.objective);
    expectAll([decided.regret, printed.regret], Math.abs(point.objective - known.objective));
  });

  test('a softened constraint', () => {
    const asked = { fix: { y: -1, x: 50 }, soften: hasOptimum ? 'x.fixed, y.fixed' : ['x.fixed, y.fixed', 'd'] };
    const { status, decided } = workbench.answer({ ...scenario, ...asked }, UNWATCHED).answer;
    const words = [asked.soften].flat().flatMap((level) => ['--soften', level]);
    const { status: exit, stdout } = saddle('solve', file, '--fix', 'y=-1,x=50', ...words, '--json');
    const printed = JSON.parse(stdout);
    // The kinked model has no constraint at all.
    expect([status, printed.status, exit]).toEqual([...Array(2).fill(kind === 'kinked' ? 'optimal' : 'softened'), 0]);
    const total = ({ violations = {} }) => Object.values(violations).reduce((sum, amount) => sum + amount, 0);
    expectAll([total(decided)], total(printed));
    expect(total(printed) > 40).toBe(kind !== 'kinked');
  });

  test('geometry', () => {
    const { point, pointKind } = workbench.study(
      scenario,
      { command: 'geometry', options: { axes: ['x', 'y'] } },
      UNWATCHED,
    );
    expect(pointKind).toBe(hasOptimum ? 'optimum' : 'smoothed');
    if (hasOptimum) expectAll([point[0]], known.x);
  });

  test('report', () => {
    const studies = Object.entries(STUDIES).map(([name, { command, options: own }]) => ({
      title: `Study of ${name}`,
      command,
      options: own,
    }));
    const all = at(`${kind}/all.study.json`, JSON.stringify({ version: 1, model: path, options, studies }));
    const { stdout, stderr } = saddle('report', all);
    expect(stdout.match(/(?<=<h2>)Study of \w+/g)).toEqual(studies.map(({ title }) => title));
    expect(stdout).toContain(objectiveText(result()));
    expect(stderr.match(/all\.study\.json:1:\d+: /g) ?? []).toHaveLength(hasOptimum ? refused.length : 0);
  });
});
