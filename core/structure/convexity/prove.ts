import type { Watch } from '../../base/watch';
import { nonlinearPart, OBJECTIVE } from '../../model/body';
import { parameterValues, type Problem } from '../../model/problem';
import type { ProvedConvex } from './proved';
import { impliedRegion } from './implied';
import { Judge, neededSigns } from './judge';
import { plainQuadratic } from './quadratic';

/** The proofs about one problem, each tried by the cheapest means first. */
export class Proofs {
  private readonly parameters: Float64Array;
  private readonly functions = new Map<number, boolean>();
  private declaredJudge?: Judge;
  private impliedJudge?: Judge;

  constructor(
    readonly problem: Problem,
    readonly watch: Watch,
  ) {
    this.parameters = parameterValues(problem);
  }

  get declared(): Judge {
    return (this.declaredJudge ??= new Judge(this.problem, this.problem, this.watch));
  }

  get implied(): Judge {
    if (this.impliedJudge) return this.impliedJudge;
    const region = impliedRegion(this.problem, this.watch);
    return (this.impliedJudge = region === this.problem ? this.declared : new Judge(this.problem, region, this.watch));
  }

  /** Whether the objective or a row is a convex function, on the declared bounds alone. */
  hasConvexFunction(owner: number): boolean {
    const node = nonlinearPart(this.problem, owner);
    if (!node) return true;
    let proved = this.functions.get(owner);
    if (proved === undefined) {
      this.watch.check();
      const quadratic = plainQuadratic(node, this.parameters);
      proved = quadratic
        ? neededSigns(this.problem, owner).every((sign) => quadratic.isSemidefinite(sign, this.watch))
        : this.declared.provesFunction(owner);
      this.functions.set(owner, proved);
    }
    return proved;
  }

  /** The objective's curvature, or the convexity of a row's set, within the declared or the implied bounds. */
  isConvex(owner: number): boolean {
    return (
      this.hasConvexFunction(owner) ||
      (owner !== OBJECTIVE && this.declared.proves(owner)) ||
      this.implied.proves(owner)
    );
  }

  /** The judge whose region is enough for a proof that holds. */
  judgeOf(owner: number): Judge {
    return this.hasConvexFunction(owner) || this.declared.proves(owner) ? this.declared : this.implied;
  }

  summary(): ProvedConvex {
    return {
      objective: this.isConvex(OBJECTIVE),
      sets: [...this.problem.nonlinear.keys()].every((row) => this.isConvex(row)),
      evidence: 'tolerance',
      rowFunction: (row) => this.hasConvexFunction(row),
    };
  }
}

/** What `solve` needs to know. It looks for no witness, and stops at the first row that it cannot prove. */
export function proveConvex(problem: Problem, watch: Watch): ProvedConvex {
  return new Proofs(problem, watch).summary();
}
