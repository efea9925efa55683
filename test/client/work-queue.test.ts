import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { WorkQueue, debounceActivity } from '../../client/work-queue';
import { InputError } from '../../core/base/diagnostic';
import { Stopped } from '../../core/base/watch';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function setUp() {
  const states = [];
  const done = [];
  const queue = new WorkQueue((activity) => states.push(activity));
  const work =
    (name, milliseconds) =>
    ({ signal }) =>
      new Promise((resolve, reject) => {
        const timer = setTimeout(() => resolve(void done.push(name)), milliseconds);
        signal.addEventListener('abort', () => {
          clearTimeout(timer);
          reject(new Stopped('cancel'));
        });
      });
  return { queue, states, done, work };
}

test('a steady stream of quick work shows results in order, skips the stale, and ends with the last', async () => {
  const { queue, states, done, work } = setUp();
  for (let k = 0; k < 50; k++) {
    queue.submit(work(k, 35));
    await vi.advanceTimersByTimeAsync(10);
  }
  await vi.runAllTimersAsync();
  expect(done).toEqual([...done].sort((a, b) => a - b));
  expect(done.length).toBeGreaterThan(10);
  expect(done.length).toBeLessThan(20);
  expect(done.at(-1)).toBe(49);
  expect(states.map(({ state }) => state)).toEqual(['busy', 'idle']);
});

test('newer work cancels slow work', async () => {
  const { queue, done, work } = setUp();
  queue.submit(work('slow', 60_000));
  queue.submit(work('quick', 10));
  await vi.advanceTimersByTimeAsync(500);
  expect(done).toEqual(['quick']);
  expect(queue.isBusy).toBe(false);
});

test('a cancel is reported before the work has noticed it, and drops what waits', async () => {
  const { queue, states, done, work } = setUp();
  queue.submit(() => new Promise((resolve) => setTimeout(resolve, 5000)));
  queue.submit(work('waiting', 10));
  queue.cancel();
  expect(states.at(-1)).toEqual({ state: 'cancelled' });
  await vi.runAllTimersAsync();
  expect(done).toEqual([]);
  expect(states.at(-1)).toEqual({ state: 'cancelled' });
});

test('a failure is reported once, with its place, and the next work runs', async () => {
  const { queue, states, done, work } = setUp();
  const span = { file: { path: 'm.saddle', text: 'a\nbc' }, start: 3, end: 4 };
  queue.submit(() => Promise.reject(new InputError([{ severity: 'error', code: 'syntax', message: 'No.', span }])));
  await vi.runAllTimersAsync();
  expect(states.at(-1)).toMatchObject({ state: 'failed', faults: [{ message: 'No.', place: { line: 2, column: 2 } }] });
  queue.submit(work('next', 10));
  await vi.runAllTimersAsync();
  expect(done).toEqual(['next']);
});

test('only work that lasts is announced', async () => {
  const reported = [];
  const announce = debounceActivity(({ state }) => reported.push(state));
  announce({ state: 'idle' });
  for (const milliseconds of [10, 10, 1000]) {
    announce({ state: 'busy' });
    await vi.advanceTimersByTimeAsync(milliseconds);
    announce({ state: 'idle' });
  }
  expect(reported).toEqual(['idle', 'busy', 'idle']);
});
