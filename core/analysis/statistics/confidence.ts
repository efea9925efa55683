// Standard errors of a least-squares fit, from s²(JᵀJ)⁻¹ in the directions that the active rows and bounds leave free.
import jStat from 'jstat';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { InputError } from '../../base/diagnostic';
import { indices } from '../../base/sequences';
import type { Watch } from '../../base/watch';
import { listed } from '../../base/wording';
import { WorkMeter } from '../../base/work';
import { type ActiveColumn, Markowitz } from '../../linalg/lu/markowitz';
import { dot } from '../../linalg/vector';
import { activeSide } from '../../model/activity';
import { evaluator } from '../../model/expression/evaluate';
import type { Expr } from '../../model/expression/expression';
import { gradientOf } from '../../model/expression/gradient';
import { postOrder } from '../../model/expression/walk';
import type { Point } from '../../model/point';
import { parameterValues, type Problem, senseSign } from '../../model/problem';
import { isSettledSquare } from '../../model/settled-square';

/** These are part of the public JSON. Null stands where the data do not determine a variable, or a bound holds it. */
export interface Estimate {
  value: number;
  standardError: number | null;
  low: number | null;
  high: number | null;
}

export interface Confidence {
  estimates: Record<string, Estimate>;
  correlations: Record<string, Record<string, number | null>>;
  fit: {
    confidence: number;
    observations: number;
    degreesOfFreedom: number;
    deviation: number;
    residuals: number[];
    warnings: string[];
  };
}

const MOST_FREE = 300;
/** Correlations are listed for all the variables up to this many, and beyond it for those without subscripts. */
const MOST_CORRELATED = 50;
/** A direction whose singular value is less than this share of the largest is not determined. */
const LEAST_SINGULAR = 1e-8;
const HIGH_CORRELATION = 0.9995;
/** Of the objective's constant, this share may be left over from the squares in it by rounding. */
const CONSTANT_ROUNDING = 1e-9;

interface Square {
  readonly root: Expr;
  readonly weight: number;
}

type Sparse = Map<number, number>;

function holdsSquare(root: Expr): boolean {
  return postOrder([root]).some(isSettledSquare);
}

/** The terms of a sum, each with the constant that multiplies it, in their order. */
export function termsOf(root: Expr, sign: number, constantOf: (node: Expr) => number): [term: Expr, weight: number][] {
  const terms: [Expr, number][] = [];
  const pending: [Expr, number][] = [[root, sign]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, weight] = next;
    const [a, b] = node.args as readonly Expr[];
    // Of two constant factors, the one that holds squares is the term.
    const isFactor = (own: Expr, other: Expr): boolean =>
      own.degree === 0 && (other.degree > 0 || (holdsSquare(other) && !holdsSquare(own)));
    if (weight === 0) continue;
    if (node.op === 'sum') node.args.forEach((arg, k) => pending.push([arg, weight * node.weights[k]]));
    else if (node.op === 'quotient' && b.degree === 0) pending.push([a, weight / constantOf(b)]);
    else if (node.op === 'product' && isFactor(b, a)) pending.push([a, weight * constantOf(b)]);
    else if (node.op === 'product' && isFactor(a, b)) pending.push([b, weight * constantOf(a)]);
    else terms.push(next);
  }
  return terms.reverse();
}

/**
 * The terms of the objective, each a positive weight times a square. Undefined for any other objective. The squares
 * whose variables have dropped out, as where a prediction is 0 whatever the slope, come last.
 */
export function squaresOf(problem: Problem): Square[] | undefined {
  const { nonlinear, cost } = problem.objective;
  if (!nonlinear || cost.some((each) => each !== 0)) return undefined;
  const constantOf = evaluator([], parameterValues(problem));
  const isSquare = (node: Expr): boolean =>
    node.op === 'power'
      ? node.args[1].degree === 0 && constantOf(node.args[1]) === 2
      : node.op === 'product' && node.args[0] === node.args[1];
  const varying = termsOf(nonlinear, senseSign(problem), constantOf).filter(([term]) => term.degree > 0);
  if (varying.length === 0 || !varying.every(([term, weight]) => weight > 0 && isSquare(term))) return undefined;
  const rest = problem.links.find(({ target }) => target === 'constant')?.formula;
  const settled = rest
    ? termsOf(rest, senseSign(problem), constantOf).filter(([term, weight]) => weight > 0 && isSettledSquare(term))
    : [];
  return [...varying, ...settled].map(([{ args }, weight]) => ({ root: args[0] as Expr, weight }));
}

