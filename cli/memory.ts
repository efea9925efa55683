// A process cannot catch the exhaustion of its own heap: V8 prints a dump and aborts. So a run that shows signs of needing much
// memory starts again in a child process, whose end this one can explain. So does one under a limit on addresses.
import type * as ChildProcess from 'node:child_process';
import { existsSync, readFileSync, statSync } from 'node:fs';
import type * as V8 from 'node:v8';
import type { SourceFile } from '../core/base/source';
import type { Watch } from '../core/base/watch';
import type { LoadedModel } from '../core/commands/load';
import { EXIT } from './exit';
import { parentRun, PARENT_VARIABLE, type ParentRun } from './parent';
import { clearProgress, progressColumns, tell } from './terminal';

/** Upper estimates of the heap that is needed between two checks: to parse one character, and to report one variable or row. */
const BYTES_PER_CHARACTER = 400;
const BYTES_PER_ENTRY = 1500;
/** Of the heap. A growing array needs more than twice its size while it is copied. */
const SAFE_SHARE = 1 / 4;
/** No usable heap is smaller, and a run that stays below this never loads `node:v8`. */
const SMALLEST_HEAP = 64 * 2 ** 20;
const CHECK_EVERY_MS = 50;
/** After this long, starting again would cost more than a clear message is worth. */
const LATEST_RESTART_MS = 60_000;
const V8_OUT_OF_MEMORY =
  /^(FATAL ERROR: .*out of memory|# Fatal (JavaScript|process) (invalid size|out of memory|OOM))/im;

/** For the modules whose loading would slow every start. */
const loadLate = require;

/** Looks at what one run reads and builds. Any of its methods may finish the run in a child process, and then never returns. */
export class MemoryGuard {
  private characters = 0;
  /** A pipe cannot be read a second time. */
  private canRestart: boolean;

  constructor(private readonly paths: readonly string[]) {
    this.canRestart = !parentRun && paths.every(isOrdinaryFile);
  }

  /** Before a file is parsed. */
  admit(file: SourceFile): SourceFile {
    this.canRestart &&= isOrdinaryFile(file.path);
    this.characters += file.text.length;
    this.expect(this.characters * BYTES_PER_CHARACTER);
    return file;
  }

  guardModel(model: LoadedModel): LoadedModel {
    const instantiate: LoadedModel['instantiate'] = (options) => {
      const instance = model.instantiate(options);
      this.expect((instance.problem.variables.count + instance.problem.rows.count) * BYTES_PER_ENTRY);
      return instance;
    };
    return Object.create(model, { instantiate: { value: instantiate } });
  }

  guardWatch(outer: Watch): Watch {
    let due = performance.now() + CHECK_EVERY_MS;
    const check = (): void => {
      outer.check();
      if (performance.now() < due) return;
      due = performance.now() + CHECK_EVERY_MS;
      // Nobody waits for the answer once the parent has been killed.
      if (parentRun && process.ppid !== parentRun.pid) process.exit(EXIT.noAnswer);
      if (this.canRestart) this.expect(heap().used_heap_size / SAFE_SHARE);
    };
    return { check, report: (progress) => outer.report(progress) };
  }

  private expect(bytes: number): void {
    if (!this.canRestart || bytes < SMALLEST_HEAP || performance.now() > LATEST_RESTART_MS) return;
    if (bytes > heap().heap_size_limit) process.exit(runInChild(this.paths[0]));
  }
}

/** Each WebAssembly memory reserves 10 GB of addresses unless Node has this option, which can only be given at its start. */
const NO_RESERVATION = '--disable-wasm-trap-handler';

/** Under `ulimit -v`, finishes the run in a child process that reserves no addresses, and then never returns. */
export function respectAddressLimit(): void {
  const limits = '/proc/self/limits';
  const isLimited = existsSync(limits) && /^Max address space +\d/m.test(readFileSync(limits, 'latin1'));
  if (isLimited && !parentRun && process.allowedNodeEnvironmentFlags.has(NO_RESERVATION))
    process.exit(runInChild('saddle', [NO_RESERVATION]));
}

function isOrdinaryFile(path: string): boolean {
  try {
    return !path.startsWith('/dev/') && statSync(path).isFile();
  } catch {
    return false;
  }
}

function heap(): V8.HeapInfo {
  return (loadLate('node:v8') as typeof V8).getHeapStatistics();
}

/** Gives the exit status. */
function runInChild(modelPath: string, nodeOptions: readonly string[] = []): number {
  clearProgress();
  const parent: ParentRun = { pid: process.pid, seconds: performance.now() / 1000, columns: progressColumns() };
  const { spawnSync } = loadLate('node:child_process') as typeof ChildProcess;
  const { status, signal, stderr, error } = spawnSync(
    process.execPath,
    [...process.execArgv, ...nodeOptions, ...process.argv.slice(1)],
    {
      // The child's standard error is held back, since it may be V8's dump. A terminal is reached through the next descriptor.
      stdio: ['inherit', 'inherit', 'pipe', parent.columns > 0 ? process.stderr.fd : 'ignore'],
      maxBuffer: Infinity,
      env: { ...process.env, [PARENT_VARIABLE]: JSON.stringify(parent) },
      encoding: 'utf8',
    },
  );
  if (error) {
    tell(`Saddle failed to start a process for this run: ${error.message}`);
    return EXIT.noAnswer;
  }
  if (status !== EXIT.done && V8_OUT_OF_MEMORY.test(stderr)) {
    const megabytes = Math.round(heap().heap_size_limit / 2 ** 20);
    tell(
      `${modelPath}: the model needs more memory than Node's limit of ${megabytes} MB. To allow more, set NODE_OPTIONS=--max-old-space-size=${2 * megabytes}.`,
    );
    return EXIT.badInput;
  }
  if (stderr) tell(stderr.trimEnd());
  if (signal === 'SIGKILL') tell('The system ended the run, most likely because the machine ran out of memory.');
  return status ?? EXIT.noAnswer;
}
