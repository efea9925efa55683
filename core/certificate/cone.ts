import type { Watch } from '../base/watch';
import { maxNorm } from '../linalg/vector';
import { type IntegerRow, integerRow, nullVectorNear, productOf, type RationalRow } from '../numeric/exact-elimination';
import { floatOf, quotientOf, type Rational } from '../numeric/rational';
import { CANCELLATION_ERROR } from '../numeric/tolerances';
import { NOISE_LEVELS, SHORT_DIGITS } from './tolerances';

// A Farkas certificate and a ray are both a vector whose products with some rows must have given signs. Floats meet
// those signs only nearly, and that proves nothing: rows that are nearly parallel do meet, far enough out.

/** Each round makes the rows that the last one broke hold with equality. */
const MOST_ROUNDS = 5;

/** The vector scaled to a largest entry of 1, with less and less of its noise. */
export function* denoised(vector: Float64Array): Generator<Float64Array> {
  const largest = maxNorm(vector);
  if (!(largest > 0 && largest < Infinity)) return;
  let last = -1;
  for (const level of NOISE_LEVELS) {
    const cleaned = new Float64Array(vector.length);
    let count = 0;
    for (let k = 0; k < vector.length; k++) {
      if (Math.abs(vector[k]) <= level * largest) continue;
      cleaned[k] = vector[k] / largest;
      count++;
    }
    if (count !== last) yield cleaned;
    last = count;
  }
}

/** Which signs the product of a row and the vector may have, besides 0. */
export interface SignCondition {
  readonly row: RationalRow;
  readonly mayBePositive: boolean;
  readonly mayBeNegative: boolean;
}

export function nearlyVanishes(row: RationalRow, guess: Float64Array): boolean {
  let total = 0;
  let terms = 0;
  for (const [k, entry] of row) {
    const term = floatOf(entry) * guess[k];
    total += term;
    terms += Math.abs(term);
  }
  return Math.abs(total) <= CANCELLATION_ERROR * terms;
}

/** Whole vectors that meet every condition exactly, each a positive multiple of one near the guess. Throws `OverBudget`. */
export function* exactVectorsNear(
  guess: Float64Array,
  conditions: readonly SignCondition[],
  watch: Watch,
): Generator<IntegerRow> {
  const entries = [...guess.entries()].filter(([, entry]) => entry !== 0);
  const binding = conditions
    .filter(({ mayBePositive, mayBeNegative }) => !mayBePositive || !mayBeNegative)
    .map((condition) => ({
      ...condition,
      whole: integerRow(new Map([...condition.row].filter(([k]) => guess[k] !== 0))),
    }));
  const brokenBy = (vector: IntegerRow): typeof binding =>
    binding.filter(({ whole, mayBePositive, mayBeNegative }) => {
      const product = productOf(whole, vector);
      return product > 0n ? !mayBePositive : product < 0n && !mayBeNegative;
    });

  // Rounded, a vector of small whole numbers loses the solver's error and needs no elimination.
  const short = nullVectorNear(
    [],
    new Map(entries.map(([k, entry]) => [k, Number(entry.toPrecision(SHORT_DIGITS))])),
    watch,
  );
  if (brokenBy(short).length === 0) yield short;

  const tight = new Set(binding.filter(({ row }) => nearlyVanishes(row, guess)));
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const vector = nullVectorNear(
      [...tight].map(({ whole }) => whole),
      new Map(entries),
      watch,
    );
    const broken = brokenBy(vector);
    if (broken.length === 0) return yield vector;
    for (const condition of broken) tight.add(condition);
  }
}

/** Scaled to a largest entry of 1. */
export function floatsOf(vector: IntegerRow, length: number): Float64Array {
  let largest = 1n;
  for (const entry of vector.values()) if (entry > largest || -entry > largest) largest = entry < 0n ? -entry : entry;
  const floats = new Float64Array(length);
  for (const [k, entry] of vector) floats[k] = quotientOf(entry, largest);
  return floats;
}

/** Σ coefficient·whole, to compare with 0. It is scaled by a positive number, since reducing long fractions is slow. */
export function signOfSum(terms: readonly (readonly [coefficient: Rational, whole: bigint])[]): number {
  const coefficients = integerRow(new Map(terms.map(([coefficient], k) => [k, coefficient])));
  const total = productOf(coefficients, new Map(terms.map(([, whole], k) => [k, whole])));
  return total > 0n ? 1 : total < 0n ? -1 : 0;
}
