// u³ ≥ 1, tanh(u) ≥ 0.9 and u² ≤ 0 have plain sets, but slopes that vanish somewhere and then mislead Newton's method.
import { everyTerm } from '../model/derivatives/terms';
import { UNIT } from '../model/expression/expand';
import { evaluator } from '../model/expression/evaluate';
import { type Expr, variable } from '../model/expression/expression';
import { type AddedRow, extend } from '../model/extend';
import { type Interval, rangeFinder } from '../model/expression/interval';
import { parameterValues, type Problem } from '../model/problem';
import { inverseAt } from '../numeric/calculus';
import { ELEMENTARY } from '../numeric/elementary';
import { isEvenPower } from '../structure/kinks';
import { convertingMultipliers, type Reformulation } from './reformulation';

type ValueOf = (node: Expr) => number;

/** A strictly monotonic function of one argument. Its inverse is infinite at the levels that it never reaches. */
interface Layer {
  readonly arg: Expr;
  inverse(level: number): number;
  slope(arg: number): number;
}

function affineLayer(arg: Expr, weight: number, offset = 0): Layer | undefined {
  return weight === 0 ? undefined : { arg, inverse: (level) => (level - offset) / weight, slope: () => weight };
}

function outerLayer(node: Expr, valueOf: ValueOf, rangeOf: (node: Expr) => Interval): Layer | undefined {
  const [arg, another] = node.args.filter(({ degree }) => degree > 0);
  if (!arg || another) return undefined;
  const isFirst = arg === node.args[0];
  const fixed = (): number => valueOf(node.args[isFirst ? 1 : 0] as Expr);
  switch (node.op) {
    case 'sum':
      return affineLayer(
        arg,
        node.weights[node.args.indexOf(arg)],
        node.args.reduce((total, each, k) => total + (each === arg ? 0 : node.weights[k] * valueOf(each)), 0),
      );
    case 'product':
      return affineLayer(arg, fixed());
    case 'quotient': {
      const number = fixed();
      if (isFirst) return affineLayer(arg, 1 / number);
      return number > 0 && rangeOf(arg).lo > 0
        ? { arg, inverse: (level) => (level > 0 ? number / level : Infinity), slope: (u) => -number / u ** 2 }
        : undefined;
    }
    case 'power': {
      const power = fixed();
      return isFirst && power % 2 === 1
        ? {
            arg,
            inverse: (level) => Math.sign(level) * Math.abs(level) ** (1 / power),
            slope: (u) => power * u ** (power - 1),
          }
        : undefined;
    }
    case 'call': {
      const { value, slope, inverse, domain } = ELEMENTARY[node.name];
      // It is defined everywhere and levels off, so its slope tends to 0.
      const isFlattening = inverse && !domain && Number.isFinite(value(-Infinity));
      return isFlattening
        ? { arg, inverse: (level) => inverseAt(node.name, level), slope: (u) => slope(u, value(u)) }
        : undefined;
    }
    default:
      return undefined;
  }
}

/** If sign·root is a sum of even powers, their bases. */
function basesOfSquares(root: Expr, sign: number, valueOf: ValueOf): Expr[] | undefined {
  const bases: Expr[] = [];
  const fits = everyTerm(root, valueOf, (coefficient, i, j, curved) => {
    const base = curved ? isEvenPower(curved) && curved.args[0] : i === j && j !== UNIT && variable(i);
    return sign * coefficient > 0 && base ? bases.push(base) > 0 : coefficient === 0;
  });
  return fits ? bases : undefined;
}

/** Rows that together have the set of one row as written. */
interface Replacement {
  readonly row: number;
  readonly parts: readonly AddedRow[];
  /** The row's own multiplier, from theirs. It is infinite where its slope is 0. */
  multiplier(ofParts: Float64Array, valueOf: ValueOf): number;
}

/** The sides of a row's nonlinear part. Undefined unless its linear part is fixed, as where a binary variable is held. */
function sidesOf(
  { matrix: { start, index, value }, lower, upper, rowLower, rowUpper }: Problem,
  row: number,
): number[] | undefined {
  let fixed = 0;
  for (let p = start[row]; p < start[row + 1]; p++) {
    if (value[p] === 0) continue;
    if (lower[index[p]] !== upper[index[p]]) return undefined;
    fixed += value[p] * lower[index[p]];
  }
  return [rowLower[row] - fixed, rowUpper[row] - fixed];
}

function replacementOf(
  problem: Problem,
  row: number,
  root: Expr,
  valueOf: ValueOf,
  rangeOf: (node: Expr) => Interval,
): Replacement | undefined {
  const added = { name: '', span: problem.rows.span(row) };
  const given = sidesOf(problem, row);
  if (!given) return undefined;
  const side = given[1] === 0 ? 1 : given[0] === 0 ? -1 : 0;
  const bases = side === 0 ? undefined : basesOfSquares(root, side, valueOf);
  if (bases) {
    const parts = bases.map((nonlinear) => ({ ...added, lower: 0, upper: 0, nonlinear }));
    return { row, parts, multiplier: (ofParts) => (ofParts.some(Boolean) ? -side * Infinity : 0) };
  }

  const layers: Layer[] = [];
  for (
    let layer = outerLayer(root, valueOf, rangeOf);
    layer;
    layer = layer.arg.degree > 1 ? outerLayer(layer.arg, valueOf, rangeOf) : undefined
  )
    layers.push(layer);
  const nonlinear = layers.at(-1)?.arg;
  const [lower, upper] = layers.reduce((ends, { inverse }) => ends.map(inverse), given).sort((a, b) => a - b);
  if (
    !nonlinear ||
    (root.degree < Infinity && nonlinear.degree === root.degree) ||
    !(lower < Infinity && upper > -Infinity)
  )
    return undefined;
  return {
    row,
    parts: [{ ...added, lower, upper, nonlinear }],
    multiplier: ([own], at) => own && layers.reduce((y, { arg, slope }) => y / slope(at(arg)), own),
  };
}

/** The problem with each such row left free, and hidden rows on its argument added. Undefined if it has none. */
export function invertMonotoneRows(problem: Problem): Reformulation | undefined {
  const parameters = parameterValues(problem);
  const valueOf = evaluator([], parameters);
  const rangeOf = rangeFinder(problem.lower, problem.upper, parameters);
  const replacements = [...problem.nonlinear].flatMap(
    ([row, root]) => replacementOf(problem, row, root, valueOf, rangeOf) ?? [],
  );
  if (replacements.length === 0) return undefined;

  const freed = {
    ...problem,
    rowLower: problem.rowLower.slice(),
    rowUpper: problem.rowUpper.slice(),
    nonlinear: new Map(problem.nonlinear),
  };
  for (const { row } of replacements) {
    [freed.rowLower[row], freed.rowUpper[row]] = [-Infinity, Infinity];
    freed.nonlinear.delete(row);
  }
  const inverted = extend(freed, { rows: replacements.flatMap(({ parts }) => parts) });
  return convertingMultipliers('monotone rows', inverted, ({ x, y }) => {
    const at = evaluator(x, parameters);
    let next = problem.rows.count;
    for (const { row, parts, multiplier } of replacements)
      y[row] = multiplier(y.subarray(next, (next += parts.length)), at);
  });
}
