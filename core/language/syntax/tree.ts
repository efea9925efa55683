import type { Span } from '../../base/source';

/** One occurrence of a name. `text` is in Unicode normal form C. */
export interface Name {
  readonly text: string;
  readonly span: Span;
}

interface Node<Kind> {
  readonly kind: Kind;
  readonly span: Span;
}

export type Comparison = '<' | '<=' | '=' | '<>' | '>=' | '>';
export type SetOperator = 'union' | 'diff' | 'symdiff' | 'inter' | 'cross';
export type BinaryOperator =
  Comparison | SetOperator | '^' | 'div' | 'mod' | 'less' | '&' | 'and' | 'or' | 'in' | 'within';
export type Iterator = 'sum' | 'prod' | 'min' | 'max' | 'setof' | 'forall' | 'exists' | 'count' | 'union' | 'inter';

export type NumberLiteral = Node<'number'> & { readonly value: number; readonly text: string };
export type StringLiteral = Node<'string'> & { readonly value: string };
/** `x`, `x[i, j]` or `x[i].ub`. */
export type Reference = Node<'reference'> & {
  readonly name: Name;
  readonly subscripts: readonly Expression[];
  readonly suffix?: Name;
};
export type Call = Node<'call'> & { readonly name: Name; readonly args: readonly Expression[] };
/** Terms joined by + and −, side by side however many there are. A negation is a sum of one term. */
export type Sum = Node<'sum'> & { readonly terms: readonly Expression[]; readonly signs: readonly (1 | -1)[] };
/** Factors joined by * and /. The first never divides. */
export type Product = Node<'product'> & {
  readonly factors: readonly Expression[];
  readonly divides: readonly boolean[];
};
export type Binary = Node<'binary'> & {
  readonly operator: BinaryOperator;
  readonly left: Expression;
  readonly right: Expression;
};
/** Also stands for `not in` and `not within`. */
export type Not = Node<'not'> & { readonly operand: Expression };
export type Range = Node<'range'> & { readonly from: Expression; readonly to: Expression; readonly step?: Expression };
export type Tuple = Node<'tuple'> & { readonly items: readonly Expression[] };
export type Conditional = Node<'if'> & {
  readonly condition: Expression;
  readonly then: Expression;
  readonly otherwise?: Expression;
};
export type Iterated = Node<'iterated'> & {
  readonly operator: Iterator;
  readonly indexing: Indexing;
  readonly body: Expression;
};
/** `interval [a, b)` or `integer [a, b]`: a set that can only be tested. */
export type Interval = Node<'interval'> & {
  readonly whole: boolean;
  readonly from: Expression;
  readonly to: Expression;
  readonly open: readonly [boolean, boolean];
};
/** Where an expression should be, in a statement with a syntax error. */
export type Missing = Node<'missing'>;

/** `(i, j) in S`, or just `S`. Name resolution tells which items of the pattern are new dummy indices, and which pick a slice. */
export interface IndexEntry {
  readonly pattern?: readonly Expression[];
  readonly set: Expression;
}

/** Anything in braces. Where the entries turn out not to be sets, it is a literal set, and they are its members. */
export type Indexing = Node<'indexing'> & { readonly entries: readonly IndexEntry[]; readonly condition?: Expression };

/** At most `LIMITS.nesting` deep, so it may be walked by recursion. */
export type Expression =
  | NumberLiteral
  | StringLiteral
  | Reference
  | Call
  | Sum
  | Product
  | Binary
  | Not
  | Range
  | Tuple
  | Conditional
  | Iterated
  | Interval
  | Indexing
  | Missing;

/** `>= 0` or `in S`, on a declaration. */
export interface Restriction {
  readonly operator: Comparison | 'in' | 'within';
  readonly value: Expression;
}

interface Declared<Kind> extends Node<Kind> {
  readonly name: Name;
  /** The description in quotes that may follow the name. */
  readonly alias?: string;
  readonly indexing?: Indexing;
}

export interface Integrality {
  readonly kind: 'integer' | 'binary';
  readonly span: Span;
}

export interface SetDeclaration extends Declared<'set'> {
  readonly dimension?: NumberLiteral;
  readonly order?: 'ordered' | 'circular';
  readonly orderedBy?: { readonly set: Expression; readonly reversed: boolean };
  readonly restrictions: readonly Restriction[];
  readonly formula?: Expression;
  readonly fallback?: Expression;
}

