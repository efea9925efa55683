import { getOrInsert } from '../../../base/group';
import { seededRandom } from '../../../base/random';
import type { Interval } from '../../../numeric/interval-arithmetic';
import type { Form } from '../forms/form';
import type { Probe } from '../probe';

export type Point = readonly number[];

const SIMPLE_VALUES = [0, 1, -1, 2, -2, 3, -3, 0.5, -0.5, 4, -4, 5, -5, 10, -10, 0.1, -0.1, 100, -100];
const SHARES = [0.5, 0.25, 0.75, 0.1, 0.9, 0.01, 0.99];
/** Enough digits to keep a decimal that was typed, and few enough to drop the noise of adding two of them. */
export const CLEAN_DIGITS = 13;

export function rounded(value: number, digits: number): number {
  return Number.isInteger(value) && digits >= CLEAN_DIGITS ? value + 0 : Number(value.toPrecision(digits)) + 0;
}

export function midpoint(a: Point, b: Point): number[] {
  return a.map((value, k) => rounded(value / 2 + b[k] / 2, CLEAN_DIGITS + 2));
}

export function isInBox(variables: readonly Form[], point: Point): boolean {
  return variables.every(({ range }, k) => point[k] >= range.lo && point[k] <= range.hi && Number.isFinite(point[k]));
}

/** The number of fewest digits that is near a value, and strictly inside a range. */
function shortNear(value: number, { lo, hi }: Interval): number {
  const room = Math.min(value - lo, hi - value) / 2;
  for (let digits = 1; digits < CLEAN_DIGITS; digits++)
    if (Math.abs(rounded(value, digits) - value) <= room) return rounded(value, digits);
  return value;
}

/** Numbers inside a range that are easy to calculate with, the easiest first. There is at least one. */
export function simpleValues(range: Interval, landmarks: readonly number[] = []): number[] {
  const { lo, hi } = range;
  const isInside = (value: number): boolean => value > lo && value < hi;
  const spread = (share: number): number => {
    if (Number.isFinite(hi - lo)) return lo + share * (hi - lo);
    const reach = share / (1 - share);
    return lo > -Infinity ? lo + reach * Math.max(1, Math.abs(lo)) : hi - reach * Math.max(1, Math.abs(hi));
  };
  const near = SHARES.map(spread)
    .filter(isInside)
    .map((value) => shortNear(value, range));
  const values = [...new Set([...SIMPLE_VALUES, ...near, ...landmarks].filter(isInside))];
  return values.length > 0 ? values : [lo];
}

/** For each variable, the values near which a part such as x − 50 changes sign. */
function landmarksOf(probe: Probe): Map<Form, number[]> {
  const landmarks = new Map<Form, number[]>();
  for (const part of probe.parts) {
    if (part.kind !== 'sum' || part.degree !== 1 || part.args.length !== 1) continue;
    const values = getOrInsert(landmarks, part.args[0], () => []);
    if (values.length < SIMPLE_VALUES.length)
      values.push(...[0, 1, -1].map((level) => rounded((level - part.constant) / part.weights[0], 6)));
  }
  return landmarks;
}

const SIMPLE_POINTS = 60;
/** Later points lie at distances from 10^−SPREAD to 10^SPREAD of a simple one. */
const SPREAD = 4;
/** And some lie this share of such a distance from a bound. */
const EDGE = 0.01;

/** Points inside the box, without end: simple ones first, then ones of any size. */
export function* samplePoints(probe: Probe): Generator<Point, never> {
  const { variables } = probe;
  const random = seededRandom(1);
  const landmarks = landmarksOf(probe);
  const byRange = new Map<string, number[]>();
  const choices = variables.map((variable) => {
    if (landmarks.has(variable)) return simpleValues(variable.range, landmarks.get(variable));
    const key = `${variable.range.lo},${variable.range.hi}`;
    return getOrInsert(byRange, key, () => simpleValues(variable.range));
  });
  const inOrder = variables.length === 1 ? choices[0].length : 1;
  for (let count = 0; count < inOrder; count++) yield choices.map((values) => values[count]);
  for (let count = variables.length === 1 ? SIMPLE_POINTS : 0; ; count++) {
    const size = 10 ** (SPREAD * (2 * random() - 1) ** 3);
    yield choices.map((values, k) => {
      const simple = values[Math.floor(random() * Math.min(values.length, 3 + count / 2))];
      if (count < SIMPLE_POINTS) return simple;
      const { range } = variables[k];
      const moved =
        count % 2 === 0 && Number.isFinite(range.hi - range.lo)
          ? range.lo + random() * (range.hi - range.lo)
          : simple + size * (4 * random() - 2);
      const nearEdge =
        count % 3 === 0 ? [range.lo + size * EDGE, range.hi - size * EDGE].filter(() => random() < 0.5) : [];
      const tried = [...nearEdge.map((value) => shortNear(value, range)), rounded(moved, 2), rounded(moved, 5)];
      return tried.find((value) => value > range.lo && value < range.hi) ?? simple;
    });
  }
}
