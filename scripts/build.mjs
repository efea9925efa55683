// Builds dist/. Usage: node scripts/build.mjs [NAME…], where a name is that of a bundle below, `bundler` or `types`.
import { build } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { embedding } from './embedded.mjs';
import './kernels.mjs';
import { noticesOf } from './notices.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

// CommonJS starts faster than ES modules, and VS Code needs it. A module behind `import()` is still run only when asked for.
const NODE = {
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  mainFields: ['module', 'main'],
  // Its other build finds its files by `import.meta`, which CommonJS lacks.
  alias: { highs: './node_modules/highs/build/highs.js' },
  external: ['vscode'],
};
/** Short names keep the .vsix under 5 MB. The command line and the library keep theirs, for stack traces. */
const EDITOR = { ...NODE, minifyIdentifiers: true };
const BROWSER = {
  platform: 'browser',
  format: 'iife',
  target: 'chrome122',
  minify: true,
  alias: { ...NODE.alias, 'node:path': 'pathe' },
  external: ['vscode'],
};

/** A script that Node can `require`, and that a browser's worker can import. */
const SHARED = {
  ...BROWSER,
  globalName: 'jschardet',
  footer: { js: "if (typeof module === 'object') module.exports = jschardet;" },
};

/** In a browser's bundle, `NAME.browser.ts` stands in for `NAME.ts`, likewise `.js` in packages, and Node's modules are empty. */
const BROWSER_PLATFORM = {
  name: 'browser-platform',
  setup({ onResolve, onLoad, initialOptions }) {
    if (initialOptions.platform !== 'browser') return;
    onResolve({ filter: /^\./ }, ({ resolveDir, path: name }) => {
      const twin = path.join(
        resolveDir,
        name.replace(/(\.js)?$/, (extension) => `.browser${extension || '.ts'}`),
      );
      return fs.existsSync(twin) ? { path: twin } : undefined;
    });
    onResolve({ filter: /^(node:|(fs|path|crypto)$)/ }, ({ path: name }) =>
      name in initialOptions.alias ? undefined : { path: name, namespace: 'empty' },
    );
    onLoad({ filter: /^/, namespace: 'empty' }, () => ({ contents: 'module.exports = {};' }));
  },
};

/** Behind an `import()`, mathjs's index is bundled whole, with its LGPL parts. This stands in for it, with only what we use. */
const MATHJS_CLASSES = {
  name: 'mathjs-classes',
  setup({ onResolve, onLoad }) {
    const contents = "export { createBigNumberClass } from './type/bignumber/BigNumber.js';";
    onResolve({ filter: /^mathjs$/ }, () => ({ path: 'mathjs', namespace: 'classes' }));
    onLoad({ filter: /^/, namespace: 'classes' }, () => ({
      contents,
      resolveDir: path.dirname(fileURLToPath(import.meta.resolve('mathjs'))),
    }));
  },
};

/** The detector of encodings is a megabyte that few files need, so the bundles share one copy and load it on demand. */
const SHARED_DETECTOR = {
  name: 'shared-detector',
  setup({ onResolve }) {
    onResolve({ filter: /^jschardet$/ }, () => ({ path: './jschardet.js', external: true }));
  },
};

/** The command line reads its whole bundle at each start, so these packages, which few runs need, lie beside it. */
const APART = { '@dagrejs/dagre': ['cli-dagre', 'dist/dagre.esm'], jstat: ['cli-jstat', 'dist/jstat'] };
const PACKAGES_APART = {
  name: 'packages-apart',
  setup({ onResolve, initialOptions }) {
    if (!('cli-main' in initialOptions.entryPoints)) return;
    const filter = new RegExp(`^(${Object.keys(APART).join('|')})$`);
    onResolve({ filter }, ({ path: name }) => ({ path: `./${APART[name][0]}.js`, external: true }));
  },
};

