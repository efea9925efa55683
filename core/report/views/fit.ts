import type { FitPoints } from '../../workbench/fit-points';
import type { Figure, Spot, XY } from '../figure';
import { formatNumber } from '../numbers';
import type { Axis } from '../plot/axis';
import { curveThrough } from '../plot/curve';
import { plotFigure, spotAt } from '../plot/plot';

/** More markers than this hide each other, and are slow to draw. */
const MOST_POINTS = 3000;

export function fitView({ data, fitted, against }: FitPoints): Figure[] {
  const stride = Math.ceil(data.length / MOST_POINTS);
  const pointsOf = (level: (k: number) => number): XY[] =>
    Array.from({ length: Math.ceil(data.length / stride) }, (_, k) => k * stride).map((k) => [
      (against?.values ?? fitted)[k],
      level(k),
    ]);
  const [measured, model, residuals] = [
    (k: number) => data[k],
    (k: number) => fitted[k],
    (k: number) => data[k] - fitted[k],
  ].map(pointsOf);
  const x: Axis = { label: against?.name ?? 'Fitted value' };
  const spotsOn = (points: readonly XY[]) => (): Spot[] =>
    points.map((point, k) =>
      spotAt(point, () => ({
        heading: `${x.label} ${formatNumber(point[0])}`,
        rows: Object.entries({ Data: measured, Fit: model, Residual: residuals }).map(([label, own]) => ({
          label,
          value: formatNumber(own[k][1], 5),
        })),
      })),
    );
  const thinning = stride > 1 ? ` One observation in ${stride} is drawn.` : '';
  const curve = curveThrough(model) ?? [];
  return [
    plotFigure({
      title: 'Data and fit',
      caption:
        (against
          ? 'The curve joins the fitted values.'
          : 'The nearer to the line, the better an observation is fitted.') + thinning,
      x,
      y: { label: '' },
      marks: [
        { kind: 'line', label: 'Fit', points: curve, tone: 'orange', width: 2 },
        { kind: 'line', label: 'Data', points: measured, tone: 'blue', width: 0, shape: 'circle' },
      ],
      spots: spotsOn(measured),
    }),
    plotFigure({
      title: 'Residuals',
      caption: 'The data less the fit. A pattern here means that the model misses something.',
      x,
      y: { label: 'Residual' },
      height: 130,
      marks: [
        { kind: 'line', points: curve.map(([at]) => [at, 0]), tone: 'orange', width: 1 },
        { kind: 'line', points: residuals, tone: 'blue', width: 0, shape: 'circle' },
      ],
      spots: spotsOn(residuals),
    }),
  ];
}
