import type { TuneSearch, TuneStep } from '../../commands/parametric-results';
import type { Block, Figure, XY } from '../figure';
import { formatNumber } from '../numbers';
import { along, bandsOf, cellsOf } from '../plot/map';
import { DASHES, type Mark } from '../plot/marks';
import { plotFigure } from '../plot/plot';
import type { Tune } from '../../workbench/tune';
import { STATUS_LABELS } from '../summary';
import { numberColumn, type Table, textColumn } from '../table';
import { searchView } from './findings';

function endOf({ steps }: TuneSearch): TuneStep | undefined {
  return steps.at(-1);
}

/** The search that ended nearest the best point, and then the others. */
function ranked({ searches, best }: Tune): TuneSearch[] {
  const away = (search: TuneSearch): number =>
    Math.hypot(...best.slice(0, 100).map(([name, value]) => (endOf(search)?.parameters[name] ?? Infinity) - value));
  return searches.filter(({ steps }) => steps.length > 0).sort((a, b) => away(a) - away(b));
}

function searchMarks(study: Tune, placeOf: (step: TuneStep, k: number) => XY): Mark[] {
  const [winner, ...others] = ranked(study);
  if (!winner) return [];
  const rest = others.flatMap(({ steps }): XY[] => [...steps.map(placeOf), [NaN, NaN]]);
  return [
    {
      kind: 'line',
      label: others.length > 0 ? 'Other searches' : undefined,
      points: rest,
      tone: 'muted',
      width: 1,
      dash: DASHES[1],
    },
    { kind: 'line', label: 'Search', points: winner.steps.map(placeOf), tone: 'orange', width: 1.75, shape: 'circle' },
    {
      kind: 'line',
      label: 'Start',
      points: [winner, ...others].map(({ steps }) => placeOf(steps[0], 0)),
      tone: 'ink',
      width: 0,
      shape: 'ring',
    },
  ];
}

function landscapeFigure(study: Tune, { over: [across, up], values }: NonNullable<Tune['landscape']>): Figure {
  const {
    goal: { expression },
    value = NaN,
  } = study;
  const best = new Map(study.best);
  const found: XY = [best.get(across.name) ?? NaN, up ? (best.get(up.name) ?? NaN) : value];
  const holes = up ? cellsOf([across, up], (point) => Number.isNaN(values[point])) : [];
  const ground: Mark[] = up
    ? bandsOf([across, up], values)
    : [
        {
          kind: 'line',
          label: 'Exact',
          points: Array.from(values, (each, k): XY => [along(across, k), each]),
          tone: 'blue',
          width: 2.5,
        },
      ];
  if (holes.length > 0) ground.push({ kind: 'area', label: 'No optimum', rings: holes, fill: 'hatch' });
  const held = best.size > 2 ? ', with the other parameters at their best' : '';
  return plotFigure({
    title: `Landscape of ${expression}`,
    caption: `The goal of the tune, with the model solved at each place${held}. Each search climbs a smoothed form of it.`,
    parameters: up ? [across.name, up.name] : [across.name],
    x: { label: across.name, domain: [across.from, across.to] },
    y: up ? { label: up.name, domain: [up.from, up.to] } : { label: expression, fit: [...values, value] },
    square: !!up,
    marks: [
      ...ground,
      ...searchMarks(study, (step) => [step.parameters[across.name], up ? step.parameters[up.name] : step.value]),
      { kind: 'line', label: 'Best found', points: [found], tone: 'ink', width: 0, shape: 'target' },
    ],
  });
}

function progressFigure(study: Tune): Figure {
  return plotFigure({
    title: 'Progress of the searches',
    caption: 'The goal of the tune at each step, as the smoothing falls to 0.',
    x: { label: 'Step', scale: 'whole' },
    y: { label: study.goal.expression },
    marks: searchMarks(study, (step, k) => [k, step.value]),
  });
}

function bestTable({ best, goal, proof, value = NaN }: Tune): Table {
  const bound = proof?.bound === undefined ? '' : ` No parameters can pass ${formatNumber(proof.bound, 10)}.`;
  return {
    kind: 'table',
    title: `${proof?.proved ? 'Best, proved' : 'Best found'}: ${goal.expression} = ${formatNumber(value, 10)}`,
    caption: `Checked on the exact model.${proof?.proved ? '' : ' It is not proved to be the best there is.'}${bound}`,
    count: best.length,
    columns: [textColumn('Parameter', (k) => best[k][0]), numberColumn('Value', (k) => best[k][1])],
    entity: () => 'parameter',
  };
}

function searchTable({ searches, goal }: Tune): Table {
  const names = Object.keys(searches[0]?.steps[0]?.parameters ?? {});
  return {
    kind: 'table',
    title: 'Searches',
    caption: 'Where the search from each start ended, with the value of the exact model there.',
    count: searches.length,
    columns: [
      numberColumn('Start', (k) => k + 1),
      numberColumn(goal.expression, (k) => (endOf(searches[k])?.tau === 0 ? endOf(searches[k])?.value : NaN) ?? NaN),
      ...names.map((name) => numberColumn(name, (k) => endOf(searches[k])?.parameters[name] ?? NaN)),
      numberColumn('Steps', (k) => searches[k].steps.length),
      textColumn('Status', (k) => STATUS_LABELS[searches[k].status]),
    ],
  };
}

export function tuneView(study: Tune): Block[] {
  const blocks: Block[] = study.best.length > 0 ? [bestTable(study)] : [];
  const { progress = [] } = study.proof ?? {};
  // A proof that needed no search has nothing to draw.
  if (progress.length > 2) blocks.push(...searchView(progress));
  if (study.landscape) blocks.push(landscapeFigure(study, study.landscape));
  if (ranked(study).length > 0) blocks.push(progressFigure(study), searchTable(study));
  return blocks;
}
