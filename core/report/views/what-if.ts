import type { Statistics } from '../../analysis/statistics/statistics';
import type { DrawSummary, SweepPoint, TornadoBar } from '../../commands/parametric-results';
import type { WhatIf } from '../../workbench/what-if';
import { extent } from '../../base/sequences';
import { listed } from '../../base/wording';
import { differs } from '../difference';
import type { Block, Figure, XY } from '../figure';
import { namedTable } from '../named';
import { formatNumber } from '../numbers';
import { barFigure } from '../plot/bars';
import { rectangle } from '../plot/marks';
import { plotFigure } from '../plot/plot';
import { STATUS_LABELS } from '../summary';
import { type Cell, type Choice, type Column, numberColumn, type Table, textColumn } from '../table';

const MOST_SIDE_BY_SIDE = 8;
const MOST_BARS = 20;

type Reading = readonly [label: string, valueAt: (point: SweepPoint) => Cell];

function statusText(status: SweepPoint['status']): string {
  return status === 'smoothed' ? 'Smoothed' : STATUS_LABELS[status];
}

/** The parts of each point to leave out. */
type Omitted = readonly ('variables' | 'duals')[];

function readingsOf({ points, objective, regions }: WhatIf, omitted: Omitted): Reading[] {
  // A case can have names of its own. Otherwise a model grows or shrinks along the sweep, if it changes at all.
  const isSolved = (point: SweepPoint): boolean => point.objective !== undefined;
  const samples =
    points[0].case === undefined
      ? [points.find(isSolved) ?? points[0], points.findLast(isSolved) ?? points[0]]
      : points;
  const fields = (field: 'parameters' | 'objectives' | 'shown' | 'variables' | 'duals', suffix = ''): Reading[] =>
    [
      ...new Set(
        samples.flatMap((point) => (omitted.some((each) => each === field) ? [] : Object.keys(point[field] ?? {}))),
      ),
    ].map((name) => [name + suffix, (point) => point[field]?.[name] ?? NaN]);
  const goals = fields('objectives');
  const active: Reading[] =
    regions && points[0].case === undefined
      ? [['Active', (point) => (isSolved(point) && point.region !== undefined ? regions[point.region].label : '')]]
      : [];
  const shown = fields('shown');
  const violated = new Set(points.flatMap(({ violations = {} }) => Object.keys(violations)));
  return [
    ...fields('parameters'),
    ['Status', ({ status }) => statusText(status)],
    ...[...violated].map((name): Reading => [`${name} violated by`, (point) => point.violations?.[name] ?? NaN]),
    ...(goals.length > 0 ? goals : [[objective, (point) => point.objective ?? NaN] as Reading]),
    ...(shown.length > 0 ? shown : [...fields('variables'), ...fields('duals', '.dual'), ...active]),
  ];
}

function labelOf(point: SweepPoint): string {
  return (
    point.case ??
    Object.entries(point.parameters)
      .map(([name, value]) => `${name} = ${formatNumber(value)}`)
      .join(', ')
  );
}

function choiceOf(point: SweepPoint | undefined): Choice | undefined {
  return point && { title: 'Make this the answer', point };
}

function sideBySide(study: WhatIf, omitted: Omitted = []): Table {
  const { points } = study;
  const readings = readingsOf(study, omitted);
  const varies = (k: number): boolean =>
    points.some((point) => differs(readings[k][1](points[0]), readings[k][1](point)));
  return {
    kind: 'table',
    title: 'Side by side',
    caption: 'What differs is in bold.',
    count: readings.length,
    columns: [
      textColumn('Name', (k) => readings[k][0]),
      ...points.map((point): Column => ({
        label: labelOf(point),
        kind: 'number',
        value: (k) => readings[k][1](point),
        choice: choiceOf(point),
      })),
      textColumn('Note', (k) => (varies(k) ? 'differs' : '')),
    ],
    emphasis: (k) => (varies(k) ? 'active' : undefined),
  };
}

function pointTable(study: WhatIf, omitted: Omitted = []): Table {
  const { points } = study;
  const columns = readingsOf(study, omitted).map(([label, valueAt]): Column => ({
    label,
    kind: label === 'Status' || label === 'Active' ? 'text' : 'number',
    value: (k) => valueAt(points[k]),
  }));
  return {
    kind: 'table',
    title: 'Points',
    caption: points.some(({ variables, shown }) => variables ?? shown)
      ? 'To choose the columns, use Show in the Solution view.'
      : 'The variables of these points are not kept. To add some, use Show in the Solution view.',
    count: points.length,
    columns: points[0]?.case === undefined ? columns : [textColumn('Case', (k) => points[k].case ?? ''), ...columns],
    choice: (k) => choiceOf(points[k]),
    emphasis: (k) => (points[k].objective === undefined || points[k].violations ? 'fault' : undefined),
  };
}

