// Which runs go to a worker, where running out of heap is an error that can be explained. None goes once it has begun to solve.
import { statSync } from 'node:fs';
import { getHeapStatistics } from 'node:v8';
import { InputError } from '../core/base/diagnostic';
import type { SourceFile } from '../core/base/source';
import type { Watch } from '../core/base/watch';
import { formatOfPath, type LoadedModel } from '../core/commands/load';
import { handover } from './thread';

const MEGABYTE = 2 ** 20;
const HEAP_LIMIT = getHeapStatistics().heap_size_limit;
/** A heap below this was made small on purpose, and can fill up between two checks. */
const SMALL_HEAP = 1000 * MEGABYTE;
/** Parsing and naming are never checked. They take less than 1,500 bytes for a character, a variable or a row. */
const LARGE_COUNT = HEAP_LIMIT / 1500;
/** A character of MPS counts as this share of one, since an entry takes a dozen and makes no tree. */
const MPS_SHARE = 0.1;
/** Shares of the heap: a model that takes the first to expand is large, and V8 aborts soon after the second. */
const HEAP_SHARE = { large: 0.25, full: 0.95 };
const CHECK_EVERY_MS = 50;

/** Thrown before anything is solved or written. */
export class NeedsWorker extends Error {
  constructor(readonly modelPath: string) {
    super();
  }
}

export function outOfMemory(modelPath: string): InputError {
  const megabytes = Math.round(HEAP_LIMIT / MEGABYTE);
  return new InputError(
    `${modelPath}: the model needs more memory than Node's limit of ${megabytes} MB. To allow more, set NODE_OPTIONS=--max-old-space-size=${2 * megabytes}.`,
  );
}

/** Looks at a model while it is read and first expanded, and throws `NeedsWorker` as soon as it is large. */
export class MemoryGuard {
  private characters = 0;
  private isPreparing = true;
  private canMove = !handover;

  constructor(private readonly modelPath: string) {
    this.checkSize(HEAP_LIMIT < SMALL_HEAP);
  }

  /** Before a file is parsed. */
  admit(file: SourceFile): SourceFile {
    // A pipe cannot be read a second time.
    this.canMove &&= !file.path.startsWith('/dev/') && !statSync(file.path, { throwIfNoEntry: false })?.isFIFO();
    this.characters += file.text.length * (formatOfPath(file.path) === 'mps' ? MPS_SHARE : 1);
    this.checkSize();
    return file;
  }

  /** A reader turns whatever is thrown into a diagnostic, so the files are counted again after each step. */
  guardModel(model: LoadedModel): LoadedModel {
    this.checkSize();
    this.isPreparing = false;
    const instantiate: LoadedModel['instantiate'] = (options) => {
      let entries = 0;
      this.isPreparing = true;
      try {
        const instance = model.instantiate(options);
        entries = instance.problem.variables.count + instance.problem.rows.count;
        return instance;
      } finally {
        this.checkSize(entries > LARGE_COUNT);
        this.canMove = false;
      }
    };
    return Object.create(model, { instantiate: { value: instantiate } });
  }

  guardWatch(outer: Watch): Watch {
    if (handover) return outer;
    let due = performance.now() + CHECK_EVERY_MS;
    const check = (): void => {
      outer.check();
      if (performance.now() < due) return;
      due = performance.now() + CHECK_EVERY_MS;
      const share = getHeapStatistics().used_heap_size / HEAP_LIMIT;
      this.checkSize(share > HEAP_SHARE.large);
      if (share > HEAP_SHARE.full) throw outOfMemory(this.modelPath);
    };
    return { check, report: (progress) => outer.report(progress) };
  }

  private checkSize(isLarge = false): void {
    if ((isLarge || this.characters > LARGE_COUNT) && this.isPreparing && this.canMove)
      throw new NeedsWorker(this.modelPath);
  }
}