/** Loading these packages builds their tables, which takes as long as solving a small model. Each stand-in loads its own on first use. */
const STAND_INS = {
  fflate: ['gzipSync', 'strFromU8', 'strToU8', 'unzipSync', 'zipSync']
    .map((name) => `export const ${name} = (...args) => require('fflate/browser').${name}(...args);`)
    .concat("export function Gzip(...args) { return new (require('fflate/browser').Gzip)(...args); }")
    .join(''),
  re2js: "export const RE2JS = { compile: (pattern) => require('re2js').RE2JS.compile(pattern) };",
};
const LAZY_PACKAGES = {
  name: 'lazy-packages',
  setup({ onResolve, onLoad, initialOptions }) {
    if (initialOptions.platform !== 'node') return;
    onResolve({ filter: /^(fflate|re2js)$/, namespace: 'file' }, ({ path }) => ({ path, namespace: 'lazy' }));
    onLoad({ filter: /^/, namespace: 'lazy' }, ({ path }) => ({
      contents: STAND_INS[path],
      resolveDir: process.cwd(),
    }));
  },
};

/** By the name of each bundle in dist/: its entry file without the extension, and its options. */
const BUNDLES = {
  'cli-main': ['cli/main', { ...NODE, supported: { 'dynamic-import': false } }],
  cli: ['cli/launch', { ...NODE, banner: { js: '#!/usr/bin/env node' } }],
  ...Object.fromEntries(
    Object.entries(APART).map(([name, [bundle, entry]]) => [bundle, [`node_modules/${name}/${entry}`, NODE]]),
  ),
  index: ['library/index', NODE],
  'library-worker': ['library/worker', NODE],
  worker: ['client/worker', EDITOR],
  extension: ['client/extension', EDITOR],
  server: ['server/main', EDITOR],
  'web-worker': ['client/web-worker', BROWSER],
  'web-extension': ['client/web-extension', { ...BROWSER, format: 'cjs' }],
  'web-server': ['server/main', BROWSER],
  jschardet: ['node_modules/jschardet/build/index', SHARED],
  panel: ['media/panel', BROWSER],
  'live-page': ['media/live/page', BROWSER],
};

/** The library for users' bundlers, which can find no file beside it. */
async function bundleEmbedded(folder, options) {
  const worker = `bundler/${folder}-worker`;
  const files = ['highs.wasm', 'live-page.js', 'live-page.sha256', 'web-worker.js'].map((name) => [
    name,
    `dist/${name}`,
  ]);
  const own = (embedded) => ({
    ...options,
    // HiGHS then takes Node for a browser, and asks for none of its modules.
    define: { 'globalThis.process': 'undefined' },
    plugins: [embedding(embedded), MATHJS_CLASSES, BROWSER_PLATFORM],
  });
  const table = { ...Object.fromEntries(files), 'worker.js': `dist/${worker}.js` };
  const modules = {
    format: 'esm',
    splitting: true,
    chunkNames: `bundler/${folder}/[name]-[hash]`,
    outExtension: { '.js': '.mjs' },
  };
  await bundle(worker, ['library/worker', { ...own({}), minify: true }]);
  await bundle(`bundler/${folder}/index`, ['library/index', { ...own(table), ...modules }]);
  fs.rmSync(`dist/${worker}.js`);
}

const wanted = process.argv
  .slice(2)
  .flatMap((name) =>
    name === 'cli' ? [name, 'cli-main', 'cli-dagre', 'cli-jstat', 'worker', 'live-page', 'web-worker'] : [name],
  );
const isWanted = (name) =>
  wanted.length === 0 || wanted.includes(name) || (name === 'jschardet' && !fs.existsSync('dist/jschardet.js'));
const fileOf = (entry) => ['.ts', '.tsx', '.js'].map((extension) => entry + extension).find(fs.existsSync);

