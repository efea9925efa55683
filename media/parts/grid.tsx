import type { VNode } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { CellText, tailRoom } from '../../core/report/cell';
import { type Arrangement, cellText, type Table } from '../../core/report/table';
import { send } from '../host';
import { choose } from '../points';
import { addSlider } from '../scenario';
import { CellEditor } from './cell-editor';
import { Icon } from './controls';
import { distinctLabels } from './labels';

/** As in table.css. */
const ROW_HEIGHT = 22;
/** A longer table scrolls within a frame of `FRAME_ROWS`, and only the rows near that frame exist. */
const MOST_UNFRAMED = 18;
const FRAME_ROWS = 14;
const SPARE_ROWS = 4;
/** The names leave the rest of the panel's width to their values. */
const NAMES_SHARE = 0.55;
/** In pixels, on average. */
const CHARACTER_WIDTH = 6.5;

type Spot = readonly [line: number, column: number];

const MOVES: Record<string, Spot> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-FRAME_ROWS, 0],
  PageDown: [FRAME_ROWS, 0],
  Home: [-Infinity, 0],
  End: [Infinity, 0],
};

/** What a click or Enter on a cell does. */
function actionOf(
  table: Table,
  row: number,
  column: number,
  edit: () => void,
): { kind: string; title: string; run(): void } | undefined {
  const choice = table.columns[column].choice ?? (column === 0 ? table.choice?.(row) : undefined);
  if (choice) return { kind: 'source', title: choice.title, run: () => choose(choice) };
  const entity = column === 0 ? table.entity?.(row) : undefined;
  const name = entity && String(table.columns[0].value(row));
  if (entity && name)
    return { kind: 'source', title: `Go to ${name}`, run: () => send({ kind: 'reveal', entity, name }) };
  const variable = table.columns[column].variable?.(row);
  if (variable !== undefined) return { kind: 'slidable', title: `Type a value to hold ${variable} at`, run: edit };
  const parameter = table.columns[column].parameter?.(row);
  return parameter === undefined
    ? undefined
    : { kind: 'slidable', title: `Add a slider for ${parameter}`, run: () => addSlider(parameter) };
}

/** Room only ever grows, so that columns keep still while the table scrolls or its numbers move. */
function useRooms(table: Table, rows: readonly number[]): { tail: number; head: number }[] {
  const known = useRef(new Map<string, { tail: number; head: number }>()).current;
  return table.columns.map((column) => {
    const before = known.get(column.label) ?? { tail: 0, head: 0 };
    const head = Math.max(before.head, ...rows.map((row) => cellText(column, row).length - tailRoom(column, [row])));
    const room = { tail: Math.max(before.tail, tailRoom(column, rows)), head };
    known.set(column.label, room);
    return room;
  });
}

function useWindowWidth(): number {
  const [width, setWidth] = useState(innerWidth);
  useLayoutEffect(() => {
    const follow = (): void => setWidth(innerWidth);
    addEventListener('resize', follow);
    return () => removeEventListener('resize', follow);
  }, []);
  return width;
}

interface Props {
  table: Table;
  rows: readonly number[];
  sort: Arrangement['sort'];
  /** Line −1 is the header, where Enter sorts. */
  onSort(column: number): void;
}

