import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../scratch';
import { findPrograms } from './programs.mjs';

const at = scratchFolder();

test('a live report’s slider of a whole number is dragged in whole steps, and stays off its strict bounds', async () => {
  const model = at(
    'crews.saddle',
    `param crews integer > 0, < 8, default 3; param share > 0, < 1, default 0.5;
     var x{1..crews} >= 0, <= 10; maximize done: sum{c in 1..crews} x[c] + 0 / share;`,
  );
  execFileSync(process.execPath, ['dist/cli.js', 'report', model, '--interactive', '--output', at('crews.html')]);
  const browser = await chromium.launch({ executablePath: findPrograms().chromium, args: ['--no-sandbox'] });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(pathToFileURL(at('crews.html')).href);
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