export interface ParamDeclaration extends Declared<'param'> {
  readonly symbolic: boolean;
  readonly integrality?: Integrality;
  readonly restrictions: readonly Restriction[];
  /** After `:=` or `=`. */
  readonly formula?: Expression;
  /** After `default`. */
  readonly fallback?: Expression;
}

export interface VarDeclaration extends Declared<'var'> {
  readonly integrality?: Integrality;
  readonly lower?: Expression;
  readonly upper?: Expression;
  /** After `=`. If it holds variables this is a defined variable, and otherwise a fixed one. */
  readonly formula?: Expression;
  /** After `:=` or `default`. */
  readonly start?: Expression;
}

export interface ObjectiveDeclaration extends Declared<'objective'> {
  readonly sense: 'minimize' | 'maximize';
  readonly body: Expression;
}

export interface ConstraintDeclaration extends Declared<'constraint'> {
  /** Two, or three in a double inequality. */
  readonly sides: readonly Expression[];
  readonly relation: '<=' | '>=' | '=';
}

export type Declaration =
  SetDeclaration | ParamDeclaration | VarDeclaration | ObjectiveDeclaration | ConstraintDeclaration;

/** The punctuation of a data statement. Commas mean nothing there, and are left out. */
export interface Mark {
  readonly mark: '(' | ')' | '[' | ']' | ':' | ':=' | '*' | '.' | '(tr)';
}
export type DataItem = string | number | Mark;

/** Its items are kept flat: how they group depends on the declarations, and there can be millions. */
export interface DataStatement extends Node<'data'> {
  readonly keyword: 'set' | 'param' | 'var';
  /** One, unless `tabular`. */
  readonly names: readonly Name[];
  /** The form `param : a b := …`, whose rows give a value for each name. */
  readonly tabular: boolean;
  /** The S of `param : S : a b := …`. */
  readonly keySet?: Name;
  /** Of `set S[a, b] := …`. */
  readonly subscripts: readonly (string | number)[];
  readonly fallback?: { readonly value: string | number; readonly span: Span };
  readonly items: readonly DataItem[];
  readonly starts: readonly number[];
  readonly ends: readonly number[];
}

export interface TableColumn {
  readonly name: Name;
  /** The header of the column. */
  readonly field: Name;
}

export interface TableStatement extends Node<'table'> {
  /** The driver, then the file. */
  readonly args: readonly Expression[];
  readonly keySet?: Name;
  readonly keys: readonly Name[];
  readonly columns: readonly TableColumn[];
}

interface Repeated<Kind> extends Node<Kind> {
  readonly indexing?: Indexing;
}

/** `choose` is the command `objective NAME;`. */
export type Assignment = Repeated<'let' | 'fix' | 'unfix' | 'drop' | 'restore' | 'choose'> & {
  readonly target: Reference;
  readonly value?: Expression;
};
export type Check = Repeated<'check'> & { readonly condition: Expression };
/** An item with its own indexing, `{i in S} (x[i], y[i])`, is held as if `setof` stood before it. */
export type Print = Repeated<'display' | 'print' | 'printf'> & { readonly args: readonly Expression[] };
export type Loop = Node<'for'> & { readonly indexing: Indexing; readonly body: readonly Statement[] };
export type Branch = Node<'branch'> & {
  readonly condition: Expression;
  readonly then: readonly Statement[];
  readonly otherwise: readonly Statement[];
};
/** `tune over p, q maximize toll*trips;` */
export type Tune = Node<'tune'> & {
  readonly over: readonly Reference[];
  readonly goal?: { readonly sense: 'minimize' | 'maximize'; readonly body: Expression };
};
/** `data prices.dat;` */
export type DataFile = Node<'data-file'> & { readonly path: string };
/** `ignored` stands for an `option`, and for whatever is unsupported or past mending. */
export type Simple = Node<'solve' | 'data-section' | 'model-section' | 'end' | 'break' | 'continue' | 'ignored'>;

export type Command = Assignment | Check | Print | Loop | Branch | TableStatement | Tune | DataFile | Simple;
export type Statement = Declaration | DataStatement | Command;

export function isDeclaration(statement: Statement): statement is Declaration {
  const { kind } = statement;
  return kind === 'set' || kind === 'param' || kind === 'var' || kind === 'objective' || kind === 'constraint';
}
