import type { Diagnostic } from '../../base/diagnostic';
import type { Span } from '../../base/source';
import type {
  Call,
  Declaration,
  Deletion,
  Expression,
  Indexing,
  Name,
  ProblemChoice,
  ProblemStatement,
  Reference,
  Statement,
  SuffixDeclaration,
  TableStatement,
  VarDeclaration,
} from '../syntax/tree';

/** A declared set, parameter, variable, objective or constraint. */
export interface Entity<D extends Declaration = Declaration> {
  readonly kind: D['kind'];
  readonly name: Name;
  readonly declaration: D;
  /** How many subscripts it takes. */
  arity: number;
  /** Of a set: how many components each member has. */
  dimension: number;
  /** Whether it is a defined variable, which stands for its formula. */
  isDefined: boolean;
  /** Every index that its declaration introduces. */
  readonly dummies: Dummy[];
  /** What its declaration mentions. */
  readonly needs: Set<Entity>;
  /** The variables whose declarations give it a term. */
  readonly contributors: Set<Entity<VarDeclaration>>;
  /** Whether its declaration says where those terms go, by `to_come`, `net_in` or `net_out`. */
  hasPlaceholder?: true;
  /** Whether its declaration reads a result as a number, as `x.val` does. */
  readsResults?: true;
  /** How deep its declaration nests. */
  depth: number;
}

/** An index: the `i` of `{i in S}`. Each component of a bare `{S}` has one without a name. */
export interface Dummy {
  readonly kind: 'dummy';
  readonly name?: Name;
  /** The text in which the name means this index. */
  readonly scope: Span;
  readonly set: Expression;
  /** Which component of the set's members it runs over, from 0. */
  readonly component: number;
}

export interface Occurrence {
  readonly name: Name;
  readonly symbol: Entity | Dummy;
  readonly declares: boolean;
}

/** One entry of an indexing. A component that is an expression picks a slice. */
export interface Generator {
  readonly set: Expression;
  readonly components: readonly (Dummy | Expression)[];
}

/** A `value` is a number, a string or a truth. An `unknown` has an error already. The dimension of `{}` is 0. */
export type Shape =
  { readonly kind: 'value' | 'varying' | 'unknown' } | { readonly kind: 'set' | 'tuple'; readonly dimension: number };

/** A call of a random function. */
export interface DrawSite {
  readonly ordinal: number;
  /** The indices in scope there. */
  readonly dummies: readonly Dummy[];
  /** The declaration in which it stands. Absent in a command. */
  readonly owner?: Entity;
  readonly isInRepeat: boolean;
}

/** What the names of a model and of its data files mean. It is complete as far as the text allows, errors or not. */
export interface Resolution {
  /** In the order of declaration, up to a `reset;`. */
  readonly entities: Map<string, Entity>;
  /** The same by their declarations, with those that were deleted and those on either side of a `reset;`. */
  readonly declared: Map<Declaration, Entity>;
  /** What each `delete`, `purge` and `redeclare` removes. */
  readonly removed: Map<Deletion | Declaration, readonly Entity[]>;
  readonly problems: Map<string, ProblemStatement | ProblemChoice>;
  /** Those that `environ` declares. */
  readonly environments: Set<string>;
  readonly tables: Map<string, TableStatement>;
  /** For each `reset;` that has something to forget, the names that follow it. */
  readonly resets: Map<Statement, Resolution>;
  /** The declaration in which each `to_come`, `net_in` or `net_out` stands. */
  readonly placeholders: Map<Reference, Entity>;
  /** Those that `suffix` statements declare. */
  readonly suffixes: Map<string, SuffixDeclaration>;
  readonly dummies: Dummy[];
  /** Every name that was resolved, in data statements and tables too. */
  readonly occurrences: Occurrence[];
  readonly symbols: Map<Expression, Entity | Dummy>;
  /** Absent for a plain value. */
  readonly shapes: Map<Expression, Shape>;
  /** Absent for braces that list a set's members. */
  readonly generators: Map<Indexing, readonly Generator[]>;
  readonly draws: Map<Call, DrawSite>;
  /** The statements that are or hold an assignment, that read a variable, a constraint or an objective, and that use a name that only AMPL has. */
  readonly effects: Record<'assigns' | 'readsResults' | 'needsAmpl', Set<Statement>>;
  /** The statements with an integer variable, a domain, a logical constraint or a piecewise-linear term. */
  readonly discrete: Set<Statement | undefined>;
  readonly diagnostics: Diagnostic[];
}

/** The indices that an indexing introduces, in order. */
export function dummiesOf({ generators }: Resolution, indexing: Indexing | undefined): Dummy[] {
  const own = (indexing && generators.get(indexing)) ?? [];
  return own.flatMap(({ components }) => components.filter((each) => each.kind === 'dummy'));
}

/** Whether an index runs over a set that has an order of its own. */
export function isOrdered({ symbols }: Resolution, { set }: Dummy): boolean {
  const symbol = symbols.get(set);
  return set.kind === 'range' || (isKind(symbol, 'set') && symbol.declaration.order !== undefined);
}

/** The declaration that an expression names, if it is no index. */
export function entityAt({ symbols }: Resolution, node: Expression): Entity | undefined {
  const symbol = symbols.get(node);
  return symbol?.kind === 'dummy' ? undefined : symbol;
}

export const KIND_NAMES = {
  set: 'set',
  param: 'parameter',
  var: 'variable',
  objective: 'objective',
  constraint: 'constraint',
  dummy: 'index',
} as const;

export function isKind<Kind extends Declaration['kind']>(
  symbol: Entity | Dummy | undefined,
  kind: Kind,
): symbol is Entity<Extract<Declaration, { kind: Kind }>> {
  return symbol?.kind === kind;
}

export function aKind(kind: keyof typeof KIND_NAMES): string {
  return `${kind === 'objective' || kind === 'dummy' ? 'an' : 'a'} ${KIND_NAMES[kind]}`;
}

export function counted(count: number, noun: string): string {
  return `${count === 0 ? 'no' : count} ${noun}${count === 1 ? '' : 's'}`;
}
