import type { VNode } from 'preact';
import { cellText, type Column } from './table';

/** The decimal point and what follows it, or else the exponent: the part of a number that hangs to the right. */
const TAIL = /[.e].*$/;

/** The room, in digits, that the given rows need to the right of their decimal points. */
export function tailRoom(column: Column, rows: readonly number[]): number {
  if (column.kind !== 'number') return 0;
  return rows.reduce((room, row) => Math.max(room, TAIL.exec(cellText(column, row))?.[0].length ?? 0), 0);
}

/** A cell's text, with decimal points one under another and settled digits in bold. */
export function CellText({ column, row, room }: { column: Column; row: number; room: number }): VNode {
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
