import { afterAll, beforeAll, beforeEach, inject } from 'vitest';
import { openWindow } from './window.mjs';

/**
 * One window for the tests of a file, on a folder that holds `files`. Each test starts with no editor open,
 * and one that fails leaves a picture in screenshots/. Returns a function that gives the window.
 */
export function useWindow(files, { server, ...options } = {}) {
  let window;
  beforeAll(async () => {
    window = await openWindow(server ?? inject('server'), files, options);
  });
  beforeEach(async ({ task, onTestFailed }) => {
    onTestFailed(() => window.screenshot(`failed-${task.name.replace(/\W+/g, '-')}`));
    await window.reset();
  });
  afterAll(() => window?.close());
  return () => window;
}
