import { InputError } from '../../../base/diagnostic';
import type { Span } from '../../../base/source';
import { fault } from '../../fault';
import type { Entity } from '../../resolve/symbols';
import { atomText, entryName } from '../../sets/names';
import { has, memberAt, type Atom, type Tuple, type TupleSet } from '../../sets/set';
import type { Expression, ParamDeclaration, Restriction } from '../../syntax/tree';
import type { Context } from '../context';
import { Domain, excerpt } from '../domain';
import { Entries } from '../entries';
import { lazily, Memo } from '../memo';
import { atomOf, COMPARISONS, numericOf, type Datum, type Formula } from '../values';

/** Says what a value should have been, if it is not that. */
type Rule = (value: Atom) => string | undefined;

function isLiteral(node: Expression): boolean {
  return (
    node.kind === 'number' ||
    node.kind === 'string' ||
    (node.kind === 'sum' && node.terms.length === 1 && isLiteral(node.terms[0]))
  );
}

export class ParamStore {
  readonly domain: Domain;
  /** By data, by `let` and by the caller. */
  given: Entries<Datum>;
  /** The `default` of a data statement. */
  fallback?: { readonly value: Datum; readonly span: Span };
  /** The entries that the caller has set, by their position in `given`. No `let` changes them. */
  readonly pinned = new Set<number>();
  /** The empty cells of tables, which explain a missing value. */
  blanks?: Entries<true>;
  /** Whether one text gives several entries their values, so that it cannot be edited for one. */
  sharesPlaces = false;
  /** What stands for each live entry, while the entry has that value. */
  live?: Entries<Formula>;
  private readonly computed: Memo<Datum>;
  private readonly formula?: () => Datum;
  /** A plain default is not kept for each entry: sparse data would fill the memory. */
  private readonly isUniform: boolean;
  private rules?: readonly Rule[];

  constructor(
    private readonly context: Context,
    readonly entity: Entity<ParamDeclaration>,
  ) {
    const node = entity.declaration.formula ?? entity.declaration.fallback;
    this.domain = new Domain(context, entity);
    this.given = new Entries(entity.arity);
    this.formula = node && lazily(() => context.compile.value(node) as () => Datum);
    this.isUniform = entity.arity > 0 && (!node || isLiteral(node));
    this.computed = new Memo(context, entity, this.domain, (tuple, span) => this.compute(tuple, span));
  }

  get(tuple: Tuple, span: Span): Datum {
    const value =
      this.given.get(tuple) ??
      (this.isUniform ? this.computed.evaluateAfresh(tuple, span) : this.computed.get(tuple, span));
    const live = this.live?.get(tuple);
    return live && live.value === atomOf(value) ? live : value;
  }

  hasValue(tuple: Tuple): boolean {
    return this.formula !== undefined || this.fallback !== undefined || has(this.given.keys, tuple);
  }

  /** Converts a value to what the parameter holds. */
  accept(value: Datum, span: Span): Datum {
    return this.entity.declaration.symbolic ? atomOf(value) : (numericOf(value, span) as Datum);
  }

  /** Checks the given values against the declaration. */
  validate(): void {
    const { given, entity } = this;
    const tuple: Atom[] = [];
    // Where no rule can depend on the subscripts, they need not be bound to be tested.
    const needsIndices = entity.declaration.restrictions.some(({ value }) => !isLiteral(value));
    let allowed: TupleSet | undefined;
    for (let position = 0; position < given.size; position++) {
      for (let index = 0; index < entity.arity; index++) tuple[index] = given.keys.component(position, index);
      const span = given.place(position) ?? entity.name.span;
      this.context.budget.step(span);
      try {
        if (!allowed || !has(allowed, tuple)) this.domain.require(tuple, span);
        if (position === 0 && !needsIndices) allowed = this.domain.product;
        this.check(tuple, given.values[position], span);
      } catch (error) {
        const [first] = error instanceof InputError ? error.diagnostics : [];
        throw first?.span === span && this.pinned.has(position) ? new InputError(first.message) : error;
      }
    }
  }

  /** Forgets its data, but for what the caller has set. */
  clear(): void {
    const { given, pinned } = this;
    this.given = new Entries(this.entity.arity);
    this.context.budget.store(-(given.size - pinned.size) * (this.entity.arity + 1), this.entity.name.span);
    const kept = [...pinned].map((position) =>
      this.given.append(memberAt(given.keys, position), given.values[position]),
    );
    pinned.clear();
    for (const position of kept) pinned.add(position);
    this.fallback = this.blanks = undefined;
  }

  forget(): void {
    this.computed.forget();
  }

  private compute(tuple: Tuple, span: Span): Datum {
    const { declaration, name } = this.entity;
    const value = this.fallback?.value ?? this.formula?.();
    if (value === undefined) throw this.missing(tuple, span);
    const origin = this.fallback?.span ?? (declaration.formula ?? declaration.fallback ?? name).span;
    const accepted = this.accept(value, origin);
    this.check(tuple, accepted, origin);
    return accepted;
  }

  private missing(tuple: Tuple, span: Span): Error {
    const { blanks, given } = this;
    const { name } = this.entity;
    const entry = entryName(name.text, tuple);
    const cell = blanks?.place(blanks.keys.indexOf(tuple, 0));
    if (cell) {
      const related = [{ span, message: 'It is needed here.' }];
      return fault(
        'missing-value',
        `${entry} has no value: this cell holds none, and '${name.text}' has no default.`,
        cell,
        { related },
      );
    }
    const related = [{ span: name.span, message: `'${name.text}' is declared here.` }];
    if (given.size > 0)
      return fault('missing-value', `${entry} has no value, and '${name.text}' has no default.`, span, { related });
    return fault('missing-data', `${entry} has no value: no data are given for '${name.text}'.`, span, { related });
  }

  private check(tuple: Tuple, value: Datum, span: Span): void {
    const { name } = this.entity;
    for (const rule of (this.rules ??= this.compileRules())) {
      const wanted = rule(atomOf(value));
      if (wanted === undefined) continue;
      const message = `${entryName(name.text, tuple)} is ${atomText(atomOf(value))}, but it must be ${wanted}.`;
      throw fault('bad-value', message, span, { related: [{ span: name.span, message: 'Its declaration says so.' }] });
    }
  }

  private compileRules(): Rule[] {
    const { integrality, restrictions } = this.entity.declaration;
    const rules = restrictions.map((restriction) => this.compileRule(restriction));
    if (integrality?.kind === 'integer')
      rules.push((value) => (typeof value === 'number' && Math.floor(value) === value ? undefined : 'a whole number'));
    if (integrality?.kind === 'binary') rules.push((value) => (value === 0 || value === 1 ? undefined : '0 or 1'));
    return rules;
  }

  private compileRule({ operator, value: node }: Restriction): Rule {
    if (operator === 'in' || operator === 'within') {
      const set = this.context.compile.set(node);
      return (value) => (has(set(), [value]) ? undefined : `in ${excerpt(node.span)}`);
    }
    const limit = this.context.compile.atom(node);
    const detail = (): string => (isLiteral(node) ? '' : `, which is ${atomText(limit())}`);
    return (value) =>
      COMPARISONS[operator](value, limit()) ? undefined : `${operator} ${excerpt(node.span)}${detail()}`;
  }
}
