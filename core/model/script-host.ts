import type { Diagnostic } from '../base/diagnostic';
import type { Point } from './point';
import type { Problem } from './problem';

/** How far a cost or a side may move. */
export interface SuffixRange {
  readonly down: number;
  readonly current: number;
  readonly up: number;
}

/** A solve, as a script sees it. */
export interface SolveOutcome {
  /** AMPL's `solve_result`. */
  readonly result: 'solved' | 'infeasible' | 'unbounded' | 'limit' | 'failure';
  readonly message: string;
  readonly seconds: number;
  readonly point?: Point;
  /** Of a variable's cost, or of a row's side. */
  range?(kind: 'cost' | 'side', index: number): SuffixRange;
}

/** What running statements needs from outside the language. */
export interface ScriptHost {
  /** `name` is that of the current named problem. `options` are those that `option` has set. */
  solve(problem: Problem, name: string, options: ReadonlyMap<string, string>): SolveOutcome;
  print(text: string): void;
  note(diagnostic: Diagnostic): void;
  /** Throws an `Error` whose message says why it cannot. Where this is absent, the text is printed instead. */
  writeFile?(path: string, text: string, appends: boolean): void;
}
