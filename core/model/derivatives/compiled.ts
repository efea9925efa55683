import { multiply, patternOf, withValues, type SparseMatrix } from '../../linalg/sparse';
import { extended } from '../../linalg/vector';
import { evaluator } from '../evaluate';
import type { Bounds, Functions } from '../functions';
import { parameterValues, senseSign, type Problem } from '../problem';
import { type Layout, layoutOf, listHessian } from './layout';
import { Tape } from './tape';
import { TermTable } from './term-table';

/** Any problem's `Functions`. Inside, the objective is one more row, after the lifted ones. */
export class CompiledFunctions implements Functions {
  bounds!: Bounds;
  readonly liftedCount: number;
  readonly isQuadratic: boolean;
  objective = NaN;
  readonly rowValues: Float64Array;
  readonly gradient: Float64Array;
  readonly jacobian: SparseMatrix;
  readonly hessian: SparseMatrix;

  private readonly terms: TermTable;
  private readonly layout: Layout;
  private readonly tape: Tape;
  private readonly objectiveRow: number;
  private readonly values: Float64Array;
  private readonly offsets: Float64Array;
  private readonly linearPart: SparseMatrix;
  private readonly slopes: Float64Array;
  /** The places in `slopes` of the entries that `listSlopes` lists; the varying ones begin at `firstVarying`. */
  private readonly slopePlace: Int32Array;
  private firstVarying = 0;
  private readonly hessianPlace: Int32Array;
  private readonly x: Float64Array;

  constructor(problem: Problem) {
    this.terms = new TermTable(problem);
    this.layout = layoutOf(this.terms.curvedNodes, this.terms.shifts, problem.variables.count);
    this.tape = new Tape(this.layout);
    this.liftedCount = this.layout.lifts.length;
    const n = problem.variables.count + this.liftedCount;
    const m = (this.objectiveRow = problem.rows.count + this.liftedCount);
    this.isQuadratic =
      (problem.objective.nonlinear?.degree ?? 0) <= 2 &&
      [...problem.nonlinear.values()].every((root) => root.degree <= 1) &&
      this.layout.lifts.every((step) => this.layout.nodes[step].degree <= 1);

    const { pattern, place } = patternOf(m + 1, n, ...this.listSlopes(problem));
    this.slopePlace = place;
    this.linearPart = withValues(pattern);
    this.slopes = new Float64Array(pattern.index.length);
    const size = pattern.start[m];
    this.jacobian = {
      rowCount: m,
      columnCount: n,
      start: pattern.start.subarray(0, m + 1),
      index: pattern.index.subarray(0, size),
      value: this.slopes.subarray(0, size),
    };

    const rows = [...this.terms.quadratic.i];
    const columns = [...this.terms.quadratic.j];
    listHessian(this.layout, rows, columns);
    const curvature = patternOf(n, n, rows, columns);
    this.hessian = withValues(curvature.pattern);
    this.hessianPlace = curvature.place;

    this.values = new Float64Array(m + 1);
    this.offsets = new Float64Array(m + 1);
    this.rowValues = this.values.subarray(0, m);
    this.gradient = new Float64Array(n);
    this.x = new Float64Array(n);
    this.update(problem);
  }

  private rowOf(owner: number): number {
    return owner < 0 ? this.objectiveRow : owner;
  }

  /** In the order in which `update` and then `addVaryingSlopes` meet them. */
  private listSlopes({ matrix, variables, rows: { count: rowCount } }: Problem): [number[], number[]] {
    const { linear, quadratic, curved } = this.terms;
    const { support, supportStart, lifts, args, argStart } = this.layout;
    const rows: number[] = [];
    const columns: number[] = [];
    const list = (row: number, column: number): void => {
      rows.push(row);
      columns.push(column);
    };
    const listGradient = (row: number, step: number): void => {
      for (let p = supportStart[step]; p < supportStart[step + 1]; p++) list(row, support[p]);
    };
    for (let i = 0; i < rowCount; i++)
      for (let p = matrix.start[i]; p < matrix.start[i + 1]; p++) list(i, matrix.index[p]);
    for (let j = 0; j < variables.count; j++) list(this.objectiveRow, j);
    linear.owner.forEach((owner, k) => list(this.rowOf(owner), linear.j[k]));
    this.firstVarying = rows.length;
    quadratic.owner.forEach((owner, k) => {
      list(this.rowOf(owner), quadratic.i[k]);
      list(this.rowOf(owner), quadratic.j[k]);
    });
    curved.owner.forEach((owner, k) => listGradient(this.rowOf(owner), this.layout.rootSteps[k]));
    lifts.forEach((step, k) => {
      list(rowCount + k, variables.count + k);
      listGradient(rowCount + k, args[argStart[step]]);
    });
    return [rows, columns];
  }

