import { InputError } from '../base/diagnostic';
import type { PreciseSolveResult, TextPoint } from '../commands/parametric-results';

export interface Digits {
  readonly kind: 'digits';
  /** How many were found. */
  readonly digits: number;
  /** Whether the optimum is proved in fractions. */
  readonly isExact?: boolean;
  /** The objective, the variables, and the duals as `row.dual`. */
  readonly names: readonly string[];
  readonly decimals: readonly string[];
  readonly fractions?: readonly string[];
  readonly message?: string;
}

function textsOf({ objective, variables, duals }: TextPoint): string[] {
  return [objective, ...Object.values(variables), ...Object.values(duals)];
}

/** Throws `InputError` where there are none to show. */
export function studyDigits(objectiveName: string, result: Partial<PreciseSolveResult>): Digits {
  const { objective, variables, duals, digits, fractions, message } = result;
  if (objective === undefined || !variables || !duals || digits === undefined)
    throw new InputError(message ?? 'The model has no optimum here.');
  const names = [
    objectiveName || 'Objective',
    ...Object.keys(variables),
    ...Object.keys(duals).map((name) => `${name}.dual`),
  ];
  return {
    kind: 'digits',
    digits,
    isExact: result.evidence === 'exact',
    names,
    decimals: textsOf({ objective, variables, duals }),
    fractions: fractions && textsOf(fractions),
    message,
  };
}
