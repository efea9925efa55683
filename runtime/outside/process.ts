// Runs a program while this thread waits. The core is synchronous, so a small supervising process does the listening.
import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync } from 'node:fs';
import type * as Fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type * as Readline from 'node:readline';
import { Stopped, type Watch } from '../../core/base/watch';

const POLL_MS = 2;
/** How long a program has to write its best point. A cancelled task of the editor has a second in all. */
const GRACE_MS = { cancel: 600, time: 3000 };
/** After this, the supervisor itself has been ended. */
const SILENCE_MS = 10_000;

export interface Invocation {
  readonly command: string;
  readonly words: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
}

export interface Exit {
  readonly code?: number | null;
  readonly signal?: string | null;
  /** The system's code, where it could not be started. */
  readonly error?: string;
  readonly stop?: Stopped;
}

/**
 * Runs alone, from its own text, in the run's folder. Its input is an invocation, and then signals to pass on, a line
 * each. When that input closes, however this process ends, it ends the program and removes the folder.
 */
function supervise(load: NodeJS.Require): void {
  const fs = load('node:fs') as typeof Fs;
  const folder = process.cwd();
  let child: ReturnType<typeof spawn> | undefined;
  let isInterrupted = false;
  const tell = (exit: object): void => {
    fs.writeFileSync('exit.new', JSON.stringify({ isInterrupted, ...exit }));
    if (!fs.existsSync('exit')) fs.renameSync('exit.new', 'exit');
  };
  // A terminal sends Ctrl-C to the program too.
  process.on('SIGINT', () => (isInterrupted = true));
  // A closed terminal or a job's end signals the whole group. This process must outlive the others to clear up.
  for (const signal of ['SIGTERM', 'SIGHUP']) process.on(signal, () => {});
  (load('node:readline') as typeof Readline)
    .createInterface({ input: process.stdin })
    .on('line', (line) => {
      if (child) return void child.kill(line as NodeJS.Signals);
      const { command, words, env } = JSON.parse(line) as Invocation;
      const log = fs.openSync('log', 'w');
      child = (load('node:child_process') as { spawn: typeof spawn })
        .spawn(command, words, { env, stdio: ['ignore', log, log], windowsHide: true })
        .on('error', ({ code }: NodeJS.ErrnoException) => tell({ error: code }))
        .on('exit', (code, signal) => setImmediate(() => tell({ code, signal })));
    })
    .on('close', () => {
      child?.removeAllListeners('exit').kill('SIGKILL');
      process.chdir('..');
      fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    });
}

/** A folder for one run of a program, with no shell. */
export class ProgramRun {
  readonly folder = mkdtempSync(join(tmpdir(), 'saddle-'));
  /** It starts while the model is being written. */
  private readonly supervisor = spawn(process.execPath, ['-e', `(${supervise})(require)`], {
    cwd: this.folder,
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1', NODE_OPTIONS: '' },
    stdio: ['pipe', 'ignore', 'ignore'],
    windowsHide: true,
  });

  constructor() {
    this.supervisor.on('error', () => {}).unref();
    this.supervisor.stdin.on('error', () => {});
  }

  /** Undefined if the program has not written it. */
  read(name: string): string | undefined {
    const path = join(this.folder, name);
    return existsSync(path) ? readFileSync(path, 'latin1') : undefined;
  }

  /** `keepsTime` says that it has been told the time limit, and so may first be left to stop by itself. */
  run({ command, words, env }: Invocation, watch: Watch, keepsTime: boolean): Exit {
    const send = (line: string): unknown => this.supervisor.stdin.write(`${line}\n`);
    const sleeper = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    send(JSON.stringify({ command, words, env: { ...process.env, ...env } }));
    let stop: Stopped | undefined;
    let steps: { at: number; signal?: NodeJS.Signals }[] = [];
    for (; ; Atomics.wait(sleeper, 0, 0, POLL_MS)) {
      const ended = this.read('exit');
      if (ended) {
        const { isInterrupted, ...exit } = JSON.parse(ended) as Exit & { isInterrupted: boolean };
        return { ...exit, stop: stop ?? (isInterrupted ? new Stopped('cancel') : undefined) };
      }
      try {
        if (!stop) watch.check();
      } catch (error) {
        if (!(error instanceof Stopped)) throw error;
        stop = error;
        const grace = GRACE_MS[stop.reason];
        const first = performance.now() + (keepsTime && stop.reason === 'time' ? grace : 0);
        steps = [
          { at: first, signal: 'SIGINT' },
          { at: first + grace, signal: 'SIGKILL' },
          { at: first + grace + SILENCE_MS },
        ];
      }
      if (steps.length === 0 || performance.now() < steps[0].at) continue;
      const signal = steps.shift()?.signal;
      if (!signal) return { stop };
      send(signal);
    }
  }

  close(): void {
    this.supervisor.stdin.destroy();
  }
}