export function Grid({ table, rows, sort, onSort }: Props): VNode {
  const { columns } = table;
  const id = useId();
  const frame = useRef<HTMLDivElement>(null);
  const [top, setTop] = useState(0);
  const [isShifted, setShifted] = useState(false);
  const [spot, setSpot] = useState<Spot>([0, 0]);
  /** The cell that is being typed over, and the key that began it. */
  const [edited, setEdited] = useState<{ row: number; column: number; key?: string }>();
  const isFramed = rows.length > MOST_UNFRAMED;
  const first = isFramed ? Math.max(0, Math.min(top, rows.length - FRAME_ROWS) - SPARE_ROWS) : 0;
  const shown = rows.slice(first, isFramed ? first + FRAME_ROWS + 2 * SPARE_ROWS : undefined);
  const rooms = useRooms(table, shown);
  const room = Math.floor((NAMES_SHARE * useWindowWidth()) / CHARACTER_WIDTH);
  const labels =
    columns[0].kind === 'text' &&
    distinctLabels(
      shown.map((row) => cellText(columns[0], row)),
      room,
    );
  const [line, column] = [Math.min(spot[0], rows.length - 1), Math.min(spot[1], columns.length - 1)];
  const isSpot = (k: number, c: number): boolean => k === line && c === column;

  useLayoutEffect(() => {
    if (frame.current?.contains(document.activeElement))
      document.getElementById(id)?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, [spot]);
  const onKeyDown = (event: KeyboardEvent): void => {
    const move = MOVES[event.key];
    if (event.key === 'c' && (event.ctrlKey || event.metaKey) && line >= 0)
      send({ kind: 'copy', text: String(columns[column].value(rows[line])) });
    if (/^[\d.+-]$/.test(event.key) && !event.ctrlKey && !event.metaKey && line >= 0 && columns[column].variable) {
      event.preventDefault();
      return setEdited({ row: rows[line], column, key: event.key });
    }
    if (!move && event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    if (!move)
      return line < 0
        ? onSort(column)
        : actionOf(table, rows[line], column, () => setEdited({ row: rows[line], column }))?.run();
    const next = Math.max(event.key === 'ArrowUp' || line < 0 ? -1 : 0, Math.min(rows.length - 1, line + move[0]));
    if (next >= 0) setTop(Math.max(Math.min(top, next), next - FRAME_ROWS + 1));
    setSpot([next, Math.max(0, Math.min(columns.length - 1, column + move[1]))]);
  };
  const onScroll = ({ scrollTop, scrollLeft }: HTMLElement): void => {
    setTop(Math.floor(scrollTop / ROW_HEIGHT));
    setShifted(scrollLeft > 0);
  };
  const cell = (row: number, k: number, c: number): VNode => {
    const [each, action] = [columns[c], actionOf(table, row, c, () => setEdited({ row, column: c }))];
    const held = edited?.row === row && edited.column === c ? each.variable?.(row) : undefined;
    const text = c === 0 && labels ? labels[k - first] : <CellText column={each} row={row} room={rooms[c].tail} />;
    return (
      <td
        id={isSpot(k, c) ? id : undefined}
        class={`${each.kind} ${isSpot(k, c) ? 'spot' : ''}`}
        title={action ? undefined : fullValue(each.value(row))}
        onClick={() => setSpot([k, c])}
      >
        {held !== undefined ? (
          <CellEditor
            name={held}
            text={edited?.key ?? cellText(each, row)}
            isTyped={edited?.key !== undefined}
            onEnd={() => setEdited(undefined)}
          />
        ) : action ? (
          <span class={action.kind} title={action.title} onClick={action.run}>
            {text}
          </span>
        ) : (
          text
        )}
      </td>
    );
  };
  const spacer = (count: number): VNode | false =>
    count > 0 && <tr aria-hidden="true" class="spacer" style={{ height: `${count * ROW_HEIGHT}px` }} />;

  return (
    <div
      class={isShifted ? 'frame shifted' : 'frame'}
      ref={frame}
      style={isFramed ? { height: `${(FRAME_ROWS + 1.5) * ROW_HEIGHT}px` } : undefined}
      onScroll={({ currentTarget }) => onScroll(currentTarget)}
    >
      <table
        role="grid"
        tabIndex={0}
        aria-label={table.title}
        aria-rowcount={rows.length + 1}
        onKeyDown={onKeyDown}
        aria-activedescendant={line < 0 || (line >= first && line < first + shown.length) ? id : undefined}
      >
        <thead>
          <tr aria-rowindex={1}>
            {columns.map(({ label, hint, kind }, c) => (
              <th
                scope="col"
                id={isSpot(-1, c) ? id : undefined}
                class={`${kind} ${isSpot(-1, c) ? 'spot' : ''}`}
                title={hint}
                onClick={() => onSort(c)}
                aria-sort={sort?.column !== c ? undefined : sort.descending ? 'descending' : 'ascending'}
                style={{ minWidth: kind === 'digits' ? undefined : `${Math.min(rooms[c].head + rooms[c].tail, 22)}ch` }}
              >
                {sort?.column === c && <Icon name={sort.descending ? 'arrow-small-down' : 'arrow-small-up'} />}
                {label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {spacer(first)}
          {shown.map((row, k) => (
            <tr key={row} class={table.emphasis?.(row)} aria-rowindex={first + k + 2}>
              {columns.map((_, c) => cell(row, first + k, c))}
            </tr>
          ))}
          {spacer(rows.length - first - shown.length)}
        </tbody>
      </table>
    </div>
  );
}

function fullValue(cell: string | number): string | undefined {
  return typeof cell === 'string' || Number.isFinite(cell) ? String(cell) : undefined;
}
