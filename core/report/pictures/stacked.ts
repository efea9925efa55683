import { type Curve, seriesFigure } from '../plot/series';
import { measureOf, type Picture } from './picture';
import { curveCount, timeIndex, timelineOf, timelineRefusal } from './timeline';

/** Each colour comes in two shades. */
const MOST_BANDS = 12;
const MOST_SUMMED = 2000;
const MOST_OVERLAID = 6;

/** The smallest bands become one, so that the total stays. */
function withRestSummed(bands: readonly Curve[]): readonly Curve[] {
  if (bands.length <= MOST_BANDS) return bands;
  const sizes = new Map(
    bands.map((band) => [band, band.values.reduce((sum, value) => sum + (Math.abs(value) || 0), 0)]),
  );
  const rest = bands.toSorted((a, b) => Number(sizes.get(b)) - Number(sizes.get(a))).slice(MOST_BANDS - 1);
  const values = rest[0].values.map((_, k) => rest.reduce((sum, band) => sum + (band.values[k] || 0), 0));
  return [...bands.filter((band) => !rest.includes(band)), { label: `${rest.length} others`, values, tone: 'muted' }];
}

export const stacked: Picture = {
  name: 'stacked',
  label: 'Stacked',
  clauses: ['with'],
  refusal({ items, clauses: { with: overlaid = [] } }) {
    const fault = timelineRefusal([...items, ...overlaid]);
    if (fault) return fault;
    if (curveCount(items) > MOST_SUMMED) return `That would be ${curveCount(items)} bands. Stack a slice, or a sum.`;
    if (curveCount(overlaid) > MOST_OVERLAID) return `At most ${MOST_OVERLAID} lines can be drawn over a stack.`;
    return undefined;
  },
  suits: ({ items, clauses }) =>
    !!clauses.with || (items.every(({ axes }) => axes.length === 2) && curveCount(items) <= MOST_BANDS),
  completions({ axes }, parameters) {
    const isAlong = (set: string): boolean => axes.length === 2 && set === timeIndex({ axes }).set;
    return parameters
      .filter(({ sets }) => sets.length === 1 && isAlong(sets[0]))
      .map(({ name }) => ({ label: `with ${name} as a line`, clause: `with ${name}` }));
  },
  draw({ title, items, clauses: { with: overlaid = [] } }) {
    const { curves, note, ...axis } = timelineOf([...items, ...overlaid]);
    return [
      seriesFigure({
        title,
        caption: note,
        ...axis,
        measure: measureOf(items),
        bands: withRestSummed(curves.slice(0, items.length).flat()),
        lines: curves.slice(items.length).flat(),
      }),
    ];
  },
};
