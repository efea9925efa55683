// Weights in the dual of a cone, times its rows, are not negative anywhere in it. So they conflict as those of linear
// rows do, with the cone's rows held at its apex.
import type { Watch } from '../base/watch';
import { extended } from '../linalg/vector';
import { type ConicProblem, isInDualCone } from '../model/program/cones';
import type { Functions } from '../model/program/functions';
import type { Problem } from '../model/problem';
import { CERTIFICATE_MARGIN } from '../numeric/tolerances';
import { denoised } from './cone';
import { areInDualCones, functionsAtApex } from './cone-residuals';
import { exactWeights, fallsShort, nearestOrigin, onFiniteSides, tangentSystem } from './farkas';
import type { ConicRestatement } from './proposal';

/** Exact weights must be this near those that passed the test in floats, which is as near as a short decimal is. */
const EXACT_DISTANCE = 10 * CERTIFICATE_MARGIN;

/** With the bounds that the cones made needless, and evaluated at x. */
function linearPart(problem: ConicProblem): { functions: Functions; x: Float64Array } {
  const { source, variables } = problem;
  const lower = extended(source.lower, variables.count - source.variables.count, -Infinity);
  const functions = functionsAtApex({ ...problem, lower });
  const x = nearestOrigin(functions.bounds);
  functions.evaluate(x);
  return { functions, x };
}

/** For an engine, to know when to stop: the weights without their noise, if they pass the test in floats. */
export function plausibleConeFarkas(problem: ConicProblem, weights: Float64Array): Float64Array | undefined {
  const { functions, x } = linearPart(problem);
  // The sparsest first, since it names the fewest rows.
  return [...denoised(onFiniteSides(weights, functions.bounds))].findLast((y) => {
    for (const cone of problem.cones) if (!isInDualCone(cone, y, 0)) y.fill(0, cone.first, cone.first + cone.size);
    return fallsShort(functions, x, y);
  });
}

/** The weights must cancel exactly in the user's variables that no weighted cone holds. Throws `OverBudget`. */
export function proveConeConflict(written: Problem, { problem, point }: ConicRestatement, watch: Watch): boolean {
  const { functions, x } = linearPart(problem);
  const y = onFiniteSides(point.y, functions.bounds);
  if (!areInDualCones(problem, y) || !fallsShort(functions, x, y)) return false;
  const { start, index } = problem.matrix;
  const curved = new Uint8Array(x.length).fill(1, written.variables.count);
  for (const { first, size } of problem.cones)
    if (y.subarray(first, first + size).some(Boolean))
      for (let p = start[first]; p < start[first + size]; p++) curved[index[p]] = 1;
  const isCurved = (j: number): boolean => curved[j] === 1;
  const isSettled = (weight: number, i: number): boolean =>
    weight === 0 || index.subarray(start[i], start[i + 1]).every(isCurved);
  if (y.every(isSettled)) return true;
  const exact = exactWeights(tangentSystem(written, functions, x, isCurved), y, watch, isCurved);
  return exact !== undefined && exact.every((weight, i) => Math.abs(weight - y[i]) <= EXACT_DISTANCE);
}
