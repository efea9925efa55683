import type { Convexity, ConvexityAnalysis, Curvature, Description } from '../structure/convexity/analyse';
import { Stopped, type Watch, withTimeLimit } from '../base/watch';
import { OBJECTIVE } from '../model/body';
import type { Problem } from '../model/problem';

/** The convexity, curvature and range of an objective or a constraint. */
export interface FunctionSummary extends Description {
  readonly verdict: Convexity;
  /** Set where the curvature and range describe one entry of an indexed constraint, not all. */
  readonly entry?: string;
}

/** Above this many entries, only one entry of a constraint is described. */
const MOST_ENTRIES = 50;
/** The time limit, since the feasibility check runs afterwards. Constraints not reached get a shorter hover. */
const SECONDS = 0.5;
/** This many constraints are exempt from it, so that a small model's hovers do not depend on the machine's load. */
const UNTIMED_CONSTRAINTS = 20;

/** By declared name, for the objective and the given constraints. */
export function summariseFunctions(
  problem: Problem,
  analysis: ConvexityAnalysis,
  constraints: readonly string[],
  watch: Watch,
): Map<string, FunctionSummary> {
  const { rows, objective } = problem;
  const families = new Map(rows.families.map((family) => [family.name, family]));
  const limited = withTimeLimit(watch, SECONDS);
  const functions = new Map<string, FunctionSummary>([[objective.name, analysis.describe(OBJECTIVE)]]);
  try {
    for (const name of constraints) {
      const { first, count } = families.get(name) ?? { first: rows.find(name), count: 1 };
      if (first >= 0 && count > 0)
        functions.set(
          name,
          summariseRows(problem, analysis, first, count, functions.size <= UNTIMED_CONSTRAINTS ? watch : limited),
        );
    }
  } catch (error) {
    if (!(error instanceof Stopped && error.reason === 'time')) throw error;
  }
  return functions;
}

function summariseRows(
  { rows }: Problem,
  analysis: ConvexityAnalysis,
  first: number,
  count: number,
  watch: Watch,
): FunctionSummary {
  const describe = (row: number): FunctionSummary => {
    watch.check();
    return analysis.describe(row);
  };
  const fault = analysis.findings.find(({ owner }) => first <= owner && owner < first + count);
  const described = fault?.owner ?? first;
  const one = { ...describe(described), entry: count > 1 ? rows.name(described) : undefined };
  if (fault || count === 1 || count > MOST_ENTRIES) return one;
  const all = Array.from({ length: count }, (_, k) => describe(first + k));
  const curvature = commonCurvature(new Set(all.map((each) => each.curvature)));
  const range = {
    lo: Math.min(...all.map((each) => each.range.lo)),
    hi: Math.max(...all.map((each) => each.range.hi)),
  };
  return curvature ? { verdict: one.verdict, curvature, range } : one;
}

function commonCurvature(curvatures: Set<Curvature>): Curvature | undefined {
  if (curvatures.size > 1) curvatures.delete('constant');
  if (curvatures.size > 1 && (curvatures.has('convex') || curvatures.has('concave'))) curvatures.delete('affine');
  return curvatures.size === 1 ? [...curvatures][0] : undefined;
}
