import { doubled } from '../../base/sequences';
import { UNIT, type Weights } from '../expression/expand';
import { constant, type Expr, product, quotient } from '../expression/expression';
import type { Problem } from '../problem';
import { postOrder } from '../expression/walk';
import { stabiliser } from './stabilise';
import { sharedSums, splitTerms } from './terms';

const FIRST_CAPACITY = 8;

/** A coefficient: a plain number, times a formula in live parameters if there is one. */
interface Scale {
  readonly weight: number;
  readonly factor?: Expr;
}

const SCALES: Weights<Scale> = {
  one: { weight: 1, factor: undefined },
  scale: ({ weight, factor }, by) => ({ weight: weight * by, factor }),
  times: ({ weight, factor }, by) =>
    by.op === 'constant'
      ? { weight: weight * by.value, factor }
      : { weight, factor: factor ? product(factor, by) : by },
  divide: ({ weight, factor }, by) =>
    by.op === 'constant'
      ? { weight: weight / by.value, factor }
      : { weight, factor: quotient(factor ?? constant(1), by) },
};

/** Terms of one kind, by column, with room to spare. The owner is a row, or −1 for the objective. */
export class TermList {
  length = 0;
  owner = new Int32Array(FIRST_CAPACITY);
  /** The variables of a linear or quadratic term, with i ≥ j ≥ `UNIT`. */
  i = new Int32Array(FIRST_CAPACITY);
  j = new Int32Array(FIRST_CAPACITY);
  private weight = new Float64Array(FIRST_CAPACITY);
  /** By term, for the few whose coefficient has a formula. */
  private readonly factors = new Map<number, Expr>();

  add(owner: number, { weight, factor }: Scale, i: number, j: number): void {
    const k = this.length++;
    if (k === this.owner.length) {
      [this.owner, this.i, this.j] = [this.owner, this.i, this.j].map(doubled);
      this.weight = doubled(this.weight);
    }
    if (factor) this.factors.set(k, factor);
    this.owner[k] = owner;
    this.i[k] = i;
    this.j[k] = j;
    this.weight[k] = weight;
  }

  /** With the objective's turned for minimising. */
  coefficients(valueOf: (node: Expr) => number, objectiveSign: number): Float64Array {
    const values = this.weight.slice(0, this.length);
    for (const [k, factor] of this.factors) values[k] *= valueOf(factor);
    for (let k = 0; objectiveSign < 0 && k < values.length; k++) if (this.owner[k] < 0) values[k] = -values[k];
    return values;
  }
}

/** A problem's nonlinear expressions, sorted into what can be kept as matrices and what needs the tape. */
export class TermTable {
  readonly constants = new TermList();
  readonly linear = new TermList();
  readonly quadratic = new TermList();
  readonly curved = new TermList();
  readonly curvedNodes: Expr[] = [];
  readonly shifts = new Set<Expr>();

  constructor(problem: Problem) {
    const roots = new Map(problem.nonlinear);
    if (problem.objective.nonlinear) roots.set(-1, problem.objective.nonlinear);
    const shared = sharedSums(roots.values());
    const isLog = (node: Expr): boolean => node.op === 'call' && node.name.startsWith('log');
    const hasLog = postOrder(roots.values(), ({ degree }) => degree !== Infinity).some(isLog);
    const stabilise = stabiliser(this.shifts);
    const isShared = (sum: Expr): boolean => shared.has(sum);
    for (const [owner, root] of roots) {
      splitTerms(root, SCALES, isShared, (scale, i, j, curved) => {
        if (curved) this.curvedNodes.push(hasLog && curved.degree === Infinity ? stabilise(curved) : curved);
        const list = curved ? this.curved : i === UNIT ? this.constants : j === UNIT ? this.linear : this.quadratic;
        list.add(owner, scale, Math.max(i, j), Math.min(i, j));
      });
    }
  }
}
