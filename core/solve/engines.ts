import { ACTIVE_SET_ENGINE } from '../engines/active-set/state';
import { CONIC_ENGINE } from '../engines/conic/engine';
import type { Engine } from '../engines/engine';
import { HIGHS_ENGINE } from '../engines/highs';
import { NONLINEAR_ENGINE } from '../engines/nonlinear/engine';
import { QUADRATIC_ENGINE } from '../engines/quadratic/engine';
import { SIMPLEX_ENGINE } from '../engines/simplex/engine';

/** In each list, the first that takes a problem gets it. */
export interface Engines {
  /** For a continuous problem with no optimum of a like one to start from. */
  readonly cold: readonly Engine[];
  /** For one that has such an optimum. */
  readonly warm: readonly Engine[];
  /** For a linear problem with integers. Their bounds are not checked: see tree/branch-and-cut.ts. */
  readonly integer: readonly Engine[];
}

export const ENGINES: Engines = {
  cold: [CONIC_ENGINE, QUADRATIC_ENGINE, NONLINEAR_ENGINE],
  warm: [SIMPLEX_ENGINE, ACTIVE_SET_ENGINE],
  integer: [HIGHS_ENGINE],
};
