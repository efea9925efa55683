// Each entry of a variable against the swept parameter, as in the coefficient path of a regression.
import { groupBy } from '../../base/group';
import { extent, indices } from '../../base/sequences';
import type { Sweep } from '../../commands/sweep/curves';
import { type Figure, SERIES_TONES, type Spot, toneOf, type XY } from '../figure';
import { counted, formatNumber } from '../numbers';
import { paddedDomain } from '../plot/axis';
import { axisAlong } from '../plot/map';
import { DASHES, type Line } from '../plot/marks';
import { plotFigure } from '../plot/plot';
import { edgesOf } from '../plot/stretches';
import { seriesOf } from './sweep-map';

/** Each colour, solid and dashed. The smaller entries are grey. */
const MOST_NAMED = 12;
/** More points than this, in all, take too long to draw. */
const MOST_POINTS = 40_000;

/** By the name of each indexed variable, the places of its entries among the sweep's names. */
export function familiesIn({ names, over }: Sweep): Map<string, number[]> {
  const familyOf = (k: number): string => names[k].slice(0, names[k].indexOf('['));
  const entries = indices(over.length > 1 ? 0 : names.length).filter((k) => k > 0 && names[k].endsWith(']'));
  const groups = groupBy(entries, familyOf).filter(({ length }) => length > 1);
  return new Map(groups.map((own) => [familyOf(own[0]), own]));
}

export function pathFigure(study: Sweep, name: string, entries: readonly number[], here: readonly number[]): Figure {
  const { over, names, exact } = study;
  const { at } = exact;
  const ranges = new Map(entries.map((k) => [k, extent(seriesOf(exact, k)) ?? [0, 0]]));
  const sizeOf = (k: number): number => Math.max(...(ranges.get(k) ?? []).map(Math.abs));
  const ranked = entries.toSorted((a, b) => sizeOf(b) - sizeOf(a));
  const drawn = ranked.slice(0, Math.max(MOST_NAMED, Math.floor(MOST_POINTS / at.length)));
  const named = drawn.slice(0, MOST_NAMED).sort((a, b) => a - b);
  const rest = drawn.slice(MOST_NAMED);
  const lineOf = (k: number): XY[] => Array.from(seriesOf(exact, k), (value, place): XY => [at[place], value]);
  const domain = paddedDomain([...ranges.values()].flat());
  const marks: Line[] = [
    ...named.map((k, rank): Line => {
      const dash = rank < SERIES_TONES.length ? undefined : DASHES[0];
      return { kind: 'line', label: names[k], points: lineOf(k), tone: toneOf(rank), dash };
    }),
    {
      kind: 'line',
      label: rest.length > 0 ? counted(rest.length, 'smaller one') : undefined,
      points: rest.flatMap((k): XY[] => [...lineOf(k), [NaN, NaN]]),
      tone: 'muted',
      width: 0.5,
    },
    { kind: 'line', points: domain.map((level) => [here[0], level]), tone: 'ink', width: 1 },
  ];
  const spots = (): Spot[] => {
    const edges = edgesOf(at);
    return indices(at.length).map((place) => ({
      across: [place === 0 ? at[0] : edges[place], edges[place + 1]],
      readout: () => ({
        heading: `${over[0].name} = ${formatNumber(at[place])}`,
        rows: named.map((k, rank) => ({
          label: names[k],
          value: formatNumber(seriesOf(exact, k)[place], 5),
          tone: toneOf(rank),
        })),
      }),
    }));
  };
  return plotFigure({
    title: `${name} against ${over[0].name}`,
    caption:
      drawn.length < entries.length
        ? `A line for each of the ${drawn.length} largest of its ${counted(entries.length, 'entry', 'entries')}.`
        : 'A line for each entry.',
    parameters: [over[0].name],
    x: axisAlong(over[0]),
    y: { label: name, domain },
    marks,
    spots,
  });
}
