import type { Diagnostic } from '../base/diagnostic';
import type { Expr } from './expression/expression';
import type { SourceFile } from '../base/source';
import type { Point } from './point';
import type { Problem } from './problem';

/** How far a cost or a side may move. */
export interface SuffixRange {
  readonly down: number;
  readonly current: number;
  readonly up: number;
}

/** A solve, as a script sees it. What takes further solves is a function, and is found only if it is asked for. */
export interface SolveOutcome {
  /** AMPL's `solve_result`. */
  readonly result: 'solved' | 'infeasible' | 'unbounded' | 'limit' | 'failure';
  /** In words, such as "locally optimal solution". */
  readonly verdict: string;
  readonly seconds: number;
  /** A feasible one. */
  readonly point?: Point;
  /** The best that is proved for the objective. */
  readonly bound?: number;
  /** Of an unbounded problem. */
  readonly ray?: Float64Array;
  /** Of an infeasible problem: a weight for each row, positive on its lower bound and negative on its upper one. */
  farkas?(): Float64Array | undefined;
  /** Of an infeasible problem: the names of rows, and of bounds as `x.lb` and `x.ub`. */
  conflict?(): ReadonlySet<string>;
  /** Of a variable's cost, or of a row's side. */
  range?(kind: 'cost' | 'side', index: number): SuffixRange;
}

/** One of several objectives that are solved in turn. */
export interface Goal {
  readonly name: string;
  readonly sense: 'minimize' | 'maximize';
  readonly root: Expr;
  /** Whether an `if` on variables in it is a decision, and not only a formula. */
  readonly isDiscrete?: boolean;
}

export interface SolveRequest {
  readonly problem: Problem;
  /** Of the current named problem. */
  readonly name: string;
  /** In order of priority, where there are several. The first is the problem's own objective. */
  readonly goals?: readonly Goal[];
  readonly gap?: number;
  /** In seconds. */
  readonly timeLimit?: number;
}

/** How a run reaches the files that it writes. Each method throws an `Error` whose message says why it cannot. */
export interface FileWriter {
  /** One name for a file, however its path is spelt. The other methods take such names. */
  identify(path: string, namedIn?: SourceFile): string;
  /** The same for a file that the script names and is to write. */
  locate(name: string): string;
  /** As the run has left it. Undefined if it is not there, or is empty. */
  read(id: string, encoding?: string): SourceFile | undefined;
  /** Given the old file for `how`, the new text is saved in the same encoding. */
  write(id: string, content: string | Uint8Array, how: 'append' | 'replace' | SourceFile): void;
  /** The files that were there before the run. They change only on `commit`. */
  readonly waiting: readonly string[];
  commit(): void;
}

/** What running statements needs from outside the language. */
export interface ScriptHost {
  solve(request: SolveRequest): SolveOutcome;
  print(text: string): void;
  note(diagnostic: Diagnostic): void;
  /** Whether the user has asked for this run. Only then is each solve announced, and may the clock give a seed. */
  readonly isExplicit?: boolean;
  /** The variables of the operating system, which are options too. Absent where a script may not see them. */
  readonly variables?: Readonly<Record<string, string | undefined>>;
  /** Where this is absent, what would go to a file is printed instead. */
  readonly files?: FileWriter;
}
