import { choiceIndex, gridOf, gridRefusal, isSmallGrid, namesChoices } from '../../commands/grid';
import { isYes, labelOf, type Member, type Trace } from '../../commands/trace';
import { type Tone, toneOf } from '../figure';
import { shownTable } from '../named';
import type { Column, Table } from '../table';
import { arityText, type Picture } from './picture';

/** With more different names than this, tints would repeat. */
const MOST_TINTS = 6;

/** Names and ticks are tinted, and so are the few numbers that are not 0 among many that are. */
function lookOf(trace: Trace): { caption: string; dressed(column: Column): Partial<Column> } {
  if (namesChoices(trace)) {
    const choice = choiceIndex(trace);
    const names = choice.members.length > MOST_TINTS ? [] : Array.from<Member, string>(choice.members, String);
    const tintOf = (k: number): Tone | undefined => (k < 0 ? undefined : toneOf(k));
    return {
      caption: `Each cell names the ${labelOf(choice)} that was chosen.`,
      dressed: ({ value }) => ({ kind: 'text', tone: (row) => tintOf(names.indexOf(String(value(row)))) }),
    };
  }
  if (trace.kind === 'yesNo') {
    const dressed = ({ value }: Column): Partial<Column> => ({
      kind: 'text',
      text: (row) => (isYes(Number(value(row))) ? '✓' : ''),
      tone: (row) => (isYes(Number(value(row))) ? 'blue' : undefined),
    });
    return { caption: '', dressed };
  }
  const isSparse = trace.values.filter((value) => value === 0).length > trace.count / 3;
  return { caption: '', dressed: ({ value }) => ({ tone: (row) => (isSparse && value(row) ? 'blue' : undefined) }) };
}

function gridTable(title: string, trace: Trace): Table {
  const shown = gridOf(trace);
  const { columns, ...table } = shownTable(shown);
  const { caption, dressed } = lookOf(trace);
  const all = columns.map((column, c) => (c < shown.keys.length ? column : { ...column, ...dressed(column) }));
  return { ...table, title, caption, columns: all };
}

export const grid: Picture = {
  name: 'grid',
  label: 'Grid',
  refusal: ({ items }) =>
    items
      .map((item) =>
        item.axes.length < 2 ? `A grid needs two indices or more, and ${arityText(item)}.` : gridRefusal(item),
      )
      .find(Boolean),
  suits: ({ items }) => items.every(isSmallGrid),
  draw: ({ title, items }) => items.map((item) => gridTable(items.length > 1 ? `${title}: ${item.name}` : title, item)),
};
