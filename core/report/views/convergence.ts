import { TAU_HINT } from '../facts';
import type { Block, Figure } from '../figure';
import { extent } from '../../base/sequences';
import { counted, formatExponential, formatNumber, settledLength } from '../numbers';
import { plotFigure } from '../plot/plot';
import type { Convergence, Sample } from '../../workbench/convergence';
import { type Column, numberColumn, type Table, textColumn } from '../table';
import { errorSeries, exponentColumn } from './iterations';
import { stepFigures } from './steps';

const TABLE_DIGITS = 10;
const TRACE_DIGITS = 14;

/** A column for each value, to a fixed number of places. Without a limit, each row is judged by the next. */
function digitColumns(
  { objective, components }: Convergence,
  samples: readonly Sample[],
  limit: readonly number[] | undefined,
  digits: number,
): Column[] {
  return [objective, ...components].map((label, c) => {
    const value = (row: number): number => samples[row].values[c];
    const largest = extent(samples.map((_, row) => Math.abs(value(row))))?.[1] ?? 0;
    const places = Math.max(0, digits - 1 - Math.floor(Math.log10(Math.max(largest, 1))));
    const text = (row: number): string =>
      Math.abs(value(row)) < 1e15
        ? value(row)
            .toFixed(places)
            .replace(/^-(?=[0.]+$)/, '')
        : formatNumber(value(row));
    const error = (row: number): number => Math.abs(value(row) - ((limit ?? samples[row + 1]?.values)?.[c] ?? NaN));
    return { label, kind: 'digits', value, text, settled: (row) => settledLength(text(row), error(row)) };
  });
}

function smoothedTable(study: Convergence): Table {
  const { rows, limit, omitted } = study;
  const samples = limit ? [...rows, { tau: 0, values: limit, error: NaN }] : rows;
  const choice = omitted > 0 ? ` The values that move most are shown, and ${counted(omitted, 'other')} left out.` : '';
  return {
    kind: 'table',
    title: 'Smoothed solution as τ falls',
    caption: `τ is the amount of smoothing. Digits in bold have settled.${choice}`,
    count: samples.length,
    columns: [
      numberColumn('τ', (k) => samples[k].tau, {
        kind: 'digits',
        hint: TAU_HINT,
        text: (k) => (samples[k].tau === 0 ? 'exact' : formatExponential(samples[k].tau)),
      }),
      ...digitColumns(study, samples, limit, TABLE_DIGITS),
      ...(limit
        ? [exponentColumn('Error', (k) => samples[k].error, 'The largest relative error of any variable or dual')]
        : []),
    ],
  };
}

function traceTable(study: Convergence): Table {
  const { steps, components, converged } = study;
  const [objective, ...values] = digitColumns(study, steps, converged ? steps.at(-1)?.values : undefined, TRACE_DIGITS);
  const g = components.map((name, c) =>
    numberColumn(`Path of ${name}`, (k) => steps[k].g[c], {
      hint: `g(${name}): the coefficient that lays the next smoothed path through this step’s ${name}`,
      text: (k) => formatNumber(steps[k].g[c], 6),
    }),
  );
  const notes = steps.some(({ restarted }) => restarted)
    ? [textColumn('Note', (k) => (steps[k].restarted ? 'step rejected; τ lowered' : ''))]
    : [];
  return {
    kind: 'table',
    title: 'Extrapolation to τ = 0',
    caption: `Each step follows the tangent to τ = 0; a coefficient for each value then lays a new path through its end.${converged ? '' : ' It did not converge.'}`,
    count: steps.length,
    columns: [
      numberColumn('Step', (k) => k),
      exponentColumn('Gap', (k) => steps[k].gap, 'How far the step’s end is from meeting the conditions of an optimum'),
      exponentColumn('τ', (k) => steps[k].tau, TAU_HINT),
      ...notes,
      objective,
      ...values,
      ...g,
    ],
  };
}

function errorFigure(studies: readonly Convergence[]): Figure {
  const series = studies.flatMap(({ rows, steps, penalty }) => {
    const from = steps[0]?.tau ?? Infinity;
    const lowered = rows.filter(({ tau }) => tau <= from);
    const suffix = studies.length > 1 ? `, ${penalty}` : '';
    return [
      [`Lowering τ${suffix}`, lowered.length > 1 ? lowered : rows],
      [`Extrapolation${suffix}`, steps],
    ] as const;
  });
  return plotFigure({
    title: 'Error by step',
    caption: 'Lowering τ tenfold gains about one digit; a step of extrapolation about doubles the digits.',
    x: { label: 'Step', scale: 'whole' },
    y: { label: 'Largest relative error', scale: 'log' },
    marks: series
      .filter(([, samples]) => samples.length > 0)
      .map(([label, samples], k) =>
        errorSeries(
          label,
          samples.map(({ error }) => error),
          k,
        ),
      ),
  });
}

export function convergenceView(study: Convergence, component?: string): Block[] {
  const studies = [study, study.other ?? []].flat().filter(({ rows }) => rows.length > 0);
  const isNamed = study.other !== undefined || study.penalty !== 'hyperbolic';
  const forEach = (view: (own: Convergence) => Block[]): Block[] =>
    studies.flatMap((own) =>
      view(own).map((block) => (isNamed ? { ...block, title: `${block.title}, ${own.penalty} penalty` } : block)),
    );
  const limited = studies.filter(({ limit }) => limit);
  return [
    ...forEach((own) => [smoothedTable(own)]),
    ...forEach((own) => (own.steps.length > 0 ? [traceTable(own)] : [])),
    ...(limited.length > 0 ? [errorFigure(limited)] : []),
    ...forEach((own) => stepFigures(own, component)),
  ];
}
