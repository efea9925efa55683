import zlib from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { useWindow } from './harness.mjs';
import { BLEND, SLOW, TRANSPORT, TRANSPORT_DATA } from './models.mjs';
import { example, Panel } from './panel.mjs';

const MPS =
  'NAME T\nROWS\n N cost\n G need\nCOLUMNS\n x cost 2 need 1\n y cost 3 need 1\nRHS\n r need 4\nBOUNDS\n UP b x 3\nENDATA\n';

const window = useWindow({
  'nearest.saddle': example('nearest-point.saddle'),
  'best.saddle': example('best-parameters.saddle')
    .replace('p default 0,', 'p default 0.2,')
    .replace('q default 0,', 'q default 0.6,'),
  'blend.saddle': BLEND,
  'broken.saddle': 'var x >= 0;\nminimize f: x + oops;\n',
  'whole.saddle': 'var n integer, >= 0;\nmaximize f: n;\nsubject to c: 2*n <= 3;\n',
  'slow.saddle': SLOW,
  'transport.mod': TRANSPORT,
  'transport.dat': TRANSPORT_DATA,
  'packed.mps.gz': zlib.gzipSync(MPS),
});

describe('Saddle: Solve', () => {
  test('shows the answer to Example 1, and its tables', async () => {
    const panel = await Panel.solve(window(), 'nearest.saddle');
    await panel.shows('Optimal', 'F = -0.8');
    expect(await panel.rows('Variables')).toMatchObject([
      { Name: 'x1', Value: '0.6' },
      { Name: 'x2', Value: '1.2' },
    ]);
    expect(await panel.rows('Constraints')).toMatchObject([
      { Name: 'line', Dual: '0.8', State: 'active' },
      { Name: 'curve', Dual: '0', Slack: '0.84', State: '' },
    ]);

    await panel.enter('Value of a', -1);
    await panel.shows('Optimal', 'F = -1.25');
    await panel.tab('Convergence');
    await expect
      .poll(async () => (await panel.rows('Smoothed solution')).slice(0, 2))
      .toMatchObject([
        { τ: '1e-1', x1: '0.019369832', x2: '1.457551752', 'line.dual': '0.540297817', 'curve.dual': '0.034272627' },
        { τ: '1e-2', x1: '0.001993375', x2: '1.495306682' },
      ]);
    expect((await panel.rows('Solver iterations')).length).toBeGreaterThan(2);
    await panel.block('Error by step').locator('svg').waitFor();
  });

  test('shows the extrapolation of Table 6', async () => {
    await window().open('best.saddle');
    await window().command('Saddle: Smooth and Extrapolate');
    const panel = new Panel(window());
    await panel.choose('Extrapolate from τ', '1e-2');
    await expect
      .poll(async () => (await panel.rows('Extrapolation')).slice(0, 3))
      .toMatchObject([
        { Gap: '4e-1', τ: '1e-2', x1: '6.0073169323806', 'Path of x1': '1' },
        { Gap: '2.4e-4', τ: '1e-4', x1: '6.0001838470441', 'Path of x1': '-0.125666', 'Path of c2.dual': '1.22326' },
        { Gap: '6.2e-9', τ: '1e-9', x1: '5.9999999943845' },
      ]);
  });

  test('a fault is underlined, and the panel leads to it', async () => {
    await window().open('broken.saddle');
    await window().page.locator('.monaco-editor .squiggly-error').waitFor();
    await window()
      .page.locator('.editor-actions')
      .getByRole('button', { name: /^Solve/ })
      .click();
    const panel = new Panel(window());
    await panel.shows('Not solved');
    await panel.button('broken.saddle:2:17').click();
    await window().page.locator('.statusbar').getByText('Ln 2, Col 21 (4 selected)').waitFor();
  });

  test('solves unsaved text by its key, and says when the file has changed', async () => {
    const panel = await Panel.solve(window(), 'blend.saddle');
    await panel.shows('Optimal', 'profit = 20');
    await window().retype(BLEND.replace('2*b', '1*b'));
    await panel.frame.getByText('The model has changed since this result.').waitFor();
    await window().page.keyboard.press('ControlOrMeta+Alt+Enter');
    await panel.shows('Optimal', 'profit = 16');
    await panel.frame.getByText('The model has changed since this result.').waitFor({ state: 'detached' });
  });

  test('Cancel ends a long solve, and the next one works', async () => {
    await window().open('slow.saddle');
    await window().command('Saddle: Solve');
    const panel = new Panel(window());
    await window()
      .page.locator('.notification-toast', { hasText: /Saddle: slow.saddle.*Solving/ })
      .waitFor();
    await panel.button('Cancel').click();
    await panel.shows('Cancelled');
    await window()
      .page.locator('.notification-toast', { hasText: 'Saddle: slow.saddle' })
      .waitFor({ state: 'detached' });
    await window().command('View: Focus First Editor Group');
    await window().retype(BLEND);
    await window().command('Saddle: Solve');
    await panel.shows('Optimal', 'profit = 20');
  });

  test('obeys the settings for the time limit and τ', async ({ onTestFinished }) => {
    onTestFinished(() => window().setSettings({}));
    window().setSettings({ 'saddle.timeLimit': 3, 'saddle.tau': [0.5, 0.25], 'saddle.solveOnEdit': true });
    const panel = await Panel.solve(window(), 'blend.saddle');
    await panel.frame.getByRole('checkbox', { name: 'Solve on edit', checked: true }).waitFor();
    await window().retype(BLEND.replace('2*b', '1*b'));
    await panel.shows('Optimal', 'profit = 16');
    await panel.tab('Convergence');
    expect(await panel.column('Smoothed solution', 'τ')).toEqual(['5e-1', '2.5e-1', 'exact']);
    await window().command('View: Focus First Editor Group');
    await window().retype(SLOW);
    await panel.shows('Stopped at a limit');
  });

  test('relaxes integers only when asked, and until that is undone', async () => {
    const panel = await Panel.solve(window(), 'whole.saddle');
    await panel.shows('Optimal', 'f = 1');
    await window().command('Saddle: Solve Relaxation');
    await panel.shows('Optimal', 'f = 1.5');
    expect(await panel.frame.locator('.facts').innerText()).toContain('fractions allowed');
    await panel.button('Solve with whole numbers').click();
    await panel.shows('Optimal', 'f = 1');
  });

  test('an example with a table of its own opens and solves', async () => {
    await window().command('Saddle: Open Example…');
    await window().input.fill('production');
    await window().pick('production');
    await window().page.getByRole('tab', { name: 'production.saddle' }).waitFor();
    await window().command('Saddle: Solve');
    await new Panel(window()).shows('Optimal');
  });

  test('solves a .mod file with its data, and a gzipped MPS file', async () => {
    const panel = await Panel.solve(window(), 'transport.mod');
    await panel.shows('Optimal', 'cost = 156.15');
    await window().reset();
    await Panel.solve(window(), 'packed.mps.gz');
    await panel.shows('Optimal', 'cost = 9');
  });
});
