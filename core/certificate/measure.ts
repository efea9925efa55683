import { clamp, resized } from '../linalg/vector';
import { CompiledFunctions } from '../model/derivatives/compiled';
import { evaluator } from '../model/expression/evaluate';
import { ExactNumbers } from '../model/exact/numbers';
import { inFloats, UNIT } from '../model/expression/expand';
import type { Expr } from '../model/expression/expression';
import { linearProgramOf } from '../model/program/extract-program';
import type { Functions } from '../model/program/functions';
import type { KktPoint, Point, PrimalDual } from '../model/point';
import { isLinear, parameterValues, type Problem, senseSign } from '../model/problem';
import { QuadraticFunctions } from '../model/program/quadratic-program';
import { userPoint, type Values, valuesAsWritten } from '../model/user-point';
import { floatOf } from '../numeric/rational';
import { type Magnitudes } from './magnitudes';
import { ConeResiduals } from './cone-residuals';
import type { ConicRestatement, Restatement } from './proposal';
import { KktResiduals, type Residuals, UNMEASURABLE, worstOf } from './residuals';
import { CANCELLING_SHARE, POINT_ERROR, REWRITE_LEEWAY } from './tolerances';
import { unitsOf } from './units';
import { SUM_ROUNDING } from '../numeric/tolerances';
import { OBJECTIVE } from '../model/body';
import { sharedSums, splitTerms } from '../model/derivatives/terms';

// A proposed point, measured on the problem as written.

export interface Measured {
  readonly point: Point;
  readonly residuals: Residuals;
  /** What an error in the objective is relative to. */
  readonly objectiveScale: number;
  /** Whether the rows as written hold within the tolerance. */
  readonly isFeasible: boolean;
  /** Whether the first-order conditions do too. */
  readonly isStationary: boolean;
  /** Whether the terms of the Hessian are so large that their rounding could hide a slope that is worth more than the tolerance. */
  readonly isStiff: boolean;
  /** Whether the objective's own terms cancel so far that floats cannot compare its values. */
  readonly isMultipliedOut: boolean;
}

export function functionsOf(problem: Problem): Functions {
  return isLinear(problem) ? new QuadraticFunctions(linearProgramOf(problem)) : new CompiledFunctions(problem);
}

/** Whether the values of the functions are those of the problem's own objective and rows. */
function isLiteral(
  problem: Problem,
  { problem: solved, functions }: Pick<Restatement, 'problem' | 'functions'>,
): boolean {
  const isSame =
    solved.objective === problem.objective &&
    solved.nonlinear === problem.nonlinear &&
    solved.matrix === problem.matrix;
  return isSame && (isLinear(problem) || functions instanceof CompiledFunctions);
}

/** By more than this, two values of the objective surely differ. Its constant counts only by its rounding error. */
export function objectiveLeeway(objective: number, scale: number, tolerance: number): number {
  return REWRITE_LEEWAY * (tolerance * scale + SUM_ROUNDING * Math.abs(objective));
}

/** Whether the hidden variables stand for what they should wherever that matters: in the objective, and in the rows that have a multiplier. */
function agrees(written: Values, restated: Values, y: Float64Array, leeway: number): boolean {
  let gap = Math.abs(written.objective - restated.objective);
  written.rowValues.forEach((value, i) => {
    if (y[i] !== 0) gap += Math.abs(y[i] * (value - restated.rowValues[i]));
  });
  return gap <= leeway;
}

/** A rewrite's rows can hold where the nearest floats in the user's own variables miss theirs. */
function keepsRows(
  { rowLower, rowUpper }: Problem,
  { rowValues }: Values,
  { rowTerms, rowUnit }: Magnitudes,
  tolerance: number,
): boolean {
  return rowValues.every(
    (value, i) =>
      Math.abs(value - clamp(value, rowLower[i], rowUpper[i])) <=
      tolerance * (REWRITE_LEEWAY * (rowUnit[i] + Math.abs(value)) + CANCELLING_SHARE * rowTerms[i]),
  );
}

/**
 * In x² − 2e8·x + y² ≤ 1 − 1e16 the side excuses any violation, and floats lose the disc. Such rows are evaluated in
 * fractions. Gives the worst violation relative to the row's slopes, and the sum of the slacks times their multipliers.
 */
function measureMultipliedOut(
  problem: Problem,
  { x, y }: PrimalDual,
  { rowValues }: Values,
  { rowTerms, rowUnit }: Magnitudes,
): { primal: number; gap: number } {
  let numbers: ExactNumbers | undefined;
  const errors = { primal: 0, gap: 0 };
  for (const [i, root] of problem.nonlinear) {
    const size = rowUnit[i] + CANCELLING_SHARE * rowTerms[i];
    if (root.degree === Infinity || !(CANCELLING_SHARE * Math.abs(rowValues[i]) > rowUnit[i] + rowTerms[i])) continue;
    const exact = (numbers ??= new ExactNumbers(problem));
    const value = exact.rowValue(i, x);
    const [below, above] = (['rowLower', 'rowUpper'] as const).map((side) => {
      const bound = exact.bound(side, i);
      return bound ? floatOf(side === 'rowLower' ? value.sub(bound) : bound.sub(value)) : Infinity;
    });
    const violation = Math.max(0, -below, -above);
    if (violation > 0) errors.primal = Math.max(errors.primal, violation / Math.max(violation, size));
    if (y[i] !== 0) errors.gap += Math.abs(y[i] * (y[i] > 0 ? below : above));
  }
  return errors;
}

