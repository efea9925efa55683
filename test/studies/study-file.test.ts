import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { readStudyFile, studyFileText } from '../../core/commands/study-file';
import { saddle } from '../cli/saddle';
import { scratchFolder } from '../scratch';

const { loadFiles, report, session, solve, sweep } = createRequire(import.meta.url)('../../dist/index.js');
const at = scratchFolder();
const read = (text) => readStudyFile({ path: 's.study.json', text });
const withStudy = (study) => `{"version": 1, "model": "m.mod",\n"studies": [${study}]}`;

at(
  'models/m.mod',
  `param room; param top default 8; var x >= 0, <= top; var y >= 0, <= top;
   maximize profit: 3*x + y; maximize jobs: x + 4*y; s.t. c: x + y <= room; solve; printf "%g %g", profit, jobs;`,
);
at('models/m.dat', 'param room := 10;');
at('studies/cases.csv', 'case,room\ntight,8\nloose,12\n');
const FILE = {
  version: 1,
  model: '../models/m.mod',
  data: ['../models/m.dat'],
  options: { objective: ['jobs'], set: { room: 9 } },
  studies: [
    { title: '<b>Cases</b>', command: 'sweep', options: { cases: 'cases.csv' } },
    { title: 'Twice', command: 'sweep', options: { tornado: 10 } },
    { title: 'Twice', command: 'sweep', options: { tornado: 20 } },
    { title: 'For profit', command: 'solve', options: { objective: 'profit', set: { top: 7 } } },
  ],
};
const path = at('studies/s.study.json', `\uFEFF${studyFileText(FILE).replaceAll('\n', '\r\n')}`);

test('what is written is read back', () => {
  expect(read(studyFileText(FILE))).toMatchObject(FILE);
});

test.each([
  ['', /^s.study.json:1:1: This is not JSON/],
  ['{"version": 1\n "model": "m"}', /:2:2: This is not JSON: comma expected/],
  ['[]', /:1:1: A study file must be an object/],
  ['{"version": 2, "models": []}', /^s.study.json:1:13: .*version 2.*Update Saddle.$/],
  ['{"version": 1}', /"model" is missing/],
  ['{"version": 1, "model": "a", "model": "b"}', /:1:30: "model" is given twice/],
  ['{"version": 1, "model": "m", "options": {"objectve": "f"}}', /:1:42: "objectve" .*Did you mean 'objective'/],
  ['{"version": 1, "model": "m", "options": {"starts": 1.5}}', /:1:52: "starts" must be a whole number/],
  ['{"version": 1, "model": "m", "options": {"confidence": 95}}', /"confidence" must be below 1/],
  [withStudy('{"command": "swep"}'), /:2:25: "command" must be one of "solve", "sweep"/],
  [withStudy('{"command": "tune", "options": {"tornado": 1}}'), /:2:45: "tornado" has no meaning/],
  [withStudy('{"command": "sweep", "options": {"over": [{"name": "a", "from": 0, "to": 1}]}}'), /"count" is missing/],
])('%s is refused with its place', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test('it stands for its model, and flags come on top of its options', async () => {
  const json = (...words) => JSON.parse(saddle(...words, '--json').stdout);
  expect(json('solve', path)).toMatchObject({ objective: 33, output: '11 33' });
  expect(json('solve', path, '--set', 'top=7').objective).toBe(30);
  expect(saddle('export', path, '--to', 'lp').stdout).toMatch(/jobs: .*4 y.*<= 9/s);
  expect(json('check', path).feasibility).toBe('feasible');
  const model = await loadFiles(path);
  expect((await solve(model, { signal: new AbortController().signal })).objective).toBe(33);
  expect((await sweep(model, { over: { name: 'top', values: [7] } })).points[0].objective).toBeCloseTo(30, 9);
  expect((await (await session(model)).solve({ set: { top: 7 } })).objective).toBeCloseTo(30, 9);
});

test('a report has every study in order, each on top of the question', async () => {
  const { html, diagnostics } = await report(await loadFiles(path), { tornado: 5 });
  expect(diagnostics).toEqual([]);
  const titles = html.match(/(?<=<h2>).*?(?=<\/h2>)/g);
  expect(titles.slice(0, 5)).toEqual(['Solution', '&lt;b>Cases&lt;/b>', 'Twice', 'Twice', 'For profit']);
  expect(titles).toContain('What matters most');
  expect(html).toMatch(/jobs = 33.*tight.*loose.*For profit.*Optimal, profit = 23/s);
});

test('a missing file and a study that cannot be done are shown where they are named', () => {
  expect(saddle('solve', at('lost.study.json', withStudy('')))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/lost\.study\.json:1:25: .*m\.mod: cannot be read/),
  });
  const studies = [
    { title: 'Slip', command: 'sweep', options: { over: { name: 'rom', values: [1] } } },
    FILE.studies[1],
  ];
  expect(saddle('report', at('studies/slip.study.json', studyFileText({ ...FILE, studies })))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/slip\.study\.json:16:5: .*'rom'/),
    stdout: expect.stringMatching(/<h2>Slip<.*rom.*<h2>Twice</s),
  });
});

