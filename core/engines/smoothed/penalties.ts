import { InputError } from '../../base/diagnostic';
import { EXPONENTIAL } from './exponential';
import { HYPERBOLIC } from './hyperbolic';
import type { Penalty } from './penalty';

const PENALTIES = { hyperbolic: HYPERBOLIC, exponential: EXPONENTIAL };

export type PenaltyName = keyof typeof PENALTIES;

export const PENALTY_NAMES = Object.keys(PENALTIES) as PenaltyName[];

/** Throws `InputError`. */
export function penaltyNamed(name: PenaltyName = 'hyperbolic'): Penalty {
  if (Object.hasOwn(PENALTIES, name)) return PENALTIES[name];
  throw new InputError(`The penalty is ${PENALTY_NAMES.join(' or ')}; not '${name}'.`);
}
