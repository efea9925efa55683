import type { Instance } from '../model/model';
import type { CommandContext } from './context';
import type { SolveResult } from './results';
import type { Answer } from './session';

/** Adds to a result. A message comes after the one that it has. */
export type Keep = (part: Partial<SolveResult>) => void;

/** A study that adds to a solve's result. It is passed in, since what it needs is slow to load. */
export interface Addition {
  /** Before the solve. Throws `InputError`. */
  check?(instance: Instance): void;
  /** Which answers it is for: those with an optimum, those or softened ones, or all. */
  readonly suits: 'optimum' | 'answer' | 'any';
  /** What it has given to `keep` outlasts a stop. */
  add(answer: Answer, keep: Keep, context: CommandContext): void;
}
