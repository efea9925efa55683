import type { Diagnostic } from '../../base/diagnostic';
import { grouped } from '../../base/grouped';
import type { Span } from '../../base/source';
import type { Watch } from '../../base/watch';
import { fault, limitFault } from '../fault';
import { LIMITS } from '../limits';
import { GrownSet } from '../sets/grown';
import { ListSet } from '../sets/list';
import type { TupleSet } from '../sets/set';

/** About a millisecond's work. */
const STEPS_BETWEEN_CHECKS = 20000;
/** The memory of an empty set, in components. */
const SET_OVERHEAD = 16;

/** What slow things count for, against one turn of a loop. */
export const STEPS = { insertion: 5, print: 30 } as const;

const OPERATIONS = 'The number of operations in nonlinear terms and formulas';

export function isOperationsLimit({ code, message }: Diagnostic): boolean {
  return code === 'limit' && message.startsWith(OPERATIONS);
}

function tooMuchData(span: Span): Error {
  return limitFault('The number of members, subscripts and values that the model holds', LIMITS.stored, span);
}

/** What a set adds to the data that a model holds. */
export function storedSizeOf(set: unknown): number {
  return set instanceof ListSet || set instanceof GrownSet ? SET_OVERHEAD + set.size * set.dimension : 0;
}

/** Counts the work and the memory of one instantiation, and holds them to the limits. */
export class Budget {
  steps = 0;
  /** The steps whose results are kept, so that they will not be taken again. */
  lastingSteps = 0;
  private nextCheck = 0;
  private stored = 0;
  private operations = 0;

  constructor(public watch: Watch) {}

  /** After a solve the work is counted afresh, since a script may expand its model any number of times. */
  renew(): void {
    this.steps = this.lastingSteps = this.nextCheck = this.operations = 0;
  }

  step(span: Span, count = 1): void {
    this.steps += count;
    if (this.steps < this.nextCheck) return;
    this.nextCheck = this.steps + STEPS_BETWEEN_CHECKS;
    this.watch.check();
    if (this.steps > LIMITS.steps)
      throw limitFault('The number of steps needed to expand the model', LIMITS.steps, span);
  }

  /** Before a set's members are listed. */
  requireListable({ size }: TupleSet, span: Span): void {
    if (size === Infinity) throw fault('limit', 'This set has no end, so listing its members is past any limit.', span);
    if (size > LIMITS.members) throw limitFault(`This set's size, ${grouped(size)},`, LIMITS.members, span);
  }

  /** For a set that is being built. */
  requireRoom({ size, dimension }: TupleSet, span: Span): void {
    if (size > LIMITS.members) throw limitFault("This set's size", LIMITS.members, span);
    if (this.stored + size * dimension > LIMITS.stored) throw tooMuchData(span);
  }

  /** A negative count gives room back. */
  store(count: number, span: Span): void {
    this.stored += count;
    if (this.stored > LIMITS.stored && count > 0) throw tooMuchData(span);
  }

  /** Each character of a new text is a step, which bounds the memory of all of them. */
  text(text: string, span: Span): string {
    if (text.length > LIMITS.text) throw limitFault('The length of this text', LIMITS.text, span);
    this.step(span, text.length);
    return text;
  }

  operate(span: Span, count = 1): void {
    this.operations += count;
    if (this.operations > LIMITS.operations) throw limitFault(OPERATIONS, LIMITS.operations, span);
  }

  /** Runs something that may be asked for again and again, and so must not add to the counts. */
  aside<T>(watch: Watch, action: () => T): T {
    const { steps, lastingSteps, nextCheck, operations } = this;
    const before = { steps, lastingSteps, nextCheck, operations, watch: this.watch };
    Object.assign(this, { steps: 0, nextCheck: 0, operations: 0, watch });
    try {
      return action();
    } finally {
      Object.assign(this, before);
    }
  }
}
