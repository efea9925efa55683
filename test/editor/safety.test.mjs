// Nothing of the user's is lost, and nothing on screen is out of date without saying so.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { useWindow } from './harness.mjs';
import { BLEND, TRANSPORT, TRANSPORT_DATA } from './models.mjs';
import { acceptSave, example, Panel } from './panel.mjs';
import { goTo, rename, squiggles, status } from './text-editor.mjs';
import { VIEWS } from './views.mjs';

const LEGACY_DATA = Buffer.from(`# Nachfrage für München und Köln\n${TRANSPORT_DATA}`, 'latin1');
const window = useWindow({
  'legacy.saddle': TRANSPORT,
  'legacy.dat': LEGACY_DATA,
  'towns.saddle': `set TOWN; param need {TOWN};
table t IN "CSV" "towns.csv": TOWN <- [town], need;
var x >= need['München'];
minimize f: x;
`,
  'towns.csv': Buffer.from('town,need\nMünchen,3\nKöln,4\nDüsseldorf,5\n', 'latin1'),
  'bare.saddle': 'var x;\nminimize f: x;\nfloor1: x >= 1;\n',
  'pair.saddle': TRANSPORT,
  'pair.dat': TRANSPORT_DATA,
  'april.dat': TRANSPORT_DATA,
  'moved.saddle': TRANSPORT,
  'moved.dat': TRANSPORT_DATA,
  'table.saddle': TRANSPORT,
  'table.dat': TRANSPORT_DATA,
  'blend.saddle': BLEND,
  'before.saddle': BLEND,
  'best.saddle': example('best-parameters.saddle'),
  'guarded.saddle': `param demand > 0, default 5;
param share default 0.5;
check share <= 1;
var x >= demand * share;
minimize f: x;
`,
  'tiny.saddle': 'param dose default 2e-8;\nvar x >= dose;\nminimize f: x;\n',
  'theirs.mod': BLEND,
});

const file = (name) => path.join(window().folder, name);
const told = (text) => window().page.getByText(text).first().waitFor();

describe('an edit changes only what it means to', () => {
  test('a closed file in a legacy code page keeps its bytes, under a rename and under Write to file', async () => {
    await window().open('legacy.saddle');
    await status(window(), 'convex · feasible');
    await rename(window(), 4, 8, 'wanted');
    await told('legacy.dat is not UTF-8');
    const panel = await Panel.solve(window(), 'legacy.saddle');
    await panel.block('Data').getByTitle('Add a slider for demand[topeka]').click();
    await panel.enter('Value of demand[topeka]', 175);
    await panel.shows('Optimal', 'cost = 143.55');
    await panel.write('demand[topeka]');
    await told(/^legacy\.dat is not UTF-8/);
    expect(fs.readFileSync(file('legacy.dat'))).toEqual(LEGACY_DATA);
  });

  test('a table that the editor misreads gives no false error', async () => {
    await window().open('towns.csv');
    const panel = await Panel.solve(window(), 'towns.saddle');
    await panel.shows('Optimal', 'f = 3');
    expect(await squiggles(window(), 'error').count()).toBe(0);
  });

  test('a name that changes the parse is refused', async () => {
    await window().open('bare.saddle');
    await status(window(), 'convex · feasible');
    await rename(window(), 3, 2, 'display');
    await told(/'display'/);
    expect(await window().text()).toContain('floor1: x >= 1;');
  });

  test('a rename names the data files that it leaves behind', async () => {
    await window().open('pair.saddle');
    await status(window(), 'convex · feasible');
    await rename(window(), 4, 8, 'wanted');
    await told(/'demand' also stands in .*april\.dat/);
    expect(window().read('april.dat')).toBe(TRANSPORT_DATA);
  });

  test('Enter after the dot for no value starts a new row', async () => {
    await window().open('table.saddle');
    await status(window(), 'convex · feasible');
    await window().open('table.dat');
    await window().page.locator('[id="status.editor.mode"]').getByText('Saddle Data').waitFor();
    await goTo(window(), 6, 19);
    await window().page.keyboard.type(' .');
    // Long enough for a list of completions to open, if one is offered.
    await window().page.waitForTimeout(1000);
    await window().page.keyboard.press('Enter');
    await expect.poll(() => window().text()).toMatch(/seattle 2\.5 1\.7 +\.\n/);
  });

  test('Write to file is undone by the next Ctrl+Z', async () => {
    const panel = await Panel.solve(window(), 'blend.saddle');
    await panel.enter('Value of supply', 10);
    await panel.write('supply');
    await expect.poll(() => window().text()).toContain('supply default 10');
    await window().page.keyboard.press('ControlOrMeta+z');
    await expect.poll(() => window().text()).toContain('supply default 8');
  });
});

