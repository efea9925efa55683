import { getOrInsert } from '../../base/group';
import type { Watch } from '../../base/watch';
import { nonlinearPart, nonlinearParts, OBJECTIVE } from '../../model/body';
import { ExactNumbers } from '../../model/exact/numbers';
import type { Expr } from '../../model/expression/expression';
import { hasNoObjective, parameterValues, type Problem } from '../../model/problem';
import { variablesOf } from '../../model/expression/walk';
import type { Evidence } from '../../numeric/evidence';
import { FEW_VARIABLES, isExactlyConvex, isSquaresOfOneSign } from './rules/exact-quadratic';
import { impliedRegion } from './implied';
import { RegionProver, neededSigns } from './region-prover';
import { PlainRules } from './rules/plain-rules';
import type { ProvedConvex } from './proved';
import { plainQuadratic } from './rules/quadratic';
import { hasWrongCurvature } from './screen';
import { type QuadraticForm } from './rules/semidefinite';

/** The proofs about one problem, each tried by the cheapest means first. */
export class ConvexityProver {
  private readonly parameters: Float64Array;
  private readonly plain: PlainRules;
  private readonly functions = new Map<number, boolean>();
  /** The quadratics that floats take for convex and fractions do not, with their forms where they are plain. */
  private readonly convexInFloats = new Map<number, QuadraticForm | undefined>();
  /** The problem has no rows, and a sample shows that its objective is not convex. */
  private isScreenedOut = false;
  private numbers?: ExactNumbers;
  private declaredProver?: RegionProver;
  private impliedProver?: RegionProver;

  constructor(
    readonly problem: Problem,
    readonly watch: Watch,
  ) {
    this.parameters = parameterValues(problem);
    this.plain = new PlainRules(problem, this.parameters);
  }

  get declared(): RegionProver {
    return (this.declaredProver ??= new RegionProver(this.problem, this.problem, this.watch));
  }

  get implied(): RegionProver {
    if (this.impliedProver) return this.impliedProver;
    const region = impliedRegion(this.problem, this.watch);
    return (this.impliedProver =
      region === this.problem ? this.declared : new RegionProver(this.problem, region, this.watch));
  }

  /** Whether the objective or a row is a convex function, on the declared bounds alone. */
  hasConvexFunction(owner: number): boolean {
    const node = nonlinearPart(this.problem, owner);
    if (!node) return true;
    return getOrInsert(this.functions, owner, () => this.provesFunction(owner, node));
  }

  private provesFunction(owner: number, node: Expr): boolean {
    this.watch.check();
    const signs = neededSigns(this.problem, owner);
    if (signs.every((sign) => this.plain.isConvex(node, sign))) return true;
    if (node.degree === 2) return this.isConvexQuadratic(owner, node);
    if (owner !== OBJECTIVE || !hasWrongCurvature(this.problem)) return this.declared.provesFunction(owner);
    this.isScreenedOut = this.problem.rows.count === 0;
    return false;
  }

  /** Floats decide where they can, and fractions where it is too close to call. */
  private isConvexQuadratic(owner: number, node: Expr): boolean {
    const signs = neededSigns(this.problem, owner);
    const form = plainQuadratic(node, this.parameters);
    if (form) {
      const verdicts = signs.map((sign) => form.testInFloats(sign, this.watch));
      if (verdicts.includes('no') || !verdicts.includes('close')) return !verdicts.includes('no');
    } else if (isSquaresOfOneSign(node, this.parameters) || variablesOf(node).length > FEW_VARIABLES) {
      return this.declared.provesFunction(owner);
    }
    const exact = this.isExactlyConvex(owner);
    // Irrational coefficients have no exact values, so floats decide.
    if (exact || this.numbers?.isRounded) return exact || form !== undefined || this.declared.provesFunction(owner);
    if (form || this.declared.provesFunction(owner)) this.convexInFloats.set(owner, form);
    return false;
  }

  private isExactlyConvex(owner: number): boolean | undefined {
    this.numbers ??= new ExactNumbers(this.problem);
    return isExactlyConvex(this.numbers, owner, neededSigns(this.problem, owner), this.watch);
  }

  /** The objective's curvature, or the convexity of a row's set, within the declared or the implied bounds. */
  isConvex(owner: number): boolean {
    if ((owner !== OBJECTIVE && this.plain.axisOfCone(owner)) || this.hasConvexFunction(owner)) return true;
    if (this.isScreenedOut || this.convexInFloats.has(owner)) return false;
    return (owner !== OBJECTIVE && this.declared.proves(owner)) || this.implied.proves(owner);
  }

  /** Whether a quadratic is convex as far as floats can tell, but not proved so in fractions. */
  isConvexOnlyInFloats(owner: number): boolean {
    return this.convexInFloats.has(owner);
  }

  /** Of the proofs that hold. It is `exact` if fractions confirm them all. */
  evidence(): Evidence {
    const owners = [OBJECTIVE, ...this.problem.nonlinear.keys()].filter((owner) => nonlinearPart(this.problem, owner));
    const isQuadratic = nonlinearParts(this.problem).every(({ degree }) => degree <= 2);
    return isQuadratic && owners.every((owner) => this.isExactlyConvex(owner)) && !this.numbers?.isRounded
      ? 'exact'
      : 'tolerance';
  }

  private envelopeGap(): number | undefined {
    if (!this.convexInFloats.has(OBJECTIVE)) return undefined;
    const { lower, upper } = this.implied.region;
    return this.convexInFloats.get(OBJECTIVE)?.envelopeGap((j) => upper[j] - lower[j]) ?? Infinity;
  }

  /** The prover whose region is enough for a proof that holds. */
  proverOf(owner: number): RegionProver {
    return this.hasConvexFunction(owner) || this.declared.proves(owner) ? this.declared : this.implied;
  }

  summary(): ProvedConvex {
    const sets = [...this.problem.nonlinear.keys()].every((row) => this.isConvex(row));
    const objective = sets && this.isConvex(OBJECTIVE);
    const envelopeGap = this.envelopeGap();
    // Their normal forms can take more memory than the solve that follows.
    this.declaredProver = this.impliedProver = undefined;
    return {
      objective,
      sets,
      envelopeGap,
      evidence: () => this.evidence(),
      rowFunction: (row) => this.hasConvexFunction(row),
    };
  }
}

/** What `solve` needs to know. It looks for no witness, and stops at the first part that it cannot prove. */
export function proveConvex(problem: Problem, watch: Watch): ProvedConvex {
  const prover = new ConvexityProver(problem, watch);
  if (!hasNoObjective(problem)) return prover.summary();
  // Any feasible point is then optimal, so the rows' sets are seldom asked about.
  let summary: ProvedConvex | undefined;
  return {
    get sets() {
      return (summary ??= prover.summary()).sets;
    },
    get objective() {
      return this.sets;
    },
    evidence: () => prover.evidence(),
    rowFunction: (row) => prover.hasConvexFunction(row),
  };
}
