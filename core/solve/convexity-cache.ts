import type { Watch } from '../base/watch';
import { degreeFinder } from '../model/expression/degree';
import { OBJECTIVE } from '../model/body';
import { variable, withArgs, type Expr } from '../model/expression/expression';
import { extend, mapRoots } from '../model/extend';
import { partsWithParameters } from '../model/parameters/rates';
import { haveSameExpressions, withParameters } from '../model/parameters/parameters';
import { isLinear, parameterValues, type Problem } from '../model/problem';
import { folder, postOrder } from '../model/expression/walk';
import type { ProvedConvex } from '../structure/convexity/proved';
import { ConvexityProver } from '../structure/convexity/prove';

const CONVEX_FUNCTIONS: ProvedConvex = {
  objective: true,
  sets: true,
  evidence: () => 'tolerance',
  rowFunction: () => true,
};

export function isWhollyConvex({ objective, sets }: ProvedConvex): boolean {
  return objective && sets;
}

function hasConvexFunctions(prover: ConvexityProver): boolean {
  return [OBJECTIVE, ...prover.problem.nonlinear.keys()].every((owner) => prover.hasConvexFunction(owner));
}

function parametersIn(roots: readonly Expr[]): number[] {
  return [...new Set(postOrder(roots).flatMap((node) => (node.op === 'parameter' ? [node.index] : [])))];
}

/** What a function's convexity can depend on: the curved terms and the variables' bounds that hold parameters. */
function shapingParts(problem: Problem): { curved: Expr[]; bounds: Expr[] } {
  const parts = partsWithParameters(problem);
  const rootsOf = (own: typeof parts): Expr[] => own.map(({ root }) => root);
  return {
    curved: rootsOf(parts.filter(({ root }) => root.degree > 1)),
    bounds: rootsOf(parts.filter(({ place }) => place === 'lower' || place === 'upper')),
  };
}

/** With the parameter as one more variable, and without the bounds that it moves. */
function withParameterAsVariable(problem: Problem, k: number): Problem {
  const { name, span, lower: least, upper: most } = problem.parameters[k];
  const replaced = folder<Expr>((node, args) =>
    node.op === 'parameter' && node.index === k ? variable(problem.variables.count) : withArgs(node, args),
  );
  const [lower, upper] = [problem.lower.slice(), problem.upper.slice()];
  for (const { target, index, formula } of problem.links) {
    if (target === 'lower' && parametersIn([formula]).includes(k)) lower[index] = -Infinity;
    if (target === 'upper' && parametersIn([formula]).includes(k)) upper[index] = Infinity;
  }
  return extend(
    { ...mapRoots(problem, replaced), lower, upper, links: [] },
    { variables: [{ name, span, lower: least, upper: most }] },
  );
}

export function isAffineIn(roots: readonly Expr[], k: number): boolean {
  const degreeOf = degreeFinder([k], false);
  return roots.every((root) => degreeOf(root) <= 1);
}

/** A problem whose functions are all convex, and the values of one of its parameters over which they stay so. */
interface Known {
  readonly problem: Problem;
  readonly parts: ReturnType<typeof shapingParts>;
  readonly shaping: readonly number[];
  span?: { readonly k: number; low: number; high: number; readonly isAffine: boolean };
}

/** Keeps a proof that every function is convex for as long as it is sure to hold, since a new one costs more than a warm solve. */
export class ConvexityCache {
  private known?: Known;
  private readonly proved = new WeakMap<Problem, ProvedConvex>();

  at(problem: Problem, watch: Watch): ProvedConvex {
    const proved = this.proved.get(problem) ?? this.prove(problem, watch);
    this.proved.set(problem, proved);
    return proved;
  }

  private prove(problem: Problem, watch: Watch): ProvedConvex {
    if (isLinear(problem)) return CONVEX_FUNCTIONS;
    const known =
      this.known && haveSameExpressions(this.known.problem, problem) && haveSameSides(this.known.problem, problem)
        ? this.known
        : undefined;
    const moved = known?.shaping.filter((k) => problem.parameters[k].value !== known.problem.parameters[k].value);
    if (known && moved && (moved.length === 0 || (moved.length === 1 && covers(known, moved[0], problem, watch))))
      return CONVEX_FUNCTIONS;
    const prover = new ConvexityProver(problem, watch);
    if (!hasConvexFunctions(prover)) return prover.summary();
    if (!known || moved?.length !== 1) {
      const parts = known?.parts ?? shapingParts(problem);
      this.known = { problem, parts, shaping: known?.shaping ?? parametersIn([...parts.curved, ...parts.bounds]) };
    }
    return CONVEX_FUNCTIONS;
  }
}

/**
 * Whether the functions stay convex as one parameter moves. They do everywhere if they are convex in it too. If they are
 * affine in it, they do between any two values where they are convex, so a proof further out serves many moves.
 */
function covers(known: Known, k: number, problem: Problem, watch: Watch): boolean {
  const { value: first, lower, upper } = known.problem.parameters[k];
  if (known.span?.k !== k) {
    const isAffine = isAffineIn(known.parts.curved, k) && !parametersIn(known.parts.bounds).includes(k);
    // A curved term times the parameter is not convex in both, and a proof that fails is the dearest.
    const isJointlyConvex =
      !isAffine && hasConvexFunctions(new ConvexityProver(withParameterAsVariable(known.problem, k), watch));
    known.span = { k, low: isJointlyConvex ? lower : first, high: isJointlyConvex ? upper : first, isAffine };
  }
  const { span } = known;
  const { value } = problem.parameters[k];
  if (value >= span.low && value <= span.high) return true;
  const further =
    value + Math.sign(value - first) * Math.min(Math.abs(value) / 2, Math.abs(value - first) + Math.abs(first) / 2);
  if (
    !span.isAffine ||
    !hasConvexFunctions(
      new ConvexityProver(withParameters(problem, parameterValues(problem).fill(further, k, k + 1)), watch),
    )
  )
    return false;
  [span.low, span.high] = [Math.min(span.low, further), Math.max(span.high, further)];
  return true;
}

function haveSameSides(a: Problem, b: Problem): boolean {
  return [...a.nonlinear.keys()].every(
    (row) =>
      Number.isFinite(a.rowLower[row]) === Number.isFinite(b.rowLower[row]) &&
      Number.isFinite(a.rowUpper[row]) === Number.isFinite(b.rowUpper[row]),
  );
}
