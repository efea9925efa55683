import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { CLI } from '../cli/saddle';

const PAGE = fs.readFileSync('docs/parameters.md', 'utf8').replaceAll('\r\n', '\n');
const inExamples = (...args) => spawnSync(process.execPath, args, { cwd: 'examples', encoding: 'utf8' }).stdout;
const OTHERS = ['decisions', 'tutorial'].map((name) =>
  fs.readFileSync(`docs/${name}.md`, 'utf8').replaceAll('\r\n', '\n'),
);
const transcripts = [...[PAGE, ...OTHERS].join('').matchAll(/^```console\n\$ saddle (.*)\n([^]*?)^```$/gm)].map(
  ([, command, shown]) => ({ command, shown }),
);

test.each(transcripts)('saddle $command prints what the page shows', ({ command, shown }) => {
  const words = [...command.matchAll(/'([^']*)'|\S+/g)].map(([word, quoted]) => quoted ?? word);
  const printed = inExamples(CLI, ...words)
    .split('\n')
    .map((line) => line.trimStart());
  const lines = shown
    .split('\n')
    .map((line) => line.trimStart())
    .filter(Boolean);
  expect(lines.filter((line) => !printed.some((whole) => whole.startsWith(line)))).toEqual([]);
});

test('the program prints what its comments say', () => {
  const program = PAGE.match(/^```js\n([^]*?)^```$/m)[1].replace("'saddle'", `'${pathToFileURL('dist/index.mjs')}'`);
  const promised = [...program.matchAll(/; \/\/ (.*)$/gm)].flatMap(([, comment]) => comment.split(', '));
  expect(inExamples('--input-type=module', '-e', program).trim().split('\n')).toEqual(promised);
});
