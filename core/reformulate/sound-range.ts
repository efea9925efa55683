// An outside solver's tolerances are absolute, so its bound holds only for a model whose numbers lie within a range.
import { withValues } from '../linalg/sparse';
import { maxNorm, nearestPowerOfTwo } from '../linalg/vector';
import type { Box } from '../model/box';
import type { Problem } from '../model/problem';
import { integerFlags, leastSize, resolutionsOf } from '../model/units';
import { convertingMultipliers, type Reformulation } from './reformulation';
import { rescaled } from './rescale';

const RANGE = {
  /** Sizes between these are left alone, and others are scaled to the middle. */
  least: 1 / 8,
  middle: 8,
  most: 1e4,
  /** The most by which a term may differ from its row's resolution. At a tolerance of 1e-9, that leaks 1% of it. */
  leverage: 1e7,
  /** A smaller term does no harm if it can never reach this share of the resolution. */
  negligible: 1e-5,
  /** A bound or a side beyond this many units is left out. HiGHS counts an integer's range in 32 bits. */
  huge: 1e9,
  /** The least and greatest cost: as wanted, and as can be had clear of a dual tolerance of 1e-7 and of rounding. */
  costs: [
    [1, 1e6],
    [1e-2, 1e9],
    [1e-4, 1e9],
  ],
};

/** A linear problem in other units, and without its huge bounds. */
export interface Ranged extends Reformulation {
  forward(x: Float64Array): Float64Array;
  /** Its objective times this is the given one. */
  readonly objectiveFactor: number;
  /** Whether all its numbers are in the range. */
  readonly isSound: boolean;
  /** For each variable, the most by which its term outweighs the resolution of a row. */
  readonly leverage: Float64Array;
}

export function isLever(leverage: number): boolean {
  return leverage > RANGE.leverage;
}

/** The power of two to divide a size by. */
export function factorFor(size: number): number {
  return size === 0 || (size >= RANGE.least && size <= RANGE.most) ? 1 : nearestPowerOfTwo(size / RANGE.middle);
}

/** `implied` holds each point of the problem that is wanted. */
export function inSoundRange(problem: Problem, units: Float64Array, implied: Box): Ranged {
  const { matrix, objective } = problem;
  const isInteger = integerFlags(problem);
  const resolutions = resolutionsOf(problem, units);
  const factors = units.map((unit, j) => (isInteger[j] ? 1 : factorFor(unit)));
  const rowFactors = resolutions.map((resolution) => factorFor(resolution));
  const columns = rescaled(problem, factors);
  let isSound = true;

  const leverage = new Float64Array(units.length);
  const value = columns.problem.matrix.value.slice();
  resolutions.forEach((resolution, i) => {
    for (let p = matrix.start[i]; p < matrix.start[i + 1]; p++) {
      const j = matrix.index[p];
      const share = (Math.abs(matrix.value[p]) * units[j]) / resolution;
      const reach = Math.max(Math.abs(implied.lower[j]), Math.abs(implied.upper[j])) / units[j];
      const isNegligible = share * (reach === Infinity ? RANGE.huge : reach) <= RANGE.negligible;
      if (!isNegligible && (isLever(share) || isLever(1 / share))) isSound = false;
      leverage[j] = Math.max(leverage[j], share);
      value[p] /= rowFactors[i];
    }
  });

  const scaled = (bounds: Float64Array, sign: number, sizes: Float64Array, by: Float64Array): Float64Array =>
    bounds.map((bound, k) => {
      const outwards = (sign * bound) / sizes[k];
      if (outwards <= -RANGE.huge) isSound = false;
      return outwards >= RANGE.huge ? sign * Infinity : bound / by[k];
    });

  const { cost } = columns.problem.objective;
  const varying = cost.filter((_, j) => problem.lower[j] < problem.upper[j]).map(Math.abs);
  const [least, most] = [leastSize([...varying]), maxNorm(varying)];
  const fit = RANGE.costs.find(([from, to]) => most * from <= least * to);
  const [from, to] = fit ?? RANGE.costs[RANGE.costs.length - 1];
  const objectiveFactor = most === 0 ? 1 : nearestPowerOfTwo(Math.max(Math.min(1, least / from), most / to));
  if (!fit) isSound = false;

  const ranged: Problem = {
    ...columns.problem,
    lower: scaled(problem.lower, -1, units, factors),
    upper: scaled(problem.upper, 1, units, factors),
    rowLower: scaled(problem.rowLower, -1, resolutions, rowFactors),
    rowUpper: scaled(problem.rowUpper, 1, resolutions, rowFactors),
    matrix: withValues(matrix, value),
    objective: {
      ...objective,
      cost: cost.map((each) => each / objectiveFactor),
      constant: objective.constant / objectiveFactor,
    },
  };
  const rows = convertingMultipliers('sound range', ranged, ({ y }) =>
    y.forEach((dual, i) => (y[i] = (dual * objectiveFactor) / rowFactors[i])),
  );
  return {
    ...rows,
    forward: (x) => columns.forward?.(x) ?? x,
    restore: ({ bound, ...rest }) =>
      columns.restore(rows.restore({ ...rest, bound: bound && bound * objectiveFactor })),
    objectiveFactor,
    isSound,
    leverage,
  };
}
