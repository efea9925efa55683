import { clamp, maxNorm } from '../../linalg/vector';
import type { Iterate } from '../newton/iterate';
import { PenaltyNewton } from '../newton/penalty';
import type { System } from '../newton/system';
import type { ScaledFunctions } from './scaled';
import { SETTINGS } from './settings';

/** The root of the sum of squares, at the point last evaluated. */
export function violationOf({ bounds: { rowLower, rowUpper }, rowValues }: ScaledFunctions): number {
  let total = 0;
  for (let i = 0; i < rowValues.length; i++)
    total += (rowValues[i] - clamp(rowValues[i], rowLower[i], rowUpper[i])) ** 2;
  return Math.sqrt(total);
}

export interface Restoration {
  readonly functions: ScaledFunctions;
  readonly system: System;
  isDefined(x: Float64Array): boolean;
  /** Told of each step, with its barrier weight and its share. */
  record(mu: number, stepLength: number): void;
}

/** Whether each row that is violated has a slope. Where x·y·z ≥ 1 has none, the violation is level but need not be least. */
function violatedRowsHaveSlopes({ jacobian: { start, value } }: ScaledFunctions, y: Float64Array): boolean {
  const { notable, leastSlope } = SETTINGS.restoration.converged;
  const least = notable * maxNorm(y);
  return y.every(
    (violation, i) => Math.abs(violation) <= least || maxNorm(value.subarray(start[i], start[i + 1])) > leastSlope,
  );
}

/**
 * Lowers the rows' violation to `goal`. This is (S) with no objective, whose solution tends to the least squared
 * violation. It is `stuck` if it has converged to a local minimum above the goal. Unless it is `done`, y holds the violations.
 */
export function restoreFeasibility(
  { functions, system, isDefined, record }: Restoration,
  point: Iterate,
  goal: number,
): 'done' | 'stuck' | 'stalled' {
  const { objectiveScale } = functions;
  const { rho, delta, centre } = system;
  functions.objectiveScale = 0;
  try {
    const newton = new PenaltyNewton(system, point, isDefined);
    functions.evaluate(point.x);
    let violation = violationOf(functions);
    newton.setWeights(
      (SETTINGS.restoration.weight.first * Math.min(violation, violation ** 2)) / (1 + system.sides.count),
      0,
      1,
    );
    newton.resetMultipliers();
    for (let step = 0, atWeight = 0; step < SETTINGS.restoration.mostSteps; step++) {
      if (!newton.measure()) return 'stalled';
      const before = violation;
      violation = violationOf(functions);
      if (violation <= goal) return 'done';
      if (newton.mu < SETTINGS.restoration.weight.last * violation ** 2) {
        const isLevel = Math.abs(before - violation) <= SETTINGS.restoration.converged.change * violation;
        const isMinimum = isLevel && newton.convexifier.amount <= SETTINGS.restoration.converged.leastSlope;
        return isMinimum && violatedRowsHaveSlopes(functions, point.y) ? 'stuck' : 'stalled';
      }
      const moved = newton.advance(newton.mu);
      record(newton.mu, newton.stepLength);
      if (
        moved &&
        ++atWeight < SETTINGS.restoration.weight.steps &&
        (newton.stepLength < 1 || newton.convexifier.amount > newton.mu)
      )
        continue;
      newton.setWeights(newton.mu / SETTINGS.restoration.weight.fall, 0, 1);
      atWeight = 0;
    }
    return 'stalled';
  } finally {
    functions.objectiveScale = objectiveScale;
    Object.assign(system, { rho, delta, centre });
  }
}
