import { evaluator } from '../../../model/expression/evaluate';
import type { Expr } from '../../../model/expression/expression';
import { rangeFinder } from '../../../model/expression/interval';
import { add, exactly, type Interval, isEmpty, magnitude, scale } from '../../../numeric/interval-arithmetic';
import { parameterValues } from '../../../model/problem';
import { postOrder, variablesOf } from '../../../model/expression/walk';
import type { Form, Sign } from '../forms/form';
import type { RegionProver } from '../region-prover';
import { type Chord, chordsUnderGraph } from './chords';
import { GapSearch } from './gaps';
import { midpoint, type Point, simpleValues } from './points';
import { type Effort, Probe } from '../probe';
import { windowsOf } from './window';
import { EFFORT_PER_NODE } from '../limits';

/** Two points within the bounds, and the point halfway, that show a function or a set not to be convex. */
export interface Witness {
  /** The indices of the expression's variables, in the order of each point's coordinates. */
  readonly variables: readonly number[];
  readonly points: readonly [Point, Point, Point];
  /** The expression at the ends and halfway. The last is NaN where it is not defined. */
  readonly values: readonly [number, number, number];
  /** Whether the ends are only near points at which an equality holds. */
  readonly isApproximate: boolean;
}

/** Whether the boxes around two ends, and the expression's range halfway, are a witness. */
type Check = (ends: Interval[][], middle: Interval) => boolean;

/** A search gives up once this many of its finds have failed the check on the expression as written. */
const MOST_CHECKS = 12;
/** The true end of an equality's chord is shown to lie within this share of its loose coordinate. */
const BRACKET = 1e-9;
/** Within that bracket the expression may vary by this share of its size: more may be a jump. */
const MOST_VARIATION = 1e-4;

/** Looks for witnesses on normal forms, and checks each on the expression as written, in interval arithmetic. */
export class ChordSearch {
  private readonly variables: number[];
  private readonly parameters: Float64Array;

  constructor(
    private readonly prover: RegionProver,
    private readonly body: Expr,
    private readonly effort: Effort,
  ) {
    this.variables = variablesOf(body);
    this.parameters = parameterValues(prover.problem);
  }

  /** That sign·body is not convex. `part` is the sum of those of its terms, with that sign, that are in doubt. */
  againstFunction(part: Form, sign: Sign, onlyHoles = false): Witness | undefined {
    const proves: Check = ([a, b], middle) => {
      const mean = scale(add(this.rangeOn(a), this.rangeOn(b)), sign / 2);
      return !isEmpty(mean) && (isEmpty(middle) || scale(middle, sign).lo > mean.hi);
    };
    return this.search(part, (probe) => chordsUnderGraph(probe, onlyHoles), proves);
  }

  /** That the set on which the body lies within `sides` is not convex, by leaving it on one side. */
  againstSet(sides: Interval, side: Sign): Witness | undefined {
    const { prover } = this;
    const level = side > 0 ? sides.hi : sides.lo;
    const excess = prover.algebra.sum([[prover.formOf(this.body), side]], -side * level);
    const proves: Check = (ends, middle) =>
      ends.every((box) => this.meets(box, sides)) && (isEmpty(middle) || middle.lo > sides.hi || middle.hi < sides.lo);
    return this.search(excess, (probe) => new GapSearch(probe, sides.hi - sides.lo).chords(), proves);
  }

  private search(form: Form, chordsOf: (probe: Probe) => Iterable<Chord>, proves: Check): Witness | undefined {
    for (const window of windowsOf(this.prover.algebra, form, (j) => this.restingValue(j, 0))) {
      const probe = new Probe(window, {
        ...this.effort,
        left: Math.min(this.effort.left, EFFORT_PER_NODE * window.size),
      });
      const witness = this.firstChecked(probe, chordsOf(probe), proves);
      if (witness) return witness;
    }
    const probe = new Probe(form, this.effort);
    return this.firstChecked(probe, chordsOf(probe), proves);
  }

