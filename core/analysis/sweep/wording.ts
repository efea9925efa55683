import { textOf } from '../../base/source';
import { excerpt } from '../../base/wording';
import { variablesOf } from '../../model/walk';
import type { SmoothForm } from '../../reformulate/smooth-form';
import { type Activity, LOWER, type Region, UPPER } from './region';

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
  const root =
    meanings.length > 0 && !HIDDEN_NAME.test(problem.rows.name(row)) ? problem.nonlinear.get(row) : undefined;
  return root !== undefined && variablesOf(root).some((j) => j >= problem.variables.count - meanings.length);
}

/** The active inequalities by name, and for each `abs`, `min`, `max` or norm that matters, the pieces that give its value. */
interface Reading {
  readonly bounds: string[];
  readonly pieces: Map<string, number[]>;
}

/** A region is read for its points, and for the breakpoint at each of its ends. */
const readings = new WeakMap<Activity, Reading>();

function readingOf(activity: Activity): Reading {
  const reading = readings.get(activity) ?? readActivity(activity);
  readings.set(activity, reading);
  return reading;
}

function readActivity({ form, touching, binding }: Activity): Reading {
  const { variables, rows, rowLower, rowUpper } = form.problem;
  const bounds: string[] = [];
  const pieces = new Map<string, number[]>();
  const pressed = new Set<string>();
  const read = (k: number, name: string, isOneSided: boolean): void => {
    const [, kind, number] = (form.meanings.length > 0 && HIDDEN_NAME.exec(name)) || [];
    if (!kind) return void bounds.push(isOneSided ? name : `${name}.${touching[k] === LOWER ? 'lb' : 'ub'}`);
    const key = `${kind}#${number}`;
    pieces.set(key, [...(pieces.get(key) ?? []), k]);
    if (binding[k]) pressed.add(key);
  };
  const isInequality = (k: number): boolean => touching[k] === LOWER || touching[k] === UPPER;
  for (let i = 0; i < rows.count; i++) {
    const k = variables.count + i;
    if (isInequality(k) && (binding[k] || !holdsEpigraphVariable(form, i)))
      read(k, rows.name(i), !Number.isFinite(rowUpper[i] - rowLower[i]));
  }
  for (let j = 0; j < variables.count; j++) if (isInequality(j)) read(j, variables.name(j), false);
  return { bounds, pieces: new Map([...pieces].filter(([key]) => pressed.has(key))) };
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
  const [old, now] = [readingOf(before), readingOf(after)];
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
  infeasible: 'infeasible',
  unbounded: 'unbounded',
  limit: 'no optimum found',
  failed: 'no optimum found',
};
