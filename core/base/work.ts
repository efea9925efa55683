import type { Watch } from './watch';

/** Operations between two checks of the watch: about a millisecond. */
const CHECK_INTERVAL = 500_000;

/** The work would take longer than it is worth. The question stays open. */
export class OverBudget extends Error {}

/** Undefined if the work throws an error of that kind. */
export function unless<Result>(kind: new (...args: never[]) => Error, work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof kind) return undefined;
    throw error;
  }
}

/** Counts operations, so that where a method gives up does not depend on the machine's speed. */
export class WorkMeter {
  private spent = 0;
  private limit = Infinity;
  private nextCheck = CHECK_INTERVAL;

  constructor(private readonly watch: Watch) {}

  get total(): number {
    return this.spent;
  }

  /** Undefined if the work takes more than that many operations. */
  within<Result>(operations: number, work: () => Result): Result | undefined {
    this.limit = this.spent + operations;
    try {
      return unless(OverBudget, work);
    } finally {
      this.limit = Infinity;
    }
  }

  /** Throws `OverBudget` and `Stopped`. */
  spend(operations: number): void {
    this.spent += operations;
    if (this.spent > this.limit) throw new OverBudget();
    if (this.spent < this.nextCheck) return;
    this.nextCheck = this.spent + CHECK_INTERVAL;
    this.watch.check();
  }
}
