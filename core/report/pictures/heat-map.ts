import { placeOf, type Trace } from '../../commands/trace';
import type { Figure } from '../figure';
import { heatFigure } from '../plot/heat';
import { arityText, type Picture } from './picture';
import { axisLabel, isSequence, layoutOf, timeIndex } from './timeline';

const MOST_CELLS = 2e6;
/** Each has at least a pixel. */
const MOST_ROWS = 480;

function indicesOf({ axes }: Pick<Trace, 'axes'>): Trace['axes'] {
  return isSequence(timeIndex({ axes })) && timeIndex({ axes }) === axes[0] ? axes.toReversed() : axes;
}

function figureOf(title: string, { name, axes, values }: Trace): Figure {
  const [down, across] = indicesOf({ axes });
  const { slots, note, ...axis } = layoutOf([across]);
  const rows = Array.from<string | number, string>(down.members, String).map((label) => ({
    label,
    values: new Float64Array(axis.at.length).fill(NaN),
  }));
  values.forEach((value, entry) => {
    const place = placeOf(across, entry);
    rows[placeOf(down, entry)].values[slots?.[0][place] ?? place] = value;
  });
  return heatFigure({ title, caption: note, ...axis, measure: name, rowLabel: axisLabel(down), rows });
}

export const heatMap: Picture = {
  name: 'heatmap',
  label: 'Heat map',
  refusal: ({ items }) =>
    items
      .map((item) => {
        if (item.axes.length !== 2) return `A heat map needs two indices, and ${arityText(item)}.`;
        const [rows, columns] = indicesOf(item).map(({ members }) => members.length);
        return rows > MOST_ROWS || rows * columns > MOST_CELLS
          ? `${item.name} has ${rows} rows and ${columns} columns, too many for a heat map. Plot a slice, or a sum.`
          : undefined;
      })
      .find(Boolean),
  suits: () => true,
  draw: ({ title, items }) => items.map((item) => figureOf(items.length > 1 ? `${title}: ${item.name}` : title, item)),
};
