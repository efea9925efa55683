import type { Iteration } from '../../engines/context';
import { TAU_HINT } from '../facts';
import { type Block, SERIES_TONES, type XY } from '../figure';
import { formatExponential, formatNumber } from '../numbers';
import { DASHES, type Line, SHAPES } from '../plot/marks';
import { plotFigure } from '../plot/plot';
import { type Column, numberColumn, textColumn } from '../table';

/** A log axis has no place for 0, so an error below the rounding of floats is drawn here. */
const LEAST_PLOTTED_ERROR = 1e-16;
/** Past this many, markers run together. */
const MOST_MARKERS = 40;

export function errorSeries(label: string, errors: readonly number[], k: number): Line {
  const points = errors.map((error, step): XY => [step, Math.max(error, LEAST_PLOTTED_ERROR)]);
  return {
    kind: 'line',
    label,
    points,
    tone: SERIES_TONES[k],
    dash: DASHES[k - 1],
    shape: points.length <= MOST_MARKERS ? SHAPES[k] : undefined,
  };
}

export function exponentColumn(label: string, value: (row: number) => number, hint?: string): Column {
  return numberColumn(label, value, { hint, text: (row) => formatExponential(value(row)) });
}

/** The solver's own steps. */
export function iterationsView(history: readonly Iteration[]): Block[] {
  if (history.length === 0) return [];
  const residuals = [
    ['Primal', 'primal', 'How far the constraints are from holding'],
    ['Dual', 'dual', 'How far the objective’s slope is from being balanced by the constraints'],
    ['Gap', 'gap', 'How far the objective may still be from its optimum'],
  ] as const;
  return [
    plotFigure({
      title: 'Residuals by iteration',
      caption:
        'How far each of the solver’s iterates is from feasible (primal), stationary (dual) and complementary (gap).',
      x: { label: 'Iteration', scale: 'whole' },
      y: { label: 'Relative residual', scale: 'log' },
      marks: residuals.map(([label, field], k) =>
        errorSeries(
          label,
          history.map((each) => each[field]),
          k,
        ),
      ),
    }),
    {
      kind: 'table',
      title: 'Solver iterations',
      caption: 'The steps of a solve from a cold start.',
      count: history.length,
      columns: [
        numberColumn('Iteration', (k) => k),
        numberColumn('Objective', (k) => history[k].objective, { text: (k) => formatNumber(history[k].objective, 10) }),
        ...residuals.map(([label, field, hint]) => exponentColumn(label, (k) => history[k][field], hint)),
        exponentColumn('τ', (k) => history[k].tau, TAU_HINT),
        numberColumn('Step', (k) => history[k].step, {
          hint: 'The share of the Newton step that was taken',
          text: (k) => formatNumber(history[k].step, 3),
        }),
        textColumn('Phase', (k) => history[k].phase),
      ],
    },
  ];
}
