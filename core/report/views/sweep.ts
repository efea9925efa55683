import { hasOptimum, type Status } from '../../solve/solution';
import { completenessText } from '../completeness';
import type { Block, Figure, Tone, XY } from '../figure';
import { extent, indices } from '../../base/sequences';
import { counted, formatNumber } from '../numbers';
import { paddedDomain } from '../plot/axis';
import { valueOn } from '../../commands/sweep/grid';
import { type Area, DASHES, type Mark, rectangle } from '../plot/marks';
import { axisAlong } from '../plot/map';
import { plotFigure } from '../plot/plot';
import type { Curves, Sweep } from '../../commands/sweep/curves';
import { STATUS_LABELS } from '../summary';
import { numberColumn, type Table, textColumn } from '../table';
import { familiesIn, pathFigure } from './paths';
import { withoutQuotes } from './sensitivity';
import { mapFigure, NO_OPTIMUM, regionTable, seriesOf } from './sweep-map';

const SMOOTHED_TONES: readonly Tone[] = ['orange', 'green', 'purple'];
/** More labels than this find no room. The table lists them all. */
const MOST_LABELS = 12;
const MOST_PATHS = 3;

function lineOf(curves: Curves, series: number): XY[] {
  return Array.from(seriesOf(curves, series), (value, k): XY => [curves.at[k], value]);
}

/** The stretches between breakpoints, each with its status. */
function stretchesOf({ events, exact: { at }, regions, regionAt }: Sweep): [range: XY, status: Status | undefined][] {
  const [from, to] = extent(at) ?? [0, 0];
  // Where no breakpoints were sought, each point of the grid stands for half the way to its neighbours.
  if (events.length === 0)
    return Array.from(at, (value, k) => [
      [((at[k - 1] ?? value) + value) / 2, ((at[k + 1] ?? value) + value) / 2],
      regions[regionAt[k]]?.status,
    ]);
  return [
    [[from, events[0].at], events[0].below],
    ...events.map((event, k): [XY, Status] => [[event.at, events[k + 1]?.at ?? to], event.above]),
  ];
}

/** Smoothed values run away where there is no solution, so they may widen the exact curve's range only so far. */
function valueDomain(study: Sweep, series: number): [number, number] {
  const exact = [...seriesOf(study.exact, series)];
  const smoothed = study.smoothed.flatMap((curves) => [...seriesOf(curves, series)]);
  if (!extent(exact)) return paddedDomain(smoothed);
  const [low, high] = paddedDomain(exact);
  const room = (high - low) / 4;
  return paddedDomain([
    ...exact,
    ...smoothed.filter(Number.isFinite).map((value) => Math.min(high + room, Math.max(low - room, value))),
  ]);
}

function curveFigure(study: Sweep, series: number, here: readonly number[]): Figure {
  const {
    over: [axis],
    names,
    exact,
    events,
    complete,
  } = study;
  const [bottom, top] = valueDomain(study, series);
  const upright = (at: number): XY[] => [
    [at, bottom],
    [at, top],
    [NaN, NaN],
  ];
  const stretches = stretchesOf(study);
  const shading = NO_OPTIMUM.map(({ statuses, ...look }): Area => ({
    kind: 'area',
    ...look,
    rings: stretches
      .filter(([, status]) => status && statuses.includes(status))
      .map(([range]) => rectangle(range, [bottom, top])),
  }));
  const marks: Mark[] = [
    ...shading.filter(({ rings }) => rings.length > 0),
    { kind: 'line', points: events.flatMap(({ at }) => upright(at)), tone: 'muted', width: 1, dash: DASHES[1] },
    ...study.smoothed.map((curves, k): Mark => ({
      kind: 'line',
      label: `τ = ${formatNumber(curves.tau ?? NaN)}`,
      points: lineOf(curves, series),
      tone: SMOOTHED_TONES[k],
      dash: DASHES[k],
      width: 1.25,
    })),
    { kind: 'line', label: 'Exact', points: lineOf(exact, series), tone: 'blue', width: 2.5 },
    { kind: 'line', label: here.length > 0 ? 'Slider' : undefined, points: upright(here[0]), tone: 'ink', width: 1 },
  ];
  return plotFigure({
    title: `${names[series]} against ${axis.name}`,
    caption: [
      events.length > 0 ? 'Dotted lines mark the breakpoints, where the active set or the status changes.' : [],
      complete === undefined ? [] : completenessText(events.length, complete),
    ]
      .flat()
      .join(' '),
    parameters: [axis.name],
    x: axisAlong(axis),
    y: { label: names[series], domain: [bottom, top] },
    marks,
    flags:
      events.length > MOST_LABELS
        ? []
        : events.map(({ at, description }) => ({ at, text: withoutQuotes(description) })),
  });
}

