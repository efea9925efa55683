// Lays items of different shapes along one axis: the index that is time, or the nearest to it.
import { indices } from '../../base/sequences';
import { type Index, labelOf, type Member, placeOf, type Shape, subscriptOf, type Trace } from '../../commands/trace';
import type { Axis } from '../plot/axis';

/** A plain set of more numbers than this is taken for a scale, and of fewer for names. */
const MOST_NUMBERED = 30;
const TIME_NAME = /^[th]$|time|period|hour|day|week|month|quarter|year|date|step|stage/i;

export function isSequence({ isOrdered, dates, members, ...index }: Index): boolean {
  const isScale = members instanceof Float64Array && members.length > MOST_NUMBERED;
  return members.length > 1 && (isOrdered || !!dates || isScale || TIME_NAME.test(index.set ?? index.name));
}

/** By falling weight: it has dates, is named like time, has an order, has more members, has numbers, comes later. */
export function timeIndex({ axes }: Pick<Shape, 'axes'>): Index {
  const ranks = (index: Index): number[] =>
    [
      !!index.dates,
      TIME_NAME.test(labelOf(index)),
      isSequence(index),
      isSequence(index) && index.members.length,
      index.members instanceof Float64Array,
    ].map(Number);
  const compare = (a: Index, b: Index): number => ranks(a).reduce((order, rank, k) => order || rank - ranks(b)[k], 0);
  return axes.reduce((best, index) => (compare(index, best) >= 0 ? index : best));
}

function keysOf({ dates, members }: Index): ArrayLike<Member> & Iterable<Member> {
  return dates?.times ?? members;
}

/** The index of an item that runs along `time`. The other indices of the item that has `time` do not. */
function matchOf({ axes }: Shape, time: Index, owner: Shape): Index | undefined {
  if (axes.includes(time)) return time;
  const same = axes.findLast(({ set }) => set !== undefined && set === time.set);
  const keys = same ? undefined : new Set(keysOf(time));
  const fits = (index: Index): boolean =>
    !owner.axes.some(({ set }) => set !== undefined && set === index.set) &&
    (index.dates?.times ? !!time.dates?.times : [...index.members].some((member) => keys?.has(member)));
  const fitting = same ? [same] : axes.filter(fits);
  return fitting.length > 0 ? timeIndex({ axes: fitting }) : undefined;
}

/** The index that runs across, and its match in each item. A scalar has none, and is level throughout. */
function acrossOf(items: readonly Shape[]): { time: Index; matches: (Index | undefined)[] } | undefined {
  const indexed = items.filter(({ axes }) => axes.length > 0);
  if (indexed.length === 0) return undefined;
  // An item with one index leaves no choice.
  const owner = indexed.find(({ axes }) => axes.length === 1 && isSequence(axes[0])) ?? indexed[0];
  const time = timeIndex(owner);
  return { time, matches: items.map((item) => matchOf(item, time, owner)) };
}

export function runsInSequence(items: readonly Shape[]): boolean {
  const across = acrossOf(items);
  return !!across && isSequence(across.time);
}

/** Why the items cannot share an axis. */
export function timelineRefusal(items: readonly Shape[]): string | undefined {
  const across = acrossOf(items);
  if (!across) return 'Nothing here has an index to run along. Scalars can be drawn as bars.';
  const stray = items.find(({ axes }, k) => axes.length > 0 && !across.matches[k]);
  return (
    stray &&
    `The axis runs over ${labelOf(across.time)}, but ${stray.name} runs over ${stray.axes.map(labelOf).join(' and ')}. Plot it by itself.`
  );
}

/** At most how many curves the items make. */
export function curveCount(items: readonly Shape[]): number {
  const matches = acrossOf(items)?.matches ?? [];
  const counts = items.map(({ axes, count }, k) =>
    Math.min(
      count,
      axes.reduce((product, index) => product * (index === matches[k] ? 1 : index.members.length), 1),
    ),
  );
  return counts.reduce((total, count) => total + count, 0);
}

/** A range that stands in a declaration by itself has no name worth a label. */
export function axisLabel(index: Index): string {
  return labelOf(index).replace(/^index$/, '');
}

