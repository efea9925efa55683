import type { Entity, Result } from '../../workbench/answer';
import { isAnswer } from '../../solve/solution';
import { differs } from '../difference';
import type { Block } from '../figure';
import { counted, formatNumber } from '../numbers';
import { STATUS_LABELS } from '../summary';
import { numberColumn, type Table, textColumn } from '../table';

interface Values {
  readonly names: readonly string[];
  readonly values: readonly number[];
}

/** As much of a result as a comparison needs. */
export interface Pinned {
  /** Its status, and its τ if it is smoothed. */
  readonly label: string;
  /** Of an optimum, or of the best point that a stopped solve has reached. */
  readonly objective: number;
  readonly objectiveName?: string;
  readonly parameters: Values;
  readonly variables: Values;
  readonly duals: Values;
}

export function pin({ outline, answer }: Result): Pinned {
  const { point, tau, status } = answer;
  const { data } = outline;
  const parameters = new Map(data.names.map((name, k) => [name, data.values[k]]));
  for (const { name, value } of answer.parameters) parameters.set(name, value);
  return {
    label: STATUS_LABELS[status] + (tau === undefined ? '' : `, smoothed at τ = ${formatNumber(tau)}`),
    objective: point && (isAnswer(answer) || status === 'limit') ? point.objective : NaN,
    objectiveName: outline.objective.name,
    parameters: { names: [...parameters.keys()], values: [...parameters.values()] },
    variables: { names: outline.variables, values: Array.from(point?.x ?? []) },
    duals: { names: outline.rows, values: Array.from(point?.duals ?? []) },
  };
}

/** What differs, by name. A name that only one side has is empty on the other. */
function changeTable(title: string, entity: Entity, pinned: Values, present: Values): Table {
  const [before, after] = [pinned, present].map(
    ({ names, values }) => new Map(names.map((name, k) => [name, values[k] ?? NaN])),
  );
  const all = [...new Set([...present.names, ...pinned.names])];
  const rows = all
    .map((name) => ({ name, before: before.get(name) ?? NaN, after: after.get(name) ?? NaN }))
    .filter((row) => differs(row.before, row.after));
  const change = (k: number): number => rows[k].after - rows[k].before;
  return {
    kind: 'table',
    title,
    caption: `${counted(rows.length, 'differs', 'differ')}; ${counted(all.length - rows.length, 'is', 'are')} the same.`,
    count: rows.length,
    columns: [
      textColumn('Name', (k) => rows[k].name),
      numberColumn('Pinned', (k) => rows[k].before),
      numberColumn('Now', (k) => rows[k].after),
      numberColumn('Change', change, { text: (k) => signed(change(k)) }),
    ],
    entity: (k) => (after.has(rows[k].name) ? entity : undefined),
  };
}

function signed(change: number): string {
  return (change > 0 ? '+' : '') + formatNumber(change);
}

/** A slider that was added after the pin stood at its written value then. */
function withAddedSliders({ names, values }: Values, { answer }: Result): Values {
  const known = new Set(names);
  const added = answer.parameters.filter(({ name }) => !known.has(name) && /\.(rhs|cost|lb|ub)$/.test(name));
  return {
    names: [...names, ...added.map(({ name }) => name)],
    values: [...values, ...added.map(({ written }) => written)],
  };
}

export function compareView(pinned: Pinned, result: Result): Block[] {
  const present = pin(result);
  const sides = [pinned, present];
  const { objectiveName = present.objectiveName } = pinned;
  const isSameObjective = objectiveName === present.objectiveName;
  const difference = isSameObjective ? present.objective - pinned.objective : NaN;
  const change = Number.isNaN(difference) || differs(pinned.objective, present.objective) ? difference : 0;
  const decisions = new Set(Array.from(result.outline.integers, (j) => result.outline.variables[j]));
  const among = ({ names, values }: Values, isDecision: boolean): Values => ({
    names: names.filter((name) => decisions.has(name) === isDecision),
    values: values.filter((_, k) => decisions.has(names[k]) === isDecision),
  });
  const split = (isDecision: boolean): [Values, Values] => [
    among(pinned.variables, isDecision),
    among(present.variables, isDecision),
  ];
  const changes = [
    changeTable('Parameters that differ', 'parameter', withAddedSliders(pinned.parameters, result), present.parameters),
    changeTable('Decisions that flipped', 'variable', ...split(true)),
    changeTable(
      decisions.size > 0 ? 'Other variables that differ' : 'Variables that differ',
      'variable',
      ...split(false),
    ),
    changeTable('Duals that differ', 'row', pinned.duals, present.duals),
  ].filter(({ count }) => count > 0);
  const changeOf = (k: number): number => (k === 0 ? NaN : change);
  const overview: Table = {
    kind: 'table',
    title: 'Pinned and present results',
    caption:
      changes.length > 0 ? 'The tables below list only what differs.' : 'No parameter, variable or dual differs.',
    count: sides.length,
    columns: [
      textColumn('Result', (k) => ['Pinned', 'Now'][k]),
      textColumn('Status', (k) => sides[k].label),
      ...(isSameObjective ? [] : [textColumn('Of', (k) => sides[k].objectiveName ?? '')]),
      numberColumn((isSameObjective && objectiveName) || 'Objective', (k) => sides[k].objective),
      numberColumn('Change', changeOf, { text: (k) => signed(changeOf(k)) }),
    ],
  };
  return [overview, ...changes];
}
