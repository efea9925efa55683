import { indices } from '../../base/sequences';
import { textOf } from '../../base/source';
import { excerpt } from '../../base/wording';
import { LOWER, UPPER } from '../../certificate/piece';
import type { Catalogue } from '../../model/catalogue';
import { isHiddenName } from '../../model/discrete/hidden';
import { variablesOf } from '../../model/expression/walk';
import type { SmoothForm } from '../../reformulate/smooth-form';
import type { Activity, Region } from '../../solve/path/piece';

const MOST_NAMED = 4;
const HIDDEN_NAME = /^([a-z]+)#(\d+)(\.\d+)?$/;

export interface Change {
  readonly entering: string[];
  readonly leaving: string[];
  /** For people; empty where a status says it all. */
  readonly phrases: string[];
}

/** As it is written, with its indices. One that has no text of its own is named by the variables inside it. */
function kinkName({ problem, meanings }: SmoothForm, kind: string, number: number): string {
  const { span } = meanings[number - 1];
  if (span && /^(abs|min|max)\b/.test(textOf(span)))
    return excerpt(span) + (span.indices ? ` for ${span.indices}` : '');
  const inside = variablesOf(meanings[number - 1]);
  const names = inside.slice(0, MOST_NAMED - 1).map((j) => problem.variables.name(j));
  return `${kind}(${names.join(', ')}${inside.length > names.length ? ', …' : ''})`;
}

/** Without a multiplier, such a row may touch its bound only because an epigraph variable is larger than it need be. */
function holdsEpigraphVariable({ problem, meanings }: SmoothForm, row: number): boolean {
  const root = meanings.length > 0 ? problem.nonlinear.get(row) : undefined;
  return root !== undefined && variablesOf(root).some((j) => j >= problem.variables.count - meanings.length);
}

/** The active inequalities by name, and for each `abs`, `min`, `max` or norm that matters, the pieces that give its value. */
interface Reading {
  readonly bounds: string[];
  readonly pieces: Map<string, number[]>;
}

/** For each variable and then each row, the kink that it is a hidden piece of, such as `max#3`; and the places of each kink's. */
interface Kinks {
  readonly keys: readonly (string | undefined)[];
  readonly places: ReadonlyMap<string, readonly number[]>;
}

const kinksByMeanings = new WeakMap<SmoothForm['meanings'], Kinks>();

function kinksOf({ problem: { variables, rows }, meanings }: SmoothForm): Kinks {
  const known = kinksByMeanings.get(meanings);
  if (known) return known;
  const keys = indices(meanings.length === 0 ? 0 : variables.count + rows.count).map((k) => {
    const [, kind, number] =
      HIDDEN_NAME.exec(k < variables.count ? variables.name(k) : rows.name(k - variables.count)) ?? [];
    return kind && `${kind}#${number}`;
  });
  const places = new Map<string, number[]>();
  keys.forEach((key, k) => key && places.set(key, [...(places.get(key) ?? []), k]));
  kinksByMeanings.set(meanings, { keys, places });
  return { keys, places };
}

const boundNames = new WeakMap<Catalogue, string[]>();

/** Each region lists nearly all the names of the one before, so they are made once, and shared. */
function boundName(catalogue: Catalogue, index: number, side: number): string {
  let known = boundNames.get(catalogue);
  if (!known) boundNames.set(catalogue, (known = new Array<string>(2 * catalogue.count)));
  return (known[2 * index + Number(side === UPPER)] ??= `${catalogue.name(index)}.${side === UPPER ? 'ub' : 'lb'}`);
}

/** Of these places only, which must be rising; by default of all. */
function readingOf({ form, touching, binding }: Activity, places = indices(touching.length)): Reading {
  const { variables, rows, rowLower, rowUpper } = form.problem;
  const { keys } = kinksOf(form);
  const bounds: string[] = [];
  const pieces = new Map<string, number[]>();
  const pressed = new Set<string>();
  const read = (k: number): void => {
    if (touching[k] !== LOWER && touching[k] !== UPPER) return;
    const [key, i] = [keys[k], k - variables.count];
    if (key) {
      pieces.set(key, [...(pieces.get(key) ?? []), k]);
      if (binding[k]) pressed.add(key);
    } else if (i < 0) bounds.push(boundName(variables, k, touching[k]));
    else if (binding[k] || !holdsEpigraphVariable(form, i))
      bounds.push(Number.isFinite(rowUpper[i] - rowLower[i]) ? boundName(rows, i, touching[k]) : rows.name(i));
  };
  for (const k of places) if (k >= variables.count) read(k);
  for (const k of places) if (k < variables.count) read(k);
  return {
    bounds: variables.declared === undefined ? bounds : bounds.filter((name) => !isHiddenName(name, variables)),
    pieces: new Map([...pieces].filter(([key]) => pressed.has(key))),
  };
}

