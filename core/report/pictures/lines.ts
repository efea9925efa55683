import { seriesFigure } from '../plot/series';
import { measureOf, type Picture } from './picture';
import { curveCount, runsInSequence, timelineOf, timelineRefusal } from './timeline';

/** As many as there are colours, each solid and dashed. */
const MOST_TOLD_APART = 12;
const MOST_LINES = 100;

export const lines: Picture = {
  name: 'lines',
  label: 'Lines',
  refusal: ({ items }) =>
    timelineRefusal(items) ??
    (curveCount(items) > MOST_LINES
      ? `That would be ${curveCount(items)} lines, and at most ${MOST_LINES} are drawn. Plot a slice, or a heat map.`
      : undefined),
  // A yes or a no is better named than drawn, unless it stands beside something else.
  suits: ({ items }) =>
    runsInSequence(items) && (items.length > 1 || (items[0].kind !== 'yesNo' && curveCount(items) <= MOST_TOLD_APART)),
  draw({ title, items }) {
    const { curves, note, ...axis } = timelineOf(items);
    const measure = measureOf(items);
    return [seriesFigure({ title, caption: note, ...axis, measure, lines: curves.flat() })];
  },
};
