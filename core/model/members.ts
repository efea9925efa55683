import type { Span } from '../base/source';
import { matrixOf, placeOf } from '../linalg/sparse';
import type { Catalogue, Side } from './catalogue';
import { derive } from './exact/form';
import { type Expr, variable, withArgs } from './expression/expression';
import { withoutObjective } from './extend';
import type { Link, Problem } from './problem';
import { folder, variablesOf } from './expression/walk';

/** A whole row, or one bound of a variable. */
export interface Member {
  readonly kind: 'row' | Side;
  readonly index: number;
}

export const SIDES = ['lower', 'upper'] as const;

export function nameOf(problem: Problem, { kind, index }: Member): string {
  return kind === 'row'
    ? problem.rows.name(index)
    : `${problem.variables.name(index)}.${kind === 'lower' ? 'lb' : 'ub'}`;
}

export function spanOf({ rows, variables }: Problem, { kind, index }: Member): Span {
  return kind === 'row' ? rows.span(index) : (variables.sideSpan(index, kind) ?? variables.span(index));
}

export function variablesOfRow({ matrix, nonlinear }: Problem, row: number): number[] {
  const linear = Array.from(matrix.index.subarray(matrix.start[row], matrix.start[row + 1]));
  const expression = nonlinear.get(row);
  return expression ? linear.concat(variablesOf(expression)) : linear;
}

/** Some rows, and after them every bound of their variables. */
export function withBounds(problem: Problem, rows: readonly number[]): Member[] {
  const variables = [...new Set(rows.flatMap((row) => variablesOfRow(problem, row)))].sort((a, b) => a - b);
  const bounds = variables.flatMap((index) =>
    SIDES.filter((side) => Number.isFinite(problem[side][index])).map((kind): Member => ({ kind, index })),
  );
  return [...rows.map((index): Member => ({ kind: 'row', index })), ...bounds];
}

/** The feasibility problem of some members alone, over the variables that they hold. */
export interface Subproblem {
  readonly problem: Problem;
  /** For each of its rows and variables, the index in the whole problem. */
  readonly rows: readonly number[];
  readonly variables: readonly number[];
}

export function subproblem(whole: Problem, members: readonly Member[]): Subproblem {
  const rows = members.filter(({ kind }) => kind === 'row').map(({ index }) => index);
  const bounds = members.filter(({ kind }) => kind !== 'row');
  const variables = [
    ...new Set([...rows.flatMap((row) => variablesOfRow(whole, row)), ...bounds.map(({ index }) => index)]),
  ].sort((a, b) => a - b);
  const alone = (each: Problem): Problem => {
    const part = restricted(withoutObjective(each), rows, variables);
    const limits = { lower: part.lower.map(() => -Infinity), upper: part.upper.map(() => Infinity) };
    const places = new Map(variables.map((j, k) => [j, k]));
    for (const { kind, index } of bounds) if (kind !== 'row') limits[kind][places.get(index) ?? -1] = each[kind][index];
    const isKept = ({ target, index }: Link): boolean =>
      (target !== 'lower' && target !== 'upper') || Number.isFinite(limits[target][index]);
    return { ...part, ...limits, links: part.links.filter(isKept) };
  };
  return { problem: derive(whole, alone), rows, variables };
}

/** Some rows of a continuous problem, over some variables that include all of theirs and of the objective. */
export function restricted(whole: Problem, rows: readonly number[], variables: readonly number[]): Problem {
  const [rowPlaces, places] = [rows, variables].map((kept) => new Map(kept.map((index, k) => [index, k])));
  const columnOf = (j: number): number => places.get(j) ?? -1;
  const renumber = folder<Expr>((node, args) =>
    node.op === 'variable' ? variable(columnOf(node.index)) : withArgs(node, args),
  );
  const { objective } = whole;
  const { start, index, value } = whole.matrix;
  const entries = { rows: [] as number[], columns: [] as number[], values: [] as number[], from: [] as number[] };
  const nonlinear = new Map<number, Expr>();
  rows.forEach((row, i) => {
    for (let p = start[row]; p < start[row + 1]; p++) {
      entries.rows.push(i);
      entries.columns.push(columnOf(index[p]));
      entries.values.push(value[p]);
      if (whole.links.length > 0) entries.from.push(p);
    }
    const expression = whole.nonlinear.get(row);
    if (expression) nonlinear.set(i, renumber(expression));
  });
  const matrix = matrixOf(rows.length, variables.length, entries.rows, entries.columns, entries.values);
  const entryPlaces = new Map(entries.from.map((p, k) => [p, placeOf(matrix, entries.rows[k], entries.columns[k])]));
  const links = whole.links.flatMap((link) => {
    const { target } = link;
    const moved = target === 'matrix' ? entryPlaces : target.startsWith('row') ? rowPlaces : places;
    const place = target === 'constant' ? 0 : moved.get(link.index);
    return place === undefined ? [] : [{ ...link, index: place }];
  });
  const picked = (values: Float64Array, kept = variables): Float64Array => Float64Array.from(kept, (k) => values[k]);
  return {
    variables: selection(whole.variables, variables, places),
    lower: picked(whole.lower),
    upper: picked(whole.upper),
    start: picked(whole.start),
    rows: selection(whole.rows, rows, rowPlaces),
    rowLower: picked(whole.rowLower, rows),
    rowUpper: picked(whole.rowUpper, rows),
    matrix,
    nonlinear,
    objective: {
      ...objective,
      cost: picked(objective.cost),
      nonlinear: objective.nonlinear && renumber(objective.nonlinear),
    },
    parameters: whole.parameters,
    links,
  };
}

function selection(catalogue: Catalogue, indices: readonly number[], places: ReadonlyMap<number, number>): Catalogue {
  return {
    count: indices.length,
    families: [],
    name: (k) => catalogue.name(indices[k]),
    find: (name) => places.get(catalogue.find(name)) ?? -1,
    span: (k) => catalogue.span(indices[k]),
    sideSpan: (k, side) => catalogue.sideSpan(indices[k], side),
  };
}
