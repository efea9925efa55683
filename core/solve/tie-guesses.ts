import { seededRandom } from '../base/random';
import type { Watch } from '../base/watch';
import { dot } from '../linalg/vector';
import { relaxationOf } from '../model/discrete/integer-use';
import { isLinear, type Problem, senseSign } from '../model/problem';
import { DEFAULT_GAP, DEFAULT_TOLERANCE } from '../numeric/tolerances';
import { solveContinuous } from './continuous';
import { LevelWalk } from './level-walk';
import { integerForm } from './tree/form';

/**
 * Where a linear problem's relaxation is no better than its optimum, as for rosters and assignments, other optima are
 * vertices of the relaxation's optimal face. Gives random such vertices, which need not be whole. Throws `Stopped`.
 */
export function* tieGuesses(problem: Problem, optimum: number, watch: Watch): Generator<Float64Array, undefined> {
  const relaxation = isLinear(problem) ? relaxationOf(integerForm(problem, watch).problem) : undefined;
  const { point } = relaxation && isLinear(relaxation) ? solveContinuous(relaxation, { watch }) : {};
  if (!relaxation || !point || Math.abs(point.objective - optimum) > DEFAULT_GAP * Math.abs(optimum)) return;
  const walk = LevelWalk.open(relaxation, point, DEFAULT_TOLERANCE, watch);
  const level = senseSign(problem) * dot(relaxation.objective.cost, point.x);
  const random = seededRandom(1);
  const next = () =>
    walk?.propose(
      Float64Array.from(point.x, () => random() - 1 / 2),
      level,
    );
  for (let vertex = next(); vertex; vertex = next()) yield vertex.x;
}
