import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../scratch';
import { findPrograms } from './programs.mjs';

const at = scratchFolder();

async function opened(model) {
  execFileSync(process.execPath, ['dist/cli.js', 'report', model, '--interactive', '--output', `${model}.html`]);
  const browser = await chromium.launch({ executablePath: findPrograms().chromium, args: ['--no-sandbox'] });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(pathToFileURL(`${model}.html`).href);
  return page;
}

test('a live report’s slider of a whole number is dragged in whole steps, and stays off its strict bounds', async () => {
  const model = at(
    'crews.saddle',
    `param crews integer > 0, < 8, default 3; param share > 0, < 1, default 0.5;
     var x{1..crews} >= 0, <= 10; maximize done: sum{c in 1..crews} x[c] + 0 / share;`,
  );
  const page = await opened(model);
  const drag = async (name, share) => {
    const { x, y, width, height } = await page.getByRole('slider', { name }).boundingBox();
    await page.mouse.move(x + width / 2, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + share * width, y + height / 2, { steps: 7 });
    await page.mouse.up();
    return Number(await page.getByLabel(`Value of ${name}`).inputValue());
  };
  const expectDone = (value) =>
    expect.poll(() => page.locator('#verdict').innerText()).toMatch(new RegExp(`Optimal\\s+done = ${value}\\b`));
  expect(await drag('share', -0.2)).toBeGreaterThan(0);
  for (const [share, crews] of [
    [0.64, 5],
    [1.2, 7],
    [-0.2, 1],
  ]) {
    expect(await drag('crews', share)).toBe(crews);
    await expectDone(10 * crews);
  }
  await page.getByLabel('Value of crews').fill('3.7');
  await page.keyboard.press('Tab');
  await expectDone(40);
});

test('a live report starts from a study file’s case and its point of a trade-off', async () => {
  at('plan.mod', 'param room; param top default 8; var x >= 0, <= top; maximize f: room * x; minimize smoke: 2 * x;');
  at('plan.dat', 'param room := 10;');
  at('wide.dat', 'param room := 14;');
  const study = { version: 1, model: 'plan.mod', data: ['plan.dat'], case: 'wide.dat' };
  const page = await opened(
    at('plan.study.json', JSON.stringify({ ...study, options: { noWorseThan: { smoke: 12 } } })),
  );
  for (const [top, value] of [
    [5, 70],
    [7, 84],
  ]) {
    await page.getByLabel('Value of top').fill(`${top}`);
    await page.keyboard.press('Tab');
    await expect.poll(() => page.locator('#verdict').innerText()).toContain(`f = ${value}`);
  }
});