  private firstChecked(probe: Probe, chords: Iterable<Chord>, proves: Check): Witness | undefined {
    if (probe.variables.length === 0) return undefined;
    const places = new Map(probe.variables.map((form, k) => [form.kind === 'variable' ? form.index : -1, k]));
    let checks = 0;
    for (const { ends, loose } of chords) {
      this.prover.algebra.watch.check();
      // The variables outside the probe keep one value, and another is tried if the expression is not defined there.
      const rest = this.variables.map((j) => (places.has(j) ? NaN : this.restingValue(j, checks % 3)));
      const [a, b] = ends.map((end) => this.variables.map((j, k) => end[places.get(j) ?? -1] ?? rest[k]));
      const looseAt = (end: number): number => this.variables.findIndex((j) => places.get(j) === (loose?.[end] ?? -1));
      const boxes = [a, b].map((point, end) => this.boxAround(point, looseAt(end)));
      const middle = this.rangeOn(boxes[0].map((range, k) => scale(add(range, boxes[1][k]), 0.5)));
      const points = [a, b, midpoint(a, b)] as const;
      const values = [this.valueAt(a), this.valueAt(b), isEmpty(middle) ? NaN : this.valueAt(points[2])] as const;
      const isFinite = Number.isFinite(values[0] + values[1]) && (isEmpty(middle) || Number.isFinite(values[2]));
      if (isFinite && proves(boxes, middle))
        return { variables: this.variables, points, values, isApproximate: boxes.flat().some(({ lo, hi }) => lo < hi) };
      if (++checks >= MOST_CHECKS) break;
    }
    return undefined;
  }

  private restingValue(j: number, choice: number): number {
    const { lower, upper } = this.prover.region;
    if (choice === 0 && lower[j] <= 0 && upper[j] >= 0) return 0;
    if (choice < 2 && lower[j] <= 1 && upper[j] >= 1) return 1;
    const values = simpleValues({ lo: lower[j], hi: upper[j] });
    return values[choice % values.length];
  }

  private boxAround(point: Point, loose: number): Interval[] {
    const box = point.map(exactly);
    const atPoint = loose < 0 ? undefined : this.rangeOn(box);
    if (!atPoint || (atPoint.lo === atPoint.hi && String(point[loose]).length < 8)) return box;
    const { lower, upper } = this.prover.region;
    const radius = BRACKET * (Math.abs(point[loose]) || 1);
    const j = this.variables[loose];
    return box.with(loose, {
      lo: Math.max(point[loose] - radius, lower[j]),
      hi: Math.min(point[loose] + radius, upper[j]),
    });
  }

  /** Whether some point of a box gives a value within the sides: all do, or the value passes through them. */
  private meets(box: readonly Interval[], sides: Interval): boolean {
    const range = this.rangeOn(box);
    if (isEmpty(range)) return false;
    if (range.lo >= sides.lo && range.hi <= sides.hi) return true;
    const [first, last] = (['lo', 'hi'] as const).map((end) => this.rangeOn(box.map((each) => exactly(each[end]))));
    const passes = (below: Interval, above: Interval): boolean =>
      !isEmpty(below) && !isEmpty(above) && below.hi <= sides.hi && above.lo >= sides.lo;
    return (
      range.hi - range.lo <= MOST_VARIATION * (1 + magnitude(range)) && (passes(first, last) || passes(last, first))
    );
  }

  private rangeOn(box: readonly Interval[]): Interval {
    return rangeFinder(
      this.byIndex(box.map(({ lo }) => lo)),
      this.byIndex(box.map(({ hi }) => hi)),
      this.parameters,
    )(this.body);
  }

  /** NaN also where only a part is infinite, as in 1/(1/0): nobody could check that by hand. */
  private valueAt(point: Point): number {
    const evaluate = evaluator(this.byIndex(point), this.parameters);
    const value = evaluate(this.body);
    return postOrder([this.body]).every((node) => Number.isFinite(evaluate(node))) ? value : NaN;
  }

  /** A sparse array, as the problem may have far more variables than the expression. */
  private byIndex(point: Point): number[] {
    const values: number[] = [];
    this.variables.forEach((j, k) => (values[j] = point[k]));
    return values;
  }
}
