import { InputError } from '../base/diagnostic';
import type { Stopped, Watch } from '../base/watch';
import type { Problem } from '../model/problem';

/** What an installed program says. Nothing in it is checked. Its numbers have the problem's own sense. */
export interface OutsideAnswer {
  readonly ending: 'solved' | 'infeasible' | 'unbounded' | 'limit' | 'failed';
  /** Any variables or rows that its format needed follow the problem's own. */
  readonly x?: Float64Array;
  readonly duals?: Float64Array;
  readonly bound?: number;
  /** Its own words, or what went wrong with it. */
  readonly message: string;
  /** Where the watch ended it. */
  readonly stop?: Stopped;
}

/** It runs to the end before it returns, and stops when the watch says so. */
export interface OutsideProgram {
  readonly name: string;
  /** Whether its `solved` means a global optimum, also where the problem is not convex. */
  readonly isGlobal: boolean;
  /** Throws `InputError` if it cannot be started or given the problem. */
  solve(problem: Problem, gap: number, watch: Watch): OutsideAnswer;
}

const programs = new Map<string, OutsideProgram>();

/** Only a shell can run a program, and it provides only the one that the user has chosen. */
export function provideProgram(chosen: string, program: OutsideProgram): void {
  programs.set(chosen, program);
}

/** Throws `InputError`. */
export function programNamed(chosen: string): OutsideProgram {
  const program = programs.get(chosen);
  if (!program) throw new InputError(`The solver ${chosen} cannot be run from here.`);
  return program;
}
