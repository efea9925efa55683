// Every check, from a fresh clone on. Usage: node scripts/test.mjs [editor [FILTER…]] [--require-editor]
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { findPrograms } from '../test/editor/programs.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const [only, ...filters] = process.argv.slice(2).filter((word) => word !== '--require-editor');
const editorOnly = only === 'editor';
const editorRequired = editorOnly || process.argv.includes('--require-editor');

function step(title, ...words) {
  console.log(`\n== ${title}`);
  const { status } = spawnSync('npm', words, { stdio: 'inherit', shell: process.platform === 'win32' });
  if (status === 0) return;
  console.error(`\nFAILED: ${title}`);
  process.exit(1);
}

if (!fs.existsSync('node_modules/vitest')) step('Install', 'ci', '--no-audit', '--no-fund');
step('Build and package', 'run', '-s', 'package');
if (!editorOnly) {
  step('Format', 'run', '-s', 'check:format');
  step('Import cycles', 'run', '-s', 'check:cycles');
  step('ESLint', 'run', '-s', 'lint');
  step('Types', 'run', '-s', 'typecheck');
  step('Unit tests', 'run', '-s', 'test:unit');
}

const { missing } = findPrograms();
if (missing.length === 0) {
  step('Tests in VS Code', 'exec', '--', 'vitest', 'run', '--config', 'test/editor/vitest.config.mjs', ...filters);
  console.log('\nAll tests passed.');
} else {
  console.log(
    `\n${editorRequired ? 'FAILED: cannot run' : 'The other tests passed. SKIPPED'} the tests in VS Code. Not found: ${missing.join('; ')}.`,
  );
  process.exitCode = editorRequired ? 1 : 0;
}
