import type { Expr } from '../expression';
import type { Problem } from '../problem';
import { stabiliser } from './stabilise';
import { sharedSums, splitTerms, type Scale } from './terms';

/** Terms of one kind, by column. The owner is a row, or −1 for the objective. */
export class TermList {
  readonly owner: number[] = [];
  /** The variables of a linear or quadratic term. */
  readonly i: number[] = [];
  readonly j: number[] = [];
  /** The coefficients at the present parameters, with the objective's turned for minimising. */
  coefficient = new Float64Array(0);
  private readonly weight: number[] = [];
  private readonly factor: (Expr | undefined)[] = [];

  get length(): number {
    return this.owner.length;
  }

  add(owner: number, { weight, factor }: Scale, i = 0, j = 0): void {
    this.owner.push(owner);
    this.i.push(i);
    this.j.push(j);
    this.weight.push(weight);
    this.factor.push(factor);
  }

  update(valueOf: (node: Expr) => number, objectiveSign: number): void {
    if (this.coefficient.length !== this.length) this.coefficient = new Float64Array(this.length);
    for (let k = 0; k < this.length; k++) {
      const factor = this.factor[k];
      this.coefficient[k] = this.weight[k] * (factor ? valueOf(factor) : 1) * (this.owner[k] < 0 ? objectiveSign : 1);
    }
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
            this.curvedNodes.push(node.degree === Infinity ? stabilise(node) : node);
          },
        },
        (sum) => shared.has(sum),
      );
    }
  }

  update(valueOf: (node: Expr) => number, objectiveSign: number): void {
    for (const list of [this.constants, this.linear, this.quadratic, this.curved]) list.update(valueOf, objectiveSign);
  }
}
