import { renderToString } from 'preact-render-to-string';
import { describe, expect, test } from 'vitest';
import { UNWATCHED } from '../../core/base/watch';
import { PRINT_PALETTE } from '../../core/report/figure';
import { offersFor, PICTURES } from '../../core/report/pictures/list';
import { StillFigure } from '../../core/report/still-figure';
import { findingsView, picturesView } from '../../core/report/views/solution';
import { sweepView } from '../../core/report/views/sweep';
import { AS_WRITTEN } from '../../core/workbench/answer';
import { Workbench } from '../../core/workbench/workbench';
import { modelOf, rowsOf } from './models';

/** Bounds hold every variable at a known value. */
const HELD = `
  set PLANT := {"coal", "<b>gas"}; set HOUR := 1..20; set TOWN := {"Bodø", "Molde", "Oslo"};
  set JOB := {"axle", "gear"}; set MACHINE := {"saw", "mill"}; set ROAD within TOWN cross TOWN := {("Bodø", "Molde"), ("Molde", "Oslo"), ("Bodø", "Oslo")};
  param size {p in PLANT} := 1; var built {PLANT} >= 1;
  param limit := 30; param demand {t in HOUR} := 3*t; param kind {p in PLANT} symbolic := p & "!";
  param span {j in JOB, m in MACHINE} := if j = "axle" then 2 else 3;
  param east {t in TOWN} := length(t); param north {t in TOWN} := if t = "Bodø" then 9 else 0;
  param g {p in PLANT, t in HOUR} := if p = "coal" then t else 2*t;
  param s {j in JOB, m in MACHINE} := (if j = "axle" then 0 else 2) + (if m = "saw" then 0 else 3);
  param f {(a, b) in ROAD} := if b = "Molde" then 8 else if a = "Molde" then -2 else 0;
  var gen {p in PLANT, t in HOUR} >= g[p,t]; var start {j in JOB, m in MACHINE} >= s[j,m]; var flow {(a, b) in ROAD} >= f[a,b];
  var open {TOWN} binary; var build binary; var on {PLANT, HOUR} binary;
  minimize all: sum {p in PLANT, t in HOUR} (gen[p,t] + (if 5 <= t <= 8 then -1 else 1) * on[p,t]) + sum {j in JOB, m in MACHINE} start[j,m]
    + sum {(a, b) in ROAD} flow[a,b] + sum {t in TOWN} (if t = "Oslo" then 1 else -1) * open[t] - build;`;

const held = new Workbench(modelOf(HELD), {});
const benchOf = (text) => new Workbench(modelOf(text), {});
const resultOf = (workbench, options = {}) => workbench.answer({ ...AS_WRITTEN, ...options }, UNWATCHED);

function blockOf(plot, workbench = held) {
  const result = resultOf(workbench, { plot });
  expect(result.answer.faults).toEqual([]);
  return findingsView(result)[0];
}

const svgOf = (figure, window?) => renderToString(figure.draw(720, PRINT_PALETTE, undefined, window).svg);

/** What the pointer shows at each spot, on one line. */
function readouts(figure, window?) {
  return figure
    .draw(720, PRINT_PALETTE, undefined, window)
    .spots()
    .map((spot) => spot.readout())
    .map(({ heading, rows }) => [heading, ...rows.map(({ label, value }) => `${label} ${value}`)].join('; '));
}

test('a stack has a band for each member that is not time, in either order of the indices', () => {
  expect(readouts(blockOf('stacked gen with demand'))[3]).toBe('HOUR 4; <b>gas 8; coal 4; Total 12; demand 12');
  expect(readouts(blockOf('stacked {t in HOUR, p in PLANT} gen[p,t]'))[3]).toBe('HOUR 4; <b>gas 8; coal 4; Total 12');
});

test('slices, parameters and scalars share one axis', () => {
  expect(readouts(blockOf("2*gen['coal',*], gen[coal,*], demand, limit"))[4]).toBe(
    "HOUR 5; 2*gen['coal',*] 10; gen[coal,*] 5; demand 15; limit 30",
  );
  expect(readouts(blockOf('gen[*,3]'))).toEqual(['coal; gen[*,3] 3', '<b>gas; gen[*,3] 6']);
});

