// Runs the benchmarks in bench/, each in a process of its own. Usage: node scripts/bench.mjs [NAME…] [CORPUS_FOLDER…] [--OPTION=VALUE…]
// With neither names nor folders it runs all that need no corpus.
import { build } from 'esbuild';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const SUFFIX = '.bench.ts';
const CORPUS = 'corpus';

const known = fs
  .readdirSync(path.join(ROOT, 'bench'))
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => path.basename(file, SUFFIX));
const standalone = known.filter((name) => name !== CORPUS);
const options = process.argv.slice(2).filter((word) => word.startsWith('--'));
const words = process.argv.slice(2).filter((word) => !word.startsWith('--'));

function jobFor(word) {
  if (standalone.includes(word)) return { title: word, name: word, args: options };
  // npm runs scripts in the project's root, and says where the user was.
  const folder = path.resolve(process.env.INIT_CWD ?? '.', word);
  if (fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    return { title: word, name: CORPUS, args: [folder, ...options] };
  console.error(`'${word}' is neither a folder of problems nor a benchmark. Choose from: ${standalone.join(', ')}.`);
  process.exit(2);
}

const succeeds = (...args) => spawnSync(process.execPath, args, { cwd: ROOT, stdio: 'inherit' }).status === 0;

async function run({ title, name, args }) {
  console.log(`\n== ${title}`);
  const outfile = path.join(ROOT, '.tools', 'bench', `${name}.mjs`);
  await build({
    entryPoints: [path.join(ROOT, 'bench', name + SUFFIX)],
    outfile,
    bundle: true,
    platform: 'node',
    format: 'esm',
    packages: 'external',
  });
  return succeeds(outfile, ...args);
}

const jobs = (words.length > 0 ? words : standalone).map(jobFor);
if (!succeeds('scripts/build.mjs')) process.exit(1);
console.log(`${os.cpus()[0]?.model}, ${os.availableParallelism()} cores, Node ${process.version}`);
const failed = [];
for (const job of jobs) if (!(await run(job))) failed.push(job.title);
if (failed.length > 0) {
  console.error(`\nFailed or missed a target: ${failed.join(', ')}`);
  process.exitCode = 1;
}