test.each([
  [{ options: { objective: ['profit', 'jobs'], noWorseThan: { jobs: 25 } } }, 20, { x: 5, y: 5 }],
  [{ case: 'wide.dat', options: { objective: 'profit' } }, 30, { x: 8, y: 6 }],
])(
  'its answer may be a point of a trade-off or a case, as the panel saves them: %j',
  async (own, objective, variables) => {
    at('studies/wide.dat', 'param room := 14;');
    const file = at('studies/point.study.json', studyFileText({ ...FILE, studies: undefined, ...own }));
    expect(JSON.parse(saddle('solve', file, '--json').stdout)).toMatchObject({ objective, variables });
    const { points } = await sweep(await loadFiles(file), { over: { name: 'top', values: [8] } });
    expect(points).toMatchObject([{ objective, variables }]);
  },
);

test('a copy under another name is still a study file', () => {
  const copy = at('studies/s.study (1).json', studyFileText(FILE));
  expect(JSON.parse(saddle('solve', copy, '--json').stdout).objective).toBe(33);
});

test.each([
  [{ plot: 'gantt x lasting nosuch' }, 'nosuch'],
  [{ plot: 'bars nosuch', set: { top: 7 } }, 'nosuch'],
  [{ spread: 'z' }, "'z'"],
  [{ decideFirst: 'z', cases: 'cases.csv' }, "'z' is no variable"],
])('a study with %j is refused before there is a page', (options, cause) => {
  const studies = [FILE.studies[1], { command: 'solve', options }];
  expect(saddle('report', at('studies/early.study.json', studyFileText({ ...FILE, studies })))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(new RegExp(`early\\.study\\.json:\\d+:5: .*${cause}`)),
    stdout: '',
  });
});

test('a report that decides first is headed by that decision', () => {
  const model = at('first/m.mod', 'param d default 1; var x >= 0, <= 5; minimize cost: 2*x; s.t. meet: x >= d;');
  const reportFor = (most) =>
    saddle('report', model, '--decide-first', 'x', '--cases', at('first/c.csv', `case,d\nlow,2\nhigh,${most}\n`));
  expect(reportFor(4).stdout).toMatch(/<b>Optimal<\/b> expected cost = 8<.*<h2>Deciding first<.*Optimal, cost = 2\./s);
  expect(reportFor(6).stdout).toContain('<b>Infeasible</b>');
});

test('the details of a long series are a sample of each variable', () => {
  const model = at(
    'long/m.mod',
    'var x{t in 1..3000} >= t; var y{1..3000} >= 1; minimize f: sum{t in 1..3000} (x[t] + y[t]);',
  );
  const { stdout } = saddle('report', model);
  expect(['x', 'y'].map((name) => stdout.split(`<td class="text">${name}[`).length - 1)).toEqual([250, 250]);
  expect(stdout).toContain('5,500 more rows left out');
});