/** The sizes of the objective's monomials of degree two, added up. A square of a sum has none. */
function monomialTerms(problem: Problem, x: Float64Array): number {
  const { nonlinear } = problem.objective;
  if (!nonlinear) return 0;
  const valueOf = evaluator(x, parameterValues(problem));
  const shared = sharedSums([nonlinear]);
  let total = 0;
  const isShared = (sum: Expr): boolean => shared.has(sum);
  splitTerms(nonlinear, inFloats(valueOf), isShared, (weight, i, j) => {
    if (j !== UNIT) total += Math.abs(weight * x[i] * x[j]);
  });
  return total;
}

/** Undefined where the problem as written has no value at the point. */
export function measure(
  problem: Problem,
  proposed: KktPoint,
  restated: Restatement | undefined,
  tolerance: number,
  conic?: ConicRestatement,
): Measured | undefined {
  const solved = restated ?? { problem, functions: functionsOf(problem), point: proposed };
  const { functions } = solved;
  const at = {
    x: resized(solved.point.x, functions.gradient.length),
    y: resized(solved.point.y, functions.rowValues.length),
  };
  const kktResiduals = new KktResiduals(functions, solved.problem);
  let residuals = kktResiduals.measure(at);
  if (residuals === UNMEASURABLE) residuals = { ...residuals, primal: kktResiduals.violationAt(at.x) };
  const objectiveScale = kktResiduals.objectiveScale(at.x);

  const x = problem.lower.map((lower, j) => clamp(at.x[j], lower, problem.upper[j]));
  const y = resized(proposed.y, problem.rows.count);
  const isOwn = isLiteral(problem, solved);
  const values = isOwn ? functions : valuesAsWritten(problem, x);
  if (!Number.isFinite(values.objective) || !values.rowValues.every(Number.isFinite)) return undefined;

  const inCones = conic && new ConeResiduals(conic.problem);
  if (conic && inCones) {
    const point = { x: conic.point.x.slice(), y: conic.point.y.slice() };
    const { dual, gap } = inCones.measure(point, values.objective, objectiveScale);
    residuals = { ...residuals, dual, gap };
  }
  const exact = measureMultipliedOut(problem, { x, y }, values, kktResiduals.magnitudes);
  residuals = {
    ...residuals,
    primal: Math.max(residuals.primal, exact.primal),
    gap: Math.max(residuals.gap, exact.gap / objectiveScale),
  };
  const hasHidden = solved.problem.variables.count > x.length;
  const isFeasible =
    residuals.primal <= tolerance && (isOwn || keepsRows(problem, values, kktResiduals.magnitudes, tolerance));
  const isLost = (terms: number): boolean => SUM_ROUNDING * terms > tolerance * objectiveScale;
  const isStiff = isLost((inCones?.linear ?? kktResiduals).magnitudes.bendTerms);
  const isMultipliedOut = (isStiff || hasHidden) && isLost(monomialTerms(problem, x));
  const objective = isMultipliedOut
    ? senseSign(problem) * floatOf(new ExactNumbers(problem).rowValue(OBJECTIVE, x))
    : values.objective;
  const written = { objective, rowValues: values.rowValues };
  return {
    isStiff,
    isMultipliedOut: isMultipliedOut && isStiff,
    point: userPoint(problem, { x, y }, written, resized(proposed.z, x.length)),
    residuals,
    objectiveScale,
    isFeasible,
    isStationary:
      isFeasible &&
      worstOf(residuals) <= tolerance &&
      (!hasHidden ||
        agrees(
          written,
          valuesAsWritten(solved.problem, at.x),
          at.y,
          objectiveLeeway(objective, objectiveScale, tolerance),
        )),
  };
}

/** The hidden variables that are not at their meanings, with the values of those. */
export function looseVariables({
  problem,
  meanings,
  point: { x },
}: Pick<Restatement, 'problem' | 'meanings' | 'point'>): [j: number, meaning: number][] {
  const valueOf = evaluator(x, parameterValues(problem));
  const { least } = unitsOf(problem);
  return [...meanings]
    .map(([j, meaning]): [number, number] => [j, valueOf(meaning)])
    .filter(([j, meaning]) => Math.abs(x[j] - meaning) > POINT_ERROR * ((least?.[j] ?? 1) + Math.abs(meaning)));
}
