import { hasOptimum, type Status } from '../../solve/solution';
import type { Figure, Tone, XY } from '../figure';
import { indices } from '../../base/sequences';
import { type Axes, axisAlong, bandsOf, bordersOf, cellsOf, placeOf } from '../plot/map';
import type { Area, Mark } from '../plot/marks';
import { plotFigure } from '../plot/plot';
import type { Curves, Sweep } from '../../commands/sweep/curves';
import { numberColumn, type Table, textColumn } from '../table';
import { withoutQuotes } from './sensitivity';

export const NO_OPTIMUM: readonly (Pick<Area, 'label' | 'fill'> & { readonly statuses: readonly Status[] })[] = [
  { statuses: ['infeasible'], label: 'Infeasible', fill: 'hatch' },
  { statuses: ['softened'], label: 'Softened, not feasible', fill: 'hatch' },
  { statuses: ['unbounded'], label: 'Unbounded', fill: 'dots' },
  { statuses: ['limit', 'failed'], label: 'Not solved', fill: { tone: 'muted', opacity: 0.35 } },
];

const REGION_TONES: readonly Tone[] = ['blue', 'orange', 'green', 'purple', 'yellow'];
/** The table names them all. */
const MOST_IN_LEGEND = 10;

export function seriesOf({ at, values }: Curves, series: number): Float64Array {
  return values.subarray(series * at.length, (series + 1) * at.length);
}

/** Places for a region's number, nearest its middle first. */
function middlesOf(axes: Axes, points: readonly number[]): XY[] {
  const cell = (point: number): XY => [Math.floor(point / axes[1].count), point % axes[1].count];
  const middle = [0, 1].map((axis) => points.reduce((total, point) => total + cell(point)[axis], 0) / points.length);
  const away = (point: number): number => Math.hypot(cell(point)[0] - middle[0], cell(point)[1] - middle[1]);
  return [...points]
    .sort((a, b) => away(a) - away(b))
    .slice(0, 8)
    .map((point) => placeOf(axes, point));
}

function regionMarks(axes: Axes, { regions, regionAt }: Sweep): Mark[] {
  return regions.flatMap((region, k): Mark[] =>
    !hasOptimum(region)
      ? []
      : [
          {
            kind: 'area',
            label: regions.length <= MOST_IN_LEGEND ? `${k + 1}: ${withoutQuotes(region.label)}` : undefined,
            rings: cellsOf(axes, (point) => regionAt[point] === k),
            fill: {
              tone: REGION_TONES[k % REGION_TONES.length],
              opacity: k % (2 * REGION_TONES.length) < REGION_TONES.length ? 0.3 : 0.55,
            },
          },
          {
            kind: 'text',
            text: String(k + 1),
            places: middlesOf(
              axes,
              indices(regionAt.length).filter((point) => regionAt[point] === k),
            ),
            tone: 'ink',
            centred: true,
          },
        ],
  );
}

/** Of the regions if `series` is −1, and else of that value. */
export function mapFigure(study: Sweep, series: number, here: readonly number[]): Figure {
  const {
    over: [across, up],
    regions,
    regionAt,
    names,
  } = study;
  const axes: Axes = [across, up];
  const shading = NO_OPTIMUM.map(({ statuses, ...look }): Area => ({
    kind: 'area',
    ...look,
    rings: cellsOf(axes, (point) => statuses.includes(regions[regionAt[point]]?.status)),
  }));
  const marks: Mark[] = [
    ...(series < 0 ? regionMarks(axes, study) : bandsOf(axes, seriesOf(study.exact, series))),
    ...shading.filter(({ rings }) => rings.length > 0),
  ];
  if (series < 0) marks.push({ kind: 'line', points: bordersOf(axes, regionAt), tone: 'muted', width: 0.75 });
  if (here.length > 1)
    marks.push({
      kind: 'line',
      label: 'Sliders',
      points: [[here[0], here[1]]],
      tone: 'ink',
      width: 0,
      shape: 'target',
    });
  return plotFigure({
    title: `${series < 0 ? 'Regions' : names[series]} over ${across.name} and ${up.name}`,
    caption: series < 0 ? 'Within a region, the same constraints are active.' : 'A stronger shade is a larger value.',
    parameters: [across.name, up.name],
    x: axisAlong(across),
    y: axisAlong(up),
    square: true,
    marks,
  });
}

export function regionTable({ regions, regionAt }: Sweep): Table {
  const sizes = regions.map(() => 0);
  for (const region of regionAt) if (region >= 0) sizes[region]++;
  return {
    kind: 'table',
    title: 'Regions',
    caption: 'What is active in each, and how many points of the grid it holds.',
    count: regions.length,
    columns: [
      numberColumn('Region', (k) => k + 1),
      numberColumn('Points', (k) => sizes[k]),
      textColumn('Active', (k) =>
        regions[k].active.length > 0 ? regions[k].active.join(', ') : withoutQuotes(regions[k].label),
      ),
    ],
  };
}
