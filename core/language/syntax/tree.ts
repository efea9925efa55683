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
  Comparison | SetOperator | '^' | 'div' | 'mod' | 'less' | '&' | Connective | 'in' | 'within';
/** `else` stands only on the right of `==>`. */
export type Connective = 'and' | 'or' | '==>' | '<==' | '<==>' | 'else';
export type Iterator =
  'sum' | 'prod' | 'min' | 'max' | 'setof' | 'forall' | 'exists' | 'count' | 'alldiff' | 'union' | 'inter';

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
  /** In `a <= b <= c`, `left` is the first comparison, and its right side is compared again. */
  readonly isChained?: true;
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
/** `<<breakpoints; slopes>> x`, which is 0 at `zero` or else at 0. An item with an indexing is held as if `setof` stood before it. */
export type Piecewise = Node<'piecewise'> & {
  readonly breakpoints: readonly Expression[];
  readonly slopes: readonly Expression[];
  readonly argument: Expression;
  readonly zero?: Expression;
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
  | Piecewise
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
  /** Its `suffix NAME value` phrases. */
  readonly suffixes?: readonly { readonly name: Name; readonly value: Expression }[];
  /** After `redeclare`. */
  readonly replaces?: true;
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

/** A variable's coefficient in a constraint or an objective that was declared before it: `coeff`, `obj`, `from` or `to`. */
export interface ColumnTerm {
  readonly indexing?: Indexing;
  readonly target: Reference;
  /** 1 if absent. */
  readonly coefficient?: Expression;
  readonly sign: 1 | -1;
}

export interface VarDeclaration extends Declared<'var'> {
  /** After `in`, unless that is one closed interval. */
  readonly domain?: Expression;
  readonly columnTerms: readonly ColumnTerm[];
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

export interface Inequality {
  /** Two, or three in a double inequality. Beside `complements` there may be one. */
  readonly sides: readonly Expression[];
  readonly relation: '<=' | '>=' | '=';
}

export interface ConstraintDeclaration extends Declared<'constraint'>, Inequality {
  /** Of a logical constraint, which has no sides. */
  readonly condition?: Expression;
  /** What follows `complements`. */
  readonly complement?: Inequality;
  /** The dual before any solve. */
  readonly start?: Expression;
}

export type Declaration =
  SetDeclaration | ParamDeclaration | VarDeclaration | ObjectiveDeclaration | ConstraintDeclaration;

/** The punctuation of a data statement. Commas mean nothing there, and are left out. */
export interface Mark {
  readonly mark: '(' | ')' | '[' | ']' | ':' | ':=' | '*' | '.' | '(tr)';
}
export type DataItem = string | number | Mark;
/** `include FILE` among the items of a data statement, before the one at `position`. */
export interface IncludedItems {
  readonly position: number;
  readonly path: string;
  readonly span: Span;
}

/** Its items are kept flat: how they group depends on the declarations, and there can be millions. */
export interface DataStatement extends Node<'data'> {
  /** `json` stands for a key of a JSON file, which may name any of them. */
  readonly keyword: 'set' | 'param' | 'var' | 'json';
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
  /** The start and then the end of each item. */
  readonly places: Int32Array;
  readonly includes: readonly IncludedItems[];
}

/** As seen from the model: what is IN is read, and what is OUT is written. */
export type Direction = 'IN' | 'OUT' | 'INOUT';

/** `index ~ header`, or one word that is both. */
export interface TableKey {
  readonly index: Reference;
  readonly header: Expression;
}

export interface TableColumn {
  readonly kind: 'column';
  /** An indexed name may stand without subscripts, and then takes the keys. */
  readonly value: Expression;
  readonly header?: Expression;
  readonly direction: Direction;
}

/** `{j in J} <…>` repeats columns `across` the table. `{j in J} (…)` gives the `rows` of some columns. */
export interface ColumnGroup {
  readonly kind: 'across' | 'rows';
  readonly indexing: Indexing;
  readonly items: readonly TableItem[];
}

export type TableItem = TableColumn | ColumnGroup;

export interface TableStatement extends Node<'table'> {
  readonly name: Name;
  /** Of a family of tables. */
  readonly indexing?: Indexing;
  readonly direction: Direction;
  /** The driver, the file and the options. */
  readonly args: readonly Expression[];
  /** The set that the keys are read into. */
  readonly keySet?: Reference;
  /** The rows to write. If absent, the columns give them. */
  readonly rows?: Indexing;
  readonly keys: readonly TableKey[];
  readonly items: readonly TableItem[];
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
/** `> file` or `>> file`. A bare word is the file's name, unless it is that of a parameter. */
export interface Redirection {
  readonly file: Expression;
  readonly appends: boolean;
  readonly span: Span;
}
/** An item with its own indexing, `{i in S} (x[i], y[i])`, is held as if `setof` stood before it. */
export type Print = Repeated<'display' | 'print' | 'printf' | 'expand' | 'show'> & {
  /** Whether a colon follows its indexing. Without one, AMPL repeats the item and not the command. */
  readonly hasColon: boolean;
  /** The variants of `display` for other programs to read. */
  readonly variant?: 'csvdisplay' | '_display';
  readonly args: readonly Expression[];
  readonly redirection?: Redirection;
};
/** `read a, {i in S} b[i] < file;` */
export type Read = Repeated<'read'> & { readonly args: readonly Expression[]; readonly file: Expression };
export type Loop = Node<'for'> & {
  readonly label?: string;
  readonly indexing: Indexing;
  readonly body: readonly Statement[];
};
export interface LoopTest {
  readonly word: 'while' | 'until';
  readonly condition: Expression;
}
export type Repeat = Node<'repeat'> & {
  readonly label?: string;
  readonly before?: LoopTest;
  readonly body: readonly Statement[];
  readonly after?: LoopTest;
};
export type Jump = Node<'break' | 'continue'> & { readonly label?: string };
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
/** `data prices.dat;`. Only a script may work the name out, as in `data ('week' & w & '.dat');`. */
export type DataFile = Node<'data-file'> & { readonly path: string; readonly computed?: Expression };
/** `model FILE;`, `include FILE;` or `commands FILE;` */
export type Include = Node<'include'> & { readonly path: string; readonly isInData?: boolean };
export type Solve = Node<'solve'> & { readonly problem?: Reference; readonly redirection?: Redirection };
export interface ProblemItem {
  readonly indexing?: Indexing;
  readonly target: Reference;
}
/** Declares a named problem, and makes it the current one. */
export type ProblemStatement = Repeated<'problem'> & {
  readonly name: Name;
  readonly environ?: Name;
  readonly items: readonly ProblemItem[];
};
/** `problem NAME;`, which declares an empty problem if there is none of that name. Without a name it prints the current one. */
export type ProblemChoice = Node<'choose-problem'> & {
  readonly problem?: Reference;
  readonly redirection?: Redirection;
};
export type ProblemReset = Node<'reset-problem'> & { readonly problem?: Reference };
export interface OptionSetting {
  /** The problem or environment of `option Master.solver`. */
  readonly owner?: Name;
  /** Without values, it may hold `*`. */
  readonly name: Expression;
  /** They are joined. With none, the option is printed. */
  readonly values: readonly Expression[];
}
export type Option = Node<'option'> & {
  readonly settings: readonly OptionSetting[];
  readonly redirection?: Redirection;
};
/** `environ NAME;` or `environ NAME := SOURCE;` */
export type Environ = Node<'environ'> & { readonly name: Name; readonly source?: Name };
/** Without names, it applies to all sets and parameters. */
export type DataReset = Node<'reset-data' | 'update-data'> & { readonly names: readonly Name[] };
export type Deletion = Node<'delete' | 'purge' | 'reset-suffix'> & { readonly names: readonly Name[] };
export type SuffixDeclaration = Node<'suffix'> & { readonly name: Name; readonly isOutput: boolean };
export type FolderChange = Node<'cd'> & { readonly folder?: Expression };
/** `quit` or `exit`, which ends the whole run. `end` ends only its file. */
export type Quit = Node<'quit'> & { readonly status?: Expression };
export type TableAccess = Repeated<'read-table' | 'write-table'> & { readonly table: Reference };
export type Close = Node<'close' | 'remove'> & { readonly files: readonly Expression[] };
/** It is never run. The command is all of these, with blanks between. */
export type Shell = Node<'shell'> & { readonly parts: readonly Expression[] };
/** `ignored` stands for whatever has no effect, is unsupported, or is past mending. */
export type Simple = Node<
  'reset' | 'reset-options' | 'check-all' | 'data-section' | 'model-section' | 'end' | 'ignored'
>;

export type Command =
  | Assignment
  | Check
  | Print
  | Read
  | Loop
  | Repeat
  | Jump
  | Branch
  | TableStatement
  | Tune
  | DataFile
  | Include
  | Solve
  | ProblemStatement
  | ProblemChoice
  | ProblemReset
  | Option
  | Environ
  | Deletion
  | SuffixDeclaration
  | FolderChange
  | Quit
  | DataReset
  | TableAccess
  | Close
  | Shell
  | Simple;
export type Statement = Declaration | DataStatement | Command;

export function isDeclaration(statement: Statement): statement is Declaration {
  const { kind } = statement;
  return kind === 'set' || kind === 'param' || kind === 'var' || kind === 'objective' || kind === 'constraint';
}
