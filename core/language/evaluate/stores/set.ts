import type { Span } from '../../../base/source';
import { fault } from '../../fault';
import type { Entity } from '../../resolve/symbols';
import { GrownSet } from '../../sets/grown';
import { ListSet } from '../../sets/list';
import { entryName, tupleText } from '../../sets/names';
import { has, memberAt, membersOf, type Tuple, type TupleSet } from '../../sets/set';
import type { SetDeclaration } from '../../syntax/tree';
import { storedSizeOf } from '../budget';
import type { Context } from '../context';
import { Domain, excerpt } from '../domain';
import { Entries } from '../entries';
import { lazily, Memo } from '../memo';
import { compareAtoms } from '../values';

export interface GivenSet {
  readonly keys: TupleSet;
  /** Where a member is written. */
  place?(position: number): Span | undefined;
}

export class SetStore {
  readonly domain: Domain;
  given: Entries<GivenSet>;
  private readonly checked: Memo<TupleSet>;
  private readonly formula?: () => TupleSet;
  private readonly supersets: readonly { readonly span: Span; readonly evaluate: () => TupleSet }[];
  private readonly ranking?: () => TupleSet;
  private storedCount = 0;
  /** The last set of each entry that lay within its supersets. One that has grown from it needs only its new members tested. */
  private verified: Entries<GrownSet>;

  constructor(
    private readonly context: Context,
    readonly entity: Entity<SetDeclaration>,
  ) {
    const { formula, fallback, restrictions, orderedBy } = entity.declaration;
    const node = formula ?? fallback;
    const supersets = [...restrictions.map(({ value }) => value), ...(orderedBy ? [orderedBy.set] : [])];
    this.domain = new Domain(context, entity);
    this.given = new Entries(entity.arity);
    this.verified = new Entries(entity.arity);
    this.formula = node && lazily(() => context.compile.uncachedSet(node));
    this.supersets = supersets.map((each) => ({ span: each.span, evaluate: lazily(() => context.compile.set(each)) }));
    this.ranking = orderedBy && this.supersets.at(-1)?.evaluate;
    this.checked = new Memo(context, entity, this.domain, (tuple, span) => this.compute(tuple, span));
  }

  get(tuple: Tuple, span: Span): TupleSet {
    return this.checked.get(tuple, span);
  }

  hasValue(tuple: Tuple): boolean {
    return this.formula !== undefined || has(this.given.keys, tuple);
  }

  /** Checks the given sets against the declaration. */
  validate(): void {
    const { given } = this;
    for (let position = 0; position < given.size; position++)
      this.get(memberAt(given.keys, position), given.place(position) ?? this.entity.name.span);
  }

  clear(): void {
    this.given = new Entries(this.entity.arity);
  }

  /** `isOwnChange` says that nothing on which it depends has changed. */
  forget(isOwnChange = false): void {
    if (!isOwnChange && this.verified.size > 0) this.verified = new Entries(this.entity.arity);
    this.checked.forget();
    this.context.budget.store(-this.storedCount, this.entity.name.span);
    this.storedCount = 0;
  }

  private compute(tuple: Tuple, span: Span): TupleSet {
    const { name } = this.entity;
    const given = this.given.get(tuple);
    const set = given?.keys ?? this.formula?.();
    if (!set) {
      const related = [{ span: name.span, message: `'${name.text}' is declared here.` }];
      throw fault(
        this.given.size > 0 ? 'missing-value' : 'missing-data',
        `No members are given for the set ${entryName(name.text, tuple)}.`,
        span,
        { related },
      );
    }
    const before = this.verified.get(tuple);
    const known = set instanceof GrownSet && before?.list === set.list ? Math.min(before.size, set.size) : 0;
    for (const superset of this.supersets) {
      const position = this.firstOutside(set, superset.evaluate(), known);
      if (position < 0) continue;
      const message = `${entryName(name.text, tuple)} has the member ${tupleText(memberAt(set, position))}, which is not in ${excerpt(superset.span)}.`;
      throw fault('bad-value', message, given?.place?.(position) ?? superset.span);
    }
    if (set instanceof GrownSet && this.supersets.length > 0) this.verified.set(tuple, set);
    const weight = given instanceof Entries ? 0 : storedSizeOf(set);
    this.storedCount += weight;
    this.context.budget.store(weight, name.span);
    return this.ranking ? this.sorted(set, this.ranking()) : set;
  }

  private firstOutside(set: TupleSet, superset: TupleSet, from: number): number {
    const { budget } = this.context;
    budget.requireListable(set, this.entity.name.span);
    budget.step(this.entity.name.span, set.size - from);
    for (let position = from; position < set.size; position++)
      if (!has(superset, memberAt(set, position))) return position;
    return -1;
  }

  private sorted(set: TupleSet, ranking: TupleSet): TupleSet {
    const members = [...membersOf(set)];
    members.sort((a, b) => ranking.indexOf(a, 0) - ranking.indexOf(b, 0) || compareAtoms(a[0], b[0]));
    if (this.entity.declaration.orderedBy?.reversed) members.reverse();
    const list = new ListSet(set.dimension);
    for (const member of members) list.append(member);
    return list;
  }
}
