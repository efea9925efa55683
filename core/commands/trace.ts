// Indexed values in columns, which is how grids and pictures take them. They are plain data, to cross threads.
import { indices } from '../base/sequences';
import type { Dates } from '../formats/dates';
import type { Subscript } from '../model/catalogue';
import type { Expr } from '../model/expression/expression';
import type { Instance, Series } from '../model/model';
import type { Problem } from '../model/problem';

export type Member = string | number;

/** One part of the subscripts. */
export interface Index {
  readonly name: string;
  /** The declared set that it runs over, if it is known. */
  readonly set?: string;
  readonly isOrdered: boolean;
  /** Each once, in the set's order. */
  readonly members: Float64Array | readonly string[];
  /** Which member each entry has. Absent for a lone index, whose k-th entry has the k-th. */
  readonly places?: Int32Array;
  readonly dates?: Dates;
}

/** What is known of an item before the solve. `data` holds no variable. */
export interface Shape {
  readonly name: string;
  readonly axes: readonly Index[];
  readonly count: number;
  readonly kind?: 'yesNo' | 'data' | 'text';
}

export interface Trace extends Shape {
  /** NaN where there is no number. */
  readonly values: Float64Array;
  /** Only where some value is a text. */
  readonly texts?: readonly (Member | null)[];
}

/** A request such as `gantt start lasting span`, with its items read. */
export interface Chart<Item extends Shape = Trace> {
  readonly title: string;
  /** The name of the picture that draws it. */
  readonly picture: string;
  readonly items: readonly Item[];
  /** The items after each word such as `lasting`. */
  readonly clauses: Readonly<Partial<Record<string, readonly Item[]>>>;
  /** The text that asked for it. */
  readonly plot?: string;
}

export function placeOf({ places }: Index, entry: number): number {
  return places ? places[entry] : entry;
}

export function memberOf(index: Index, entry: number): Member {
  return index.members[placeOf(index, entry)];
}

export function subscriptOf({ axes }: Pick<Shape, 'axes'>, entry: number): Member[] {
  return axes.map((index) => memberOf(index, entry));
}

export function labelOf({ name, set }: Index): string {
  return set ?? name;
}

/** Where some combinations are left out, the order in which members first occur is not that of their set. */
function inSetOrder(instance: Instance, { set, isOrdered }: Series['axes'][number], found: Member[]): Member[] {
  if (!(isOrdered && set) && found.every((member) => typeof member === 'number')) return found.sort((a, b) => a - b);
  const listed = set === undefined ? [] : (instance.preview?.(set, Infinity)?.entries ?? []);
  const ranks = new Map(listed.map(({ subscript }, rank) => [subscript[0], rank]));
  return found.sort((a, b) => (ranks.get(a) ?? ranks.size) - (ranks.get(b) ?? ranks.size));
}

/** Lone subscripts in one pass, as there may be 100,000. Undefined if one is no number. */
function numbersIn(subscripts: readonly Subscript[]): Float64Array | undefined {
  const numbers = new Float64Array(subscripts.length);
  for (let k = 0; k < numbers.length; k++) {
    const member = subscripts[k][0];
    if (typeof member !== 'number') return undefined;
    numbers[k] = member;
  }
  return numbers;
}

export function indexesOf(instance: Instance, axes: Series['axes'], subscripts: readonly Subscript[]): Index[] {
  const arity = subscripts[0]?.length ?? axes.length;
  return indices(arity).map((k) => {
    const axis = axes.at(k) ?? { name: '', isOrdered: false };
    const numbers = arity === 1 && numbersIn(subscripts);
    if (numbers) return { ...axis, members: numbers };
    const own = subscripts.map((subscript) => subscript[k]);
    const distinct = arity > 1 ? inSetOrder(instance, axis, [...new Set(own)]) : own;
    const members = distinct.every((member) => typeof member === 'number')
      ? new Float64Array(distinct)
      : distinct.map(String);
    if (arity === 1) return { ...axis, members };
    const ranks = new Map(distinct.map((member, rank) => [member, rank]));
    return { ...axis, members, places: new Int32Array(own.map((member) => ranks.get(member) ?? 0)) };
  });
}

/** Tells whether some variables are yes or no. One that is fixed is no longer listed as whole, so its value counts. */
export function yesNoTest({ discrete, lower, upper }: Problem): (variables: readonly number[]) => boolean {
  const integers = new Set(discrete?.integers);
  const isWhole = (j: number): boolean => integers.has(j) || (lower[j] === upper[j] && Number.isInteger(lower[j]));
  return (variables) =>
    variables.every((j) => isWhole(j) && lower[j] >= 0 && upper[j] <= 1) && variables.some((j) => integers.has(j));
}

function kindOf(problem: Problem, { values, isYesNo }: Series): Shape['kind'] {
  if (isYesNo) return 'yesNo';
  if (values.some((value) => typeof value === 'string')) return 'text';
  const roots = values as readonly Expr[];
  if (roots.every(({ degree }) => degree === 0)) return 'data';
  if (!problem.discrete) return undefined;
  return yesNoTest(problem)(roots.map((root) => (root.op === 'variable' ? root.index : -1))) ? 'yesNo' : undefined;
}

export function shapeOf(instance: Instance, name: string, series: Series): Shape {
  const axes = indexesOf(instance, series.axes, series.subscripts);
  return { name, axes, count: series.values.length, kind: kindOf(instance.problem, series) };
}

export function traceOf(shape: Shape, cells: readonly (Member | null)[]): Trace {
  const values = new Float64Array(cells.length);
  for (let k = 0; k < cells.length; k++) values[k] = typeof cells[k] === 'number' ? (cells[k] as number) : NaN;
  return { ...shape, values, ...(shape.kind === 'text' && { texts: cells }) };
}

export function isYes(value: number): boolean {
  return value > 0.5;
}

/** The entries of a yes-or-no item that are yes. */
export function chosenIn({ values }: Trace): number[] {
  return indices(values.length).filter((entry) => isYes(values[entry]));
}
