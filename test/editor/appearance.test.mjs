import fs from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { useWindow } from './harness.mjs';
import { example, Panel } from './panel.mjs';
import { setPanelWidth, setTheme, THEMES, VIEWS } from './views.mjs';

const AXE = fs.readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');
const window = useWindow({ 'nearest.saddle': example('nearest-point.saddle') });

async function seriousFaults(panel) {
  const frame = await (await panel.frame.locator('body').elementHandle()).ownerFrame();
  if (!(await frame.evaluate('window.axe !== undefined'))) await frame.evaluate(AXE);
  const { violations } = await frame.evaluate('axe.run()');
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ target, failureSummary }) => `${id} at ${target}: ${failureSummary}`));
}

test('in each theme, at 375 px, every view fits and axe finds no serious fault', async ({ onTestFinished }) => {
  onTestFinished(() => window().setSettings({}));
  const panel = await Panel.solve(window(), 'nearest.saddle');
  await setPanelWidth(panel, 375);
  const faults = [];
  for (const theme of Object.keys(THEMES)) {
    await setTheme(panel, theme);
    for (const [view, show] of Object.entries(VIEWS)) {
      await show(panel);
      const overflow = await panel.frame
        .locator('vscode-panel-view:visible')
        .evaluate(({ scrollWidth, clientWidth }) => scrollWidth - clientWidth);
      faults.push(
        ...[...(await seriousFaults(panel)), ...(overflow > 0 ? [`${overflow} px too wide`] : [])].map(
          (fault) => `${theme} ${view}: ${fault}`,
        ),
      );
    }
  }
  expect(faults).toEqual([]);
}, 900_000);
