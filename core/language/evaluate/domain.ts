import { textOf, type Span } from '../../base/source';
import { didYouMean, nearest } from '../../base/suggest';
import { fault } from '../fault';
import type { Entity } from '../resolve/symbols';
import { entryName, tupleText } from '../sets/names';
import { SCALAR, type Atom, type Tuple, type TupleSet } from '../sets/set';
import { storedSizeOf } from './budget';
import { assign, type Cell, type Context, type IndexLoop, type Miss, valuesOf } from './context';

const LONGEST_QUOTED = 60;

/** A stretch of the model, on one line and short enough for a message. */
export function excerpt(span: Span): string {
  const text = textOf(span).replace(/\s+/g, ' ');
  return text.length > LONGEST_QUOTED ? `${text.slice(0, LONGEST_QUOTED)}…` : text;
}

function* textsIn(set: TupleSet): Iterable<string> {
  if (set.dimension !== 1 || set.size === Infinity || typeof set.component(0, 0) !== 'string') return;
  for (let position = 0; position < set.size; position++) yield String(set.component(position, 0));
}

/** The subscripts that a declaration allows. */
export class Domain {
  private compiled?: IndexLoop;
  private listed?: TupleSet;
  private readonly cells: readonly Cell[];

  constructor(
    private readonly context: Context,
    private readonly entity: Entity,
  ) {
    this.cells = entity.dummies.map((dummy) => context.cell(dummy));
  }

  private get loop(): IndexLoop | undefined {
    const { indexing } = this.entity.declaration;
    return indexing && (this.compiled ??= this.context.compile.loop(indexing));
  }

  /** All of them, in order. There are never too many to list. */
  get members(): TupleSet {
    if (this.listed) return this.listed;
    const saved = this.save();
    try {
      const members = this.loop?.toSet() ?? SCALAR;
      this.context.budget.requireListable(members, this.entity.declaration.indexing?.span ?? this.entity.name.span);
      this.context.budget.store(this.loop?.isProduct ? 0 : storedSizeOf(members), this.entity.name.span);
      return (this.listed = members);
    } finally {
      this.restore(saved);
    }
  }

  /** All of them, where they are every combination of some sets' members, and so need no listing. */
  get product(): TupleSet | undefined {
    return this.loop?.isProduct ? this.loop.toSet() : undefined;
  }

  /** Gives the declaration's indices the values of one of `members`. */
  enter(members: TupleSet, position: number): void {
    const cells = this.loop?.cells ?? [];
    for (let index = 0; index < cells.length; index++) cells[index].value = members.component(position, index);
  }

  /** The entry to which the declaration's indices are bound. */
  get entered(): Tuple {
    return this.loop?.cells.map((cell) => cell.value) ?? [];
  }

  /** Gives the declaration's indices these values, or else says why the entry does not exist. */
  require(tuple: Tuple, span: Span): void {
    const reason = this.whyNot(tuple);
    if (reason) throw fault('out-of-domain', reason, span);
  }

  whyNot(tuple: Tuple): string | undefined {
    const miss = this.loop?.bind(tuple);
    return miss && `There is no ${entryName(this.entity.name.text, tuple)}: ${this.explain(miss)}`;
  }

  /** The same test, leaving the indices as they were. */
  requireAside(tuple: Tuple, span: Span): void {
    const saved = this.save();
    this.require(tuple, span);
    this.restore(saved);
  }

  save(): Atom[] {
    return valuesOf(this.cells);
  }

  restore(values: readonly Atom[]): void {
    assign(this.cells, values);
  }

  forget(): void {
    if (!this.compiled?.isProduct) this.context.budget.store(-storedSizeOf(this.listed), this.entity.name.span);
    this.listed = undefined;
  }

  private explain({ node, set, member }: Miss): string {
    if (!set || !member) return `it does not meet the condition ${excerpt(node.span)}.`;
    const [first] = member;
    const meant = member.length === 1 && typeof first === 'string' ? nearest(first, textsIn(set)) : undefined;
    const other = typeof first === 'string' ? Number(first) : String(first);
    const hint =
      member.length === 1 && set.indexOf([other], 0) >= 0
        ? ` It has ${tupleText([other])}: quotes make a number a text.`
        : didYouMean(meant);
    return `${tupleText(member)} is not in ${excerpt(node.span)}.${hint}`;
  }
}
