import type { Diagnostic } from '../base/diagnostic';
import type { SourceFile } from '../base/source';
import type { Watch } from '../base/watch';
import type { Subscript } from './catalogue';
import type { Expr } from './expression/expression';
import type { Point } from './point';
import type { LiveParameter, Problem } from './problem';
import type { Goal, ScriptHost, SolveOutcome } from './script-host';

/** A model that has been read, in any format. Reading never throws on bad input: it lists it. */
export interface Model {
  readonly diagnostics: readonly Diagnostic[];
  /** Whether it declares anything that takes a tree search, so that the host should load HiGHS first. */
  readonly mayBeDiscrete: boolean;
  /** Whether it restricts its parameters in ways that their `lower` and `upper` do not show. */
  readonly hasChecks?: boolean;
  /** Whether it declares a parameter to be a whole number. */
  readonly hasWholeParameters?: boolean;
  /** Whether it may come to more than one `solve`. */
  readonly solvesOften?: boolean;
  /** The parameters that get their values only after its first `solve`. */
  readonly computedLate?: readonly string[];
  readonly declaredParameters?: readonly { readonly name: string; readonly isSymbolic: boolean }[];
  /** What its `tune over …` statement says. */
  readonly tune?: TuneRequest;
  /** Throws `InputError` if the model or the options are at fault, and `Stopped` if the watch does. */
  instantiate(options?: InstanceOptions): Instance;
  /** Runs all its statements in order, as a script. Absent where the format has none. Throws as `instantiate` does. */
  run?(host: ScriptHost, options?: InstanceOptions): ScriptEnd;
}

/** Reads the values with which a script has ended, in terms of a problem that it has solved. */
export type ScriptEnd = (solved: Problem) => Pick<Instance, 'readSeries' | 'axesOf' | 'preview' | 'indexedParameters'>;

export interface TuneRequest {
  /** As `InstanceOptions.live` takes them. */
  readonly over: readonly string[];
  /** `text` is for `Instance.readExpression`. Absent where the goal is the model's own objective. */
  readonly goal?: { readonly sense: 'minimize' | 'maximize'; readonly text: string };
}

/** A front end knows only the parameters that its model declares; `x.cost` and the like are applied to the flat problem. */
export interface InstanceOptions {
  /** Values in place of those in the model. A string is a decimal literal, or the value of a symbolic parameter. */
  readonly set?: ReadonlyMap<string, number | string>;
  /** The parameters to keep symbolic. An indexed parameter's name stands for all its entries. */
  readonly live?: readonly string[];
  /** Also keep symbolic every numeric scalar parameter that is not computed from others. */
  readonly liveScalars?: boolean;
  /** A text for `Instance.readExpression`. The live parameters' roles also count the parts that they play in it. */
  readonly outerGoal?: string;
  readonly relax?: boolean;
  /** Objectives in place of the model's own, in order of priority. Like the handles, they are applied to the flat problem. */
  readonly objective?: readonly string[];
  /** What is held and what may give, as the options of a command have it. These too are applied to the flat problem. */
  readonly fix?: Readonly<Record<string, number | string>>;
  readonly plan?: string | SourceFile;
  readonly soften?: readonly string[];
  readonly noWorseThan?: Readonly<Record<string, number>>;
  /** The problem is to be written out, not solved, so all of `discrete` is kept. */
  readonly forExport?: boolean;
  /** Round nothing: every number of the problem is then exactly `String(value)`, or has a link that gives it. */
  readonly exact?: boolean;
  readonly watch?: Watch;
}

export interface Instance {
  readonly problem: Problem;
  /** Warnings and notes from instantiating, beyond the model's own. */
  readonly diagnostics: readonly Diagnostic[];
  /** What the model prints: before its `solve`, and, given a solution, after it too. An error after `solve` ends the text. */
  output(outcome?: SolveOutcome, watch?: Watch): string;
  /** As `SolveRequest.goals`. */
  readonly goals?: readonly Goal[];
  /** The defined variables (`var y = x^2;`) by name, at a solution. They are not among the problem's variables. */
  definedValues?(solution: Pick<Point, 'x'>): Iterable<readonly [name: string, value: number]>;
  /** The same as expressions, in the variables and the live parameters. */
  definedExpressions?(): readonly (readonly [name: string, root: Expr])[];
  /** The entries of indexed numeric parameters that data give, named as `live` takes them. */
  dataEntries?(): Iterable<DataEntry>;
  /** The first members of a set or values of a parameter. Undefined for any other name, and where data are missing. */
  preview?(name: string, most: number): Preview | undefined;
  /**
   * Reads an expression over the model's variables, parameters and duals. In the result, the dual of row i is the
   * variable of index `problem.variables.count + i`. Absent where the format has no expressions of its own.
   */
  readExpression?(text: string): Expr;
  /** The same for each subscript, where the text starts with an indexing or has indexed names without subscripts. */
  readSeries?(text: string): Series;
  /** What its declarations and checks ask of the live parameters that it declares, as far as formulas hold that. */
  requirements?(): Requirement[] | undefined;
  /** Those of a declared name. */
  axesOf?(name: string): Series['axes'];
  /** The numeric parameters with subscripts, each with the plain sets of its indices. An unknown set is ''. */
  indexedParameters?(): { readonly name: string; readonly sets: readonly string[] }[];
  /** All that it declares, not only the one that is solved. */
  objectives?(): readonly { readonly name: string; readonly sense: 'minimize' | 'maximize'; root(): Expr }[];
}

/** `low` may not exceed `high`. Both are formulas in the live parameters. */
export interface Requirement {
  readonly low: Expr;
  readonly high: Expr;
  readonly isStrict: boolean;
  /** The parameter whose declaration has it. Absent for a check. */
  readonly limits?: { readonly index: number; readonly side: 'lower' | 'upper' };
}

export type Limits = Pick<LiveParameter, 'lower' | 'upper' | 'isStrict'>;

export interface DataEntry {
  readonly name: string;
  readonly value: number;
  /** False where it must be whole, or shapes a set. */
  isMovable(): boolean;
  /** As declared. */
  limits(): Limits;
}

export interface Series {
  /** One for each part of a subscript, named after its set. `set` is the plain set that its members come from. */
  readonly axes: readonly { readonly name: string; readonly set?: string; readonly isOrdered: boolean }[];
  readonly subscripts: readonly Subscript[];
  readonly values: readonly (Expr | string)[];
  /** It is a parameter that is declared binary. */
  readonly isYesNo?: boolean;
}

export interface Preview {
  /** Of all its entries, not only those shown. */
  readonly count: number;
  /** A set's member is a `subscript` without a value. An entry of an indexed set has its first members as a text. */
  readonly entries: readonly { readonly subscript: Subscript; readonly value?: number | string }[];
}
