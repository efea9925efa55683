// A fit in nearly dependent terms, such as 1, t and t² with t in years, has a Hessian that floats cannot tell from
// singular. A point far from the optimum then has residuals at rounding level, so the fit is solved in other variables.
import { type Orthogonalised, orthogonalise } from '../linalg/orthogonalise';
import { matrixOf, type SparseMatrix } from '../linalg/sparse';
import { splitTerms, type Scale } from '../model/derivatives/terms';
import { evaluator } from '../model/evaluate';
import type { Expr } from '../model/expression';
import { parameterValues, type Problem } from '../model/problem';
import { postOrder } from '../model/walk';

/** The Hessian's condition is the square of this. */
const ILL_CONDITIONED = 1e4;
/** In the user's own variables, the square of a larger condition can hide a wrong point in rounding error. */
export const WORST_PLAIN_FIT = 1e6;
/** With more terms than this, and none in more observations, the squares are a chain or a grid and no fit. */
const FEW = 8;
/** The work allowed for each coefficient of the fit. It is enough for 300 dense terms, beside any number that each belong to one group. */
const WORK_PER_ENTRY = 300;
/** And for any fit of few terms, however much it fills in. */
const FEW_TERMS = 200;
const WORK_FOR_FEW = 2e8;

/** An affine formula in several variables. */
interface Observation<Place> {
  /** A node inside something curved, or the row that it is a linear part of. */
  readonly place: Place;
  readonly offset: number;
  readonly slopes: ReadonlyMap<number, number>;
}

export interface Fit<Place = Expr> extends Orthogonalised {
  /** Those in the fewest observations first. */
  readonly variables: readonly number[];
  readonly observations: readonly Observation<Place>[];
}

/** Undefined where the formula shares a sum with itself. */
function observationOf(node: Expr, valueOf: (node: Expr) => number): Observation<Expr> | undefined {
  const coefficient = ({ weight, factor }: Scale): number => weight * (factor ? valueOf(factor) : 1);
  const slopes = new Map<number, number>();
  const opened = new Set<Expr>();
  let offset = 0;
  splitTerms(
    node,
    {
      constant: (scale) => void (offset += coefficient(scale)),
      linear: (scale, j) => void slopes.set(j, (slopes.get(j) ?? 0) + coefficient(scale)),
      quadratic: () => void (offset = NaN),
      curved: () => void (offset = NaN),
    },
    (inner) => opened.has(inner) || !opened.add(inner),
  );
  return slopes.size > 1 && Number.isFinite(offset) ? { place: node, offset, slopes } : undefined;
}

const fits = new WeakMap<Problem, Fit | undefined>();

/** The fit in a problem's curved terms, if it has an ill-conditioned one that is small enough to mend. */
export function illConditionedFit(problem: Problem): Fit | undefined {
  if (!fits.has(problem)) fits.set(problem, findFit(problem));
  return fits.get(problem);
}

function findFit(problem: Problem): Fit | undefined {
  const roots = [problem.objective.nonlinear ?? [], ...problem.nonlinear.values()].flat();
  const curved = postOrder(roots, (node) => node.degree <= 1).filter((node) => node.op !== 'sum');
  const valueOf = evaluator([], parameterValues(problem));
  const nodes = new Set(curved.flatMap(({ args }) => args.filter((arg) => arg.degree === 1 && arg.op !== 'variable')));
  return illConditioned([...nodes].flatMap((node) => observationOf(node, valueOf) ?? []));
}

/** Likewise for a fit that is written as constraints. Its terms are the variables that are in the most rows. */
export function illConditionedRows({
  matrix: { start, index, value, rowCount, columnCount },
}: Problem): Fit<number> | undefined {
  const uses = new Int32Array(columnCount);
  for (let p = 0; p < start[rowCount]; p++) uses[index[p]]++;
  const most = uses.reduce((largest, count) => Math.max(largest, count), 0);
  const observations: Observation<number>[] = [];
  for (let i = 0; i < rowCount; i++) {
    const slopes = new Map<number, number>();
    for (let p = start[i]; p < start[i + 1]; p++) if (2 * uses[index[p]] > most) slopes.set(index[p], value[p]);
    if (slopes.size > 1) observations.push({ place: i, offset: 0, slopes });
  }
  return illConditioned(observations);
}

function illConditioned<Place>(observations: readonly Observation<Place>[]): Fit<Place> | undefined {
  // Distances between points make a network's matrix, whose condition is at most its size.
  const isDifference = ({ slopes }: Observation<Place>): boolean =>
    slopes.size === 2 && [...slopes.values()].every((slope) => Math.abs(slope) === 1);
  if (observations.every(isDifference)) return undefined;
  const uses = new Map<number, number>();
  let entries = 0;
  for (const { slopes } of observations) {
    for (const j of slopes.keys()) uses.set(j, (uses.get(j) ?? 0) + 1);
    entries += slopes.size;
  }
  if (uses.size > FEW && [...uses.values()].every((count) => count <= FEW)) return undefined;
  // Many variables in fewer sums, as in a portfolio's factors, are no fit either.
  if (uses.size > Math.max(FEW_TERMS, observations.length)) return undefined;
  const variables = [...uses].sort(([a, usesOfA], [b, usesOfB]) => usesOfA - usesOfB || a - b).map(([j]) => j);
  const found = orthogonalise(
    termsOf(variables, observations),
    Math.max(WORK_PER_ENTRY * entries, uses.size <= FEW_TERMS ? WORK_FOR_FEW : 0),
  );
  return found && found.condition > ILL_CONDITIONED ? { ...found, variables, observations } : undefined;
}

/** One row for each variable, with its slope in each observation. */
function termsOf(variables: readonly number[], observations: readonly Observation<unknown>[]): SparseMatrix {
  const rowOf = new Map(variables.map((j, row) => [j, row]));
  const [rows, columns, values]: number[][] = [[], [], []];
  observations.forEach(({ slopes }, i) =>
    slopes.forEach((slope, j) => {
      rows.push(rowOf.get(j) as number);
      columns.push(i);
      values.push(slope);
    }),
  );
  return matrixOf(variables.length, observations.length, rows, columns, values);
}
