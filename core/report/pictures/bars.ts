import { indices } from '../../base/sequences';
import { subscriptOf } from '../../commands/trace';
import { toneOf } from '../figure';
import { counted } from '../numbers';
import { barFigure } from '../plot/bars';
import { arityText, measureOf, type Picture } from './picture';

/** More bars than this cannot be read, so a longer list shows its largest entries. */
const MOST_BARS = 30;

export const bars: Picture = {
  name: 'bars',
  label: 'Bars',
  refusal({ items }) {
    const odd = items.find(({ axes }) => axes.length !== items[0].axes.length);
    return odd && `Bars side by side need the same indices, but ${arityText(items[0])} and ${arityText(odd)}.`;
  },
  suits: () => true,
  draw({ title, items }) {
    const all = items.flatMap((item, k) =>
      indices(item.count).map((entry) => ({ k, entry, value: item.values[entry] })),
    );
    const isLong = all.length > MOST_BARS;
    const shown = all
      .sort(isLong ? (a, b) => (Math.abs(b.value) || 0) - (Math.abs(a.value) || 0) : (a, b) => a.entry - b.entry)
      .slice(0, MOST_BARS);
    const isScalar = items[0].axes.length === 0;
    return [
      barFigure({
        title,
        caption: isLong ? `The ${MOST_BARS} largest of ${counted(all.length, 'entry', 'entries')}.` : '',
        measure: isScalar ? '' : measureOf(items),
        bars: shown.map(({ k, entry, value }) => ({
          value,
          label: [...subscriptOf(items[k], entry), ...(items.length > 1 || isScalar ? [items[k].name] : [])].join(', '),
          tone: items.length > 1 && !isScalar ? toneOf(k) : undefined,
        })),
      }),
    ];
  },
};
