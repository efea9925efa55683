/**
 * What a verdict rests on. `exact`: fractions, on the decimals as written. `interval`: outward-rounded intervals, or
 * floats with a proved bound on their error. `tolerance`: floats, within the stated tolerances. `solver`: a checked point,
 * and an outside program's word for the bound.
 */
export type Evidence = 'exact' | 'interval' | 'tolerance' | 'solver';

const WEAKEST_FIRST: readonly Evidence[] = ['solver', 'tolerance', 'interval', 'exact'];

/** The evidence of a verdict that needs all of these. */
export function weakest(...links: readonly Evidence[]): Evidence {
  return WEAKEST_FIRST.find((evidence) => links.includes(evidence)) ?? 'exact';
}
