// The data and the fitted values behind a sum of squares.
import { squaresOf, termsOf } from '../analysis/statistics/confidence';
import { extent, indices } from '../base/sequences';
import { bodyOf } from '../model/body';
import { evaluator } from '../model/expression/evaluate';
import { constant, difference, type Expr } from '../model/expression/expression';
import type { Instance } from '../model/model';
import type { Point } from '../model/point';
import { parameterValues, type Problem, senseSign } from '../model/problem';

interface Column {
  readonly name: string;
  readonly values: Float64Array;
}

/** The terms of a sum of squares, each as its data less its model. */
export interface FitPoints {
  readonly data: Float64Array;
  readonly fitted: Float64Array;
  /** What the fit is a function of, if that is one thing. */
  readonly against?: Column;
}

/** A curve turns at most once in this many observations. Numbers in no order turn at two in three. */
const OBSERVATIONS_PER_TURN = 5;
/** Fitted values that differ by this share of their range are the same. */
const SAME_LEVEL = 1e-9;

/** The parameters with a number for each observation, and then the members of their sets, if those are numbers. */
export function columnsOf(instance: Instance, count: number): Column[] {
  const columns = (instance.indexedParameters?.() ?? []).flatMap(({ name, sets }) => {
    if (instance.preview?.(name, 0)?.count !== count) return [];
    const entries = instance.preview(name, count)?.entries ?? [];
    const members =
      sets.length === 1
        ? { name: sets[0] || 'Observation', values: entries.map(({ subscript }) => subscript[0]) }
        : undefined;
    return [[{ name, values: entries.map(({ value }) => value) }, members]];
  });
  return [0, 1]
    .flatMap((rank) => columns.flatMap((pair) => pair[rank] ?? []))
    .filter(({ values }) => values.every((value) => typeof value === 'number'))
    .map(({ name, values }) => ({ name, values: new Float64Array(values as number[]) }));
}

/** How often the fitted values change direction along a column. Infinity if they are no function of it. */
function turnsAlong({ values }: Column, fitted: Float64Array): number {
  const [low, high] = extent(fitted) ?? [0, 0];
  const order = indices(values.length).sort((a, b) => values[a] - values[b]);
  let [turns, direction] = [0, 0];
  for (let k = 1; k < order.length; k++) {
    const change = fitted[order[k]] - fitted[order[k - 1]];
    if (Math.abs(change) <= SAME_LEVEL * (high - low)) continue;
    if (values[order[k]] === values[order[k - 1]]) return Infinity;
    if (direction * change < 0) turns++;
    direction = change;
  }
  return turns;
}

/** The first column along which the fit is smoothest, but for the data themselves. */
function abscissaOf(columns: readonly Column[], data: Float64Array, fitted: Float64Array): Column | undefined {
  const [best] = columns
    .filter(({ values }) => values.some((value, k) => Math.abs(value) !== Math.abs(data[k])))
    .map((column) => ({ column, turns: turnsAlong(column, fitted) }))
    .sort((a, b) => a.turns - b.turns || 0);
  return best?.turns <= data.length / OBSERVATIONS_PER_TURN ? best.column : undefined;
}

/** For each variable, the equality that holds it and no other residual, as an expression that is 0. */
function definitionsOf(problem: Problem, residuals: ReadonlySet<number>): Map<number, Expr> {
  const { matrix, rowLower, rowUpper } = problem;
  const definitions = new Map<number, Expr>();
  const shared = new Set<number>();
  for (let i = 0; i < matrix.rowCount && residuals.size > 0; i++) {
    const own = matrix.index.subarray(matrix.start[i], matrix.start[i + 1]).filter((j) => residuals.has(j));
    if (rowLower[i] !== rowUpper[i] || own.length !== 1) continue;
    if (definitions.has(own[0])) shared.add(own[0]);
    definitions.set(own[0], difference(bodyOf(problem, i), constant(rowLower[i])));
  }
  for (const j of shared) definitions.delete(j);
  return definitions;
}

/** What is squared in the objective, or has its size taken. A robust fit may do both with one residual. */
function residualsOf(problem: Problem, valueOf: (root: Expr) => number): Expr[] {
  const { nonlinear } = problem.objective;
  const squares = squaresOf(problem);
  if (squares || !nonlinear) return squares?.map(({ root }) => root) ?? [];
  const isLoss = (term: Expr): boolean =>
    (term.op === 'call' && term.name === 'abs') ||
    (term.op === 'power' && term.args[1].degree === 0 && valueOf(term.args[1]) === 2);
  const terms = termsOf(nonlinear, senseSign(problem), valueOf).filter(([term]) => term.degree > 0);
  return terms.every(([term, weight]) => weight > 0 && isLoss(term)) &&
    problem.objective.cost.every((each) => each === 0)
    ? [...new Set(terms.map(([{ args }]) => args[0] as Expr))]
    : [];
}

/** Undefined unless the objective is a sum of several squares or absolute values, most of which hold data. */
export function fitPointsAt(
  problem: Problem,
  { x }: Point,
  columns: (count: number) => Column[],
): FitPoints | undefined {
  const valueOf = evaluator(x, parameterValues(problem));
  const residuals = residualsOf(problem, valueOf);
  if (residuals.length < 5) return undefined;
  // A factor on a whole residual, as in `(y - f)/sd`, weights it and is no part of the data.
  const unscaled = (root: Expr): Expr => {
    const [a, b] = root.args as readonly Expr[];
    if (root.op === 'product' && a.degree === 0 && b.degree > 0) return unscaled(b);
    const isScaled = root.op === 'sum' ? !b : (root.op === 'quotient' || root.op === 'product') && b.degree === 0;
    return isScaled && a?.degree > 0 ? unscaled(a) : root;
  };
  const roots = residuals.map(unscaled);
  const definitions = definitionsOf(
    problem,
    new Set(roots.flatMap((root) => (root.op === 'variable' ? [root.index] : []))),
  );
  // A variable by itself is a penalty, as in a ridge or a lasso.
  const observed = roots.filter((root) => root.op !== 'variable' || definitions.has(root.index));
  const [data, fitted] = [new Float64Array(observed.length), new Float64Array(observed.length)];
  observed.forEach((root, k) => {
    const own = root.op === 'variable' && definitions.has(root.index) ? root.index : -1;
    const terms = termsOf(definitions.get(own) ?? root, 1, valueOf).filter(
      ([term]) => term.op !== 'variable' || term.index !== own,
    );
    const sign = Math.sign(terms.find(([term]) => term.degree > 0)?.[1] ?? -1);
    for (const [term, weight] of terms) {
      if (term.degree > 0) fitted[k] += sign * weight * valueOf(term);
      else data[k] -= sign * weight * valueOf(term);
    }
  });
  return new Set(data).size > roots.length / 2
    ? { data, fitted, against: abscissaOf(columns(data.length), data, fitted) }
    : undefined;
}
