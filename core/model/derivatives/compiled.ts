import { withValues, type SparseMatrix } from '../../linalg/sparse';
import { extended } from '../../linalg/vector';
import { evaluator } from '../expression/evaluate';
import type { Bounds, Functions } from '../program/functions';
import { parameterValues, senseSign, type Problem } from '../problem';
import { Structure } from './structure';
import { type Numbers, Tape } from './tape';

function numbersOf(structure: Structure, problem: Problem): Numbers {
  const { lower, upper, matrix, objective } = problem;
  const { terms, layout, linearPlace } = structure;
  const sign = senseSign(problem);
  const valueOf = evaluator([], parameterValues(problem));
  const given = new Float64Array(layout.kinds.length);
  layout.givenSteps.forEach((step, k) => (given[step] = valueOf(layout.givens[k])));
  const isFixed = new Int8Array(structure.variableCount);
  for (let j = 0; j < lower.length; j++) if (lower[j] === upper[j]) isFixed[j] = 1;

  const offsets = new Float64Array(structure.objectiveRow + 1);
  offsets[structure.objectiveRow] = sign * objective.constant;
  terms.constants
    .coefficients(valueOf, sign)
    .forEach((value, k) => (offsets[structure.rowOf(terms.constants.owner[k])] += value));

  const linear = new Float64Array(structure.slopes.index.length);
  let next = 0;
  const addSlopes = (values: Float64Array, factor: number): void => {
    for (let k = 0; k < values.length; k++) linear[linearPlace[next + k]] += factor * values[k];
    next += values.length;
  };
  addSlopes(matrix.value.subarray(0, matrix.start[matrix.rowCount]), 1);
  addSlopes(objective.cost, sign);
  addSlopes(terms.linear.coefficients(valueOf, sign), 1);
  const [quadratic, curved] = [terms.quadratic, terms.curved].map((list) => list.coefficients(valueOf, sign));
  return { given, linear, offsets, quadratic, curved, isFixed };
}

/** Any problem's `Functions`. */
export class CompiledFunctions implements Functions {
  bounds!: Bounds;
  readonly liftedCount: number;
  readonly isQuadratic: boolean;
  objective = NaN;
  readonly rowValues: Float64Array;
  readonly gradient: Float64Array;
  readonly jacobian: SparseMatrix;
  readonly hessian: SparseMatrix;

  private readonly structure: Structure;
  private tape!: Tape;

  constructor(problem: Problem) {
    const { layout, slopes, hessian, variableCount, objectiveRow } = (this.structure = Structure.of(problem));
    this.liftedCount = layout.lifts.length;
    this.isQuadratic =
      (problem.objective.nonlinear?.degree ?? 0) <= 2 &&
      [...problem.nonlinear.values()].every((root) => root.degree <= 1) &&
      !layout.hasCurvedLift;
    this.jacobian = withValues({
      rowCount: objectiveRow,
      columnCount: variableCount,
      start: slopes.start.subarray(0, objectiveRow + 1),
      index: slopes.index.subarray(0, slopes.start[objectiveRow]),
    });
    this.hessian = withValues(hessian);
    this.rowValues = new Float64Array(objectiveRow);
    this.gradient = new Float64Array(variableCount);
    this.update(problem);
  }

  /** Takes the numbers of a problem with the same patterns and expressions, such as `withParameters` gives. */
  update(problem: Problem): void {
    const numbers = numbersOf(this.structure, problem);
    if (this.tape) this.tape.update(numbers);
    else this.tape = new Tape(this.structure, numbers);
    this.bounds = {
      lower: extended(problem.lower, this.liftedCount, -Infinity),
      upper: extended(problem.upper, this.liftedCount, Infinity),
      rowLower: extended(problem.rowLower, this.liftedCount, 0),
      rowUpper: extended(problem.rowUpper, this.liftedCount, 0),
    };
  }

  evaluate(x: Float64Array): boolean {
    const { tape, rowValues } = this;
    const isFinite = tape.evaluate(x);
    this.takeLifted('x', x, this.gradient.length);
    const values = tape.read('rowValues');
    if (rowValues.length > 0) rowValues.set(values.subarray(0, rowValues.length));
    this.objective = values[rowValues.length];
    return isFinite;
  }

  /** The Hessian is that of objectiveWeight·f − y·c. */
  differentiate(y: Float64Array, objectiveWeight = 1): boolean {
    const isFinite = this.tape.differentiate(y, objectiveWeight);
    this.takeLifted('y', y, this.rowValues.length);
    this.findSlopes();
    this.hessian.value.set(this.tape.read('hessian'));
    return isFinite || this.areDerivativesFinite();
  }

  /** Only the gradient and the Jacobian. */
  findSlopes(): void {
    const { tape, jacobian } = this;
    tape.findSlopes();
    if (jacobian.value.length > 0) jacobian.value.set(tape.read('slopes').subarray(0, jacobian.value.length));
    this.gradient.set(tape.read('objectiveGradient'));
  }

  private takeLifted(name: 'x' | 'y', out: Float64Array, count: number): void {
    const found = this.tape.read(name);
    for (let k = count - this.liftedCount; k < count; k++) out[k] = found[k];
  }

  /** In the variables that are not fixed. */
  private areDerivativesFinite(): boolean {
    const { lower, upper } = this.bounds;
    const { index } = this.structure.slopes;
    const slopes = this.tape.read('slopes');
    for (let p = 0; p < index.length; p++)
      if (!Number.isFinite(slopes[p]) && lower[index[p]] !== upper[index[p]]) return false;
    const { start, index: columns, value } = this.hessian;
    for (let i = 0; i < lower.length; i++) {
      for (let p = start[i]; p < start[i + 1]; p++) {
        if (!Number.isFinite(value[p]) && lower[i] !== upper[i] && lower[columns[p]] !== upper[columns[p]])
          return false;
      }
    }
    return true;
  }

  /** At the point last evaluated; Infinity if nothing is divided by a variable. */
  smallestDivisor(): number {
    const value = this.tape.read('value');
    return this.structure.layout.divisors.reduce((least, step) => Math.min(least, Math.abs(value[step])), Infinity);
  }

  /** How near the arguments of an `abs`, `min`, `max` or `if` are to its kink, at the point last evaluated; Infinity if there is none. */
  nearestKink(): number {
    const { kinks, jumps, args, argStart } = this.structure.layout;
    const value = this.tape.read('value');
    return kinks.reduce(
      (least, step) => {
        const gaps = Array.from(args.subarray(argStart[step], argStart[step + 1]), (arg) =>
          Math.abs(value[arg] - value[step]),
        ).sort((a, b) => a - b);
        return Math.min(least, gaps[1] ?? Math.abs(value[step]));
      },
      jumps.reduce((least, step) => Math.min(least, Math.abs(value[step])), Infinity),
    );
  }

  /**
   * A test of whether a later evaluation is on the same side of every pole as the last one. A divisor may change its
   * sign together with its dividend, as in sin(x)/x.
   */
  poleGuard(): () => boolean {
    const { divisors, dividends } = this.structure.layout;
    const first = this.tape.read('value');
    const [below, above] = [divisors, dividends].map((steps) => steps.map((step) => Math.sign(first[step])));
    return () => {
      const value = this.tape.read('value');
      return divisors.every((step, k) => below[k] * value[step] >= 0 || above[k] * value[dividends[k]] < 0);
    };
  }
}
