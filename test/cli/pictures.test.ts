import fs from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { scratchFolder } from '../scratch';
import { saddle } from './saddle';

const at = scratchFolder();

/** The first nurse is away on the first day, so the days first occur out of their order. */
const rosterIn = (indexing, entry) =>
  at(
    `${entry.replace(/\W/g, '')}.saddle`,
    `set NURSE := {"=Ana", "Bo"}; set DAY := {"Mon", "Tue", "Wed"}; set SHIFT := {"early", "late"};
    set DUTY := {("=Ana", "Tue", "late"), ("=Ana", "Wed", "late"), ("Bo", "Mon", "early"), ("Bo", "Tue", "early")};
    var works {${indexing}: n = "Bo" or d <> "Mon"} binary; var pay {n in NURSE, d in DAY} >= length(n);
    minimize f: sum {n in NURSE, d in DAY} pay[n,d]
      + sum {${indexing}: n = "Bo" or d <> "Mon"} (if (n, d, s) in DUTY then -1 else 1) * works[${entry}];`,
  );
const roster = rosterIn('n in NURSE, d in DAY, s in SHIFT', 'n,d,s');

test('a roster is a grid with the chosen shift in each cell, wherever the shift stands', () => {
  for (const file of [roster, rosterIn('n in NURSE, s in SHIFT, d in DAY', 'n,s,d')])
    expect(saddle('solve', file, '--show', 'works', '--grid', '--csv').stdout).toBe(
      'NURSE,Mon,Tue,Wed\n"\'=Ana",,late,late\nBo,early,early,\n',
    );
});

test('a workbook holds the grid, with names as text', () => {
  const output = at('roster.xlsx');
  saddle('solve', roster, '--show', 'works,pay', '--grid', '--output', output);
  const parts = unzipSync(fs.readFileSync(output));
  expect(strFromU8(parts['xl/workbook.xml'])).toMatch(/name="works".*name="pay"/);
  expect(strFromU8(parts['xl/worksheets/sheet1.xml'])).toMatch(/"A2"[^>]*t="inlineStr">.{0,40}=Ana.*"C2".{0,60}late/);
});

test('a small table is a grid for people, and for programs only on request', () => {
  const shown = (...flags) => saddle('solve', roster, '--show', 'pay', ...flags).stdout;
  expect(shown()).toMatch(/^pay\nNURSE +Mon +Tue +Wed\n=Ana +4 +4 +4$/m);
  expect(shown('--no-grid')).toMatch(/^NURSE +DAY +pay$/m);
  expect(shown('--csv')).toMatch(/^NURSE,DAY,pay\n/);
  expect(JSON.parse(shown('--json')).tables[0].keys).toEqual(['NURSE', 'DAY']);
  expect(JSON.parse(shown('--json', '--grid')).tables[0]).toMatchObject({
    item: 'pay',
    columns: ['Mon', 'Tue', 'Wed'],
  });
  expect(saddle('solve', roster, '--grid')).toMatchObject({ status: 2, stderr: expect.stringContaining('--show') });
});

test('the terminal says what was chosen', () => {
  expect(saddle('solve', roster).stdout).toContain('works[Bo]: (Mon, early), (Tue, early)\n');
});

test('a picture that cannot be drawn gives no page', () => {
  expect(saddle('report', roster, '--plot', 'heatmap works')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('A heat map needs two indices, and works has three indices.'),
  });
});

test('logarithmic steps are round, positive, and whole where the parameter is', () => {
  const file = at('log.saddle', 'param a default 1; param n integer default 1; var x >= a + n; minimize f: x;');
  const valuesOf = (over) =>
    JSON.parse(saddle('sweep', file, '--over', over, '--json').stdout).points.flatMap(({ parameters }) =>
      Object.values(parameters),
    );
  expect(valuesOf('a=1e3:1e-3:7:log')).toEqual([1000, 100, 10, 1, 0.1, 0.01, 0.001]);
  expect(valuesOf('n=1:16:9:log')).toEqual([1, 2, 3, 4, 5, 6, 8, 11, 16]);
  expect(saddle('sweep', file, '--over', 'a=0:1:3:log')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('positive'),
  });
});

test.each([
  ['job-shop', /makespan = 235.*<h3>Schedule, in minutes.*Axle, Paint\nStart: 210\nEnd: 235/s],
  ['tour', /<h3>The round trip<\/h3><p class="caption">The 14 chosen links/],
  ['commitment', /<h3>Output in MW.*Thu 6 Mar 2025 23:00.*<h3>When each plant runs/s],
  ['roster', /<h3>The week.*>Mon<.*>Sun<.*>night</s],
])(
  'the example %s ends in its pictures',
  (name, wanted) => {
    expect(saddle('report', `examples/${name}.study.json`)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(wanted),
    });
  },
  120_000,
);
