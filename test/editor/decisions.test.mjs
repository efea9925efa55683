import path from 'node:path';
import { expect, test } from 'vitest';
import { useWindow } from './harness.mjs';
import { example, Panel } from './panel.mjs';

const NAMES = ['facility.saddle', 'roster.saddle'];
const window = useWindow({
  ...Object.fromEntries(NAMES.map((name) => [name, example(name)])),
  'plan.csv': 'name,value\nopen[Leeds],0\nopen[Derby],0\nopen[Bristol],0\nopen[Luton],1\n',
  'news.saddle':
    'param demand default 20; var order >= 0; var sell >= 0, <= demand; maximize gain: 5*sell - 2*order; s.t. stock: sell <= order;',
});
const seen = async (panel, title) => {
  await panel.block(title).locator('svg, table').first().waitFor();
  await panel.block(title).scrollIntoViewIfNeeded();
  await window().screenshot(`decisions-${title.replace(/\W+/g, '-')}`);
};
const link = (panel, name) => panel.frame.getByText(name, { exact: true }).first();

test('an alternative becomes the answer, and a spread is drawn', async () => {
  const panel = await Panel.solve(window(), 'facility.saddle');
  await panel.tab('Spread');
  await panel.button('Run').click();
  await expect.poll(() => panel.column('Spread', 'Reading')).toEqual(['may', 'may', 'must', 'never']);
  await seen(panel, 'Spread of open');
  await panel.tab('Alternatives');
  await panel.button('Run').click();
  await expect.poll(async () => (await panel.rows('Alternatives'))[0]['No. 3']).toBe('Optimal');
  await seen(panel, 'Alternatives');
  const second = (await panel.column('Alternatives', 'No. 2'))[1];
  await panel.block('Alternatives').locator('tbody tr').nth(1).locator('td').nth(2).locator('.source').click();
  await panel.shows('Optimal', `cost = ${second}`);
  expect(Object.keys((await panel.rows('Alternatives'))[0])).toEqual(['Name', 'Best', 'No. 2', 'No. 3']);
  await link(panel, 'Release').click();
  await panel.shows('Optimal', 'cost = 3720');
});

test('a typed value is held, and so is a plan, or the nearest that works', async () => {
  const panel = await Panel.solve(window(), 'facility.saddle');
  await panel.tab('Solution');
  await panel.frame.getByTitle('Type a value to hold open[Luton] at').click();
  await panel.enter('Hold open[Luton] at', 1);
  await panel.shows('Optimal', 'cost = 4090');
  expect(await panel.column('What the plan costs', 'Value')).toEqual(['3720', '4090', '370']);
  await seen(panel, 'What changes');
  await link(panel, 'Release').click();

  await panel.button('Hold a plan…').click();
  const { input, folder, page } = window();
  await expect.poll(() => input.inputValue()).toContain(path.dirname(folder));
  await input.fill(`${folder}/`);
  await page.locator('.quick-input-widget').getByText('plan.csv').click();
  await panel.shows('Infeasible');
  await seen(panel, 'The nearest plan');
  await panel.frame.getByTitle('Hold this plan instead').first().click();
  await panel.shows('Optimal');
});

test('a conflict is softened', async () => {
  const panel = await Panel.solve(window(), 'roster.saddle');
  await panel.enter('Value of most', 4);
  await panel.shows('Infeasible');
  await panel.frame.getByRole('checkbox', { name: 'cover' }).click();
  await window().screenshot('decisions-conflict');
  await panel.button('Soften').click();
  await panel.shows('Softened, not feasible', 'wages = 4210');
  expect(await panel.column('Violations', 'Constraint')).toEqual(['week[Ana]', 'week[Bo]', 'week[Di]']);
  await seen(panel, 'Violations');
  await panel.enter('Value of most', 5);
  await panel.shows('Optimal', 'wages = 4225');
});

test('a decision is made first, over the draws', async () => {
  const panel = await Panel.solve(window(), 'news.saddle');
  await panel.tab('Random draws');
  await panel.button('Decide first…').click();
  await panel.frame.getByRole('checkbox', { name: 'order' }).click();
  await panel.button('Run').click();
  await seen(panel, 'The decision');
  const [{ Decision }] = await panel.rows('The decision');
  // The best order is the 60% quantile of Normal(20, 2).
  expect(Number(Decision)).toBeCloseTo(20.5, 0);
  await seen(panel, 'Spread of outcomes');
});
