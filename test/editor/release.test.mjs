// In a VS Code of its own, whose workspace is not trusted, and whose copy of the extension the tests may damage.
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest';
import { BLEND } from './models.mjs';
import { Panel } from './panel.mjs';
import { startServer, writeFiles } from './server.mjs';
import { openWindow } from './window.mjs';

const reading = (file) =>
  `set S;\nparam c {S};\ntable t IN "CSV" "${file}": S <- [name], c;\nvar x {S} >= 1;\nminimize f: sum {s in S} c[s] * x[s];\n`;
const TABLE = 'name,c\na,2\nb,5\n';

let server;
let window;

beforeAll(async () => {
  server = await startServer({ trusted: false });
  window = await openWindow(server, {
    'inside.saddle': reading('costs.csv'),
    'costs.csv': TABLE,
    'outside.saddle': reading('../costs.csv'),
    'blend.saddle': BLEND,
  });
  writeFiles(path.dirname(window.folder), { 'costs.csv': TABLE });
});
beforeEach(async ({ task, onTestFailed }) => {
  onTestFailed(() => window.screenshot(`failed-${task.name.replace(/\W+/g, '-')}`));
  await window.reset();
});
afterAll(async () => {
  await window?.close();
  await server?.stop();
});

test('the package is under 5 MB, with its licence and notices', () => {
  expect(fs.statSync('saddle.vsix').size).toBeLessThan(5e6);
  for (const file of ['LICENSE.txt', 'dist/NOTICES.txt', 'media/icon.png'])
    expect(fs.existsSync(installed(file)), file).toBe(true);
});

function installed(file) {
  const extensions = path.join(server.root, 'extensions');
  return path.join(
    extensions,
    fs.readdirSync(extensions).find((name) => name.startsWith('saddle.')),
    file,
  );
}

test('the walkthrough opens an untitled example, and solves it', async () => {
  await window.command('Welcome: Open Walkthrough...');
  await window.pick('Get Started with Saddle');
  await window.page.getByText('Open a First Model').click();
  await expect.poll(() => window.text()).toContain('subject to curve');
  await window.command('Saddle: Solve');
  await new Panel(window).shows('Optimal', 'F = -0.8');
});

test('an untrusted workspace reads its own files, and no others', async () => {
  await window.page.locator('.statusbar').getByText('Restricted Mode').waitFor();
  const panel = await Panel.solve(window, 'inside.saddle');
  await panel.shows('Optimal', 'f = 7');
  writeFiles(window.folder, { 'costs.csv': TABLE.replace('5', '6') });
  await panel.button('Solve').click();
  await panel.shows('Optimal', 'f = 8');
  await window.reset();
  await Panel.solve(window, 'outside.saddle', 'Not solved');
  expect(await panel.frame.getByRole('alert').innerText()).toContain('outside this workspace');
});

test('a worker that dies costs one message, and the next solve works', async ({ onTestFinished }) => {
  const script = installed('dist/worker.js');
  const sound = fs.readFileSync(script);
  onTestFinished(() => fs.writeFileSync(script, sound));
  fs.writeFileSync(script, 'process.exit(7);');
  const panel = await Panel.solve(window, 'blend.saddle', 'Not solved');
  expect(await panel.frame.getByRole('alert').allInnerTexts()).toEqual([expect.stringContaining('ended unexpectedly')]);
  fs.writeFileSync(script, sound);
  await panel.button('Solve').click();
  await panel.shows('Optimal', 'profit = 20');
});
