import { afterEach, expect, test, vi } from 'vitest';
import { UNWATCHED } from '../../core/base/watch';
import { loadModel } from '../../core/commands/load';
import { coreCount as inBrowser } from '../../runtime/platform/threads.browser';
import { sweepInParallel } from '../../runtime/sweep';

const started = vi.hoisted(() => ({ count: 0 }));
vi.mock('node:os', async (original) => ({ ...(await original()), availableParallelism: () => 64 }));
vi.mock('../../runtime/worker/task-worker', () => ({
  TaskWorker: class {
    place = started.count++;
    async run() {}
    async dispose() {}
  },
}));

afterEach(() => {
  vi.unstubAllGlobals();
  Reflect.deleteProperty(process.versions, 'electron');
});

/** For a sweep with more blocks than there are cores. */
async function threadsStarted(threads?: number): Promise<number> {
  started.count = 0;
  const model = loadModel({ path: 'm.saddle', text: 'param a; param b; var x >= a; minimize f: (x - b)^2;' });
  const over = ['a', 'b'].map((name) => ({ name, from: 0, to: 1, count: 300 }));
  await sweepInParallel(model, { over, threads }, UNWATCHED, { yieldsAtOnce: true });
  return started.count;
}

test('Node gives a sweep every core, or as many as are asked for', async () =>
  expect([await threadsStarted(), await threadsStarted(3)]).toEqual([64, 3]));

test('the editor’s extension host gives it no more than Chromium has memories for', async () => {
  Object.defineProperty(process.versions, 'electron', { value: '39.0.0', configurable: true });
  expect(await threadsStarted()).toBe(8);
});

test.each([
  [64, 8],
  [2, 2],
])('a browser with %d cores gives it %d', (hardwareConcurrency, threads) => {
  vi.stubGlobal('navigator', { hardwareConcurrency });
  expect(inBrowser()).toBe(threads);
});
