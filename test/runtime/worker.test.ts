import { buildSync } from 'esbuild';
import { afterAll, expect, test } from 'vitest';
import { InputError } from '../../core/base/diagnostic';
import { Stopped } from '../../core/base/watch';
import { TaskWorker, WorkerCrash } from '../../runtime/worker/task-worker';
import { scratchFolder } from '../scratch';

const script = scratchFolder()('tasks.js');
buildSync({ entryPoints: ['test/runtime/tasks.ts'], outfile: script, bundle: true, platform: 'node' });
const worker = new TaskWorker(script, { graceMs: 60_000, resourceLimits: { maxOldGenerationSizeMb: 32 } });
afterAll(() => worker.dispose());

function spinUntilCancelled(on, isPolite) {
  const controller = new AbortController();
  return on.run('spin', isPolite, { signal: controller.signal, onProgress: () => controller.abort() });
}

test('parts come in order, before the result', async () => {
  const parts = [];
  parts.push(await worker.run('count', 3, { onPart: (part) => parts.push(part) }));
  expect(parts).toEqual([1, 2, 3, 'done']);
});

test('an input error keeps its class', async () => {
  await expect(worker.run('refuse')).rejects.toThrow(InputError);
});

test('a cancel keeps the thread', async () => {
  const before = await worker.run('thread');
  for (let round = 0; round < 500; round++) await expect(spinUntilCancelled(worker, true)).rejects.toThrow(Stopped);
  expect(await worker.run('thread')).toBe(before);
});

test('a task that ignores a cancel loses its thread', async () => {
  const impatient = new TaskWorker(script, { graceMs: 10 });
  const before = await impatient.run('thread');
  await expect(spinUntilCancelled(impatient, false)).rejects.toThrow(Stopped);
  expect(await impatient.run('thread')).not.toBe(before);
  await impatient.dispose();
});

test('a task that is cancelled while it waits never runs', async () => {
  const parts = [];
  const controller = new AbortController();
  const first = worker.run('count', 1);
  const second = worker.run('count', 1, { signal: controller.signal, onPart: (part) => parts.push(part) });
  controller.abort();
  await expect(second).rejects.toThrow(Stopped);
  expect([await first, await worker.run('count', 0), parts]).toEqual(['done', 'done', []]);
});

test.each([
  ['exit', /ended unexpectedly/],
  ['hoard', /ran out of memory/],
])('after %s there is one message, and the next task works', async (name, message) => {
  const [crashed, next] = await Promise.allSettled([worker.run(name), worker.run('count', 0)]);
  expect(crashed.reason).toBeInstanceOf(WorkerCrash);
  expect(crashed.reason.message).toMatch(message);
  expect(next.value).toBe('done');
});
