import { indices } from '../../base/sequences';
import {
  type Chart,
  isYes,
  labelOf,
  type Member,
  memberOf,
  placeOf,
  subscriptOf,
  type Trace,
} from '../../commands/trace';
import { formatNumber } from '../numbers';
import { valueText } from '../plot/axis';
import { type Schedule, scheduleFigure, type Task } from '../plot/schedule';
import { edgesOf } from '../plot/stretches';
import { alignedEntries, clauseRefusal } from './aligned';
import { arityText, type Picture } from './picture';
import { curveCount, runsInSequence, timelineOf } from './timeline';

const MOST_TASKS = 20_000;
const MOST_LANES = 200;
const MOST_SUITED_LANES = 40;

type Plan = Omit<Schedule, 'title'>;

/** A bar for each run of yeses. */
function runsOf(item: Trace): Plan {
  const { x, at, note, curves } = timelineOf([item]);
  const edges = edgesOf(at);
  const tasks = curves[0].flatMap(({ label, values }, lane) =>
    indices(at.length)
      .filter((k) => isYes(values[k]) && !isYes(values[k - 1]))
      .map((first): Task => {
        let last = first;
        while (isYes(values[last + 1])) last++;
        const rows = [
          { label: 'From', value: valueText(x, at[first]) },
          { label: 'Through', value: valueText(x, at[last]) },
        ];
        return { lane, group: lane, span: [edges[first], edges[last + 1]], readout: () => ({ heading: label, rows }) };
      }),
  );
  const lanes = curves[0].map(({ label }) => label);
  const caption = `A bar marks where ${item.name} is 1. ${note}`.trim();
  return { caption, x: { ...x, domain: [edges[0], edges[at.length]] }, lanes, groups: [], tasks };
}

function tasksOf(start: Trace, { lasting, until, by }: Chart['clauses']): Plan {
  const cellsOf = (other: Trace): (Member | null)[] =>
    alignedEntries(start, other).map((entry) => other.texts?.[entry] ?? other.values[entry] ?? null);
  const [first, last] = [start.axes[0], start.axes[start.axes.length - 1]];
  const extents = cellsOf(((lasting ?? until) as Trace[])[0]);
  const laneNames = by ? cellsOf(by[0]) : indices(start.count).map((entry) => memberOf(last, entry));
  const lanes = by
    ? [...new Set(laneNames.filter((name) => name !== null).map(String))]
    : Array.from<Member, string>(last.members, String);
  if (by) lanes.sort(new Intl.Collator('en', { numeric: true }).compare);
  const isGrouped = start.axes.length > 1 || !!by;
  const tasks = indices(start.count).flatMap((entry): Task[] => {
    const from = start.values[entry];
    const to = Number(extents[entry] ?? NaN) + (lasting ? from : 0);
    const lane = lanes.indexOf(String(laneNames[entry]));
    if (!(to > from && to - from < Infinity) || lane < 0) return [];
    const rows = Object.entries({ Start: from, End: to, Length: to - from });
    const readout = () => ({
      heading: subscriptOf(start, entry).join(', '),
      rows: rows.map(([label, value]) => ({ label, value: formatNumber(value) })),
    });
    return [{ lane, group: isGrouped ? placeOf(first, entry) : 0, span: [from, to], readout }];
  });
  const left = start.count - tasks.length;
  const caption = [
    isGrouped && `A lane for each ${by?.[0].name ?? labelOf(last)}, coloured by ${labelOf(first)}.`,
    left > 0 && `Entries with no ${by ? 'lane or no ' : ''}finite length are left out: ${left} of ${start.count}.`,
  ];
  const groups = isGrouped ? Array.from<Member, string>(first.members, String) : [];
  return { caption: caption.filter(Boolean).join(' '), x: { label: 'Time' }, lanes, groups, tasks };
}

export const gantt: Picture = {
  name: 'gantt',
  label: 'Gantt chart',
  clauses: ['lasting', 'until', 'by'],
  refusal({ items, clauses: { lasting, until, by } }) {
    const [start] = items;
    const extent = lasting ?? until;
    if (items.length > 1) return 'A Gantt chart takes one item, which holds the starts.';
    if (start.axes.length === 0) return `A Gantt chart needs an index for its lanes, and ${arityText(start)}.`;
    if (lasting && until) return "Give the lengths after 'lasting' or the ends after 'until', not both.";
    if (!extent && (by || start.kind !== 'yesNo' || !runsInSequence(items)))
      return `Say how long each bar is, as in 'gantt ${start.name} lasting span' or 'gantt ${start.name} until finish'.`;
    const lanes = !extent ? curveCount(items) : by ? 0 : start.axes[start.axes.length - 1].members.length;
    if (lanes > MOST_LANES) return `That would be ${lanes} lanes, and at most ${MOST_LANES} are drawn. Plot a slice.`;
    if (!extent) return undefined;
    if (start.count > MOST_TASKS) return `That would be ${start.count} bars, and at most ${MOST_TASKS} are drawn.`;
    return clauseRefusal(lasting ? 'lasting' : 'until', start, extent) ?? (by && clauseRefusal('by', start, by, true));
  },
  suits: ({ items, clauses }) =>
    Object.keys(clauses).length > 0 || (items[0].axes.length === 2 && curveCount(items) <= MOST_SUITED_LANES),
  completions({ axes, kind, count }, parameters) {
    const sets = axes.map(({ set }) => set).join();
    const isPlausible = kind !== 'yesNo' && count <= MOST_TASKS && axes.every(({ dates }) => !dates);
    return parameters
      .filter(
        (each) => isPlausible && each.sets.join() === sets && Number(axes.at(-1)?.members.length) <= MOST_SUITED_LANES,
      )
      .map(({ name }) => ({ label: `lasting ${name}`, clause: `lasting ${name}` }));
  },
  draw: ({ title, items: [item], clauses }) => [
    scheduleFigure({ title, ...(clauses.lasting || clauses.until ? tasksOf(item, clauses) : runsOf(item)) }),
  ],
};
