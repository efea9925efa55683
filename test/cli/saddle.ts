import { execFileSync, spawnSync } from 'node:child_process';
import path from 'node:path';

execFileSync(process.execPath, ['scripts/build.mjs', 'cli', 'index', 'library-worker']);

export const CLI = path.resolve('dist/cli.js');

/** Runs the built command line. */
export function saddle(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], { encoding: 'utf8' });
  return { status, stdout, stderr };
}

export const PLAN = 'Maximize\n gain: 3 x + 5 y\nSubject To\n a: x <= 4\n b: 2 y <= 12\n c: 3 x + 2 y <= 18\nEnd\n';

/** A random sparse LP whose factor is dense, so that it takes many seconds to solve. */
export function slowModel(size = 6000) {
  let state = 1;
  const column = () => (state = (state * 48271) % 2147483647) % size;
  const rows = Array.from(
    { length: size },
    (_, i) => `x${i} + ${[1, 2, 3, 4, 5, 6].map((k) => `${k} y${column()}`).join(' + ')} >= 1`,
  );
  return `min ${rows.map((_, i) => `x${i} + 3 y${i}`).join(' + ')}\nst\n${rows.join('\n')}\nend`;
}
