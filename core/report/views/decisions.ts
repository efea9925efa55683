// What a solve says about a decision: violations, a plan's cost or repair, alternatives, spreads, and cases.
import { groupBy } from '../../base/group';
import { indices } from '../../base/sequences';
import { listed } from '../../base/wording';
import { stemOf } from '../../commands/decisions/names';
import type { Decided } from '../../commands/decisions/options';
import type { Alternative, CasePoint, Change, Spread } from '../../commands/decisions/results';
import type { ByName } from '../../commands/results';
import { differs } from '../difference';
import type { Block, Figure, XY } from '../figure';
import { namedTable } from '../named';
import { formatNumber } from '../numbers';
import { rectangle } from '../plot/marks';
import { plotFigure } from '../plot/plot';
import { STATUS_LABELS } from '../summary';
import { type Cell, type Choice, type Column, numberColumn, type Table, textColumn } from '../table';

const MOST_BARS = 40;
const MOST_FIGURES = 4;
const MOST_FORCING = 12;

function table(title: string, caption: string, count: number, columns: Column[], rest?: Partial<Table>): Table[] {
  return count > 0 ? [{ kind: 'table', title, caption, count, columns, ...rest }] : [];
}

function amountsTable(title: string, caption: string, amounts: ByName = {}): Table[] {
  const { count, columns } = namedTable(title, 'Constraint', { 'Violated by': amounts });
  return table(title, caption, count, [...columns], { entity: () => 'row', emphasis: () => 'fault' });
}

function changesTable(title: string, caption: string, labels: string[], changes: ByName<Change> = {}): Table[] {
  const entries = Object.entries(changes);
  return table(
    title,
    caption,
    entries.length,
    [
      textColumn('Variable', (k) => entries[k][0]),
      numberColumn(labels[0], (k) => entries[k][1].from),
      numberColumn(labels[1], (k) => entries[k][1].to),
      numberColumn('Change', (k) => entries[k][1].to - entries[k][1].from),
    ],
    { entity: () => 'variable' },
  );
}

function factsTable(title: string, caption: string, facts: Record<string, Cell | undefined>): Table[] {
  const known = Object.entries(facts).flatMap(([label, value]) => (value === undefined ? [] : { label, value }));
  return table(title, caption, known.length, [
    textColumn('What', (k) => known[k].label),
    { label: 'Value', kind: 'number', value: (k) => known[k].value },
  ]);
}

function regretView({ free, regret, objective, changes, forcedBy = [] }: Decided): Table[] {
  if (!free) return [];
  const caveat = free.status === 'optimal' ? '' : ` That answer is: ${STATUS_LABELS[free.status].toLowerCase()}.`;
  const forcing = `By themselves, the held values would break ${listed(forcedBy, MOST_FORCING)}.`;
  return [
    ...factsTable('What the plan costs', `Beside the answer with nothing held.${caveat}`, {
      'Objective with nothing held': free.objective,
      'Objective with the plan': objective,
      Regret: regret,
    }),
    ...changesTable(
      'What changes',
      forcedBy.length > 0 ? forcing : 'By themselves, the held values break no constraint.',
      ['With nothing held', 'With the plan'],
      changes,
    ),
  ];
}

function repairView({ breaks, nearest }: Decided): Table[] {
  const broken = amountsTable('What the plan breaks', 'The least violations that it needs as it stands.', breaks);
  if (!nearest) return broken;
  const { status, objective, changes, violations } = nearest;
  const claim =
    status === 'optimal' ? 'The least changes that make it work.' : `${STATUS_LABELS[status]}: a nearer one may exist.`;
  const caption = `${violations ? 'It is not feasible either: it needs the softened constraints to give.' : claim} Its objective is ${formatNumber(objective)}.`;
  const choice = {
    title: 'Hold this plan instead',
    fix: Object.fromEntries(Object.entries(changes).map(([name, { to }]) => [name, to])),
  };
  return [
    ...broken,
    ...changesTable('The nearest plan', caption, ['In the plan', 'Nearest'], changes).map((own) => ({
      ...own,
      columns: own.columns.map((column) => (column.label === 'Nearest' ? { ...column, choice } : column)),
    })),
  ];
}

