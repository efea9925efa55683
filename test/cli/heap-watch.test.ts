import { expect, test, vi } from 'vitest';
import { MemoryGuard, NeedsWorker } from '../../cli/memory';
import { UNWATCHED } from '../../core/base/watch';
import { loadModel } from '../../core/commands/load';

const heap = vi.hoisted(() => ({ heap_size_limit: 2 ** 31, used_heap_size: 0 }));
vi.mock('node:v8', () => ({ getHeapStatistics: () => heap }));
// Vitest may run this file in a worker of its own.
vi.mock('../../cli/thread', () => ({ handover: null }));

function guarded(text) {
  const guard = new MemoryGuard('m.mod');
  const model = guard.guardModel(loadModel(guard.admit({ path: 'm.mod', text })));
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => (now += 1000));
  return { model, watch: guard.guardWatch(UNWATCHED) };
}

test('a long file, many variables or an expansion that fills the heap moves a run to a worker', () => {
  heap.used_heap_size = 0;
  expect(() => guarded(' '.repeat(2e6))).toThrow(NeedsWorker);
  expect(() => guarded('var x{1..1.5e6};').model.instantiate()).toThrow(NeedsWorker);
  heap.used_heap_size = heap.heap_size_limit / 2;
  const { model, watch } = guarded('var x{1..1e4}; minimize f: sum{i in 1..1e4} x[i]^2;');
  expect(() => model.instantiate({ watch })).toThrow(NeedsWorker);
}, 60_000);

test('an MPS file may be ten times as long before it moves a run to a worker', () => {
  const admit = (length) => new MemoryGuard('m.mps.gz').admit({ path: 'm.mps.gz', text: ' '.repeat(length) });
  expect(() => admit(2e6)).not.toThrow();
  expect(() => admit(2e7)).toThrow(NeedsWorker);
});

test('a run that has begun to solve stays, and gets the message when the heap is nearly full', () => {
  heap.used_heap_size = 0;
  const { model, watch } = guarded('var x;');
  model.instantiate({ watch });
  heap.used_heap_size = 0.9 * heap.heap_size_limit;
  expect(watch.check).not.toThrow();
  heap.used_heap_size = 0.96 * heap.heap_size_limit;
  expect(watch.check).toThrow(/m\.mod: the model needs more memory than Node's limit of 2048 MB/);
});
