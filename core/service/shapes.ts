import type { Convexity, ConvexityAnalysis, Curvature, Description } from '../structure/convexity/analyse';
import { Stopped, type Watch, withTimeLimit } from '../base/watch';
import { OBJECTIVE } from '../model/body';
import type { Problem } from '../model/problem';

/** Of an objective or a constraint. */
export interface Shape extends Description {
  readonly verdict: Convexity;
  /** The one entry that the curvature and range are of, where they are not of all. */
  readonly entry?: string;
}

/** Of a constraint with more entries, only one is described. */
const MOST_ENTRIES = 50;
/** Feasibility is waiting. The statements that are not reached get a plainer hover. */
const SECONDS = 0.5;
/** So that a small model's hovers do not depend on how busy the machine is. */
const SURE_STATEMENTS = 20;

/** By declared name, for the objective and the given constraints. */
export function shapesOf(
  problem: Problem,
  analysis: ConvexityAnalysis,
  constraints: readonly string[],
  watch: Watch,
): Map<string, Shape> {
  const { rows, objective } = problem;
  const families = new Map(rows.families.map((family) => [family.name, family]));
  const limited = withTimeLimit(watch, SECONDS);
  const shapes = new Map<string, Shape>([[objective.name, analysis.describe(OBJECTIVE)]]);
  try {
    for (const name of constraints) {
      const { first, count } = families.get(name) ?? { first: rows.find(name), count: 1 };
      if (first >= 0 && count > 0)
        shapes.set(
          name,
          shapeOfRows(problem, analysis, first, count, shapes.size <= SURE_STATEMENTS ? watch : limited),
        );
    }
  } catch (error) {
    if (!(error instanceof Stopped && error.reason === 'time')) throw error;
  }
  return shapes;
}

function shapeOfRows(
  { rows }: Problem,
  analysis: ConvexityAnalysis,
  first: number,
  count: number,
  watch: Watch,
): Shape {
  const describe = (row: number): Shape => {
    watch.check();
    return analysis.describe(row);
  };
  const fault = analysis.findings.find(({ owner }) => first <= owner && owner < first + count);
  const telling = fault?.owner ?? first;
  const one = { ...describe(telling), entry: count > 1 ? rows.name(telling) : undefined };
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
