import { type Stats, unwatchFile, watchFile } from 'node:fs';

const POLL_MS = 500;

/**
 * Watches the few files that one model reads. Polling sees what the editor's own watchers miss: files outside the workspace,
 * on a network drive, or not there yet.
 */
export class Watcher {
  private readonly listeners = new Map<string, (now: Stats, before: Stats) => void>();

  constructor(private readonly onChange: (path: string) => void) {}

  /** Watches these and no others. */
  watch(paths: readonly string[]): void {
    for (const [path, listener] of this.listeners) {
      if (paths.includes(path)) continue;
      unwatchFile(path, listener);
      this.listeners.delete(path);
    }
    for (const path of paths) {
      if (this.listeners.has(path)) continue;
      const listener = (now: Stats, before: Stats): void => {
        // A missing file is reported once at the start, as all zeros. One that is back may equal its last state.
        if (now.mtimeMs !== 0 || before.mtimeMs !== 0) this.onChange(path);
      };
      watchFile(path, { interval: POLL_MS, persistent: false }, listener);
      this.listeners.set(path, listener);
    }
  }
}
