import { build } from 'esbuild';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, test } from 'vitest';
import { WorkQueue } from '../../client/work-queue';
import { ModelWorker } from '../../client/model-worker';
import { chain } from '../editor/models.mjs';

const ROUNDS = 500;
/** Compiled code grows by about 1 MB. A leak of 10 kB a round would pass this. */
const MOST_GROWTH_MB = 5;

/** The panel's worker, with a task that tells what its thread holds once its garbage is collected. */
async function bundleWorker(folder) {
  const contents = `
    import { setFlagsFromString } from 'node:v8';
    import { runInNewContext } from 'node:vm';
    import { tasks } from './client/tasks';
    import { serveTasks } from './runtime/worker/serve';
    setFlagsFromString('--expose-gc');
    serveTasks({ ...tasks, async held() {
      for (let pass = 0; pass < 3; pass++) await new Promise((next) => setTimeout(next, 20, runInNewContext('gc')()));
      const { heapUsed, external } = process.memoryUsage();
      return { megabytes: (heapUsed + external) / 2 ** 20, thread: require('node:worker_threads').threadId };
    } });`;
  const outfile = path.join(folder, 'worker.js');
  await build({
    stdin: { contents, resolveDir: '.', loader: 'ts' },
    outfile,
    bundle: true,
    platform: 'node',
    mainFields: ['module', 'main'],
  });
  return outfile;
}

test('after 500 rounds of edit, solve and cancel, memory and threads are where they started', async ({
  onTestFinished,
}) => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'saddle-'));
  const worker = new ModelWorker(await bundleWorker(folder));
  onTestFinished(async () => {
    await worker.dispose();
    fs.rmSync(folder, { recursive: true });
  });
  const queue = new WorkQueue(() => undefined);
  let answers = 0;

  async function round(revision) {
    const buffers = new Map([['/model.saddle', chain(30).replace('0.3', String(0.3 + revision / 1e4))]]);
    const snapshot = { revision, inputs: { path: '/model.saddle', access: { buffers }, settings: {} } };
    const run = (panelRequest, onPart) =>
      new Promise((done) =>
        queue.submit((context) =>
          worker.run(snapshot, 'foreground', { panelRequest }, { ...context, onPart }).finally(done),
        ),
      );
    await run({ scenario: { added: [], moves: [], tau: 0.1 } }, ({ kind }) => (answers += Number(kind === 'answer')));
    await run(
      { scenario: { added: [], moves: [{ name: 'pull', value: 1.1, written: 1 }] }, request: { command: 'smooth' } },
      ({ kind }) => kind === 'studying' && queue.cancel(),
    );
    return snapshot;
  }

  const measure = async (revision) => worker.run(await round(revision), 'held', {});
  for (let revision = 1; revision < 20; revision++) await round(revision);
  const before = await measure(20);
  for (let revision = 21; revision < 20 + ROUNDS; revision++) await round(revision);
  const after = await measure(20 + ROUNDS);
  expect(answers).toBe(20 + ROUNDS);
  expect(after.thread).toBe(before.thread);
  expect(after.megabytes - before.megabytes).toBeLessThan(MOST_GROWTH_MB);
}, 600_000);
