// What someone meets who has not read the manual.
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { workbookBytes } from '../../core/formats/xlsx/write';
import { useWindow } from './harness.mjs';
import { BLEND, TRANSPORT, TRANSPORT_DATA } from './models.mjs';
import { acceptSave, acceptViews, example, Panel } from './panel.mjs';
import { setPanelWidth } from './views.mjs';

const LONG_NAMES = `set SITE := {'Northern depot Alpha, old wing', 'Northern depot Gamma, old wing'};
param annual_capital_budget_of_the_north default 100000000, >= 0;
var shipped_from_warehouse_to_store {SITE, 1..2} >= 0, <= annual_capital_budget_of_the_north / 7;
maximize total_discounted_operating_profit_after_tax: sum {s in SITE, w in 1..2} shipped_from_warehouse_to_store[s,w];
`;
/** A market split, whose bound hardly moves in minutes. */
const HARD = `param a {r in 1..5, i in 1..40} := floor(100*((abs(sin(12.9898*i + 78.233*r))*43758.5453) mod 1));
var x {1..40} binary; var over {1..5} >= 0; var under {1..5} >= 0;
minimize miss: sum {r in 1..5} (over[r] + under[r]) + sum {i in 1..40} x[i]*i/100;
s.t. split {r in 1..5}: sum {i in 1..40} a[r,i]*x[i] + under[r] - over[r] = floor(sum {i in 1..40} a[r,i] / 2);
`;
const window = useWindow({
  'blend.saddle': BLEND,
  'curved.saddle': 'var x; minimize f: exp(x) - 2*x;\n',
  'long.saddle': LONG_NAMES,
  'hard.saddle': HARD,
  'battery.saddle': example('battery.saddle'),
  'battery.csv': example('battery.csv'),
  'job-shop.saddle': example('job-shop.saddle'),
  'job-shop.csv': example('job-shop.csv'),
  'job-shop.study.json': example('job-shop.study.json'),
  'transport.saddle': TRANSPORT,
  'transport.dat': TRANSPORT_DATA,
  'sheet.xlsx': workbookBytes([{ name: 'Mix', rows: [['item', 'cost']] }]),
});

test('only the views that apply are offered, and Convergence is one click away', async () => {
  const panel = await Panel.solve(window(), 'blend.saddle');
  await panel.tab('Tornado');
  expect((await panel.offered()).views).toEqual(
    expect.arrayContaining(['Cases', 'Random draws', 'Tornado', 'Regions']),
  );
  await panel.tab('Tune');
  expect((await panel.offered()).views).not.toContain('Trade-off');
  await panel.tab('Digits');
  await panel.tab('Solution');
  await panel.tab('Convergence');
  await panel.block('Smoothed solution').waitFor();

  await window().reset();
  await Panel.solve(window(), 'curved.saddle');
  await panel.tab('Sweep');
  expect((await panel.offered()).views).toEqual(['Sweep', 'Compare']);
});

test('a model of scalars has Show and Plot', async () => {
  const panel = await Panel.solve(window(), 'blend.saddle');
  await panel.enter('Show', 'price*a');
  expect(await panel.rows('price*a')).toEqual([{ 'price*a': '12' }]);
  await panel.enter('Plot', 'a, b');
  await panel.block('a, b', 'figure').locator('svg').waitFor();
});

test('a dispatch model opens with a chart in sight', async () => {
  const panel = await Panel.solve(window(), 'battery.saddle');
  const chart = panel.frame.locator('section.block').first().locator('.canvas svg');
  expect(await chart.evaluate((svg) => svg.getBoundingClientRect().bottom < innerHeight)).toBe(true);
});

test('a study file with a search opens at its optimum and its picture', async () => {
  const panel = await Panel.solve(window(), 'job-shop.study.json');
  await panel.block('Schedule').locator('svg').waitFor();
  await panel.shows('Optimal', 'makespan = 235');
});

test('a first long search is drawn as it runs, and a cancel gives its gap', async () => {
  await window().open('hard.saddle');
  await window().command('Saddle: Solve');
  const panel = new Panel(window());
  await panel.block('Best point and bound').locator('svg').waitFor();
  await panel.frame.getByText('The best answer so far is').waitFor();
  await panel.shows('Solving…');
  await panel.button('Cancel').click();
  await panel.shows('Stopped at a limit');
  await expect.poll(() => panel.frame.locator('.facts').innerText()).toMatch(/^best found [\d.]+/);
});

test('at 375 px the objective and the numbers are whole, and long names stay apart', async () => {
  const panel = await Panel.solve(window(), 'long.saddle');
  await setPanelWidth(panel, 375);
  const isWhole = (part) => part.scrollWidth <= part.clientWidth && part.getBoundingClientRect().right <= innerWidth;
  const value = panel.objective.locator('span').last();
  expect(await value.textContent()).toBe(' = 57142857.14');
  expect(await value.evaluate(isWhole)).toBe(true);
  expect(await panel.field('Value of annual_capital_budget_of_the_north').evaluate(isWhole)).toBe(true);
  await expect.poll(async () => (await panel.column('Variables', 'Name'))[0]).toContain('…');
  expect(new Set(await panel.column('Variables', 'Name')).size).toBe(4);
});

test('a picture is chosen from a menu, and written into the study file', async () => {
  const panel = await Panel.solve(window(), 'transport.saddle');
  await panel.picture('ship', /heat map/i);
  await panel.button('Save study file…').click();
  const saved = JSON.parse(await acceptSave(window(), 'transport.study.json'));
  expect(saved.options.plot).toEqual([expect.stringMatching(/^heat.* ship$/)]);
  await panel.enter('Value of freight', 80);
  await panel.picture('ship', /grid/i);
  await expect
    .poll(() => JSON.parse(window().read('transport.study.json')))
    .toEqual({ ...saved, options: { plot: ['grid ship'] } });
});

test('a workbook holds the ranges that were in sight', async () => {
  const panel = await Panel.solve(window(), 'blend.saddle');
  await panel.tab('Sensitivity');
  await panel.block('Ranges of parameters').waitFor();
  await panel.button('Export…').click();
  await window().pick('Excel workbook');
  await acceptViews(window());
  const parts = unzipSync(await acceptSave(window(), 'blend.xlsx'));
  expect(strFromU8(parts['xl/workbook.xml'])).toMatch(/Summary.*Variables.*Ranges of parameters/);
});

test('a workbook that is taken for a model is explained', async () => {
  await window().open('sheet.xlsx');
  await window().command('Saddle: Solve');
  await window().page.getByText("sheet.xlsx is a workbook, which can hold a model's data").first().waitFor();
});
