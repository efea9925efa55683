import type { VNode } from 'preact';
import { cellText, type Column } from './table';

/** The decimal point and what follows it, or else the exponent: the part of a number that hangs to the right. */
const TAIL = /[.e].*$/;

/** The room, in digits, that the given rows need to the right of their decimal points. */
export function tailRoom(column: Column, rows: readonly number[]): number {
  if (column.kind !== 'number') return 0;
  return rows.reduce((room, row) => Math.max(room, TAIL.exec(cellText(column, row))?.[0].length ?? 0), 0);
}

interface Props {
  column: Column;
  row: number;
  room: number;
}

/** With decimal points one under another and settled digits in bold. */
function Digits({ column, row, room }: Props): VNode {
  const text = cellText(column, row);
  if (column.settled) {
    const length = column.settled(row);
    return (
      <>
        <b>{text.slice(0, length)}</b>
        <span class="unsettled">{text.slice(length)}</span>
      </>
    );
  }
  if (room === 0) return <>{text}</>;
  const tail = TAIL.exec(text)?.[0] ?? '';
  return (
    <>
      {text.slice(0, text.length - tail.length)}
      <span class="tail" style={{ minWidth: `${room - 0.5}ch` }}>
        {tail}
      </span>
    </>
  );
}

/** A cell's text, on its tint if it has one. */
export function CellText(props: Props): VNode {
  const tone = props.column.tone?.(props.row);
  if (!tone) return <Digits {...props} />;
  const background = `color-mix(in srgb, var(--${tone}) 24%, transparent)`;
  return (
    <span
      style={{
        display: 'block',
        margin: '0 -6px',
        padding: '0 6px',
        borderRadius: '3px',
        background,
        printColorAdjust: 'exact',
      }}
    >
      <Digits {...props} />
    </span>
  );
}