function alternativesView(alternatives: readonly Alternative[], decisions: readonly string[]): Table[] {
  const [best] = alternatives;
  type Reading = readonly [label: string, valueAt: (each: Alternative) => Cell];
  const readings = (field: 'objectives' | 'violations' | 'variables', suffix = ''): Reading[] =>
    [...new Set(alternatives.flatMap((each) => Object.keys(each[field] ?? {})))].map((name) => [
      name + suffix,
      (each) => each[field]?.[name] ?? 0,
    ]);
  const heads: Reading[] = [
    ['Status', ({ status }) => STATUS_LABELS[status]],
    ...(best.objectives ? readings('objectives') : [['Objective', ({ objective }) => objective] as Reading]),
    ...readings('violations', ' violated by'),
  ];
  const rows = [
    ...heads,
    ...readings('variables').filter(([, at]) => alternatives.some((each) => differs(at(best), at(each)))),
  ];
  const columnOf = (each: Alternative, place: number): Column => {
    const value = (k: number): Cell => rows[k][1](each);
    const isMarked = (k: number): boolean => k >= heads.length && differs(rows[k][1](best), value(k));
    const plain = (cell: Cell): string => (typeof cell === 'number' ? formatNumber(cell) : cell);
    const text = (k: number): string => plain(value(k)) + (isMarked(k) ? ' *' : '');
    const fix = Object.fromEntries(decisions.map((name) => [name, each.variables[name]]));
    const choice: Choice = { title: 'Make this the answer', adopt: fix };
    return {
      label: place === 0 ? 'Best' : `No. ${place + 1}`,
      kind: 'number',
      value,
      text,
      choice,
      tone: (k) => (isMarked(k) ? 'orange' : undefined),
    };
  };
  const caption =
    'Each is the best of those that are far enough from all before it. Only the variables that differ are listed, and * marks a change from the best.';
  const unproved = alternatives.some(({ status }) => status !== 'optimal' && status !== 'softened');
  return table('Alternatives', caption + (unproved ? ' Not all are proved best: see Status.' : ''), rows.length, [
    textColumn('Name', (k) => rows[k][0]),
    ...alternatives.map(columnOf),
  ]);
}

const UNPROVED = { local: 'local: may be wider', limit: 'cut short: may be wider', failed: 'unsolved: may be wider' };

function readingOf({ low, high, status }: Spread): string {
  if (status) return UNPROVED[status];
  const [isLowZero, isHighZero] = [low, high].map((end) => !differs(end, 0));
  if (isLowZero && isHighZero) return 'never';
  return isLowZero || isHighZero || (low < 0 && high > 0) ? 'may' : 'must';
}

function spreadFigure(entries: readonly (readonly [string, Spread])[], caption: string): Figure {
  const drawn = entries.slice(0, MOST_BARS);
  const ends = [0, ...drawn.flatMap(([, { low, high }]) => [low, high])].filter(Number.isFinite);
  const [least, most] = [Math.min(...ends), Math.max(...ends)];
  const room = (most - least) / 4 || 1;
  const clipped = (end: number): number => Math.min(Math.max(end, least - room), most + room);
  const bars = (rangeOf: (spread: Spread) => XY | false) =>
    drawn.flatMap(([, spread], k) => {
      const range = rangeOf(spread);
      return range && range[0] !== range[1]
        ? [rectangle([clipped(range[0]), clipped(range[1])], [k - 0.34, k + 0.34])]
        : [];
    });
  const notes = drawn.flatMap(([, spread], k) => {
    const text = spread.status
      ? UNPROVED[spread.status]
      : Number.isFinite(spread.high - spread.low)
        ? ''
        : 'without end';
    return text ? [{ kind: 'text', tone: 'red', text, places: [[clipped(spread.low), k] as XY] } as const] : [];
  });
  const name = stemOf(drawn[0][0]);
  return plotFigure({
    title: `Spread of ${name}`,
    caption: caption + (entries.length > MOST_BARS ? ` The first ${MOST_BARS} of ${entries.length}.` : ''),
    x: { label: name, fit: [0, ...drawn.flatMap(([, { low, high }]) => [low, high].map(clipped))] },
    y: { label: '', scale: 'whole', names: drawn.map(([label]) => label), domain: [drawn.length - 0.4, -0.6] },
    height: 16 + 22 * drawn.length,
    marks: [
      {
        kind: 'area',
        label: 'Must',
        rings: bars(({ low, high, status }) => !status && [0, Math.max(low, Math.min(high, 0))]),
        fill: { tone: 'blue', opacity: 0.9 },
      },
      {
        kind: 'area',
        label: 'May',
        rings: bars(({ low, high }) => [low, high]),
        fill: { tone: 'orange', opacity: 0.55 },
      },
      ...notes,
    ],
  });
}