/** The places at which two active sets of one form differ, with the other pieces of their kinks. */
function placesOfChange(before: Activity, after: Activity): number[] | undefined {
  if (before.form.signature !== after.form.signature || before.binding.length !== after.binding.length)
    return undefined;
  const { keys, places } = kinksOf(after.form);
  const changed = new Set<number>();
  for (let k = 0; k < after.binding.length; k++) {
    if (before.touching[k] === after.touching[k] && before.binding[k] === after.binding[k]) continue;
    for (const place of places.get(keys[k] ?? '') ?? [k]) changed.add(place);
  }
  return [...changed].sort((a, b) => a - b);
}

function nameOfKey(form: SmoothForm, key: string): string {
  const [kind, number] = key.split('#');
  return kinkName(form, kind, Number(number));
}

/** The active inequalities, and then each function that sits on its kink. */
export function activeNames(activity: Activity): string[] {
  const { bounds, pieces } = readingOf(activity);
  return [
    ...bounds,
    ...[...pieces].filter(([, each]) => each.length > 1).map(([key]) => nameOfKey(activity.form, key)),
  ];
}

function phrase(names: readonly string[], ofOne: string, ofMany: string): string[] {
  if (names.length === 0) return [];
  const quoted = names.slice(0, MOST_NAMED).map((name) => `\`${name}\``);
  if (names.length > MOST_NAMED) quoted.push(`${names.length - MOST_NAMED} more`);
  const list = quoted.length === 1 ? quoted[0] : `${quoted.slice(0, -1).join(', ')} and ${quoted.at(-1)}`;
  return [`${list} ${names.length === 1 ? ofOne : ofMany}`];
}

function without(names: readonly string[], others: readonly string[]): string[] {
  const excluded = new Set(others);
  return names.filter((name) => !excluded.has(name));
}

/** What happens to the active set on the way from one region into the next. */
export function changeBetween({ activity: before }: Region, { activity: after }: Region): Change {
  if (!before || !after) return { entering: [], leaving: [], phrases: [] };
  const places = placesOfChange(before, after);
  const [old, now] = [readingOf(before, places), readingOf(after, places)];
  const [entering, leaving] = [without(now.bounds, old.bounds), without(old.bounds, now.bounds)];
  const [kinked, unkinked, switched]: string[][] = [[], [], []];
  for (const key of before.form.signature === after.form.signature
    ? new Set([...old.pieces.keys(), ...now.pieces.keys()])
    : []) {
    const [was, is] = [old.pieces.get(key) ?? [], now.pieces.get(key) ?? []];
    if (was.length > 1 !== is.length > 1) (is.length > 1 ? kinked : unkinked).push(nameOfKey(after.form, key));
    else if (was.length > 0 && is.length > 0 && (was.length !== is.length || was.some((k, at) => k !== is[at])))
      switched.push(nameOfKey(after.form, key));
  }
  const phrases = [
    ...phrase(entering, 'becomes active', 'become active'),
    ...phrase(leaving, 'becomes inactive', 'become inactive'),
    ...phrase(kinked, 'reaches its kink', 'reach their kinks'),
    ...phrase(unkinked, 'leaves its kink', 'leave their kinks'),
    ...phrase(switched, 'changes branch', 'change branch'),
  ];
  return { entering: [...entering, ...kinked], leaving: [...leaving, ...unkinked], phrases };
}

export const STATUS_WORDS: Record<Region['status'], string> = {
  optimal: 'proved optimal',
  local: 'only locally optimal',
  softened: 'infeasible',
  infeasible: 'infeasible',
  unbounded: 'unbounded',
  limit: 'no optimum found',
  failed: 'no optimum found',
};
