import { pushTo } from '../../base/group';
import { indices } from '../../base/sequences';
import type { Watch } from '../../base/watch';
import { transpose } from '../../linalg/sparse';
import type { Box } from '../../model/box';
import { variablesOf } from '../../model/expression/walk';
import { variablesOfRow } from '../../model/members';
import { parameterValues, type Problem } from '../../model/problem';
import { exactly, type Interval, REALS } from '../../numeric/interval-arithmetic';
import { type Confine, Narrowing, narrowRow } from './narrow';

/** Bounds can creep towards a limit for ever, so a row is looked at only this often. */
const MOST_VISITS = 16;
/** A bound that moves by less than this share of the variable's width or size does not wake the variable's rows. */
const LEAST_PROGRESS = 0.01;
const ROWS_BETWEEN_CHECKS = 256;

/** The rows of a problem, or the rows and terms of its lifted form. */
export interface Constraints {
  readonly count: number;
  /** 1 for each variable whose bounds are rounded inwards. */
  readonly isWhole?: Uint8Array;
  rowsOf(variable: number): Iterable<number>;
  /** Passes on what a row implies within a box. Returns false if it cannot hold there. */
  narrow(row: number, box: Box, confine: Confine): boolean;
}

/** A bound that a row has tightened. */
interface Step {
  readonly row: number;
  /** The step that set this bound before, or −1. */
  readonly previous: number;
}

/** Tightens the variables' bounds by what each row implies, with safe rounding: no feasible point is ever cut off. */
export class Propagation implements Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The row that is being visited, or that cannot hold within the bounds found so far; otherwise −1. */
  private row = -1;
  private readonly steps: Step[] = [];
  /** For variable j, the last step on its lower bound at 2j, and on its upper one at 2j + 1. */
  private readonly lastStep: Int32Array;
  private readonly moved: number[] = [];

  /** It narrows `box` in place: by default a copy of the declared bounds. */
  constructor(
    private readonly problem: Problem,
    private readonly watch: Watch,
    private readonly constraints = constraintsOf(problem),
    box: Box = { lower: problem.lower.slice(), upper: problem.upper.slice() },
  ) {
    ({ lower: this.lower, upper: this.upper } = box);
    this.lastStep = new Int32Array(2 * box.lower.length).fill(-1);
  }

  /** Uses only the rows that `isUsed` accepts, beginning with `first` or with all. Returns false as soon as one cannot hold. */
  run(isUsed: (row: number) => boolean = () => true, first?: Iterable<number>): boolean {
    const { constraints } = this;
    const visits = new Uint8Array(constraints.count);
    const isQueued = new Uint8Array(constraints.count);
    const queue = first ? [...first] : indices(constraints.count);
    for (const row of queue) isQueued[row] = 1;
    for (let next = 0; next < queue.length; next++) {
      const row = (this.row = queue[next]);
      if (next % ROWS_BETWEEN_CHECKS === 0) this.watch.check();
      if (!isUsed(row)) continue;
      isQueued[row] = 0;
      visits[row]++;
      if (!constraints.narrow(row, this, this.confine)) return false;
      for (let j = this.moved.pop(); j !== undefined; j = this.moved.pop()) {
        for (const other of constraints.rowsOf(j)) {
          if (isQueued[other] || visits[other] >= MOST_VISITS) continue;
          isQueued[other] = 1;
          queue.push(other);
        }
      }
    }
    this.row = -1;
    return true;
  }

  /** Keeps to where the objective is defined. */
  requireObjective(): void {
    const { nonlinear } = this.problem.objective;
    if (nonlinear) new Narrowing(nonlinear, this, parameterValues(this.problem)).require(REALS, this.confine);
  }

  /** The rows that have tightened a bound or failed. */
  usedRows(): number[] {
    return [...this.steps.map(({ row }) => row), ...(this.row < 0 ? [] : [this.row])];
  }

  /** After a failure: the rows that led to it, which cannot all hold within the declared bounds. */
  rowsToBlame(): number[] {
    const rows = new Set([this.row]);
    const reached = new Set<number>();
    const pending = [{ row: this.row, before: this.steps.length }];
    for (let item = pending.pop(); item; item = pending.pop()) {
      for (const j of variablesOfRow(this.problem, item.row)) {
        for (let step of this.lastStep.subarray(2 * j, 2 * j + 2)) {
          while (step >= item.before) step = this.steps[step].previous;
          if (step < 0 || reached.has(step)) continue;
          reached.add(step);
          rows.add(this.steps[step].row);
          pending.push({ row: this.steps[step].row, before: step });
        }
      }
    }
    return [...rows].sort((a, b) => a - b);
  }

  readonly confine: Confine = (j, range) => {
    const { lower, upper } = this;
    let [lo, hi] = [Math.max(range.lo, lower[j]), Math.min(range.hi, upper[j])];
    if (this.constraints.isWhole?.[j]) [lo, hi] = [Math.ceil(lo), Math.floor(hi)];
    if (!(lo <= hi)) return false;
    if (lo > lower[j]) this.move(lower, j, lo, 2 * j);
    if (hi < upper[j]) this.move(upper, j, hi, 2 * j + 1);
    return true;
  };

  private move(bounds: Float64Array, j: number, to: number, slot: number): void {
    const { row } = this;
    const measure = Math.min(this.upper[j] - this.lower[j], Math.abs(to));
    if (Math.abs(to - bounds[j]) > LEAST_PROGRESS * measure) this.moved.push(j);
    bounds[j] = to;
    if (row >= 0) this.lastStep[slot] = this.steps.push({ row, previous: this.lastStep[slot] }) - 1;
  }
}

/** The bounds that some rows imply; the declared ones, if those rows conflict. */
export function impliedBounds(problem: Problem, watch: Watch, isUsed?: (row: number) => boolean): Box {
  const propagation = new Propagation(problem, watch);
  return propagation.run(isUsed) ? propagation : problem;
}

export function constraintsOf(problem: Problem): Constraints {
  const { start, index, value } = problem.matrix;
  const parameters = parameterValues(problem);
  return {
    count: problem.rows.count,
    rowsOf: rowFinder(problem),
    narrow(row, box, confine) {
      const weights: Interval[] = [];
      for (let p = start[row]; p < start[row + 1]; p++) weights.push(exactly(value[p]));
      const sides = { lo: problem.rowLower[row], hi: problem.rowUpper[row] };
      const root = problem.nonlinear.get(row);
      const rest = root && new Narrowing(root, box, parameters);
      return narrowRow(index.subarray(start[row], start[row + 1]), weights, sides, box, confine, rest);
    },
  };
}

function rowFinder(problem: Problem): (variable: number) => Iterable<number> {
  const { start, index } = transpose(problem.matrix);
  const curved = new Map<number, number[]>();
  for (const [row, expression] of problem.nonlinear) for (const j of variablesOf(expression)) pushTo(curved, j, row);
  return (j) => {
    const linear = index.subarray(start[j], start[j + 1]);
    const rows = curved.get(j);
    return rows ? [...linear, ...rows] : linear;
  };
}
