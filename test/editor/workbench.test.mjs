import { describe, expect, test } from 'vitest';
import { useWindow } from './harness.mjs';
import { BLEND, TRANSPORT, TRANSPORT_DATA } from './models.mjs';
import { acceptSave, acceptViews, example, Panel } from './panel.mjs';

const MARKUP = '<img/src=x/onerror=alert(1)>';
const ODD_NAMES = `NAME N\nROWS\n N cost\n G =cmd()\nCOLUMNS\n ${MARKUP} cost 2 =cmd() 1\n y cost 3 =cmd() 1\nRHS\n r =cmd() 4\nENDATA\n`;

const window = useWindow({
  'nearest.saddle': example('nearest-point.saddle'),
  'best.saddle': example('best-parameters.saddle'),
  'blend.saddle': BLEND,
  'transport.saddle': TRANSPORT,
  'transport.dat': TRANSPORT_DATA,
  'names.mps': ODD_NAMES,
});
const rounded = (value) => Number(value.toFixed(8));

describe('sliders', () => {
  test('a drag crosses a breakpoint, and goes on into infeasibility', async () => {
    const panel = await Panel.solve(window(), 'blend.saddle');
    expect(await panel.rows('Variables')).toMatchObject([{ Value: '4', State: 'at upper' }, { Value: '4' }]);
    expect(await panel.column('Constraints', 'Dual')).toEqual(['2', '0']);

    const supply = await panel.drag('supply', 0.15);
    expect(supply).toBeGreaterThan(2);
    expect(supply).toBeLessThan(4);
    await panel.shows('Optimal', `profit = ${rounded(3 * supply)}`);
    expect(await panel.rows('Variables')).toMatchObject([{ Value: String(supply) }, { Value: '0', State: 'at lower' }]);
    expect(await panel.column('Constraints', 'Dual')).toEqual(['3', '0']);

    const short = await panel.drag('supply', 0.05);
    await panel.shows('Infeasible');
    await panel.idle();
    await expect.poll(() => panel.column('Constraints, smoothed at', 'State')).toEqual(['in conflict', 'in conflict']);
    // The smoothed solution splits the difference between the two rows.
    expect(Number((await panel.column('Constraints', 'Value'))[0])).toBeCloseTo((short + 2) / 2, 1);

    await panel.button('Reset supply to 8').click();
    await panel.shows('Optimal', 'profit = 20');
  });

  test('τ smooths the solution, by keyboard alone', async () => {
    const panel = await Panel.solve(window(), 'nearest.saddle');
    await panel.slider('b').press('End');
    await panel.shows('Optimal', 'F = -3.2');
    await panel.enter('Value of b', 2);
    await panel.enter('Value of a', -1);
    await panel.enter('Value of τ', 0.1);
    await expect
      .poll(() => panel.column('Variables, smoothed at τ = 1e-1', 'Value'))
      .toEqual(['0.0193698', '1.457552']);
    await panel.slider('τ').press('Home');
    await expect.poll(() => panel.column('Variables', 'Value')).toEqual(['0', '1.5']);
    await panel.enter('Value of a', 7);
    await panel.frame.getByText('It must be at most 3.').waitFor();

    const grid = panel.block('Constraints').getByRole('grid');
    for (const key of [...Array(6).fill('ArrowRight'), 'Enter']) await grid.press(key);
    await panel.enter('Value of line.rhs', 4);
    await panel.shows('Optimal', 'F = -1');
  });

  test('a data entry gets a slider from its row, and its value is written into the data file', async () => {
    const panel = await Panel.solve(window(), 'transport.saddle');
    expect((await panel.rows('ship'))[1]).toMatchObject({ PLANTS: 'sandiego', topeka: '275' });
    await panel.block('Data').getByTitle('Add a slider for demand[topeka]').click();
    await panel.enter('Value of demand[topeka]', 175);
    await panel.shows('Optimal', 'cost = 143.55');
    await panel.write('demand[topeka]');
    await expect.poll(() => window().text()).toContain('topeka 175;');
    await panel.button('Remove the slider of demand[topeka]').waitFor();
    await panel.shows('Optimal', 'cost = 143.55');
  });
});

