import type { Span } from '../../base/source';
import { fault, limitFault, within } from '../fault';
import { LIMITS } from '../limits';
import type { Entity } from '../resolve/symbols';
import { ListSet } from '../sets/list';
import { entryName } from '../sets/names';
import type { Tuple } from '../sets/set';
import { STEPS } from './budget';
import type { Context, Recursion } from './context';
import type { Domain } from './domain';

/** The nesting of declarations and expressions that is evaluated on the call stack. Past it, work is put off instead. */
const STACK_DEPTH = 600;
/** The calls between one declaration and the next, in levels of an expression. */
const CALL_DEPTH = 4;

const UNDER_WAY = Symbol('under way');

/** Thrown to the outermost evaluation, which works out this entry from an empty stack and then tries again. */
class Postponed {
  constructor(
    readonly memo: Memo<unknown>,
    readonly tuple: Tuple,
    readonly span: Span,
    readonly unfinished: number,
  ) {}
}

/** Entries that are worked out on demand, once each. They may need each other to any depth, as in `f[i] := f[i-1] + 1`. */
export class Memo<T> {
  private keys: ListSet;
  private values: (T | typeof UNDER_WAY | undefined)[] = [];

  /** `evaluate` is called with the declaration's indices bound to the tuple. */
  constructor(
    private readonly context: Context,
    private readonly entity: Entity,
    private readonly domain: Domain,
    private readonly evaluate: (tuple: Tuple, span: Span) => T,
  ) {
    this.keys = new ListSet(entity.arity);
  }

  get(tuple: Tuple, span: Span): T {
    const position = this.keys.indexOf(tuple, 0);
    const known = position < 0 ? undefined : this.values[position];
    if (known === UNDER_WAY) {
      throw fault(
        'circular-definition',
        `${entryName(this.entity.name.text, tuple)} is defined in terms of itself.`,
        span,
      );
    }
    if (known !== undefined) return known;
    const { recursion } = this.context;
    if (recursion.depth === 0) return this.computeOutermost(tuple, span, position);
    if (recursion.depth + this.entity.depth > STACK_DEPTH) throw new Postponed(this, tuple, span, recursion.unfinished);
    return this.compute(tuple, span, position);
  }

  /** For entries that are too many to keep, and that cost nothing but the test of their subscripts. */
  evaluateAfresh(tuple: Tuple, span: Span): T {
    const { domain, entity } = this;
    const { recursion } = this.context;
    const { depth } = recursion;
    if (depth > STACK_DEPTH / 2) return this.get(tuple, span);
    const saved = domain.save();
    recursion.depth += entity.depth + CALL_DEPTH;
    try {
      domain.require(tuple, span);
      return this.evaluate(tuple, span);
    } catch (error) {
      if (depth > 0 || !(error instanceof Postponed)) throw error;
      recursion.depth = 0;
      return this.get(tuple, span);
    } finally {
      recursion.depth = depth;
      domain.restore(saved);
    }
  }

  forget(): void {
    if (this.keys.size === 0) return;
    this.context.budget.store(-this.keys.size * (this.entity.arity + 1), this.entity.name.span);
    this.keys = new ListSet(this.entity.arity);
    this.values = [];
  }

  private compute(tuple: Tuple, span: Span, known = this.keys.indexOf(tuple, 0)): T {
    const { context, entity, domain } = this;
    const { recursion, budget } = context;
    if (recursion.unfinished >= LIMITS.recursion)
      throw limitFault('The length of this chain of definitions', LIMITS.recursion, span);
    const position = known >= 0 ? known : this.admit(tuple, span);
    const { depth, unfinished } = recursion;
    const recurringSteps = budget.steps - budget.lastingSteps;
    const saved = domain.save();
    let value: T | undefined;
    let isBound = false;
    this.values[position] = UNDER_WAY;
    recursion.depth += entity.depth + CALL_DEPTH;
    recursion.unfinished++;
    try {
      domain.require(tuple, span);
      isBound = true;
      return (value = this.evaluate(tuple, span));
    } catch (error) {
      throw isBound && tuple.length > 0 ? within(error, () => entryName(entity.name.text, tuple)) : error;
    } finally {
      this.values[position] = value;
      budget.lastingSteps = budget.steps - recurringSteps;
      recursion.depth = depth;
      recursion.unfinished = unfinished;
      domain.restore(saved);
    }
  }

  private admit(tuple: Tuple, span: Span): number {
    if (this.keys.size >= LIMITS.members)
      throw limitFault(`The number of entries of '${this.entity.name.text}'`, LIMITS.members, span);
    this.context.budget.store(tuple.length + 1, span);
    this.context.budget.step(span, STEPS.insertion);
    return this.keys.append(tuple);
  }

  private computeOutermost(tuple: Tuple, span: Span, position: number): T {
    try {
      return this.compute(tuple, span, position);
    } catch (error) {
      if (!(error instanceof Postponed)) throw error;
      this.mark(tuple, UNDER_WAY);
      return Memo.workOff(this.context.recursion, [new Postponed(this, tuple, span, 0), error]) as T;
    }
  }

  private mark(tuple: Tuple, state: typeof UNDER_WAY | undefined): void {
    const position = this.keys.indexOf(tuple, 0);
    if (position >= 0) this.values[position] = state;
  }

  /** Each entry waits for the one after it. Returns the value of the first. */
  private static workOff(recursion: Recursion, waiting: Postponed[]): unknown {
    let value: unknown;
    while (waiting.length > 0) {
      const { memo, tuple, span, unfinished } = waiting[waiting.length - 1];
      try {
        recursion.unfinished = unfinished;
        value = memo.compute(tuple, span);
        waiting.pop();
      } catch (error) {
        recursion.unfinished = 0;
        if (!(error instanceof Postponed)) {
          for (const each of waiting) each.memo.mark(each.tuple, undefined);
          throw error;
        }
        memo.mark(tuple, UNDER_WAY);
        waiting.push(error);
      }
    }
    return value;
  }
}

/** Compiling a declaration is put off until it is needed, so that a long chain of them takes no stack. */
export function lazily<T>(compile: () => () => T): () => T {
  let compiled: (() => T) | undefined;
  return () => (compiled ??= compile())();
}