describe('what is shown is current', () => {
  test('an old result is exported only after a warning', async () => {
    const panel = await Panel.solve(window(), 'blend.saddle');
    await window().open('blend.saddle');
    await window().retype(BLEND.replace('default 8', 'default 9'));
    await panel.frame.getByText('The model has changed since this result.').waitFor();
    await panel.menu('Variables', 'Save as CSV…');
    await told('The file would hold the old one.');
    await window().page.getByRole('button', { name: 'Cancel' }).click();
    await panel.button('Export…').click();
    await told('The model has changed since this result.');
    await window().page.getByRole('button', { name: 'Export the Old Result' }).click();
    await window().pick('Report');
    expect(String(await acceptSave(window(), 'blend.html'))).toContain('profit = 20');
  });

  test('a data file that is moved away and back leaves no error', async () => {
    await window().open('moved.saddle');
    await status(window(), 'convex · feasible');
    fs.renameSync(file('moved.dat'), file('moved.away'));
    await status(window(), /needs data|error/);
    fs.renameSync(file('moved.away'), file('moved.dat'));
    await status(window(), 'convex · feasible');
    expect(await squiggles(window(), 'error').count()).toBe(0);
  });

  test('tiny values are compared by their own size', async () => {
    const panel = await Panel.solve(window(), 'tiny.saddle');
    await panel.button('Pin').click();
    await panel.enter('Value of dose', '8e-8');
    await expect.poll(() => panel.column('Variables that differ', 'Name')).toEqual(['x']);
  });

  test('sliders obey strict bounds and checks, and survive a reload at a bad value', async () => {
    const panel = await Panel.solve(window(), 'guarded.saddle');
    await panel.enter('Value of demand', '1,000');
    await panel.frame.getByText('The comma could mark thousands or decimals').waitFor();
    await panel.enter('Value of demand', 0);
    await panel.frame
      .getByText(/demand.*> 0/)
      .first()
      .waitFor();
    await panel.enter('Value of demand', 4);
    await panel.shows('Optimal', 'f = 2');
    await panel.enter('Value of share', 2);
    await panel.frame.getByText(/check/).first().waitFor();
    await window().screenshot('safety-check');
    await window().reload();
    await panel.frame.getByText(/check/).first().waitFor();
    await panel.button('Back to the model as written').click();
    await panel.shows('Optimal', 'f = 2.5');
    expect(await panel.field('Value of share').inputValue()).toBe('0.5');
  });
});

describe('the panel follows the user', () => {
  test('to a renamed file, with its pin and sliders', async () => {
    const panel = await Panel.solve(window(), 'before.saddle');
    await panel.button('Pin').click();
    await panel.enter('Value of supply', 10);
    await panel.shows('Optimal', 'profit = 24');
    await window().page.locator('.explorer-folders-view').getByText('before.saddle').click();
    await window().page.keyboard.press('F2');
    await window().page.locator('.explorer-folders-view input').fill('after.saddle');
    await window().page.keyboard.press('Enter');
    await window()
      .page.getByRole('tab', { name: /^Saddle: after.saddle/ })
      .click();
    await panel.enter('Value of supply', 11);
    await expect.poll(() => panel.column('Variables that differ', 'Change')).toEqual(['+3']);
  });

  test('through a reload, with its Tune result', async () => {
    const panel = await Panel.solve(window(), 'best.saddle');
    await VIEWS.tune(panel);
    await window().reload();
    await expect.poll(() => panel.block('Landscape').count()).toBe(1);
  });

  test('to a .mod file that is plainly a model', async () => {
    await window().open('theirs.mod');
    await told('This looks like an optimisation model');
    await window().page.getByRole('button', { name: 'Yes' }).click();
    await status(window(), 'convex · feasible');
    expect(window().read('.vscode/settings.json')).toContain('.mod": "saddle"');
  });
});