describe('views', () => {
  test('tables sort, filter, copy and lead to the source', async () => {
    const panel = await Panel.solve(window(), 'transport.saddle');
    await panel.field('Filter Variables').fill('sandiego');
    await panel.block('Variables').getByRole('columnheader', { name: 'Name' }).click();
    await expect
      .poll(() => panel.column('Variables', 'Name'))
      .toEqual(['chicago', 'newyork', 'topeka'].map((market) => `ship[sandiego,${market}]`));
    await panel.menu('Variables', 'Copy as Markdown');
    await expect
      .poll(() => window().page.evaluate(() => navigator.clipboard.readText()))
      .toContain('| ship\\[sandiego,topeka\\] | 275 | 0 |');
    await panel.block('Constraints').getByText('meet[chicago]').click();
    await window().page.locator('.statusbar').getByText('Ln 10, Col 16 (4 selected)').waitFor();
  });

  test('geometry and sensitivity follow a slider', async () => {
    const panel = await Panel.solve(window(), 'nearest.saddle');
    await panel.tab('Geometry');
    await panel.block('Plane of x1 and x2').getByText('(0.6, 1.2)').waitFor();
    await panel.enter('Value of a', -1);
    await panel.block('Plane of x1 and x2').getByText('(0, 1.5)').waitFor();
    await window().command('Saddle: Show Sensitivities');
    await expect
      .poll(() => panel.rows('Ranges of parameters'))
      .toMatchObject([
        { Name: 'a', Rate: '2', To: '0.25' },
        { Name: 'b', Rate: '-1', From: '1.5' },
      ]);
    await panel.enter('Value of a', 1);
    await expect.poll(() => panel.column('Ranges of parameters', 'Rate')).toEqual(['-0.8', '-1.6']);
  });

  test('a sweep finds its breakpoints, and a click on its plot moves the slider', async () => {
    await window().open('blend.saddle');
    await window().command('Saddle: Sweep a Parameter');
    const panel = new Panel(window());
    await panel.button('Run sweep').click();
    expect(await panel.rows('Breakpoints')).toMatchObject([
      { supply: '2', 'What happens': expect.stringContaining('infeasible') },
      { supply: '4', profit: '12' },
    ]);
    const plot = panel.block('profit against supply').locator('svg');
    const { width } = await plot.boundingBox();
    await plot.click({ position: { x: width - 60, y: 100 } });
    const supply = Number(await panel.slider('supply').getAttribute('aria-valuetext'));
    expect(supply).toBeGreaterThan(16);
    await panel.shows('Optimal', `profit = ${rounded(4 + 2 * supply)}`);

    await panel.button('Sweep a second parameter').click();
    await panel.button('Run sweep').click();
    await expect
      .poll(() => panel.column('Regions', 'Active'))
      .toEqual(expect.arrayContaining(['infeasible', expect.stringContaining('a.ub')]));
  });

  test('a tune finds the answer to Example 2, and the report holds it', async () => {
    await window().open('best.saddle');
    await window().command('Saddle: Tune Parameters');
    const panel = new Panel(window());
    const best = await panel.column('Best found: F = 30', 'Value');
    expect(best.map(Number)).toEqual([expect.closeTo(0.2, 5), expect.closeTo(0.6, 5)]);
    await panel.block('Landscape of F').locator('svg').waitFor();
    await panel.button('Move the sliders to the best').click();
    await panel.shows('Optimal', 'F = 30');

    await window().command('Saddle: Export Report…');
    await window().pick('Report');
    await acceptViews(window());
    const html = String(await acceptSave(window(), 'best.html'));
    for (const text of ['<b>Optimal</b> F = 30', 'Best found: F = 30', 'Landscape of F']) expect(html).toContain(text);
    expect(html).not.toMatch(/Plane of|Extrapolation/);

    await panel.frame.getByRole('checkbox', { name: 'Prove the best' }).click();
    await panel.button('Run tune').click();
    await panel.block('Best, proved: F = 30').waitFor();
    await window().screenshot('tune-proved');
  });

  test('a pinned result is compared with the next', async () => {
    const panel = await Panel.solve(window(), 'blend.saddle');
    await panel.button('Pin').click();
    await panel.enter('Value of supply', 10);
    await expect
      .poll(() => panel.rows('Variables that differ'))
      .toEqual([{ Name: 'b', Pinned: '4', Now: '6', Change: '+2' }]);
    expect(await panel.column('Pinned and present', 'Change')).toEqual(['', '+4']);
  });

  test('more digits come with fractions', async () => {
    await window().open('transport.saddle');
    await window().command('Saddle: Compute More Digits');
    expect((await new Panel(window()).rows('The solution to 30 digits'))[0]).toMatchObject({
      Name: 'cost',
      Fraction: '3123/20',
    });
  });
});

describe('keeping', () => {
  test('names stay text in the panel and in each export', async () => {
    const panel = await Panel.solve(window(), 'names.mps');
    expect(await panel.column('Variables', 'Name')).toEqual([MARKUP, 'y']);
    await panel.menu('Constraints', 'Save as CSV…');
    expect(String(await acceptSave(window(), 'names-constraints.csv'))).toContain('"\'=cmd()",4,2,0,active');
    await panel.tab('Geometry');
    await panel.menu('Plane of', 'Save as SVG…');
    const svg = String(await acceptSave(window(), 'names-plane-of-img-src-x-onerror-alert-1-and-y.svg'));
    expect(svg).toContain('&lt;img/src=x');
    expect(svg).not.toContain('<img');
    await panel.menu('Plane of', 'Save as PNG…');
    expect(
      String((await acceptSave(window(), 'names-plane-of-img-src-x-onerror-alert-1-and-y.png')).subarray(1, 4)),
    ).toBe('PNG');
    expect(await panel.frame.locator('img').count()).toBe(0);
  });

  test('a model is exported in another format', async () => {
    await window().open('blend.saddle');
    await window().command('Saddle: Export Model As…');
    await window().pick('CPLEX LP');
    expect(String(await acceptSave(window(), 'blend.lp'))).toMatch(/stock:\s*a \+ b <= 8/);
  });

  test('each model has its own panel, which survives being hidden and a reload', async () => {
    const panel = await Panel.solve(window(), 'blend.saddle');
    await panel.button('Pin').click();
    await panel.enter('Value of supply', 10);
    await panel.shows('Optimal', 'profit = 24');
    await window().command('View: Focus First Editor Group');
    await Panel.solve(window(), 'nearest.saddle');
    await panel.shows('Optimal', 'F = -0.8');
    await window()
      .page.getByRole('tab', { name: /^Saddle: blend.saddle/ })
      .click();
    await panel.shows('Optimal', 'profit = 24');

    await window().reload();
    await panel.shows('Optimal', 'profit = 24');
    expect(await panel.frame.locator('.facts').innerText()).toContain('blend.saddle');
    expect(await panel.column('Variables that differ', 'Change')).toEqual(['+2']);
  });
});
