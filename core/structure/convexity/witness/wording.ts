import type { Catalogue } from '../../../model/catalogue';
import { listed, shown } from '../../../base/wording';
import type { Point } from './points';
import type { Witness } from './witness';

/** A point is written out up to this many coordinates. */
const MOST_COORDINATES = 12;
/** With at most this many variables, those that do not move are written as coordinates too. */
const FEW = 3;
const APPROXIMATE_DIGITS = 7;

/** The coordinates that are written, and what is said of the others. */
function frame(
  { variables, points }: Witness,
  names: Catalogue,
): { head: string; rest: string; tuple: (point: Point, digits?: number) => string } {
  const all = variables.map((_, k) => k);
  const isWritten = (k: number): boolean => all.length <= FEW || points[0][k] !== points[1][k];
  const written = all.filter(isWritten);
  const resting = all.filter((k) => !isWritten(k));
  const join = (texts: string[]): string =>
    (texts.length > MOST_COORDINATES ? [...texts.slice(0, MOST_COORDINATES), '…'] : texts).join(', ');
  const nonzero = resting.filter((k) => points[0][k] !== 0);
  const isUniform = resting.length > FEW && resting.every((k) => points[0][k] === points[0][resting[0]]);
  const named = (resting.length <= FEW ? resting : nonzero).map(
    (k) => `${names.name(variables[k])} = ${shown(points[0][k], 15)}`,
  );
  const others = isUniform
    ? [`the other variables at ${shown(points[0][resting[0]], 15)}`]
    : [...named, ...(named.length < resting.length ? ['the rest at 0'] : [])];
  return {
    head: join(written.map((k) => names.name(variables[k]))),
    rest: others.length > 0 ? `, with ${listed(others, MOST_COORDINATES)}` : '',
    tuple: (point, digits = 15) => join(written.map((k) => shown(point[k], digits))),
  };
}

/** Enough digits to show how far two numbers are apart. */
function digitsFor(a: number, b: number): number {
  const needed = Math.ceil(Math.log10(Math.max(Math.abs(a), Math.abs(b)) / Math.abs(a - b))) + 2;
  return Math.min(Math.max(needed || 0, 4), 17);
}

/** Such as "as a function of x, f(-2) = f(2) = 0, but halfway f(0) = 4". */
export function functionWitnessText(witness: Witness, name: string, names: Catalogue): string {
  const { head, rest, tuple } = frame(witness, names);
  const [a, b, middle] = witness.values;
  const mean = (a + b) / 2;
  const digits = digitsFor(mean, middle);
  const [first, second, halfway] = witness.points.map((point) => `${name}(${tuple(point)})`);
  const isLevel = shown(a, digits) === shown(b, digits);
  const ends = isLevel
    ? `${first} = ${second} = ${shown(a, digits)}`
    : `${first} = ${shown(a, digits)} and ${second} = ${shown(b, digits)}`;
  const comparison = isLevel ? '' : `, ${middle > mean ? 'above' : 'below'} their mean of ${shown(mean, digits)}`;
  const fault = Number.isNaN(middle) ? 'is not defined' : `= ${shown(middle, digits)}${comparison}`;
  return `as a function of ${head}${rest}, ${ends}, but halfway ${halfway} ${fault}`;
}

/** Such as "it holds at (x, y) = (1, 0) and (-1, 0), but halfway, at (0, 0), it fails by 1". */
export function setWitnessText(witness: Witness, lower: number, upper: number, names: Catalogue): string {
  const { head, rest, tuple } = frame(witness, names);
  const bracket = (text: string): string => (text.includes(', ') ? `(${text})` : text);
  const [first, second, halfway] = witness.points.map((point) =>
    bracket(tuple(point, witness.isApproximate ? APPROXIMATE_DIGITS : undefined)),
  );
  const middle = witness.values[2];
  const fault = Number.isNaN(middle)
    ? 'is not defined'
    : `fails by ${shown(Math.max(middle - upper, lower - middle), 4)}`;
  return `it holds at ${bracket(head)} ${witness.isApproximate ? '≈' : '='} ${first} and at ${second}${rest}, but halfway, at ${halfway}, it ${fault}`;
}
