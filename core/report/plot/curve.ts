import { evenlySpaced } from '../../base/sequences';
import type { XY } from '../figure';

/** A curve has about this many pieces. */
const CURVE_PIECES = 200;
/** Values that differ by this share of the largest are the same. */
const SAME_LEVEL = 1e-9;

/**
 * A smooth curve through points, from left to right: cubics with the slopes of Steffen (1990), which put no peak
 * between two points. Undefined if two points lie one above the other.
 */
export function curveThrough(points: readonly XY[]): XY[] | undefined {
  const sorted = points.filter((point) => point.every(Number.isFinite)).sort((a, b) => a[0] - b[0]);
  const size = sorted.reduce((most, [, y]) => Math.max(most, Math.abs(y)), 0);
  const isRepeat = (k: number): boolean => sorted[k][0] === sorted[k - 1]?.[0];
  if (sorted.some(([, y], k) => isRepeat(k) && Math.abs(y - sorted[k - 1][1]) > SAME_LEVEL * size)) return undefined;
  const knots = sorted.filter((_, k) => !isRepeat(k));
  if (knots.length < 3 || knots.length > CURVE_PIECES) return knots;
  const widths = knots.slice(1).map(([x], k) => x - knots[k][0]);
  const chords = knots.slice(1).map(([, y], k) => (y - knots[k][1]) / widths[k]);
  const slopes = knots.map((_, k) => {
    const [before, after] = [chords[k - 1] ?? chords[k], chords[k] ?? chords[k - 1]];
    const parabola = (before * widths[k] + after * widths[k - 1]) / (widths[k] + widths[k - 1]) || after;
    return (Math.sign(before) + Math.sign(after)) * Math.min(...[before, after, parabola / 2].map(Math.abs));
  });
  return chords.flatMap((chord, k) =>
    evenlySpaced(0, 1, 1 + Math.ceil(CURVE_PIECES / knots.length)).map((t): XY => {
      const bend = t * (1 - t) * ((1 - t) * (slopes[k] - chord) - t * (slopes[k + 1] - chord));
      return [knots[k][0] + t * widths[k], knots[k][1] + widths[k] * (t * chord + bend)];
    }),
  );
}
