// `--show`: chosen results and formulas, aligned by their subscripts.
import { InputError } from '../base/diagnostic';
import { indices } from '../base/sequences';
import type { Family, Subscript } from '../model/catalogue';
import { evaluator } from '../model/expression/evaluate';
import { type Expr, variable } from '../model/expression/expression';
import type { Instance, Series } from '../model/model';
import type { Point } from '../model/point';
import { parameterValues, type Problem } from '../model/problem';
import { valuesAsWritten } from '../model/user-point';
import { readGoal } from './goal';
import { gridOf, gridRefusal, isSmallGrid } from './grid';
import type { StudyOptions } from './options';
import type { ShownTable } from './results';
import { type Shape, shapeOf, traceOf } from './trace';

/** A slack this small beside its row's terms is only the rounding of their sum. */
const SLACK_NOISE = 16 * Number.EPSILON;

export type ShownValue = number | string | null;

/** After the variables and the duals, an item's variables are the reduced costs and then the slacks. */
function readItem(instance: Instance, text: string): Series {
  const { variables, rows } = instance.problem;
  const [, name, suffix] = /^(.*)\.(rc|slack)$/.exec(text) ?? [];
  const catalogue = suffix === 'rc' ? variables : rows;
  const offset = variables.count + rows.count + (suffix === 'rc' ? 0 : variables.count);
  if (suffix && catalogue.find(name) >= 0)
    return { axes: [], subscripts: [[]], values: [variable(offset + catalogue.find(name))] };
  if (suffix && /\[.*\*.*\]$/.test(name) && instance.readSeries) {
    const slice = instance.readSeries(suffix === 'rc' ? name : `${name}.dual`);
    const moved = (each: Series['values'][number]): Expr => {
      if (typeof each === 'string' || each.op !== 'variable')
        throw new InputError(`In '${text}': ${name} has no ${suffix}.`);
      return variable(variables.count + rows.count + each.index);
    };
    return { ...slice, values: slice.values.map(moved) };
  }
  const family = suffix && catalogue.families.find((each) => each.name === name);
  const seriesOf = (own: Family, first: number): Series => {
    const subscripts = indices(own.count).map((k) => own.subscript(k));
    const axes = instance.axesOf?.(own.name) ?? (subscripts[0] ?? []).map(() => ({ name: '', isOrdered: false }));
    return { axes, subscripts, values: subscripts.map((_, k) => variable(first + own.first + k)) };
  };
  if (family) return seriesOf(family, offset);
  const indexed = !instance.readSeries && variables.families.find((each) => each.name === text && each.count > 1);
  if (indexed) return seriesOf(indexed, 0);
  return instance.readSeries?.(text) ?? { axes: [], subscripts: [[]], values: [readGoal(instance, text)] };
}

/** Each row's distance from its nearer bound. */
export function slacksOf(
  { matrix, rowLower, rowUpper }: Problem,
  { x, rowValues }: Pick<Point, 'x' | 'rowValues'>,
): Float64Array {
  return rowValues.map((value, row) => {
    const slack = Math.min(value - rowLower[row], rowUpper[row] - value);
    let size = Math.abs(value);
    for (let p = matrix.start[row]; p < matrix.start[row + 1]; p++)
      size += Math.abs(matrix.value[p] * x[matrix.index[p]]);
    return Math.abs(slack) <= SLACK_NOISE * size ? 0 : slack;
  });
}

function keyOf(subscript: Subscript): string {
  return subscript.join('\n');
}

/** Some items of one instance, read once and then worked out at any number of solutions. */
export class Shown {
  readonly series: readonly Series[];
  private known?: readonly Shape[];

  /** Throws `InputError`. */
  constructor(
    private readonly instance: Instance,
    readonly items: readonly string[],
    private readonly grid: StudyOptions['grid'] = false,
  ) {
    if (new Set(items).size < items.length) throw new InputError('An item is to be shown twice. Name each once.');
    this.series = items.map((item) => readItem(instance, item));
    if (grid === true && items.length === 0) throw new InputError('A grid is made of what --show names. Name an item.');
    const refusal = grid === true && this.shapes.map(gridRefusal).find(Boolean);
    if (refusal) throw new InputError(refusal);
  }

  get shapes(): readonly Shape[] {
    return (this.known ??= this.series.map((series, k) => shapeOf(this.instance, this.items[k], series)));
  }

  /** A name for each value: the item's text, with its subscript if it has one. */
  get labels(): string[] {
    return this.items.flatMap((item, k) =>
      this.series[k].subscripts.map((subscript) => {
        if (subscript.length === 0) return item;
        const [, name, suffix = ''] = /^([\p{L}\w]+)(\.\w+)?$/u.exec(item) ?? ['', `(${item})`];
        return `${name}[${subscript}]${suffix}`;
      }),
    );
  }

  /** By item, then by subscript. Null where a formula has no value. */
  valuesAt(problem: Problem, point: Pick<Point, 'x' | 'duals'> & Partial<Point>): ShownValue[][] {
    const [n, m] = [problem.variables.count, problem.rows.count];
    const all = new Float64Array(2 * (n + m)).fill(NaN);
    all.set(point.x.subarray(0, n));
    all.set(point.duals.subarray(0, m), n);
    all.set(point.reducedCosts?.subarray(0, n) ?? [], n + m);
    if (this.items.some((item) => item.endsWith('.slack')))
      all.set(slacksOf(problem, { x: point.x, rowValues: valuesAsWritten(problem, point.x).rowValues }), 2 * n + m);
    const valueOf = evaluator(all, parameterValues(problem));
    return this.series.map(({ values }) =>
      values.map((each) => {
        const value = typeof each === 'string' ? each : valueOf(each) + 0;
        return Number.isNaN(value) ? null : value;
      }),
    );
  }

  /** Items share a table where they run over the same sets, or the subscripts of one are among those of the other. */
  tablesAt(problem: Problem, point: Point): ShownTable[] {
    const values = this.valuesAt(problem, point);
    const groups: { axes: Series['axes']; rows: Map<string, Subscript>; members: number[] }[] = [];
    this.series.forEach(({ axes, subscripts }, k) => {
      const own = new Map(subscripts.map((subscript) => [keyOf(subscript), subscript]));
      const isWithin = (inner: typeof own, outer: typeof own): boolean =>
        [...inner.keys()].every((key) => outer.has(key));
      const group = groups.find(
        ({ axes: others, rows }) => others.length === axes.length && (isWithin(own, rows) || isWithin(rows, own)),
      );
      if (!group) return void groups.push({ axes, rows: own, members: [k] });
      group.members.push(k);
      if (own.size > group.rows.size) group.rows = own;
    });
    const gridFor = (k: number): ShownTable => gridOf(traceOf(this.shapes[k], values[k]));
    return groups.flatMap(({ axes, rows, members }) => {
      const isSmall = (): boolean => members.length === 1 && isSmallGrid(this.shapes[members[0]]);
      if (axes.length > 0 && (this.grid === 'small' ? isSmall() : this.grid)) return members.map(gridFor);
      const columns = members.map(
        (k) => new Map(this.series[k].subscripts.map((subscript, place) => [keyOf(subscript), values[k][place]])),
      );
      return {
        keys: axes.map(({ name }) => name),
        columns: members.map((k) => this.items[k]),
        rows: [...rows].map(([key, subscript]) => [...subscript, ...columns.map((column) => column.get(key) ?? null)]),
      };
    });
  }
}