/** Gives the paths of the sources that went into it. */
async function bundle(name, [entry, options] = BUNDLES[name]) {
  const { outputFiles, metafile } = await build({
    entryPoints: { [name]: fileOf(entry) },
    outdir: 'dist',
    bundle: true,
    write: false,
    metafile: true,
    plugins: [MATHJS_CLASSES, SHARED_DETECTOR, PACKAGES_APART, LAZY_PACKAGES, BROWSER_PLATFORM],
    define: { EXAMPLE_FILES: JSON.stringify(fs.readdirSync('examples').sort()) },
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    legalComments: 'none',
    assetNames: '[name]',
    loader: { '.ttf': 'file', '.woff2': 'dataurl', '.woff': 'empty', '.svg': 'text' },
    ...options,
  });
  for (const file of outputFiles)
    write(file.path, name === 'cli-main' ? stamped(file.text) : file.contents, name === 'cli' ? 0o755 : 0o644);
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.entries(output.inputs));
  return inputs.filter(([, { bytesInOutput }]) => bytesInOutput > 0).map(([source]) => source);
}

/** The first line ties the script to its code cache: see cli/launch.ts. In plain ASCII it is read several times faster. */
function stamped(source) {
  const text = source.replace(/[\u0080-\uffff]/g, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return `// ${createHash('sha256').update(text).digest('hex')}\n(function (require, __filename, __dirname) {${text}\n})`;
}

/** Renamed into place, so that a program that starts during a build never reads half a file. */
function write(target, contents, mode = 0o644) {
  fs.mkdirSync(path.dirname(target), { recursive: true });
  fs.writeFileSync(`${target}.${process.pid}`, contents, { mode });
  fs.renameSync(`${target}.${process.pid}`, target);
}

const unknown = wanted.find((name) => !['types', 'bundler'].includes(name) && !(name in BUNDLES));
if (unknown) {
  console.error(`There is no bundle '${unknown}'. Choose from: ${Object.keys(BUNDLES).join(', ')}, bundler, types.`);
  process.exit(2);
}

const outcomes = await Promise.allSettled(
  Object.keys(BUNDLES)
    .filter(isWanted)
    .map((name) => bundle(name)),
);
for (const { reason } of outcomes.filter(({ status }) => status === 'rejected')) {
  // esbuild has printed its own errors.
  if (!reason.errors) console.error(reason);
  process.exitCode = 1;
}

// A live report's policy allows the one script that has this hash.
if (isWanted('live-page') && !process.exitCode)
  write('dist/live-page.sha256', createHash('sha256').update(fs.readFileSync('dist/live-page.js')).digest());
if (isWanted('cli-main') && !process.exitCode) {
  const warmUp = ['dist/cli.js', 'solve', 'examples/nearest-point.saddle'];
  spawnSync(process.execPath, warmUp, { env: { ...process.env, SADDLE_WRITE_CODE_CACHE: '1' } });
}
write('dist/highs.wasm', fs.readFileSync('node_modules/highs/build/highs.wasm'));
if (isWanted('bundler') && !process.exitCode) {
  fs.rmSync('dist/bundler', { recursive: true, force: true });
  await Promise.all([bundleEmbedded('node', NODE), bundleEmbedded('browser', BROWSER)]);
}
if (wanted.length === 0) write('dist/NOTICES.txt', noticesOf(outcomes.flatMap(({ value = [] }) => value)));
if (isWanted('index')) {
  // One copy of the library serves both kinds of module, so `instanceof` holds across them.
  write('dist/index.mjs', "export * from './index.js';\n");
}
if (isWanted('types')) {
  const { declarationsOf } = await import('./declarations.mjs');
  fs.rmSync('dist/types', { recursive: true, force: true });
  for (const [name, text] of declarationsOf('library/index.ts')) write(path.join('dist/types', name), text);
  write('dist/index.d.ts', "export * from './types/library/index';\n");
  write('dist/index.d.mts', "export * from './index.js';\n");
}
