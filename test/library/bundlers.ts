// What a web developer does with the installed package: a bundler at its defaults, then Node or a page.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import * as esbuild from 'esbuild';
import * as vite from 'vite';
import { expect, test } from 'vitest';
import { findPrograms, PATIENCE_MS } from '../editor/programs.mjs';
import { launchBrowser } from '../editor/window.mjs';

/** A continuous model, then integer ones: in a worker, on this thread, in a sweep's threads and in a live report. */
const PROGRAM = `
import { load, report, solve, sweep } from 'saddle';
const { signal } = new AbortController();
globalThis.continuous = async () => (await solve(await load('var x >= 2; minimize f: x^2;'), { signal })).objective;
globalThis.integer = async () => {
  const model = await load('param r; var n integer; maximize f: n; room: 2*n <= r;', { data: { r: 7 } });
  const results = [await solve(model, { signal }), await solve(model)];
  const { points } = await sweep(model, { over: { name: 'r', values: [2, 4] }, breakpoints: false, signal });
  const { html } = await report(model, { interactive: true });
  return [...[...results, ...points].map(({ objective }) => objective), html.length > 1e6];
};
if (!globalThis.document) continuous().then(async (first) => console.log(String([first, await integer()])));
`;
const WANTED = '4,3,3,1,2,true';
const BUNDLE_MS = 300_000;

const BUNDLERS = {
  async esbuild(root, outdir) {
    await esbuild.build({ entryPoints: [path.join(root, 'main.js')], bundle: true, outdir, logLevel: 'error' });
    fs.copyFileSync(path.join(root, 'index.html'), path.join(outdir, 'index.html'));
  },
  Vite: (root, outDir) => vite.build({ root, configFile: false, logLevel: 'error', build: { outDir } }),
};

/** Opens a built folder, and lists the files that the page asks for. */
async function inPage(folder, use) {
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    const requested = [];
    await page.route('http://localhost/**', (route) => {
      requested.push(new URL(route.request().url()).pathname);
      return route.fulfill({ path: path.join(folder, requested.at(-1)) });
    });
    await page.goto('http://localhost/index.html');
    await use(page, requested);
  } finally {
    await browser.close();
  }
}

/** `project` has the package installed. Each bundle goes to `elsewhere`, where it is not. */
export function testBundlers(project, elsewhere) {
  const example = path.join(project, 'node_modules/saddle/docs/page');
  const sourceOf = (name, program) => {
    const root = path.join(project, name);
    fs.cpSync(example, root, { recursive: true });
    if (program) fs.writeFileSync(path.join(root, 'main.js'), program);
    return root;
  };

  test.each(['cjs', 'esm'])(
    'esbuild bundles it for Node, as %s',
    async (format) => {
      const outfile = path.join(elsewhere, `node.${format === 'esm' ? 'mjs' : 'cjs'}`);
      const entryPoints = [path.join(sourceOf(format, PROGRAM), 'main.js')];
      await esbuild.build({ entryPoints, bundle: true, platform: 'node', format, outfile, logLevel: 'error' });
      expect(execFileSync(process.execPath, [outfile], { encoding: 'utf8' }).trim()).toBe(WANTED);
    },
    BUNDLE_MS,
  );

  const inChromium = test.skipIf(!findPrograms().chromium).each(Object.keys(BUNDLERS));
  inChromium(
    '%s bundles it for a page',
    async (name) => {
      const folder = path.join(elsewhere, name);
      await BUNDLERS[name](sourceOf(name, PROGRAM), folder);
      await inPage(folder, async (page, requested) => {
        const first = await page.evaluate('continuous()');
        expect(requested.join()).not.toMatch(/highs/);
        expect(String([first, await page.evaluate('integer()')])).toBe(WANTED);
        if (name === 'Vite') expect(requested.join()).toMatch(/highs/);
      });
    },
    BUNDLE_MS,
  );

  inChromium(
    'the example page works with %s',
    async (name) => {
      const folder = path.join(elsewhere, `example-${name}`);
      await BUNDLERS[name](sourceOf(`example-${name}`), folder);
      await inPage(folder, async (page) => {
        const said = () => page.locator('p').textContent();
        await expect.poll(said, { timeout: PATIENCE_MS }).toBe('Take tent, food: worth 17.');
        await page.getByRole('slider').fill('8');
        await expect.poll(said, { timeout: PATIENCE_MS }).toBe('Take tent, camera, food: worth 20.');
      });
    },
    BUNDLE_MS,
  );
}