function histogram(name: string, { histogram: { from, to, counts }, quantiles }: Statistics): Figure {
  const width = (to - from) / counts.length || Math.abs(from) / 100 || 1;
  const top = 1.08 * Math.max(...counts);
  const uprights = [quantiles['0.05'], quantiles['0.5'], quantiles['0.95']].flatMap((at): XY[] => [
    [at, 0],
    [at, top],
    [NaN, NaN],
  ]);
  return plotFigure({
    title: `Histogram of ${name}`,
    caption: 'Over the draws that have an optimum, and any that are softened.',
    x: { label: name, fit: [from, Math.max(to, from + width)] },
    y: { label: 'Draws', domain: [0, top], scale: 'whole' },
    marks: [
      {
        kind: 'area',
        rings: counts.map((count, k) => rectangle([from + (k + 0.04) * width, from + (k + 0.96) * width], [0, count])),
        fill: { tone: 'blue', opacity: 0.7 },
      },
      { kind: 'line', label: '5%, median and 95%', points: uprights, tone: 'orange', width: 1.5, dash: '6 3' },
    ],
  });
}

function drawsView(
  { objective: name, sample = {} }: WhatIf,
  { statuses, objective, shown = {} }: DrawSummary,
): Block[] {
  const sources = Object.entries(sample).map(([parameter, distribution]) => `${parameter} from ${distribution}`);
  const counts = Object.entries(statuses) as [SweepPoint['status'], number][];
  const total = counts.reduce((sum, [, count]) => sum + count, 0);
  const results = [...(objective ? [[name, objective] as const] : []), ...Object.entries(shown)];
  const shares = counts.map(
    ([status, count]) => `${formatNumber((100 * count) / total, 3)}% ${statusText(status).toLowerCase()}`,
  );
  const levels = ['0.05', '0.25', '0.5', '0.75', '0.95'] as const;
  const table: Table = {
    kind: 'table',
    title: 'Summary of the draws',
    caption: `Of ${total} draws${sources.length > 0 ? ` of ${listed(sources)}` : ''}: ${shares.join(', ')}.`,
    count: results.length,
    columns: [
      textColumn('Name', (k) => results[k][0]),
      numberColumn('Mean', (k) => results[k][1].mean),
      numberColumn('Deviation', (k) => results[k][1].deviation),
      ...levels.map((level) => numberColumn(`${100 * Number(level)}%`, (k) => results[k][1].quantiles[level])),
    ],
  };
  if (!objective) return [table];
  const bars = Object.entries(objective.importance).map(([label, value]) => ({ label, value }));
  const importance = barFigure({
    title: 'What matters most',
    caption: `The rank correlation of each parameter with ${name}.`,
    measure: 'Correlation',
    bars,
  });
  return [table, histogram(name, objective), ...(bars.length > 1 ? [importance] : [])];
}

