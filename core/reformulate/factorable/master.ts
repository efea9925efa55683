// A lifted problem as a linear one with integers. A term of a binary variable or a small integer is written exactly.
import { indices } from '../../base/sequences';
import type { LinearRow } from '../../linalg/dense-simplex';
import type { Box } from '../../model/box';
import { OBJECTIVE } from '../../model/body';
import { discreteOf } from '../../model/discrete/discrete';
import { extend } from '../../model/extend';
import type { Problem } from '../../model/problem';
import { exactly, type Interval, isEmpty } from '../../numeric/interval-arithmetic';
import { rangeIn } from '../../structure/bounds/narrow';
import { DOWN, UP } from '../../structure/monotonicity';
import type { Cuts } from './cuts';
import { planes } from './envelopes';
import { CONSTANT, type Form, middleOf } from './forms';
import type { CurveTerm, Term } from './terms';

/** An integer with more binary digits is a factor whose branches a spatial search makes better use of. */
const MOST_DIGITS = 6;
/** A curve, or a variable that an equation gives, may take a binary variable for each of this many values. */
const MOST_VALUES = 32;
/** A curve's value is taken from its enclosure if that is this narrow, relative to 1 + the value. */
const ACCURACY = 1e-12;
const BINARY: Interval = { lo: 0, hi: 1 };

/** A column as offset + Σ weights[k]·binaries[k]. */
interface Expansion {
  readonly offset: number;
  readonly binaries: readonly number[];
  readonly weights: readonly number[];
}

function equation(index: readonly number[], value: readonly number[], side: number): LinearRow {
  return { index, value, lower: side, upper: side };
}

/** Its first columns are the lifted ones. Without further cuts it is a relaxation, for the points of a box. */
export class Master {
  /** The rows that enclose terms. They may be left out. */
  readonly envelopes: LinearRow[];
  /** Whether tangents can close all that is left between it and the problem. */
  isExact = true;
  private readonly rows: LinearRow[] = [];
  private readonly ranges: Interval[];
  private readonly binaries: number[] = [];
  private readonly expansions = new Map<number, Expansion | undefined>();
  private readonly picks = new Map<number, readonly number[]>();
  private readonly equations = new Map<number, LinearRow>();

  constructor(
    private readonly cuts: Cuts,
    private readonly box: Box,
  ) {
    const { problem, rows, definitions, isWhole } = cuts.lifting;
    this.ranges = Array.from(box.lower, (_, j) => rangeIn(box, j));
    problem.rowLower.forEach((side, i) => {
      const { index } = rows[i];
      const others = index.filter((j) => !(isWhole[j] && box.lower[j] >= 0 && box.upper[j] <= 1));
      if (
        side === problem.rowUpper[i] &&
        !problem.nonlinear.has(i) &&
        others.length === 1 &&
        index.length <= MOST_VALUES
      )
        this.equations.set(others[0], rows[i]);
    });
    this.envelopes = [
      ...cuts.lifting.integerProducts,
      ...cuts.planes.filter((row) => this.holdsBack(row, row.index[0])),
    ];
    for (const [column, term] of definitions) if (cuts.termWays[column]) this.write(term);
  }

  /** Whether a row about a column holds it against a way that it is pressed. */
  holdsBack({ index, value, lower }: LinearRow, column: number): boolean {
    const isFromBelow = value[index.indexOf(column)] > 0 === lower > -Infinity;
    return (this.cuts.termWays[column] & (isFromBelow ? DOWN : UP)) !== 0;
  }

  /** With these cuts, and with its objective times `factor`. */
  problemWith(cuts: readonly LinearRow[], factor: number): Problem {
    const { problem, parts } = this.cuts.lifting;
    const { objective, discrete } = problem;
    const n = problem.variables.count;
    const named = { name: '', span: objective.span };
    const constantOf = (part: Form | undefined): number => middleOf(part?.get(CONSTANT) ?? exactly(0));
    const moved = (sides: Float64Array): Float64Array => sides.map((side, i) => side - constantOf(parts.get(i)));
    const rows = [...this.rows, ...cuts];
    const entries = [
      ...[...parts].flatMap(([row, part]) =>
        [...part].flatMap(([column, entry]) =>
          row === OBJECTIVE || column === CONSTANT ? [] : { row, column, value: middleOf(entry) },
        ),
      ),
      ...rows.flatMap(({ index, value }, k) =>
        index.map((column, p) => ({ row: problem.rows.count + k, column, value: value[p] })),
      ),
    ];
    const master = extend(
      {
        ...problem,
        nonlinear: new Map(),
        rowLower: moved(problem.rowLower),
        rowUpper: moved(problem.rowUpper),
        links: [],
      },
      {
        variables: this.ranges.slice(n).map(({ lo, hi }) => ({ ...named, lower: lo, upper: hi })),
        rows: rows.map(({ lower, upper }) => ({ ...named, lower, upper })),
        entries,
      },
    );
    const own = parts.get(OBJECTIVE);
    return {
      ...master,
      lower: master.lower.map((bound, j) => this.boundOf(j, -1, bound)),
      upper: master.upper.map((bound, j) => this.boundOf(j, 1, bound)),
      objective: {
        ...objective,
        cost: master.objective.cost.map((cost, j) => factor * (cost + middleOf(own?.get(j) ?? exactly(0)))),
        constant: factor * (objective.constant + constantOf(own)),
        nonlinear: undefined,
      },
      discrete: discreteOf({ ...discrete, integers: [...(discrete?.integers ?? []), ...this.binaries] }),
    };
  }

