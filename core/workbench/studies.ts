import type { Result } from './answer';
import type { Convergence, ConvergenceRequest } from './convergence';
import type { Digits, DigitsRequest } from './digits';
import type { Geometry, GeometryRequest } from './geometry';
import type { Sensitivities, SensitivityRequest } from './sensitivity';
import type { Sweep, SweepRequest } from '../commands/sweep/curves';
import type { Tune, TuneRequest } from './tune';
import type { Regions, RegionsRequest, WhatIf, WhatIfRequest } from './what-if';

/** What can be worked out beyond the answer itself. A request and its study share their `kind`. */
export type StudyRequest =
  | GeometryRequest
  | ConvergenceRequest
  | SensitivityRequest
  | DigitsRequest
  | SweepRequest
  | TuneRequest
  | WhatIfRequest
  | RegionsRequest;
export type StudyResult = Geometry | Convergence | Sensitivities | Digits | Sweep | Tune | WhatIf | Regions;

export type StudyKind = StudyResult['kind'];
export type RequestOf<Kind extends StudyKind> = Extract<StudyRequest, { kind: Kind }>;
export type StudyOf<Kind extends StudyKind> = Extract<StudyResult, { kind: Kind }>;

/** Up to this many variables and rows, a study takes no time worth asking about. */
const SMALL_MODEL = 600;

export function isSmall({ outline }: Result): boolean {
  return outline.variables.length + outline.rows.length <= SMALL_MODEL;
}
