// The line under a result's heading, in words that need no glossary.
import type { Evidence } from '../numeric/evidence';
import type { Result } from '../workbench/answer';
import { counted, formatSeconds } from './numbers';

export interface Fact {
  readonly text: string;
  /** A sentence on what it means. */
  readonly hint?: string;
}

const EVIDENCE: Readonly<Record<Evidence, Fact>> = {
  exact: { text: 'proved exactly', hint: 'The verdict was proved in fractions, with no rounding.' },
  interval: { text: 'proved', hint: 'The verdict was proved with arithmetic that bounds every rounding error.' },
  solver: {
    text: 'solver’s word',
    hint: 'Saddle has checked the point on your model. That none is better is the word of the solver that you chose.',
  },
  tolerance: {
    text: 'checked',
    hint: 'The answer was put back into the model as you wrote it, and it holds but for errors as small as the tolerance, by default 1e-8.',
  },
};

export const TAU_HINT =
  'τ (tau) is the amount of smoothing. Above 0 the constraints act as soft walls, which rounds off the solution’s corners. At 0 the solution is exact.';

export function factsOf({ outline, answer: { evidence, search, seconds } }: Result): Fact[] {
  const branches = search && {
    text: `${counted(search.nodes, 'branch', 'branches')} searched`,
    hint: 'The search splits the choices into branches, or nodes, and rules out each that cannot beat the best answer.',
  };
  return [
    ...(evidence ? [EVIDENCE[evidence]] : []),
    { text: counted(outline.variables.length, 'variable'), hint: 'The numbers that the solver chooses.' },
    {
      text: counted(outline.rows.length, 'constraint'),
      hint: 'The conditions that they must meet, besides their bounds.',
    },
    ...(branches && search.nodes > 1 ? [branches] : []),
    { text: formatSeconds(seconds), hint: 'The time of the solve.' },
  ];
}
