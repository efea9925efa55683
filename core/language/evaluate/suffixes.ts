import type { SuffixRange } from '../../model/script-host';
import type { Atom } from '../sets/set';

/** A variable or a constraint, as its suffixes see it. */
export interface Standing {
  value(): number;
  lower(): number;
  upper(): number;
  dual(): number;
  /** Undefined before a solve. */
  range(): SuffixRange | undefined;
}

/** A value this near its bound, relatively, has the status of being at it. */
const AT_BOUND = 1e-7;
const STATUS_WORDS = ['none', 'bas', 'low', 'upp', 'none', 'equ'];

function statusOf({ value, lower, upper }: Standing): number {
  const isAt = (bound: number): boolean => Math.abs(value() - bound) <= AT_BOUND * (1 + Math.abs(value()));
  return lower() === upper() ? 5 : isAt(lower()) ? 2 : isAt(upper()) ? 3 : 1;
}

/** `sense` is 1 for a minimum. It tells on which side of an equality a dual lies. */
export function suffixValue(suffix: string, standing: Standing, sense: number): Atom {
  const { value, lower, upper, dual, range } = standing;
  const isOnLower = (): boolean => (lower() === upper() ? sense * dual() >= 0 : value() - lower() <= upper() - value());
  switch (suffix) {
    case 'lb':
      return lower();
    case 'ub':
      return upper();
    case 'lslack':
      return value() - lower();
    case 'uslack':
      return upper() - value();
    case 'slack':
      return Math.min(value() - lower(), upper() - value());
    case 'dual':
    case 'rc':
      return dual();
    case 'ldual':
    case 'lrc':
      return isOnLower() ? dual() : 0;
    case 'udual':
    case 'urc':
      return isOnLower() ? 0 : dual();
    case 'status':
      return statusOf(standing);
    case 'sstatus':
      return STATUS_WORDS[statusOf(standing)];
    case 'down':
    case 'current':
    case 'up':
      return range()?.[suffix] ?? 0;
    default:
      return value();
  }
}