export function breakpointTable(parameter: string, objective: string, events: Sweep['events']): Table {
  return {
    kind: 'table',
    title: 'Breakpoints',
    caption: `What happens as ${parameter} rises through each.`,
    count: events.length,
    columns: [
      numberColumn(parameter, (k) => events[k].at, {
        text: (k) => (events[k].approximate ? '≈ ' : '') + formatNumber(events[k].at, 9),
      }),
      numberColumn(objective, (k) => events[k].objective ?? NaN),
      textColumn('What happens', (k) => withoutQuotes(events[k].description)),
    ],
  };
}

function pointTable(study: Sweep): Table {
  const { over, names, exact, regions, regionAt, omitted } = study;
  // Corners have no region, and are no part of the grid.
  const points = indices(regionAt.length).filter((k) => regionAt[k] >= 0);
  const region = (row: number) => regions[regionAt[points[row]]];
  return {
    kind: 'table',
    title: 'Points',
    caption: `The exact solution at each point of the grid.${omitted > 0 ? ` So large a sweep keeps only values that vary, and leaves out ${counted(omitted, 'column')}. The command line's sweep writes them all.` : ''}`,
    count: points.length,
    columns: [
      numberColumn(over[0].name, (row) => exact.at[points[row]]),
      ...over.slice(1).map((axis) => numberColumn(axis.name, (row) => valueOn(axis, points[row] % axis.count))),
      ...names.map((name, each) => numberColumn(name, (row) => exact.values[each * exact.at.length + points[row]])),
      textColumn('Status', (row) => STATUS_LABELS[region(row).status]),
    ],
    emphasis: (row) => (hasOptimum(region(row)) ? undefined : 'fault'),
  };
}

/**
 * `plotted` is one of the sweep's names, or an indexed variable. Without it, a map shows the regions, and a curve the
 * objective, followed by the paths of the `featured` variables, or else of the first few. `here` is where the sliders are.
 */
export function sweepView(
  study: Sweep,
  plotted?: string,
  here: readonly number[] = [],
  featured: readonly string[] = [],
): Block[] {
  const families = familiesIn(study);
  const pathsOf = (names: readonly (string | undefined)[]): Figure[] =>
    [...families]
      .filter(([name]) => names.includes(name))
      .map(([name, entries]) => pathFigure(study, name, entries, here));
  const usual = featured.some((name) => families.has(name)) ? featured : [...families.keys()].slice(0, MOST_PATHS);
  const series = study.names.indexOf(plotted ?? '');
  const [figure, table] =
    study.over.length > 1
      ? [mapFigure(study, series, here), regionTable(study)]
      : [
          curveFigure(study, Math.max(0, series), here),
          breakpointTable(study.over[0].name, study.names[0], study.events),
        ];
  const figures = families.has(plotted ?? '') ? pathsOf([plotted]) : [figure, ...(series > 0 ? [] : pathsOf(usual))];
  return [...figures, ...[table, pointTable(study)].filter(({ count }) => count > 0)];
}