/** Throws `InputError`. */
export function requireSquares(problem: Problem): Square[] {
  const squares = squaresOf(problem);
  if (squares) return squares;
  throw new InputError(
    'Confidence intervals need an objective that minimises a sum of squares, such as sum{k in K} (y[k] - a*t[k])^2.',
  );
}

/** In the variables that are not held. */
function slopesOfRow(problem: Problem, row: number, valueOf: (node: Expr) => number, held: Set<number>): Sparse {
  const { start, index, value } = problem.matrix;
  const root = problem.nonlinear.get(row);
  const slopes: Sparse = root ? gradientOf(root, valueOf) : new Map();
  for (let p = start[row]; p < start[row + 1]; p++) slopes.set(index[p], (slopes.get(index[p]) ?? 0) + value[p]);
  slopes.forEach((slope, j) => (slope === 0 || held.has(j)) && slopes.delete(j));
  return slopes;
}

/** Each equation gives one variable in terms of those that are eliminated later, or never. */
function eliminate(equations: readonly Sparse[], count: number, watch: Watch): Map<number, Sparse> {
  // Pivots are chosen by size, so each variable's largest slope is scaled to 1, and then each equation's.
  const scales = new Float64Array(count);
  for (const equation of equations) equation.forEach((slope, j) => (scales[j] = Math.max(scales[j], Math.abs(slope))));
  const scaled = equations.map((equation): ActiveColumn => {
    const rows = [...equation.keys()];
    const values = [...equation.values()].map((slope, p) => slope / scales[rows[p]]);
    const size = values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
    return { rows, values: values.map((value) => value / size) };
  });
  const given = new Map<number, Sparse>();
  let last = { equation: -1, factor: 0, formula: new Map() as Sparse };
  new Markowitz(scaled, count, new WorkMeter(watch)).eliminate({
    pivot(j, equation, value) {
      last = { equation, factor: -1 / (value * scales[j]), formula: new Map() };
      given.set(j, last.formula);
    },
    entry: (j, equation, value) =>
      void (equation === last.equation && last.formula.set(j, last.factor * value * scales[j])),
  });
  return given;
}

