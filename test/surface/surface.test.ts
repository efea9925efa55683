// A public name is kept for good. To pin new ones: PIN_SURFACE=1 npx vitest run test/surface
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { SURFACE } from './surface';

test.each(Object.keys(SURFACE))('no pinned name is gone from %s', (part) => {
  const file = `test/surface/${part}.txt`;
  const present = new Set(SURFACE[part]());
  const pinned = fs.readFileSync(file, 'utf8').split(/\r?\n/).filter(Boolean);
  expect(pinned.filter((name) => !present.has(name))).toEqual([]);
  if (process.env.PIN_SURFACE) fs.writeFileSync(file, `${[...present].sort().join('\n')}\n`);
  else expect(pinned).not.toEqual([]);
});

test('the library exports only what its manual shows', () => {
  const manual = fs.readFileSync('docs/library.md', 'utf8');
  const pinned = fs.readFileSync('test/surface/library.txt', 'utf8').match(/^\w+$/gm);
  expect(pinned.filter((name) => !new RegExp(`\`${name}[\`(]`).test(manual))).toEqual([]);
});
