import { getOrInsert } from '../../../base/group';
import type { Span } from '../../../base/source';
import { type Expr, variable } from '../../../model/expression/expression';
import { limitFault } from '../../fault';
import { LIMITS } from '../../limits';
import type { Entity } from '../../resolve/symbols';
import { memberAt, type Tuple } from '../../sets/set';
import type { VarDeclaration } from '../../syntax/tree';
import type { Context } from '../context';
import { Domain } from '../domain';
import { Entries } from '../entries';
import { lazily, Memo } from '../memo';
import type { Numeric, Quantity } from '../values';
import { type Attempted, indexIn, type Solved } from './solved';

export type Attribute = 'lower' | 'upper' | 'start' | 'formula';

export class VariableStore {
  readonly domain: Domain;
  /** The values that data and `let` have given since the last solve. */
  given: Entries<Quantity>;
  /** The `default` of a data statement. */
  fallback?: Quantity;
  /** Those that they gave before the first. */
  initial?: Entries<Quantity>;
  solved?: Solved;
  attempted?: Attempted;
  /** The number of its first entry in the problem, once the layout is settled. */
  first = 0;
  private readonly memos = new Map<Attribute, Memo<Numeric>>();

  constructor(
    private readonly context: Context,
    private readonly layout: Layout,
    readonly entity: Entity<VarDeclaration>,
  ) {
    this.domain = new Domain(context, entity);
    this.given = new Entries(entity.arity);
  }

  /** From data, a `let` or a solve, whichever came last. Undefined if only its declaration gives it a value. */
  current(tuple: Tuple): Quantity | undefined {
    const index = this.solved && indexIn(this.solved, tuple);
    return this.given.get(tuple) ?? (index === undefined ? undefined : this.solved?.point.x[index]) ?? this.fallback;
  }

  /** The entry's number in the problem. */
  indexOf(tuple: Tuple, span: Span): number {
    this.layout.settle();
    const position = this.domain.members.indexOf(tuple, 0);
    if (position < 0) this.domain.require(tuple, span);
    return this.first + position;
  }

  /** What the declaration gives for an entry, if it gives that at all. */
  attribute(name: Attribute, tuple: Tuple, span: Span): Numeric | undefined {
    const node = this.entity.declaration[name];
    if (!node) return void this.domain.requireAside(tuple, span);
    const { context, entity, domain } = this;
    const evaluate = (): (() => Numeric) => lazily(() => context.compile.numeric(node));
    return getOrInsert(this.memos, name, () => new Memo(context, entity, domain, evaluate())).get(tuple, span);
  }

  clear(): void {
    this.given = new Entries(this.entity.arity);
    this.fallback = this.solved = this.attempted = this.initial = undefined;
  }

  forget(): void {
    for (const memo of this.memos.values()) memo.forget();
  }
}

/** The order of the problem's variables: by declaration, then by subscript. Defined variables have no place in it. */
export class Layout {
  private settled?: { readonly stores: readonly VariableStore[]; readonly count: number };
  private nodes?: (Expr | undefined)[];

  constructor(private readonly variables: () => readonly VariableStore[]) {}

  settle(): { readonly stores: readonly VariableStore[]; readonly count: number } {
    if (this.settled) return this.settled;
    const stores = this.variables();
    let count = 0;
    for (const store of stores) {
      store.first = count;
      count += store.domain.members.size;
      if (count > LIMITS.members) throw limitFault('The number of variables', LIMITS.members, store.entity.name.span);
    }
    return (this.settled = { stores, count });
  }

  /** One node for each variable, however often it is used. */
  node(index: number): Expr {
    this.nodes ??= new Array<Expr | undefined>(this.settle().count);
    return (this.nodes[index] ??= variable(index));
  }

  entryAt(index: number): { store: VariableStore; tuple: Tuple } {
    const store = lastStartingBy(this.settle().stores, index);
    return { store, tuple: memberAt(store.domain.members, index - store.first) };
  }

  /** Says whether there was anything to forget. */
  forget(): boolean {
    const wasSettled = this.settled !== undefined;
    this.settled = this.nodes = undefined;
    return wasSettled;
  }
}

/** Of blocks that lie side by side, the one that holds an index. */
export function lastStartingBy<T extends { readonly first: number }>(blocks: readonly T[], index: number): T {
  let low = 0;
  for (let high = blocks.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (blocks[middle].first <= index) low = middle;
    else high = middle - 1;
  }
  return blocks[low];
}