/** Throws `InputError`. */
export function confidenceAt(problem: Problem, point: Point, confidence: number, watch: Watch): Confidence {
  const { variables, rows, lower, upper } = problem;
  const squares = requireSquares(problem);
  const valueOf = evaluator(point.x, parameterValues(problem));
  const isInteger = new Set(problem.discrete?.integers);
  const held = new Set(
    indices(variables.count).filter(
      (j) => isInteger.has(j) || activeSide(point.x[j], lower[j], upper[j], point.reducedCosts[j]),
    ),
  );
  // An equation holds, however far the rounding of large terms leaves it from its side.
  const active = indices(rows.count).filter(
    (i) =>
      problem.rowLower[i] === problem.rowUpper[i] ||
      activeSide(point.rowValues[i], problem.rowLower[i], problem.rowUpper[i], point.duals[i]),
  );
  const given = eliminate(
    active.map((i) => slopesOfRow(problem, i, valueOf, held)),
    variables.count,
    watch,
  );
  const free = indices(variables.count).filter((j) => !held.has(j) && !given.has(j));
  if (free.length > MOST_FREE)
    throw new InputError(
      `This fit has ${free.length} free variables, and intervals are given for at most ${MOST_FREE}.`,
    );
  const moves = new Map(free.map((j) => [j, Float64Array.from(free, (k) => Number(k === j))]));
  const combined = (weights: Sparse): Float64Array<ArrayBuffer> => {
    const total = new Float64Array(free.length);
    for (const [j, weight] of weights) moves.get(j)?.forEach((rate, k) => (total[k] += weight * rate));
    return total;
  };
  for (const [j, formula] of [...given].reverse()) moves.set(j, combined(formula));
  const jacobian = squares.map(({ root, weight }) =>
    Array.from(combined(gradientOf(root, valueOf)), (slope) => slope * Math.sqrt(weight)),
  );
  const norms = free.map((_, k) => Math.sqrt(jacobian.reduce((total, row) => total + row[k] ** 2, 0)) || 1);
  const padded = [...jacobian, ...free.slice(squares.length).map(() => free.map(() => 0))];
  const svd =
    free.length > 0
      ? new SingularValueDecomposition(new Matrix(padded).divRowVector(norms), { computeLeftSingularVectors: false })
      : undefined;
  const singular = svd?.diagonal ?? [];
  const rank = singular.filter((value) => value > LEAST_SINGULAR * singular[0]).length;
  const degreesOfFreedom = squares.length - rank;
  if (degreesOfFreedom < 1)
    throw new InputError(
      `Intervals need more squares than free variables. This fit has ${squares.length} and ${free.length}.`,
    );
  const residuals = squares.map(({ root, weight }) => Math.sqrt(weight) * valueOf(root));
  const deviation = Math.sqrt(residuals.reduce((total, each) => total + each ** 2, 0) / degreesOfFreedom);
  const directions =
    svd?.rightSingularVectors
      .transpose()
      .to2DArray()
      .map((row) => Float64Array.from(row)) ?? [];
  /** A variable's error is the length of this, times the deviation. */
  const spreads = indices(variables.count).map((j): number[] | undefined => {
    const move = moves.get(j)?.map((rate, k) => rate / norms[k]);
    const parts = move && svd && directions.map((direction) => dot(direction, move));
    if (!parts || Math.hypot(...parts.slice(rank)) > 1e-6 * Math.hypot(...parts)) return undefined;
    return parts.slice(0, rank).map((part, k) => part / singular[k]);
  });
  const reach = jStat.studentt.inv((1 + confidence) / 2, degreesOfFreedom);
  const estimateOf = (j: number): Estimate => {
    const [value, spread] = [point.x[j], spreads[j]];
    const error = spread && deviation * Math.hypot(...spread);
    return error === undefined
      ? { value, standardError: null, low: null, high: null }
      : { value, standardError: error, low: value - reach * error, high: value + reach * error };
  };
  const correlation = (j: number, k: number): number | null => {
    const [a, b] = [spreads[j], spreads[k]];
    const value =
      a && b ? a.reduce((total, each, p) => total + each * b[p], 0) / (Math.hypot(...a) * Math.hypot(...b)) : NaN;
    return Number.isNaN(value) ? null : j === k ? 1 : value;
  };
  const correlated = indices(variables.count)
    .filter((j) => variables.count <= MOST_CORRELATED || !variables.name(j).includes('['))
    .slice(0, MOST_CORRELATED);
  const byName = <T>(chosen: readonly number[], valueAt: (j: number) => T): Record<string, T> =>
    Object.fromEntries(chosen.map((j) => [variables.name(j), valueAt(j)]));
  const names = (chosen: readonly number[]): string => listed(chosen.map((j) => `'${variables.name(j)}'`));
  const bounded = [
    ...[...held].filter((j) => lower[j] < upper[j]).map((j) => variables.name(j)),
    ...active.filter((i) => problem.rowLower[i] < problem.rowUpper[i]).map((i) => rows.name(i)),
  ];
  const lost = [...moves.keys()].filter((j) => !spreads[j]);
  const estimated = correlated.filter((j) => free.includes(j));
  const twins = estimated.filter((j) =>
    estimated.some((k) => k !== j && Math.abs(correlation(j, k) ?? 0) > HIGH_CORRELATION),
  );
  const constant = senseSign(problem) * problem.objective.constant;
  const unexplained = residuals.reduce(
    (rest, each, k) => (squares[k].root.degree > 0 ? rest : rest - each ** 2),
    constant,
  );
  const warnings = [
    unexplained > CONSTANT_ROUNDING * Math.abs(constant) &&
      'The objective has a constant part, which the intervals leave out. If it stands for observations, write each as the square of a difference with the variables in it.',
    bounded.length > 0 &&
      `A bound is active at ${listed(bounded.map((name) => `'${name}'`))}. The intervals take it as exact, and so may be too narrow.`,
    lost.length > 0 &&
      `The data cannot tell ${names(lost)} apart: other values fit as well. Fix one of them, or add data.`,
    twins.length > 0 && `The data can hardly tell ${names(twins)} apart: their correlation is nearly 1 in size.`,
  ].filter((warning) => warning !== false);
  return {
    estimates: byName(indices(variables.count), estimateOf),
    correlations: byName(correlated, (j) => byName(correlated, (k) => correlation(j, k))),
    fit: { confidence, observations: squares.length, degreesOfFreedom, deviation, residuals, warnings },
  };
}