export interface Layout {
  readonly x: Axis;
  /** Rising. */
  readonly at: Float64Array;
  /** For each index, where in `at` its members lie. Absent where there is one, whose members are `at` itself. */
  readonly slots?: readonly ArrayLike<number>[];
  /** Why dates are not read as dates. */
  readonly note: string;
}

function isRising(values: Float64Array): boolean {
  for (let k = 1; k < values.length; k++) if (!(values[k] > values[k - 1])) return false;
  return true;
}

/** One axis for the members of several indices, of which the first decides its kind. */
export function layoutOf(all: readonly Index[]): Layout {
  const [first] = all;
  const [label, note] = [axisLabel(first), first.dates?.doubt ?? ''];
  const isTimed = all.every(({ dates }) => dates?.times);
  const isScale = ({ members, isOrdered }: Index): boolean =>
    members instanceof Float64Array && (!isOrdered || isRising(members));
  const keys = all.map((index) => (isTimed ? keysOf(index) : index.members));
  const slotsIn = (merged: Iterable<Member>, keyOf: (member: Member) => Member): number[][] => {
    const places = new Map(Array.from(merged, (key, k) => [key, k]));
    return keys.map((own) => Array.from(own, (member) => places.get(keyOf(member)) ?? 0));
  };
  if (!isTimed && !(isSequence(first) && all.every(isScale))) {
    const longestFirst = keys.toSorted((a, b) => b.length - a.length);
    const names = [...new Set(longestFirst.flatMap((own) => Array.from(own, String)))];
    const x: Axis = { label, scale: 'whole', names };
    return { x, at: new Float64Array(indices(names.length)), slots: slotsIn(names, String), note };
  }
  const own = keys[0] as Float64Array;
  const isPlain = keys.length === 1 && isRising(own);
  const at = isPlain ? own : new Float64Array(new Set(keys.flatMap((each) => [...each] as number[]))).sort();
  const x: Axis = { label, scale: isTimed ? 'time' : at.every(Number.isInteger) ? 'whole' : undefined };
  return { x, at, slots: isPlain ? undefined : slotsIn(at, Number), note };
}

export interface Timeline extends Omit<Layout, 'slots'> {
  /** For each item, a curve for each member of its other indices. NaN where it has no entry. */
  readonly curves: readonly (readonly { label: string; values: Float64Array }[])[];
}

/** Of items that `timelineRefusal` lets pass. */
export function timelineOf(items: readonly Trace[]): Timeline {
  const { time, matches } = acrossOf(items) as NonNullable<ReturnType<typeof acrossOf>>;
  const all = [...new Set([time, ...matches.flatMap((index) => index ?? [])])];
  const { slots, ...layout } = layoutOf(all);
  const blank = (value: number): Float64Array => new Float64Array(layout.at.length).fill(value);
  const isAlone = items.filter(({ axes }) => axes.length > 1).length === 1;
  const curves = items.map(({ name, axes, values }, k) => {
    const across = matches[k];
    if (!across) return [{ label: name, values: blank(values[0]) }];
    const others = axes.filter((index) => index !== across);
    const own = slots?.[all.indexOf(across)];
    if (!own && others.length === 0) return [{ label: name, values }];
    const found = new Map<number, { label: string; values: Float64Array }>();
    for (let entry = 0; entry < values.length; entry++) {
      let key = 0;
      for (const index of others) key = key * index.members.length + placeOf(index, entry);
      let curve = found.get(key);
      if (!curve) {
        const members = subscriptOf({ axes: others }, entry).join(', ');
        const isTelling = isAlone && others.some((index) => !(index.members instanceof Float64Array));
        curve = { label: others.length === 0 ? name : isTelling ? members : `${name}[${members}]`, values: blank(NaN) };
        found.set(key, curve);
      }
      const place = placeOf(across, entry);
      curve.values[own?.[place] ?? place] = values[entry];
    }
    return [...found].sort(([a], [b]) => a - b).map(([, curve]) => curve);
  });
  return { ...layout, curves };
}
