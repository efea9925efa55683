import { limitOf, Stopped } from '../base/watch';
import type { Instance } from '../model/model';
import { hasOptimum, isAnswer } from '../solve/solution';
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
  add(answer: Answer, keep: Keep): void;
}

/** A result with what the additions make of its answer, told to `onPart` as it grows. After a stop, what was done. */
export function withAdditions<Result extends Pick<SolveResult, 'status' | 'message'>>(
  head: Result,
  answer: Answer,
  additions: readonly Addition[],
  onPart?: (part: Result) => void,
): Result {
  const result = { ...head };
  const isSuited = { optimum: hasOptimum(answer.solution), answer: isAnswer(answer.solution), any: true };
  const keep: Keep = ({ message, ...part }) => {
    Object.assign(result, part, message && { message: [result.message ?? [], message].flat().join(' ') });
    onPart?.(result);
  };
  try {
    for (const addition of additions) if (isSuited[addition.suits]) addition.add(answer, keep);
    return result;
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    if (!isSuited.answer) return { ...result, message: `${result.message ?? ''} ${error.message}`.trim() };
    const found = isSuited.optimum ? 'The optimum' : 'The softened answer, which is not feasible,';
    const message = `${error.message} ${found} was found, but not all that was asked of it.`;
    return { ...result, ...limitOf(error), evidence: undefined, message };
  }
}
