import type { Expr } from '../expression';
import type { Problem } from '../problem';
import { postOrder } from '../walk';
import { stabiliser } from './stabilise';
import { sharedSums, splitTerms, type Scale } from './terms';

/** Terms of one kind, by column. The owner is a row, or −1 for the objective. */
export class TermList {
  readonly owner: number[] = [];
  /** The variables of a linear or quadratic term. */
  readonly i: number[] = [];
  readonly j: number[] = [];
  private readonly weight: number[] = [];
  /** By term, for the few whose coefficient has a formula. */
  private readonly factors = new Map<number, Expr>();

  get length(): number {
    return this.owner.length;
  }

  add(owner: number, { weight, factor }: Scale, i = 0, j = 0): void {
    if (factor) this.factors.set(this.length, factor);
    this.owner.push(owner);
    this.i.push(i);
    this.j.push(j);
    this.weight.push(weight);
  }

  /** With the objective's turned for minimising. */
  coefficients(valueOf: (node: Expr) => number, objectiveSign: number): Float64Array {
    const values = new Float64Array(this.weight);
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
    for (const [owner, root] of roots) {
      splitTerms(
        root,
        {
          constant: (scale) => this.constants.add(owner, scale),
          linear: (scale, j) => this.linear.add(owner, scale, j, j),
          quadratic: (scale, i, j) => this.quadratic.add(owner, scale, Math.max(i, j), Math.min(i, j)),
          curved: (scale, node) => {
            this.curved.add(owner, scale);
            this.curvedNodes.push(hasLog && node.degree === Infinity ? stabilise(node) : node);
          },
        },
        (sum) => shared.has(sum),
      );
    }
  }
}
