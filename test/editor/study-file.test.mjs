import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { useWindow } from './harness.mjs';
import { acceptSave, Panel } from './panel.mjs';

const PLAN = `param room default 8;
param crews integer >= 1, <= 300, default 2;
param gain{1..2};
var x{1..2} >= 0;
maximize profit: sum{i in 1..2} gain[i] * x[i] - crews;
minimize smoke: 3*x[1] + x[2];
subject to space: x[1] + x[2] <= room;
`;
const DATA = 'param gain := 1 5 2 3;\n';
const dear = (town) => Buffer.from(`# ${town}\nparam gain := 1 5 2 9;\n`, 'latin1');
const cases = { command: 'sweep', title: 'Two futures', options: { cases: ['cases.csv'] } };
const window = useWindow({
  'plan.saddle': PLAN,
  'plan.dat': DATA,
  'other.saddle': PLAN,
  'dear.study.json': JSON.stringify({
    version: 1,
    model: 'other.saddle',
    data: ['dear.dat'],
    options: { set: { room: 10 } },
    studies: [cases],
  }),
});
const write = (name, content) => fs.writeFileSync(path.join(window().folder, name), content);
const changed = (panel) => panel.frame.getByText('The model has changed since this result.');

test('what was clicked together is saved, reported and opened again', async () => {
  const panel = await Panel.solve(window(), 'plan.saddle');
  const crews = await panel.drag('crews', 0.377);
  await panel.shows('Optimal', `profit = ${40 - Math.round(crews)}`);
  await panel.enter('Value of crews', 4);
  for (const [kind, title] of [
    ['Tornado', 'Tornado'],
    ['Trade-off', 'profit against'],
  ]) {
    await panel.tab(kind);
    await panel.button('Run').click();
    await panel.block(title).waitFor();
    await panel.button('Add to studies').click();
  }
  await panel
    .block('profit against')
    .locator('.canvas')
    .click({ position: { x: 70, y: 150 } });
  await panel.frame.locator('.facts', { hasText: 'smoke no worse than' }).waitFor();
  await window().screenshot('study-trade-off');
  await panel.tab('Solution');
  await panel.button('Back to the model').click();
  await panel.tab('Studies');
  await panel.enter('Title of study 1', 'What matters');
  await window().screenshot('study-list');
  await panel.button('Save study file…').click();
  expect(JSON.parse(await acceptSave(window(), 'plan.study.json'))).toMatchObject({
    model: 'plan.saddle',
    data: ['plan.dat'],
    options: { set: { crews: 4 } },
    studies: [{ title: 'What matters', options: { tornado: 10 } }, { title: 'profit against smoke' }],
  });

  await window().reset();
  await Panel.solve(window(), 'plan.saddle');
  await panel.button('Open it').click();
  await panel.shows('Optimal', 'profit = 36');
  await panel.button('Export…').click();
  await window().pick('Report');
  expect(String(await acceptSave(window(), 'plan.html'))).toMatch(
    /<h2[^>]*>What matters[^]*<h2[^>]*>profit against smoke/,
  );
});

test('a study file opens with its data, knows when a file changes, and goes with Save As', async () => {
  write('cases.csv', 'case,room\nlow,2\nhigh,20\n');
  write('dear.dat', dear('München'));
  const panel = await Panel.solve(window(), 'dear.study.json');
  await panel.shows('Optimal', 'profit = 88');
  await panel.button('Show Two futures').click();
  await panel.block('Side by side').locator('.source').nth(1).click();
  await panel.shows('Optimal', 'profit = 178');
  await window().screenshot('study-cases');
  write('cases.csv', 'case,room\nlow,2\nhigh,30\n');
  await changed(panel).waitFor();
  await panel.button('Solve').click();
  await panel.shows('Optimal', 'profit = 268');

  await window().page.locator('.editor-group-container .tab', { hasText: 'dear.study.json' }).click();
  await window().open('dear.dat');
  write('dear.dat', dear('Mänchen'));
  await changed(panel).waitFor();
  await window().page.locator('.explorer-folders-view').getByText('other.saddle').dblclick();
  await expect.poll(() => window().text()).toContain('param room');
  await window().command('File: Save As...');
  await expect.poll(() => window().input.inputValue()).toContain(window().folder);
  await window().input.fill(path.join(window().folder, 'copy.saddle'));
  await acceptSave(window(), 'copy.saddle');
  await panel.frame.locator('.facts', { hasText: 'copy.saddle' }).waitFor();
  await changed(panel).waitFor({ state: 'detached' });
  await panel.shows('Optimal', 'profit = 268');
});

test('an untitled model keeps its panel and its sliders when it is saved', async () => {
  await window().command('Saddle: Open Example…');
  await window().entry('battery').waitFor();
  await window().input.fill('nearest-point');
  await window().pick('nearest-point');
  await expect.poll(() => window().text()).toContain('subject to curve');
  await window().command('Saddle: Solve');
  const panel = new Panel(window());
  await panel.enter('Value of b', 1);
  await window().page.locator('.editor-instance .view-lines').first().click();
  await window().command('File: Save As...');
  await expect.poll(() => window().input.inputValue()).toContain(window().folder);
  await window().input.fill(path.join(window().folder, 'mine.saddle'));
  await acceptSave(window(), 'mine.saddle');
  await panel.frame.locator('.facts', { hasText: 'mine.saddle' }).waitFor();
  expect(await panel.field('Value of b').inputValue()).toBe('1');
});