function spreadView({ spread = {}, violations }: Decided): Block[] {
  const entries = Object.entries(spread);
  const caption = `Among the points that are nearly as good${violations ? ', none of which is feasible' : ''}.`;
  const families = groupBy(entries, ([name]) => (name.includes('[') ? stemOf(name) : name));
  const isFew = families.length <= MOST_FIGURES;
  return [
    ...(isFew ? families : [entries]).map((own) => ({
      ...spreadFigure(own, caption),
      ...(!isFew && { title: 'Spreads' }),
    })),
    ...table(
      'Spread',
      `${caption} “Must” keeps away from 0, “may” need not, and “never” is always 0.`,
      entries.length,
      [
        textColumn('Name', (k) => entries[k][0]),
        numberColumn('Low', (k) => entries[k][1].low),
        numberColumn('High', (k) => entries[k][1].high),
        textColumn('Reading', (k) => readingOf(entries[k][1])),
      ],
    ),
  ];
}

/** The outcomes from the least to the greatest, each with the probability of it or less. */
function cumulative(points: readonly CasePoint[]): XY[] {
  let total = 0;
  return points
    .flatMap(({ objective, probability }): XY[] => (objective === undefined ? [] : [[objective, probability]]))
    .sort(([a], [b]) => a - b)
    .map(([objective, probability]) => [objective, (total += probability)]);
}

function casesView({ status, points = [], objective, variables = {}, worth }: Decided): Block[] {
  if (points.length === 0) return [];
  const fields = (field: 'parameters' | 'shown'): Column[] =>
    Object.keys(points.find((point) => point[field])?.[field] ?? {}).map((label) => ({
      label,
      kind: 'number',
      value: (k) => points[k][field]?.[label] ?? NaN,
    }));
  const isDecided = status !== 'infeasible' && points.every((point) => point.objective !== undefined);
  const cases = table(
    'Cases',
    isDecided ? 'Each under the decision.' : 'Each by itself, since there is no decision.',
    points.length,
    [
      textColumn('Case', (k) => points[k].case ?? ''),
      numberColumn('Probability', (k) => points[k].probability),
      ...fields('parameters'),
      textColumn('Status', (k) => STATUS_LABELS[points[k].status]),
      numberColumn('Objective', (k) => points[k].objective ?? NaN),
      ...fields('shown'),
    ],
    { emphasis: (k) => (points[k].objective === undefined || points[k].violations ? 'fault' : undefined) },
  );
  if (!isDecided) return cases;
  const steps = cumulative(points);
  const quantile = (level: number): number | undefined =>
    steps.find(([, total]) => total > level || !differs(total, level))?.[0];
  const { columns, count } = namedTable('', 'Variable', {
    Decision: variables,
    'For the average': worth?.averageDecision,
  });
  const fix = { title: 'Hold this decision in the answer', adopt: variables };
  const caveat = worth?.status === 'local' ? ' These rest on local optima.' : '';
  return [
    ...table('The decision', 'It is made once, before the case is known.', count, [
      ...columns.map((column) => (column.label === 'Decision' ? { ...column, choice: fix } : column)),
    ]),
    ...factsTable('Outcomes', `The objective over the cases, and what more knowledge is worth.${caveat}`, {
      Expected: objective,
      Least: steps[0][0],
      '5%': quantile(0.05),
      Median: quantile(0.5),
      '95%': quantile(0.95),
      Most: steps.at(-1)?.[0],
      'Perfect information would gain': worth?.perfectInformation,
      'Planning for the average would lose': worth?.stochasticSolution,
    }),
    plotFigure({
      title: 'Spread of outcomes',
      caption: 'The probability that the objective is at most this.',
      x: { label: 'Objective' },
      y: { label: 'Probability', domain: [0, 1.02] },
      marks: [
        {
          kind: 'line',
          points: indices(steps.length).flatMap((k): XY[] => [[steps[k][0], steps[k - 1]?.[1] ?? 0], steps[k]]),
          tone: 'blue',
          width: 2,
        },
      ],
    }),
    ...cases,
  ];
}

/** `decisions` are the variables that a click on an alternative holds. */
export function decisionsView(result: Decided, decisions: readonly string[] = []): Block[] {
  const { violations, alternatives } = result;
  return [
    ...amountsTable(
      'Violations',
      'The answer is not feasible. Its duals are rates of the least violation, not of the objective.',
      violations,
    ),
    ...regretView(result),
    ...repairView(result),
    ...casesView(result),
    ...(alternatives?.length ? alternativesView(alternatives, decisions) : []),
    ...spreadView(result),
  ];
}
