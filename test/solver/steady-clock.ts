import { onTestFinished } from 'vitest';

const TICK_MS = 0.05;

/** For this test, the clock moves only when it is read. Searches that share the time then take the same turns on any machine. */
export function useSteadyClock() {
  let now = performance.now();
  performance.now = () => (now += TICK_MS);
  onTestFinished(() => void Reflect.deleteProperty(performance, 'now'));
}