test('a reduced cost and a slack can be sliced', () => {
  const workbench = benchOf(`var x {1..2, 1..2} >= 0; s.t. top {i in 1..2, j in 1..2}: x[i,j] <= i*j;
    minimize f: sum {i in 1..2, j in 1..2} (10*i + j)*x[i,j];`);
  expect(readouts(blockOf('x[2,*].rc, top[*,2].slack', workbench))).toEqual([
    '1; x[2,*].rc 21; top[*,2].slack 2',
    '2; x[2,*].rc 22; top[*,2].slack 4',
  ]);
});

test('a Gantt chart has a lane for each member of the last index', () => {
  const figure = blockOf('gantt start lasting span');
  expect(readouts(figure)).toContain('gear, mill; Start 5; End 8; Length 3');
  expect(readouts(blockOf('gantt start until start + span'))).toEqual(readouts(figure));
  const spots = figure.draw(720, PRINT_PALETTE).spots();
  const [axleSaw, gearSaw, axleMill] = ['axle, saw', 'gear, saw', 'axle, mill'].map((name) =>
    spots.find((spot) => spot.readout().heading === name),
  );
  expect(gearSaw.down).toEqual(axleSaw.down);
  expect(gearSaw.across[0]).toBeCloseTo(axleSaw.across[1]);
  expect(axleMill.down[0]).toBeGreaterThan(axleSaw.down[1]);
});

test('bars that overlap in a lane do not hide each other', () => {
  const [first, second] = blockOf('gantt 0*start lasting span').draw(720, PRINT_PALETTE).spots();
  expect(second.down[0]).toBeGreaterThanOrEqual(first.down[1]);
});

test('a binary variable over time is a bar for each run', () => {
  expect(readouts(blockOf('on'))).toEqual(['coal; From 5; Through 8', '<b>gas; From 5; Through 8']);
});

test('a network draws the arcs that carry something, a negative one the other way', () => {
  const figure = blockOf('network flow');
  expect(readouts(figure).slice(0, 2)).toEqual(['Bodø → Molde; flow 8', 'Oslo → Molde; flow 2']);
  expect(
    [...svgOf(figure).matchAll(/fill="none" stroke="#\w+" stroke-width="([\d.]+)"/g)].map(([, width]) => +width),
  ).toEqual([9, 2.3]);
});

test('on a map, north is up and east is right', () => {
  const [bodø, molde, oslo] = blockOf('network flow at (east, north)').draw(720, PRINT_PALETTE).spots().slice(-3);
  expect(bodø.down[0]).toBeLessThan(oslo.down[0]);
  expect(bodø.across).toEqual(oslo.across);
  expect(molde.across[0]).toBeGreaterThan(oslo.across[0]);
});

test('plant 1 is not market 1', () => {
  const text = 'set P := 1..2; set M := 1..2; var x {P, M} >= 1; minimize f: sum {p in P, m in M} x[p,m];';
  expect(readouts(blockOf('network x', benchOf(text)))[0]).toBe('P 1 → M 1; x 1');
});

test('a heat map has a scale that spans its values', () => {
  const figure = blockOf('heatmap gen');
  expect(readouts(figure).at(-1)).toBe('<b>gas, HOUR 20; gen 40');
  expect(svgOf(figure)).toMatch(/>gen<\/text>.*>0<\/text>.*>40<\/text>/);
});

test('by default, yes-or-no variables say what they chose, and a small table is a grid', () => {
  const blocks = picturesView(resultOf(held));
  expect(blocks[0].text).toBe('open: Bodø, Molde\nbuild: yes');
  expect(rowsOf(blocks, 'start')).toEqual([
    { JOB: 'axle', saw: '0', mill: '3' },
    { JOB: 'gear', saw: '2', mill: '5' },
  ]);
  expect(picturesView(resultOf(held, { plot: 'stacked gen' })).map(({ variable }) => variable)).not.toContain('gen');
});