  /** The upper bound for a `sign` of 1, and else the lower. */
  private boundOf(j: number, sign: number, given: number): number {
    const { ways, lifting } = this.cuts;
    const isVariable = j < lifting.problem.variables.count;
    if (j >= ways.length) return given;
    if (!isVariable && (ways[j] === 0 || (j === lifting.objective && !this.isInRows(j)))) return 0;
    const derived = (sign > 0 ? this.box.upper : this.box.lower)[j];
    return isVariable ? sign * Math.min(sign * given, sign * derived) : derived;
  }

  /** Whether a column is used for more than to hold the objective. */
  private isInRows(column: number): boolean {
    const { parts, terms } = this.cuts.lifting;
    return [...parts.values()].some((part) => part.has(column)) || terms.some(({ args }) => args.includes(column));
  }

  private write(term: Term): void {
    const { cuts, box } = this;
    const { column, args } = term;
    if (term.kind === 'linear') {
      if (column === cuts.lifting.objective && !this.isInRows(column)) return;
      const weights = args.map((j) => -middleOf(term.form.get(j) as Interval));
      this.rows.push(equation([column, ...args], [1, ...weights], middleOf(term.form.get(CONSTANT) ?? exactly(0))));
      return;
    }
    const envelope = cuts.envelopeOf(term, box);
    this.envelopes.push(
      ...(term.kind === 'quotient' ? envelope : envelope.filter((row) => this.holdsBack(row, column))),
    );
    const [a, b] = args;
    const isExact =
      column >= cuts.lifting.needed ||
      cuts.yieldsToTangents(term, box) ||
      (term.kind === 'product' && this.writeProduct(column, [a, b], [b, a])) ||
      (term.kind === 'quotient' && this.writeProduct(a, [b, column])) ||
      (term.kind === 'curve' && this.writeTable(term));
    if (!isExact) this.isExact = false;
  }

  private widthOf(j: number): number {
    return this.ranges[j].hi - this.ranges[j].lo;
  }

  /** Whether a column can only lie at an end of its range, where its envelopes are exact. */
  private hasTwoValues(j: number): boolean {
    const { lower, upper } = this.cuts.lifting.problem;
    return this.widthOf(j) <= this.cuts.lifting.isWhole[j] || (j < lower.length && lower[j] === upper[j]);
  }

  private add(range: Interval): number {
    return this.ranges.push(range) - 1;
  }

  private addBinary(): number {
    this.binaries.push(this.add(BINARY));
    return this.ranges.length - 1;
  }

  /** Each pair is a factor that may be expanded, and the other one. False if none can be. */
  private writeProduct(product: number, ...pairs: (readonly [number, number])[]): boolean {
    const bounded = pairs.filter(([, other]) => this.widthOf(other) < Infinity);
    if (bounded.some(([own]) => this.hasTwoValues(own))) return true;
    for (const [own, other] of bounded.sort(([a], [b]) => this.widthOf(a) - this.widthOf(b))) {
      if (!this.expansions.has(own)) this.expansions.set(own, this.expand(own));
      const expansion = this.expansions.get(own);
      if (!expansion) continue;
      const range = this.ranges[other];
      const parts = expansion.binaries.map((binary) => {
        const part = this.add({ lo: Math.min(0, range.lo), hi: Math.max(0, range.hi) });
        this.rows.push(...planes(part, binary, other, BINARY, range));
        return part;
      });
      this.rows.push(equation([product, other, ...parts], [-1, expansion.offset, ...expansion.weights], 0));
      return true;
    }
    return false;
  }

  /** By the model's own binary variables where an equation gives the column, and else in binary digits. */
  private expand(j: number): Expansion | undefined {
    const given = this.equations.get(j);
    if (given) {
      const { index, value, lower } = given;
      const own = value[index.indexOf(j)];
      const weights = value.filter((_, p) => index[p] !== j).map((entry) => -entry / own);
      return { offset: lower / own, binaries: index.filter((k) => k !== j), weights };
    }
    const count = Math.ceil(Math.log2(this.widthOf(j) + 1));
    if (!this.cuts.lifting.isWhole[j] || !(count <= MOST_DIGITS)) return undefined;
    const weights = indices(count).map((k) => 2 ** k);
    const binaries = weights.map(() => this.addBinary());
    const offset = this.ranges[j].lo;
    this.rows.push(equation([j, ...binaries], [-1, ...weights], -offset));
    return { offset, binaries, weights };
  }

  /** A curve of a whole number, by one binary variable for each value. False if there are too many. */
  private writeTable({ column, curve, args: [j] }: CurveTerm): boolean {
    if (this.hasTwoValues(j)) return true;
    if (!this.cuts.lifting.isWhole[j] || !(this.widthOf(j) < MOST_VALUES)) return false;
    const values = indices(this.widthOf(j) + 1).map((k) => this.ranges[j].lo + k);
    const heights = values.map((value) => curve.range(exactly(value)));
    if (heights.some(({ lo, hi }) => isEmpty({ lo, hi }) || !(hi - lo <= ACCURACY * (1 + Math.abs(lo))))) return false;
    let picks = this.picks.get(j);
    if (!picks) {
      this.picks.set(j, (picks = values.map(() => this.addBinary())));
      this.rows.push(
        equation(
          picks,
          picks.map(() => 1),
          1,
        ),
        equation([j, ...picks], [-1, ...values], 0),
      );
    }
    this.rows.push(equation([column, ...picks], [-1, ...heights.map(middleOf)], 0));
    return true;
  }
}
