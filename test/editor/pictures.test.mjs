import fs from 'node:fs';
import { expect, test } from 'vitest';
import { useWindow } from './harness.mjs';
import { example, Panel } from './panel.mjs';

const HOURS = Array.from({ length: 2400 }, (_, k) => `${new Date(Date.UTC(2025, 0, 1, k)).toISOString()},${k % 24}`);
const window = useWindow({
  ...Object.fromEntries(fs.readdirSync('examples').map((name) => [name, example(name)])),
  'hours.csv': `hour,load\n${HOURS.join('\n')}\n`,
  'hours.saddle': `set H; param load {H}; table hours IN "CSV" "hours.csv": H <- [hour], load;
    var x {t in H} >= load[t]; minimize f: sum {t in H} x[t];`,
});

test('the pointer shows the date and the values, by the day until a drag zooms in', async () => {
  const panel = await Panel.solve(window(), 'hours.saddle');
  const { mouse } = window().page;
  const { x, y, width } = await panel.block('x').locator('.canvas svg').boundingBox();
  const readout = panel.frame.getByRole('tooltip');
  await mouse.move(x + width / 2, y + 60, { steps: 3 });
  await expect.poll(() => readout.innerText()).toMatch(/Feb 2025, mean\s+x\s+11\.5/);
  await mouse.down();
  await mouse.move(x + width / 2 + 30, y + 60, { steps: 5 });
  await mouse.up();
  await expect.poll(() => readout.innerText()).toMatch(/Feb 2025 \d\d:00\s+x\s+\d+$/);
});

test('a Gantt chart comes from the menu beside its variable', async () => {
  const panel = await Panel.solve(window(), 'job-shop.saddle');
  await panel.picture('start', 'Gantt chart lasting minutes');
  await panel.block('Gantt chart').locator('svg text', { hasText: 'Gear' }).first().hover({ force: true });
  await expect.poll(() => panel.frame.getByRole('tooltip').innerText()).toMatch(/^Gear, \w+\s+Start/);
});