test('a variable with some entries fixed is still yes or no, and a relaxed one is not', () => {
  const text = 'var x {1..3} binary; minimize f: x[1] - x[2]; fix x[3] := 1;';
  expect(picturesView(resultOf(benchOf(text)))[0].text).toBe('x: 2, 3');
  expect(picturesView(resultOf(new Workbench(modelOf(text), { relax: true })))[0].kind).toBe('figure');
});

test('every offer of every menu can be drawn, keeps names as text, and together they cover the list', () => {
  const { outline } = resultOf(held);
  const plots = outline.families.flatMap(({ name }) => offersFor(name, outline).map(({ plot }) => plot));
  expect(plots).toEqual(expect.arrayContaining(['gantt start lasting span', 'network flow at (east, north)']));
  for (const plot of [...plots, 'scatter east against north']) {
    const block = blockOf(plot);
    expect(block.plot).toBe(plot);
    if (block.kind === 'figure')
      expect(renderToString(StillFigure({ figure: block, palette: PRINT_PALETTE }))).not.toMatch(
        /<b>|NaN|undefined|Infinity/,
      );
  }
  expect(new Set(plots.map((plot) => plot.split(' ')[0])).size).toBe(PICTURES.length);
});

test('a title may come first, and a variable may be named like a word of a request', () => {
  expect(blockOf("Bodø's plan, in MW: stacked gen").title).toBe("Bodø's plan, in MW");
  const workbench = benchOf(
    'var grid {t in 1..3} >= t; var at {t in 1..3} >= 2*t; minimize f: sum {t in 1..3} (grid[t] + at[t]);',
  );
  const pictureOf = (plot) =>
    resultOf(workbench, { plot }).answer.charts.map(({ picture, items }) => [picture, items.length]);
  expect(
    ['grid', 'grid, at', 'grid against at', 'grid - at', 'bars at', 'stacked at, grid'].flatMap(pictureOf),
  ).toEqual([
    ['lines', 1],
    ['lines', 2],
    ['scatter', 1],
    ['lines', 1],
    ['bars', 1],
    ['stacked', 2],
  ]);
});

test.each([
  ['stacked gen, east', 'The axis runs over HOUR, but east runs over TOWN.'],
  ['stacked limit', 'Scalars can be drawn as bars.'],
  ['lines gen, start', 'start runs over JOB and MACHINE'],
  ['gantt start', "as in 'gantt start lasting span'"],
  ['gantt start lasting demand', 'demand has none of the subscripts of start.'],
  ['gantt start lasting', "Name an item after 'lasting'."],
  ['network open', 'open has one index'],
  ['network flow at (east, demand)', 'demand has no value for Bodø, Molde and Oslo.'],
  ['network flow at east', 'Give two coordinates'],
  ['heatmap demand', 'A heat map needs two indices'],
  ['chosen gen', 'Only a binary variable'],
  ['stacked gen against demand', "'against' goes with 'scatter', not with 'stacked'."],
  ['kind', 'kind is text'],
  ["gen['oil',*]", 'gen has no entry in this slice.'],
  ['demand*gen', 'differ in their numbers of open subscripts'],
  ['pie gen', 'The pictures are grid, lines'],
])('%s is refused before the solve', (plot, reason) => {
  const stages = [];
  const watch = { ...UNWATCHED, report: ({ stage }) => stages.push(stage) };
  expect(() => benchOf(HELD).check({ ...AS_WRITTEN, plot }, watch)).toThrow(reason);
  expect(new Set(stages)).toEqual(new Set(['reading']));
});

