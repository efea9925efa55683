// Pictures of the packaged extension in real VS Code. Usage: npm run screenshots [-- all]
// It remakes those of the README and the walkthrough. With `all`, it puts every view in each theme, wide and narrow, in screenshots/.
import fs from 'node:fs';
import { example, Panel } from '../test/editor/panel.mjs';
import { startServer } from '../test/editor/server.mjs';
import { setPanelWidth, setTheme, THEMES, VIEWS } from '../test/editor/views.mjs';
import { openWindow } from '../test/editor/window.mjs';
import { smallPng } from './small-png.mjs';

const FILES = Object.fromEntries(fs.readdirSync('examples').map((name) => [name, example(name)]));
const WIDTHS = { narrow: 375, wide: 1100 };

async function shoot({ window: { page } }, path, part = page) {
  await page.mouse.move(0, 0);
  await part.screenshot({ path });
}

const lastGroup = ({ window }) => window.page.locator('.editor-group-container').last();

async function everyView(window) {
  await window.page.setViewportSize({ width: 1400, height: 1300 });
  const panel = await Panel.solve(window, 'nearest-point.saddle');
  for (const [size, width] of Object.entries(WIDTHS)) {
    await setPanelWidth(panel, width);
    for (const theme of Object.keys(THEMES)) {
      await setTheme(panel, theme);
      for (const [view, show] of Object.entries(VIEWS)) {
        await show(panel);
        await shoot(panel, `screenshots/${size}-${theme}-${view}.png`, lastGroup(panel));
      }
    }
  }
}

async function published(window, theme) {
  const step = (name) => `media/walkthrough/${name}-${theme}.png`;
  const panel = await Panel.solve(window, 'nearest-point.saddle');
  await setTheme(panel, theme);
  await setPanelWidth(panel, 620);
  await window.page.locator('.statusbar').getByText('convex · feasible').waitFor();
  await window.page.getByText('dual 0.8').waitFor();
  await panel.block('Variables').waitFor();
  const [editor, group] = [
    await window.page.locator('.editor-group-container').first().boundingBox(),
    await lastGroup(panel).boundingBox(),
  ];
  await window.page.screenshot({ path: step('write'), clip: { ...editor, height: 360 } });
  await window.page.screenshot({ path: step('solve'), clip: { ...group, height: 540 } });
  await VIEWS.geometry(panel);
  await shoot(panel, step('drag'), panel.block('Plane'));
  if (theme === 'dark') await shoot(panel, 'docs/images/workbench.png');
  await VIEWS.sweep(panel);
  await panel.choose('Plot', 'x1');
  await shoot(panel, step('sweep'), panel.block('x1 against a'));
  await window.reset();
  await Panel.solve(window, 'best-parameters.saddle');
  await VIEWS.tune(panel);
  await shoot(panel, step('tune'), panel.block('Landscape'));
  await window.reset();
  await Panel.solve(window, 'job-shop.saddle');
  await setPanelWidth(panel, 620);
  await panel.picture('start', /Gantt chart lasting minutes/);
  const gantt = panel.block('Gantt chart', 'figure');
  await gantt.getByRole('button', { name: 'Picture' }).click();
  await shoot(panel, step('picture'), gantt);
  await window.reset();
  await Panel.solve(window, 'pooling.saddle', 'Local optimum');
  await window.command('Saddle: Find Global Optimum');
  await panel.shows('Global optimum, proved to 1e-6');
  await panel.tab('Convergence');
  await shoot(panel, step('decide'), panel.block('Best point and bound'));
  await window.reset();
  await Panel.solve(window, 'capacity.saddle');
  await panel.tab('Trade-off');
  await panel.button('Run').click();
  await panel.block('cost against').waitFor();
  await panel.idle();
  await shoot(panel, step('study'), panel.block('cost against'));
  await window.reset();
}

const server = await startServer();
let window;
try {
  window = await openWindow(server, FILES, { viewport: { width: 1460, height: 940 } });
  await window.command('View: Close Primary Side Bar');
  if (process.argv[2] === 'all') await everyView(window);
  else {
    for (const theme of ['dark', 'light']) await published(window, theme);
    for (const path of fs.readdirSync('media/walkthrough').map((name) => `media/walkthrough/${name}`))
      fs.writeFileSync(path, smallPng(fs.readFileSync(path)));
  }
} finally {
  await window?.close();
  await server.stop();
}
