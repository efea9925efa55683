export type Status = 'optimal' | 'local' | 'softened' | 'infeasible' | 'unbounded' | 'limit' | 'failed';

/** The status of a solution or of a piece of a path. It reads as a `Status`, but no literal has this type. */
export declare enum GivenStatus {
  optimal = 'optimal',
  local = 'local',
  softened = 'softened',
  infeasible = 'infeasible',
  unbounded = 'unbounded',
  limit = 'limit',
  failed = 'failed',
}

/** The only way to one. ESLint keeps it within this folder. */
export function given(status: Status): GivenStatus {
  return status as GivenStatus;
}
