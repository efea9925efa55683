import type { Proposal } from '../../certificate/proposal';
import { addSymmetricProduct, addTransposeProduct } from '../../linalg/sparse';
import type { KktPoint, PrimalDual } from '../../model/point';
import type { Problem } from '../../model/problem';
import { type ConicProblem, normOver } from '../../model/program/cones';
import type { Reformulation } from '../reformulation';
import { Unreadable } from './monomials';
import { ConeReading, type RowReading } from './read';

/** At its apex a row such as x² ≤ t² has no slope and no multiplier. It is given a huge one, which can still be measured. */
const LEAST_SLOPE = 1e-30;

/** The point with the variables and rows of the source. A Farkas certificate has no objective, and gives only its support. */
function inSource(
  problem: ConicProblem,
  rows: readonly RowReading[],
  { x, y }: PrimalDual,
  isFarkas: boolean,
): KktPoint {
  const { source, cones, objective, hessian, matrix } = problem;
  const first = cones[0]?.first ?? y.length;
  const own = y.slice(0, source.rows.count);
  let from = first;
  for (const { row, sign, end, whole } of rows) {
    if (isFarkas) own[row] ||= -sign * normOver(y, from, first + end);
    else if (whole)
      own[row] =
        (-sign * normOver(y, first + whole.entries.from, first + whole.entries.to)) /
        Math.max(whole.slope(x), LEAST_SLOPE);
    from = first + end;
  }
  const z = isFarkas ? new Float64Array(x.length) : objective.cost.slice();
  if (!isFarkas) addSymmetricProduct(hessian, x, z);
  addTransposeProduct(matrix, y, -1, z);
  return { x: x.slice(0, source.variables.count), y: own, z: z.slice(0, source.variables.count) };
}

function restore(problem: ConicProblem, rows: readonly RowReading[], proposal: Proposal): Proposal {
  const { point, certificate } = proposal;
  const restored = { ...proposal, point: point && inSource(problem, rows, point, false) };
  if (certificate?.kind !== 'farkas') return { ...restored, conic: point && { problem, point } };
  // A conflict with the objective's cones shows only that it has no value: the rows may yet hold.
  const ofObjective = (problem.cones[0]?.first ?? problem.rows.count) + (rows.at(-1)?.end ?? 0);
  const weights = { x: certificate.x, y: certificate.y.slice().fill(0, ofObjective) };
  return {
    ...restored,
    certificate: { kind: 'farkas', ...inSource(problem, rows, weights, true) },
    conic: { problem, point: weights },
  };
}

/** A smooth convex problem as linear rows and cones. Undefined if some formula has no such reading. docs/method.md lists those that do. */
export function conicForm(source: Problem): Reformulation | undefined {
  try {
    const reading = new ConeReading(source);
    const [problem, { rows }] = [reading.problem(), reading];
    return { name: 'cones', problem, restore: (proposal) => restore(problem, rows, proposal) };
  } catch (error) {
    if (error instanceof Unreadable) return undefined;
    throw error;
  }
}