function tornadoView(name: string, bars: readonly TornadoBar[], base = NaN): Block[] {
  const drawn = bars.slice(0, MOST_BARS);
  const side = (end: 'low' | 'high', offset: number) =>
    drawn.flatMap((bar, k) =>
      bar[end].objective === null ? [] : [rectangle([base, bar[end].objective], [k + offset, k + offset + 0.36])],
    );
  const endColumn = (label: string, end: 'low' | 'high'): Column => ({
    label,
    kind: 'number',
    value(k) {
      const { status, objective } = bars[k][end];
      return status === 'softened' ? `${formatNumber(objective ?? NaN)}, softened` : (objective ?? statusText(status));
    },
  });
  const lost = drawn.flatMap((bar, k) =>
    [bar.low, bar.high].flatMap(({ objective, status }, end) =>
      objective === null || status === 'softened'
        ? [
            {
              text: `${['down', 'up'][end]}: ${statusText(status).toLowerCase()}`,
              places: [[base, k + 0.36 * end - 0.18] as XY],
            },
          ]
        : [],
    ),
  );
  return [
    plotFigure({
      title: 'Tornado',
      caption: `${name} with each parameter moved by itself. Every bar is from a solve of its own.`,
      x: {
        label: name,
        fit: [base, ...drawn.flatMap(({ low, high }) => [low.objective ?? base, high.objective ?? base])],
      },
      y: { label: '', scale: 'whole', names: drawn.map((bar) => bar.name), domain: [drawn.length - 0.4, -0.6] },
      height: 16 + 32 * drawn.length,
      marks: [
        { kind: 'area', label: 'Parameter down', rings: side('low', -0.36), fill: { tone: 'orange', opacity: 0.85 } },
        { kind: 'area', label: 'Parameter up', rings: side('high', 0), fill: { tone: 'blue', opacity: 0.85 } },
        {
          kind: 'line',
          points: [
            [base, -1],
            [base, drawn.length],
          ],
          tone: 'ink',
          width: 1,
        },
        ...lost.map((note) => ({ kind: 'text', tone: 'red', ...note }) as const),
      ],
    }),
    {
      kind: 'table',
      title: 'Moves',
      caption: `Before any of these moves, ${name} is ${formatNumber(base)}. An indexed parameter moves as a whole.`,
      count: bars.length,
      columns: [
        textColumn('Parameter', (k) => bars[k].name),
        numberColumn('Down to', (k) => bars[k].low.value ?? NaN),
        endColumn(`${name}, down`, 'low'),
        numberColumn('Up to', (k) => bars[k].high.value ?? NaN),
        endColumn(`${name}, up`, 'high'),
      ],
    },
  ];
}

function tradeOffFigure({ points }: WhatIf): Figure {
  const [first = '', second = ''] = Object.keys(points.find(({ objectives }) => objectives)?.objectives ?? {});
  const places = points.map(({ objectives }): XY => [objectives?.[second] ?? NaN, objectives?.[first] ?? NaN]);
  const widths = [0, 1].map((axis) => {
    const [least, most] = extent(places.map((place) => place[axis])) ?? [0, 0];
    return most - least || 1;
  });
  const nearest = (to: XY): SweepPoint | undefined => {
    const distances = places.map(([x, y]) => Math.hypot((x - to[0]) / widths[0], (y - to[1]) / widths[1]));
    return points[distances.indexOf(extent(distances)?.[0] ?? NaN)];
  };
  const figure = plotFigure({
    title: `${first} against ${second}`,
    caption: 'At each point, neither objective can be made better without making the other worse.',
    x: { label: second },
    y: { label: first },
    marks: [{ kind: 'line', points: places, tone: 'blue', width: 1, dash: '2 3', shape: 'circle' }],
  });
  return { ...figure, choice: (place) => choiceOf(nearest(place)) };
}

/** The view without its figures, and with a table in place of the one that ranks the parameters. */
export function whatIfTables(study: WhatIf, omitted: Omitted): Table[] {
  const { points, objective, summary, tornado } = study;
  const tablesIn = (blocks: Block[]): Table[] => blocks.filter((block) => block.kind === 'table');
  if (summary) {
    const ranks = { [`Rank correlation with ${objective}`]: summary.objective?.importance };
    return [...tablesIn(drawsView(study, summary)), namedTable('What matters most', 'Parameter', ranks)];
  }
  if (points.length === 0) return [];
  if (tornado) return tablesIn(tornadoView(objective, tornado, points[0].objective));
  const isFewCases = points[0].case !== undefined && points.length <= MOST_SIDE_BY_SIDE;
  return [isFewCases ? sideBySide(study, omitted) : pointTable(study, omitted)];
}

export function whatIfView(study: WhatIf): Block[] {
  const { points, objective, summary, tornado, isTradeOff } = study;
  if (points.length === 0) return [];
  if (tornado) return tornadoView(objective, tornado, points[0].objective);
  if (summary) return [...drawsView(study, summary), pointTable(study)];
  if (isTradeOff) return [tradeOffFigure(study), pointTable(study)];
  const bars = points
    .slice(0, 2 * MOST_BARS)
    .map((point) => ({
      label: (point.violations ? 'Softened: ' : '') + labelOf(point),
      value: point.objective ?? NaN,
    }));
  return [
    {
      ...barFigure({ title: objective, caption: 'Its value at each point.', measure: objective, bars }),
      choice: ([, row]: XY) => choiceOf(points[Math.floor(row)]),
    },
    points.length <= MOST_SIDE_BY_SIDE ? sideBySide(study) : pointTable(study),
  ];
}
