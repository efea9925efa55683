// The packaged extension in VS Code's web extension host, served from another origin as vscode.dev gets it.
import fs from 'node:fs';
import path from 'node:path';
import { unzipSync } from 'fflate';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { TRANSPORT, TRANSPORT_DATA } from '../service/fixture';
import { useWindow } from './harness.mjs';
import { acceptSave, acceptViews, example, Panel } from './panel.mjs';
import { PATIENCE_MS } from './programs.mjs';
import { startServer, writeFiles } from './server.mjs';

const packaged = unzipSync(fs.readFileSync('saddle.vsix'));
const requested = new Set();
const TYPES = { '.js': 'text/javascript', '.css': 'text/css', '.wasm': 'application/wasm' };
/** The workbench loads extensions only over HTTPS, so the browser's own requests are answered, with no server. */
const SITE = 'https://extensions.localhost';
function serve(route) {
  const name = decodeURIComponent(new URL(route.request().url()).pathname.slice(1));
  requested.add(path.basename(name));
  return route.fulfill({
    status: packaged[name] ? 200 : 404,
    headers: { 'Access-Control-Allow-Origin': '*', 'Content-Type': TYPES[path.extname(name)] ?? 'text/plain' },
    body: Buffer.from(packaged[name] ?? []),
  });
}
// With no copy on the server, only the browser can run it.
const server = await startServer({ installs: false });
afterAll(() => server.stop());

const CITIES = `set S;\nparam c {S};\ntable t IN "CSV" "costs.csv": S <- [name], c;\nvar x {S} >= 1;\nminimize f: sum {s in S} c[s] * x[s];\ns.t. most: x['München'] <= c['München'];\n`;
const costs = (munich) => Buffer.from(`name,c\nMünchen,${munich}\nKöln,5\n`, 'latin1');
const window = useWindow(
  {
    'transport.saddle': TRANSPORT,
    'transport.dat': TRANSPORT_DATA,
    'cities.saddle': CITIES,
    'costs.csv': costs(2),
    'facility.saddle': example('facility.saddle'),
    'endless.run': 'param k default 0;\nrepeat { let k := 1 - k; }\n',
  },
  { server },
);
beforeAll(async () => {
  await window().page.context().route(`${SITE}/**`, serve);
  await window().command('Developer: Install Extension from Location...');
  await window().page.getByPlaceholder('Location of the web extension').fill(`${SITE}/extension`);
  await window().page.keyboard.press('Enter');
  await vi.waitUntil(() => requested.has('package.json'), PATIENCE_MS);
});
const status = (text) => window().page.locator('.statusbar-item[id$="saddle.status"]').getByText(text).waitFor();

test('a model is checked and solved with its data file, which is not open', async () => {
  await window().open('transport.saddle');
  await status('convex · feasible');
  const panel = await Panel.solve(window(), 'transport.saddle');
  expect((await panel.column('Variables', 'Name')).length).toBeGreaterThan(1);
  expect([...requested]).toEqual(expect.arrayContaining(['web-extension.js', 'web-server.js', 'web-worker.js']));
  expect(requested).not.toContain('highs.wasm');
  await window().screenshot('browser-solve');
});

test('a table in a legacy code page is read, and followed when it changes', async () => {
  const panel = await Panel.solve(window(), 'cities.saddle');
  await panel.shows('Optimal', 'f = 7');
  await status('convex · feasible');
  writeFiles(window().folder, { 'costs.csv': costs(0.5) });
  await status('convex · infeasible');
  await panel.button('Solve').click();
  await panel.shows('Infeasible');
});

test('an integer model is solved, swept and handed over as a live report', async () => {
  const panel = await Panel.solve(window(), 'facility.saddle');
  await panel.tab('Sweep');
  await panel.frame
    .getByText(/turns o(n|ff)/)
    .first()
    .waitFor();
  await window().screenshot('browser-sweep');
  await window().command('Saddle: Export Report…');
  await window().pick('Live report');
  await acceptViews(window());
  await acceptSave(window(), 'facility.html');
  await expect.poll(() => window().read('facility.html')).toContain('data-payload');
});

test('endless work is cancelled without shared memory', async () => {
  expect(await window().page.evaluate(() => typeof SharedArrayBuffer)).toBe('undefined');
  await window().open('endless.run');
  await window().command('Saddle: Run Script');
  const panel = new Panel(window());
  await panel.frame.locator('.busy').waitFor();
  await window().command('Saddle: Cancel');
  await panel.idle();
  await window().open('endless.run');
  await window().retype('var x >= 4;\nminimize f: x;\nsolve;\n');
  await window().command('Saddle: Run Script');
  await panel.shows('Optimal', 'f = 4');
});

test('an example with files of its own opens and solves', async () => {
  await window().command('Saddle: Open Example…');
  await window().pick('battery');
  await status('convex · feasible');
  await window().command('Saddle: Solve');
  await new Panel(window()).shows('Optimal');
});
