// Installs the package as users do, outside the checkout.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { scratchFolder } from '../scratch';
import { testBundlers } from './bundlers';

/** Installing from git installs the build tools too. */
const INSTALL_MS = 600_000;
const TSC = path.resolve('node_modules/typescript/bin/tsc');
const scratch = scratchFolder();
// Run under npm, this process has npm's settings for the checkout in its environment.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/.test(name)),
);
// On Windows, npm is a script that only a shell can start.
const run = (cwd, program, ...args) => {
  const shell = process.platform === 'win32' && program === 'npm';
  return execFileSync(program, shell ? args.map((arg) => `"${arg}"`) : args, {
    cwd,
    env,
    shell,
    encoding: 'utf8',
    stdio: 'pipe',
  });
};

const USE = `
async function main() {
  const model = await saddle.load('var x; minimize f: (x - 3)^2;');
  const result: saddle.SolveResult = await saddle.solve(model, { signal: AbortSignal.timeout(60000) });
  console.log(result.status, result.variables?.x.toFixed(6));
  // @ts-expect-error: the types are real ones
  await saddle.solve(model, { tolerance: 'tight' }).catch((error) => console.log(String(error instanceof saddle.InputError)));
}
main();
`;

function copyOfCheckout(name) {
  const files = run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard')
    .split('\0')
    .filter((file) => file && fs.existsSync(file));
  for (const file of files) fs.cpSync(file, scratch(path.join(name, file)));
  return scratch(name);
}

const SOURCES = {
  'npm pack'() {
    const copy = copyOfCheckout('packed');
    fs.symlinkSync(fs.realpathSync('node_modules'), path.join(copy, 'node_modules'), 'junction');
    run(copy, 'npm', 'pack');
    return path.join(
      copy,
      fs.readdirSync(copy).find((file) => file.endsWith('.tgz')),
    );
  },
  'a git URL'() {
    const copy = copyOfCheckout('cloned');
    run(copy, 'git', 'init');
    run(copy, 'git', 'add', '.');
    run(
      copy,
      'git',
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@example.invalid',
      '-c',
      'commit.gpgsign=false',
      'commit',
      '-m',
      'Copy',
    );
    return `git+${pathToFileURL(copy)}`;
  },
};

describe.each(Object.keys(SOURCES))('installed from %s', (source) => {
  const project = path.dirname(scratch(`${source}/package.json`, '{ "private": true }'));
  beforeAll(
    () => void run(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', SOURCES[source]()),
    INSTALL_MS,
  );

  test('the command solves an example', () => {
    const printed = run(
      project,
      'npm',
      'exec',
      '--no',
      '--',
      'saddle',
      'solve',
      'node_modules/saddle/examples/nearest-point.saddle',
      '--json',
    );
    expect(JSON.parse(printed).objective).toBeCloseTo(-0.8, 9);
  });

  test.each([
    ['an integer', 'var n integer; maximize f: n; subject to room: 2*n <= 7;'],
    ['a conic', 'var x; var y; maximize f: 0.6*x + 0.8*y; subject to disc: sqrt(x^2 + y^2) <= 3;'],
  ])('the command solves %s model', (_, text) => {
    const model = scratch(`${source}/m.saddle`, text);
    const printed = run(project, 'npm', 'exec', '--no', '--', 'saddle', 'solve', model, '--json');
    expect(JSON.parse(printed)).toMatchObject({ status: 'optimal', objective: expect.closeTo(3, 6) });
  });

  test('the library imports, with its types, from ES modules and CommonJS', () => {
    scratch(`${source}/use.mts`, `import * as saddle from 'saddle';${USE}`);
    scratch(`${source}/use.cts`, `import saddle = require('saddle');${USE}`);
    run(project, process.execPath, TSC, '--strict', '--module', 'node16', '--target', 'es2022', 'use.mts', 'use.cts');
    for (const file of ['use.mjs', 'use.cjs'])
      expect(run(project, process.execPath, file)).toBe('optimal 3.000000\ntrue\n');
  });

  if (source === 'npm pack') testBundlers(project, scratch('bundled'));

  test('it brings its licence and notices, and no other package', () => {
    expect(fs.readdirSync(path.join(project, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual([
      'saddle',
    ]);
    expect(fs.readFileSync(path.join(project, 'node_modules/saddle/dist/NOTICES.txt'), 'utf8')).toMatch(
      /^commander .*\(MIT\)/m,
    );
    expect(fs.readFileSync(path.join(project, 'node_modules/saddle/LICENSE'), 'utf8')).toMatch(/^MIT/);
  });
});
