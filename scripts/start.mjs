// `npm start`: from a fresh clone to a solved example.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';

const EXAMPLE = 'examples/nearest-point.saddle';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function run(program, ...words) {
  // On Windows npm is a script, which only a shell can start.
  const { status, error } = spawnSync(program, words, {
    stdio: 'inherit',
    shell: program === 'npm' && process.platform === 'win32',
  });
  if (status === 0) return;
  console.error(`\nFAILED: ${[program, ...words].join(' ')}${error ? `: ${error.message}` : ''}`);
  process.exit(1);
}

function saddle(...words) {
  console.log(`\n$ node dist/cli.js ${words.join(' ')}\n`);
  run(process.execPath, 'dist/cli.js', ...words);
}

if (!fs.existsSync('node_modules/esbuild')) {
  console.log('Installing the build tools…');
  run('npm', 'ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error');
}
console.log('Building…');
run(process.execPath, 'scripts/build.mjs');

console.log(`\n$ cat ${EXAMPLE}\n\n${fs.readFileSync(EXAMPLE, 'utf8').trimEnd()}`);
saddle('solve', EXAMPLE);
saddle('smooth', EXAMPLE, '--tau', '1e-1,1e-2,1e-3', '--extrapolate');

console.log(`
To open it in VS Code:

  npm run package
  code --install-extension saddle.vsix
  code ${EXAMPLE}

Then run "Saddle: Solve" from the command palette. For the command line: node dist/cli.js --help`);