describe('dates', () => {
  const dated = (members) =>
    benchOf(`set T; param d {T}; var x {t in T} >= d[t]; minimize f: sum {t in T} x[t];
      data; param: T: d := ${members.map(([date, value]) => `'${date}' ${value}`).join(' ')};`);
  const hours = (count, spell) =>
    Array.from({ length: count }, (_, k) => [spell(new Date(Date.UTC(2025, 0, 1, k))), k % 24]);
  const iso = (date) => date.toISOString().slice(0, 16);

  test('give one picture in any spelling and any order', () => {
    const spellings = ['en-US', 'en-GB', 'de-DE'].map(
      (locale) => (date) => date.toLocaleString(locale, { timeZone: 'UTC' }),
    );
    const wanted = svgOf(blockOf('x', dated(hours(400, iso))));
    for (const spell of spellings) expect(svgOf(blockOf('x', dated(hours(400, spell).reverse())))).toBe(wanted);
  });

  test('that are ambiguous stand as written, with the reason', () => {
    const figure = blockOf(
      'x',
      dated([
        ['02/06/2025', 1],
        ['03/06/2025', 2],
      ]),
    );
    expect(figure.caption).toContain('may be 2 June 2025 or 6 February 2025');
    expect(readouts(figure)).toEqual(['02/06/2025; x 1', '03/06/2025; x 2']);
  });

  test('a year of hours is drawn by the day until it is zoomed', () => {
    const figure = blockOf('x', dated(hours(8760, iso)));
    expect(readouts(figure)).toHaveLength(365);
    expect(readouts(figure)[31]).toBe('Sat 1 Feb 2025, mean; x 11.5');
    const parts = figure.parts();
    expect([parts.length, parts[1].label]).toEqual([12, 'Sat 1 Feb 2025 to Fri 28 Feb 2025']);
    expect(readouts(figure, parts[1].window)).toContain('Sat 1 Feb 2025 07:00; x 7');
  });
});

describe('a fit', () => {
  const DATA = `set I := 1..12; param noise {i in I} := sin(7*i); param dose {i in I} := (5*i) mod 13;
    param y {i in I} := 1 + 2*dose[i] + (if i = 4 then 3 else 0); var a; var b;`;

  test.each(['sum {i in I} (y[i] - a - b*dose[i])^2', 'sum {i in I} abs(a + b*dose[i] - y[i]) + abs(b)/100'])(
    'by %s is drawn against its own x',
    (loss) => {
      const [figure] = findingsView(resultOf(benchOf(`${DATA} minimize f: ${loss};`)));
      expect(readouts(figure)).toHaveLength(12);
      expect(readouts(figure)[0]).toMatch(/^dose 5; Data 11; Fit 11/);
    },
  );

  test('with two regressors is drawn against its fitted values', () => {
    const text = `${DATA} minimize f: sum {i in I} (y[i] + 9*noise[i] - a*noise[i] - b*dose[i])^2;`;
    expect(readouts(findingsView(resultOf(benchOf(text)))[0])[0]).toMatch(/^Fitted value/);
  });

  test('can be asked for against the members of a set', () => {
    expect(readouts(blockOf('demand against HOUR'))[1]).toBe('2; HOUR 2; demand 6');
  });
});

test('a logarithmic sweep draws the path of each entry', () => {
  const lasso = benchOf(`param lam default 1, >= 0; var b {1..2};
    minimize f: (b[1] - 0.05)^2/2 + (b[2] + 5)^2/2 + lam*sum {j in 1..2} abs(b[j]);`);
  const over = { name: 'lam', from: 0.001, to: 100, count: 6, log: true };
  const study = lasso.study(AS_WRITTEN, { command: 'sweep', options: { over, breakpoints: true } }, UNWATCHED);
  const blocks = sweepView(study);
  expect(rowsOf(blocks, 'Points').map(({ lam }) => lam)).toEqual(['0.001', '0.01', '0.1', '1', '10', '100']);
  expect(rowsOf(blocks, 'Breakpoints').map(({ lam }) => lam)).toEqual(['0.05', '5']);
  expect(readouts(blocks[1])).toEqual(
    expect.arrayContaining(['lam = 0.01; b[1] 0.04; b[2] -4.99', 'lam = 1; b[1] 0; b[2] -4']),
  );
  expect(sweepView(study, 'b')[0].title).toBe('b against lam');
});