  /** Takes the numbers of a problem with the same patterns and expressions, such as `withParameters` gives. */
  update(problem: Problem): void {
    const { lower, upper, matrix, objective } = problem;
    const sign = senseSign(problem);
    const valueOf = evaluator([], parameterValues(problem));
    this.terms.update(valueOf, sign);
    this.tape.update(valueOf, (j) => j < lower.length && lower[j] === upper[j]);
    this.bounds = {
      lower: extended(lower, this.liftedCount, -Infinity),
      upper: extended(upper, this.liftedCount, Infinity),
      rowLower: extended(problem.rowLower, this.liftedCount, 0),
      rowUpper: extended(problem.rowUpper, this.liftedCount, 0),
    };

    const { constants, linear } = this.terms;
    this.offsets.fill(0)[this.objectiveRow] = sign * objective.constant;
    constants.owner.forEach((owner, k) => (this.offsets[this.rowOf(owner)] += constants.coefficient[k]));
    const entryCount = matrix.start[matrix.rowCount];
    this.linearPart.value.fill(0);
    this.addSlopes(0, matrix.value, entryCount, 1);
    this.addSlopes(entryCount, objective.cost, objective.cost.length, sign);
    this.addSlopes(entryCount + objective.cost.length, linear.coefficient, linear.coefficient.length, 1);
  }

  private addSlopes(first: number, values: ArrayLike<number>, count: number, sign: number): void {
    const {
      slopePlace,
      linearPart: { value: entries },
    } = this;
    for (let k = 0; k < count; k++) entries[slopePlace[first + k]] += sign * values[k];
  }

  evaluate(x: Float64Array): boolean {
    const { quadratic, curved } = this.terms;
    const { values, tape } = this;
    tape.evaluate(x);
    this.x.set(x);
    multiply(this.linearPart, x, values);
    for (let k = 0; k < quadratic.length; k++)
      values[this.rowOf(quadratic.owner[k])] += quadratic.coefficient[k] * x[quadratic.i[k]] * x[quadratic.j[k]];
    for (let k = 0; k < curved.length; k++)
      values[this.rowOf(curved.owner[k])] += curved.coefficient[k] * tape.value[this.layout.rootSteps[k]];
    let total = 0;
    for (let i = 0; i < values.length; i++) total += Math.abs((values[i] += this.offsets[i]));
    this.objective = values[this.objectiveRow];
    return Number.isFinite(total);
  }

  /** The Hessian is that of objectiveWeight·f − y·c. */
  differentiate(y: Float64Array, objectiveWeight = 1): boolean {
    this.tape.differentiate();
    this.slopes.set(this.linearPart.value);
    this.addVaryingSlopes();
    const { start, index } = this.linearPart;
    this.gradient.fill(0);
    for (let p = start[this.objectiveRow]; p < index.length; p++) this.gradient[index[p]] = this.slopes[p];
    this.findHessian(y, objectiveWeight);
    return this.areDerivativesFinite();
  }

  private addVaryingSlopes(): void {
    const { quadratic, curved } = this.terms;
    const { supportStart, lifts, args, argStart } = this.layout;
    const { slopes, slopePlace, x, tape } = this;
    let next = this.firstVarying;
    const addGradient = (step: number, scale: number): void => {
      for (let p = supportStart[step]; p < supportStart[step + 1]; p++)
        slopes[slopePlace[next++]] += scale * tape.gradient[p];
    };
    for (let k = 0; k < quadratic.length; k++) {
      slopes[slopePlace[next++]] += quadratic.coefficient[k] * x[quadratic.j[k]];
      slopes[slopePlace[next++]] += quadratic.coefficient[k] * x[quadratic.i[k]];
    }
    for (let k = 0; k < curved.length; k++) addGradient(this.layout.rootSteps[k], curved.coefficient[k]);
    for (const step of lifts) {
      slopes[slopePlace[next++]] = -1;
      addGradient(args[argStart[step]], 1);
    }
  }

  private findHessian(y: Float64Array, objectiveWeight: number): void {
    const { quadratic, curved } = this.terms;
    const { tape, hessianPlace } = this;
    const weightOf = (owner: number): number => (owner < 0 ? objectiveWeight : -y[owner]);
    const hessian = this.hessian.value.fill(0);
    for (let k = 0; k < quadratic.length; k++) {
      hessian[hessianPlace[k]] +=
        weightOf(quadratic.owner[k]) * quadratic.coefficient[k] * (quadratic.i[k] === quadratic.j[k] ? 2 : 1);
    }
    tape.adjoint.fill(0);
    for (let k = 0; k < curved.length; k++)
      tape.adjoint[this.layout.rootSteps[k]] += weightOf(curved.owner[k]) * curved.coefficient[k];
    tape.propagateAdjoints();
    this.layout.lifts.forEach((step, k) => (y[this.objectiveRow - this.liftedCount + k] = -tape.adjoint[step]));
    tape.addHessian(hessian, hessianPlace, quadratic.length);
  }

  private areDerivativesFinite(): boolean {
    const { lower, upper } = this.bounds;
    const { index } = this.linearPart;
    for (let p = 0; p < index.length; p++)
      if (!Number.isFinite(this.slopes[p]) && lower[index[p]] !== upper[index[p]]) return false;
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
    return this.layout.divisors.reduce((least, step) => Math.min(least, Math.abs(this.tape.value[step])), Infinity);
  }

  /** How near the arguments of an `abs`, `min`, `max` or `if` are to its kink, at the point last evaluated; Infinity if there is none. */
  nearestKink(): number {
    const {
      layout: { kinks, jumps, args, argStart },
      tape: { value },
    } = this;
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
    const {
      layout: { divisors, dividends },
      tape: { value },
    } = this;
    const [below, above] = [divisors, dividends].map((steps) => steps.map((step) => Math.sign(value[step])));
    return () => divisors.every((step, k) => below[k] * value[step] >= 0 || above[k] * value[dividends[k]] < 0);
  }
}
