import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { useWindow } from './harness.mjs';
import { acceptSave, example, Panel } from './panel.mjs';

const window = useWindow(Object.fromEntries(fs.readdirSync('examples').map((name) => [name, example(name)])));
const seen = async (panel, title) => {
  await panel.block(title).locator('svg, table').first().waitFor();
  await panel.block(title).scrollIntoViewIfNeeded();
  await window().screenshot(`studies-${title.replace(/\W+/g, '-')}`);
};

test('an integer model shows its search, and which decisions flip', async () => {
  const panel = await Panel.solve(window(), 'facility.saddle');
  await panel.button('Pin').click();
  await panel.enter('Value of rent', 2);
  await expect.poll(() => panel.column('Decisions that flipped', 'Name')).toEqual(['open[Leeds]', 'open[Derby]']);
  await panel.tab('Convergence');
  await seen(panel, 'Best point and bound');
});

test('a local optimum can be improved, and proved', async () => {
  const panel = await Panel.solve(window(), 'pooling.saddle', 'Local optimum');
  await panel.button('Try 50 starts').click();
  await seen(panel, 'Optima');
  await window().command('Saddle: Find Global Optimum');
  await panel.shows('Global optimum, proved to 1e-6', 'profit = 400');
});

test('a script lists its solves, and opens any of them', async () => {
  await window().open('cutting-stock.run');
  await window().command('Saddle: Run Script');
  const panel = new Panel(window());
  await panel.shows('Optimal', 'rolls = 49');
  await panel.block('Solves').locator('.source').nth(1).click();
  await expect.poll(() => panel.objective.textContent()).toMatch(/^value = /);
  await seen(panel, 'Solves');
});

test('chosen results are tabled and drawn over their dates', async () => {
  const panel = await Panel.solve(window(), 'battery.saddle');
  await panel.enter('Show', 'stored, price*grid');
  await expect.poll(async () => (await panel.rows('stored, price*grid'))[0].HOUR).toBe('2025-06-02 00:00');
  await panel.enter('Plot', 'stacked solar, grid, release, -charge');
  await panel
    .block('Stacked')
    .getByRole('button', { name: /^Zoom in/ })
    .click();
  await seen(panel, 'Stacked');
});

test('draws, the tornado and the trade-off each have a view', async () => {
  const panel = await Panel.solve(window(), 'capacity.saddle');
  for (const [kind, title] of [
    ['Random draws', 'Histogram'],
    ['Tornado', 'Tornado'],
    ['Trade-off', 'cost against'],
  ]) {
    await panel.tab(kind);
    await panel.button('Run').click();
    await seen(panel, title);
  }
});

test('a click on a region moves the sliders', async () => {
  const panel = await Panel.solve(window(), 'control.saddle');
  await window().command('Saddle: Show Exact Regions');
  await panel.button('Sweep a second parameter').click();
  const canvas = panel.block('Regions of p1 and v1').locator('.canvas');
  await canvas.click({ position: { x: 120, y: 80 } });
  await expect.poll(() => panel.field('Value of v1').inputValue()).not.toBe('0');
  expect(await panel.frame.locator('.described').innerText()).toMatch(/^Region \d+, where .*push\[1,1\] = /);
  await seen(panel, 'Regions');
});

test('a live report solves again from a file, and asks the network for nothing', async () => {
  await Panel.solve(window(), 'facility.saddle');
  await window().command('Saddle: Export Report…');
  await window().pick('Live report');
  await acceptSave(window(), 'facility.html');
  const page = await window().browser.newPage();
  const requests = [];
  page.on('request', (request) => requests.push(new URL(request.url()).protocol));
  await page.goto(pathToFileURL(path.join(window().folder, 'facility.html')).href);
  await page.getByLabel('Value of rent').fill('0.2');
  await page.keyboard.press('Tab');
  await expect.poll(() => page.locator('.verdict').innerText()).toBe('Optimal cost = 1940');
  expect(requests.filter((protocol) => protocol !== 'file:' && protocol !== 'blob:')).toEqual([]);
  await page.screenshot({ path: 'screenshots/studies-live.png' });
  await page.close();
});
