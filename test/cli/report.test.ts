import fs from 'node:fs';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { Workbook } from '../../core/formats/xlsx/workbook';
import { workbookBytes } from '../../core/formats/xlsx/write';
import { scratchFolder } from '../scratch';
import { saddle } from './saddle';

const at = scratchFolder();
const chaptersIn = (html: string) => html.match(/(?<=<h2>)[^<]+/g);

function sheetsIn(path: string): Record<string, string> {
  const book = new Workbook(fs.readFileSync(path, 'latin1'));
  const textOf = (part = '') => part.replace(/<[^>]+>/g, ' ').replace(/ +/g, ' ');
  return Object.fromEntries(book.sheets.map(({ name, path: part }) => [name, textOf(book.part(part))]));
}

const PLAN =
  'param p default 3; var x >= 0, <= 4; var y >= 0; var z >= 0; maximize f: p*x + y - z; s.t. room: x + y <= 10;';

test('writes one page with a sweep and a tune, and does not overwrite it unasked', () => {
  const words = [
    'report',
    'examples/best-parameters.saddle',
    '--set',
    'q=0.6',
    '--over',
    'p=0:1:11',
    '--tune',
    '--output',
    at('best.html'),
  ];
  expect(saddle(...words)).toMatchObject({ status: 0, stdout: '' });
  const html = fs.readFileSync(at('best.html'), 'utf8');
  expect(chaptersIn(html)).toEqual(['Solution', 'As p varies', 'Best parameters', 'Details']);
  for (const title of ['Variables', 'F against p', 'Best found: F = 30']) expect(html).toContain(`<h3>${title}</h3>`);
  expect(html).not.toMatch(/Plane of|Ranges of|τ = /);
  expect(saddle(...words)).toMatchObject({ status: 2, stderr: expect.stringContaining('--force') });
});

test('an infeasible model has a report too', () => {
  const { status, stdout } = saddle('report', at('none.saddle', 'var x >= 2; minimize f: x; subject to low: x <= 1;'));
  expect(status).toBe(0);
  expect(stdout).toMatch(/<b>Infeasible<\/b>.*In conflict: (low, x\.lb|x\.lb, low)/s);
});

test('--tune needs a statement', () => {
  expect(saddle('report', 'examples/nearest-point.saddle', '--tune')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no tune statement'),
  });
});

test('the chosen picture comes first, and draws name their distributions', () => {
  const model = 'param d default 2; var x {t in 1..9} >= d*t; minimize f: sum {t in 1..9} x[t];';
  const { stdout } = saddle(
    'report',
    at('d.saddle', model),
    '--plot',
    '2*x',
    '--sample',
    'd=Uniform(1,3)',
    '--draws',
    '20',
  );
  expect(stdout.match(/(?<=<h3>)[^<]+/)?.[0]).toBe('2*x');
  expect(stdout).toContain('Of 20 draws of d from Uniform(1,3)');
});

test('the heading gives the gap of a search that has stopped short', () => {
  const model = at(
    'sack.saddle',
    'set I := 1..40; param w {i in I} := 100 + (i*i*37) mod 89; var x {I} binary;' +
      'maximize f: sum {i in I} (w[i] + 10) * x[i]; s.t. c: sum {i in I} w[i] * x[i] <= 2500.5;',
  );
  const heading = (...flags: string[]) =>
    /<p class="verdict">.*?<\/p>/.exec(saddle('report', model, ...flags).stdout)?.[0];
  const [, value, gap, bound] =
    /f = (\d+), gap ([\d.]+)%: none can be better than ([\d.]+)/.exec(heading('--gap', '0.5') ?? '') ?? [];
  expect(Number(gap) / (100 * (Number(bound) / Number(value) - 1))).toBeCloseTo(1, 1);
  expect(heading()).not.toContain('gap');
});

test("a script's report has its output, its last answer, and what it has computed", () => {
  const script = at(
    'roll.run',
    'param need default 0; param cost {1..3} default 0; var x {1..2} >= need; minimize f: x[1] + 2*x[2]; s.t. c: x[1] >= 2*need;' +
      'for {t in 1..3} { let need := t; solve; let cost[t] := f; } printf "all done";',
  );
  const { stdout, status } = saddle('report', script, '--plot', 'cost');
  expect(status).toBe(0);
  expect(stdout).toMatch(/f = 12<.*<h3>cost<\/h3>.*<svg.*all done/s);
  const { tables } = JSON.parse(saddle('solve', script, '--show', 'cost,need*x,c.dual', '--json').stdout);
  expect(tables.map(({ rows }) => rows)).toEqual([
    [
      [1, 4, 18],
      [2, 8, 9],
      [3, 12, null],
    ],
    [[1]],
  ]);
});

test('what a model computes after its one solve is shown as computed', () => {
  const model =
    'var x {i in 1..2} >= i; param s {1..2} default 0; minimize f: x[1] + x[2]; solve;' +
    'param t {i in 1..2} := 2*x[i]; let {i in 1..2} s[i] := 3*x[i]/f;';
  const { tables } = JSON.parse(saddle('solve', at('late.mod', model), '--show', 's,t', '--json').stdout);
  expect(tables[0].rows).toEqual([
    [1, 1, 2],
    [2, 2, 4],
  ]);
});

test('a workbook holds the ranges and the studies that were asked for', () => {
  const model = at('plan.saddle', PLAN);
  saddle('report', model, '--ranges', '--tornado', '--output', at('report.xlsx'));
  const sheets = sheetsIn(at('report.xlsx'));
  const named = (title: string) => Object.entries(sheets).find(([name]) => name.includes(title))?.[1];
  expect(sheets.Summary).toContain('Status Optimal f 18');
  expect(named('Ranges of parameters')).toContain('p 3 1 Infinity 4');
  expect(named('Moves')).toMatch(/p 2\.7\d* 16\.8/);
  saddle('solve', model, '--ranges', '--output', at('solve.xlsx'));
  expect(sheetsIn(at('solve.xlsx'))['Ranges of right sides']).toContain('room 10 4 Infinity 1');
  saddle('sweep', model, '--over', 'p=0:3:3', '--output', at('sweep.xlsx'));
  expect(sheetsIn(at('sweep.xlsx')).Breakpoints).toMatch(/^ p Objective What happens 1 10 /);
});

test("a workbook for Excel's Solver is named as one", () => {
  const parts = unzipSync(workbookBytes([{ name: 'Mix', rows: [['item', 'cost']] }]));
  fs.writeFileSync(at('plain.xlsx'), zipSync(parts));
  const names =
    '<definedNames><definedName name="solver_adj" localSheetId="0" hidden="1">Mix!$B$2:$B$4</definedName></definedNames>';
  const book = new TextDecoder().decode(parts['xl/workbook.xml']).replace('</sheets>', `</sheets>${names}`);
  fs.writeFileSync(at('mix.xlsx'), zipSync({ ...parts, 'xl/workbook.xml': strToU8(book) }));
  const { status, stderr } = saddle('solve', at('mix.xlsx'));
  expect(status).toBe(2);
  expect(stderr).toMatch(
    /set up for Excel's Solver, with its variables in Mix!B2:B4.*table items IN "amplxl" "mix.xlsx" "Mix"/,
  );
  expect(saddle('solve', at('plain.xlsx')).stderr).toContain("can hold a model's data but not the model");
});
