import { indices } from '../../base/sequences';
import { subscriptOf, type Trace } from '../../commands/trace';
import { type Spot, toneOf, type XY } from '../figure';
import { formatNumber } from '../numbers';
import { curveThrough } from '../plot/curve';
import { type Line, SHAPES } from '../plot/marks';
import { plotFigure, spotAt } from '../plot/plot';
import { alignedEntries, clauseRefusal } from './aligned';
import { namesOf, type Picture } from './picture';
import { isSequence } from './timeline';

const MOST_POINTS = 5000;
/** Past this many, markers on a line run together. */
const MOST_MARKERS = 30;

function pointsOf(item: Trace, base: Trace): { entry: number; place: XY }[] {
  const aligned = alignedEntries(item, base);
  const stride = Math.ceil(item.count / MOST_POINTS);
  return indices(Math.ceil(item.count / stride))
    .map((k) => k * stride)
    .map((entry) => ({ entry, place: [base.values[aligned[entry]] ?? NaN, item.values[entry]] }));
}

export const scatter: Picture = {
  name: 'scatter',
  label: 'Scatter',
  clauses: ['against'],
  refusal: ({ items, clauses: { against } }) =>
    against
      ? items.map((item) => clauseRefusal('against', item, against)).find(Boolean)
      : `Say what runs across, as in '${namesOf(items)} against h'.`,
  suits: () => true,
  completions: ({ axes }, parameters) =>
    parameters
      .filter(({ sets }) => axes.length === 1 && sets.join() === axes[0].set)
      .map(({ name }) => ({ label: `against ${name}`, clause: `against ${name}` })),
  draw({ title, items, clauses }) {
    const [base] = clauses.against as Trace[];
    const points = items.map((item) => pointsOf(item, base));
    // Data beside results, against data, are a fit.
    const isFit = base.kind === 'data' && new Set(items.map(({ kind }) => kind === 'data')).size > 1;
    const marks = items.map(({ name, kind, axes }, k): Line => {
      const places = points[k].map(({ place }) => place);
      const line = { kind: 'line', label: items.length > 1 ? name : undefined, tone: toneOf(k) } as const;
      const curve = isFit && kind !== 'data' && curveThrough(places);
      if (curve) return { ...line, points: curve };
      const isPath = !isFit && axes.length === 1 && isSequence(axes[0]);
      const shape = !isPath || places.length <= MOST_MARKERS ? SHAPES[k % SHAPES.length] : undefined;
      return { ...line, points: places, width: isPath ? undefined : 0, shape };
    });
    const spots = (): Spot[] =>
      items.flatMap((item, k) =>
        points[k].map(({ entry, place }) =>
          spotAt(place, () => ({
            heading: subscriptOf(item, entry).join(', '),
            rows: [base, item].map(({ name }, axis) => ({ label: name, value: formatNumber(place[axis]) })),
          })),
        ),
      );
    const longest = Math.max(...items.map(({ count }) => count));
    const caption = longest > MOST_POINTS ? `One entry in ${Math.ceil(longest / MOST_POINTS)} is drawn.` : '';
    return [plotFigure({ title, caption, x: { label: base.name }, y: { label: namesOf(items) }, marks, spots })];
  },
};
