import type { Drawing, Figure, Palette } from '../figure';
import { formatNumber } from '../numbers';
import { drawing, FONT_SIZE, px, shortened, textWidth } from './canvas';

export interface Grid {
  readonly title: string;
  readonly caption: string;
  readonly rows: readonly string[];
  readonly columns: readonly string[];
  readonly cells: readonly { readonly row: number; readonly column: number; readonly value: number }[];
}

const WIDEST_CELL = 96;
const TALLEST_CELL = 24;
const TALLEST_GRID = 480;
/** Narrower cells have no room for their numbers. */
const LEGIBLE_CELL = 38;
/** The strongest shade on which text can still be read. */
const SHADE = 0.45;

/** Every label where they fit side by side, and else an even choice of them. */
function spaced(labels: readonly string[], pitch: number): [string, number][] {
  const stride = Math.ceil((FONT_SIZE + 2) / pitch);
  return labels.map((label, k): [string, number] => [label, k]).filter(([, k]) => k % stride === 0);
}

function drawGrid({ title, caption, rows, columns, cells }: Grid, room: number, palette: Palette): Drawing {
  const longest = (labels: readonly string[]): number => Math.max(...labels.map(textWidth));
  const left = Math.min(room * 0.3, 1.2 * longest(rows)) + 12;
  const across = Math.min(WIDEST_CELL, (room - left) / columns.length);
  const down = Math.min(TALLEST_CELL, TALLEST_GRID / rows.length);
  const isTurned = longest(columns) > across - 4;
  const top = isTurned ? Math.min(90, longest(columns)) + 10 : 20;
  const hasNumbers = across >= LEGIBLE_CELL && down > FONT_SIZE + 2;
  const largest = cells.reduce((most, { value }) => Math.max(most, Math.abs(value) || 0), 0) || 1;
  const gap = Math.min(across, down) > 8 ? 1 : 0;
  const content = (
    <>
      {spaced(rows, down).map(([label, k]) => (
        <text x={px(left - 8)} y={px(top + (k + 0.5) * down + 4)} text-anchor="end">
          {shortened(label, (left - 11) / 1.2)}
        </text>
      ))}
      {spaced(columns, across).map(([label, k]) =>
        isTurned ? (
          <text transform={`translate(${px(left + (k + 0.5) * across + 4)} ${px(top - 6)}) rotate(-90)`}>
            {shortened(label, top - 10)}
          </text>
        ) : (
          <text x={px(left + (k + 0.5) * across)} y={top - 7} text-anchor="middle">
            {label}
          </text>
        ),
      )}
      <rect
        x={px(left)}
        y={px(top)}
        width={px(across * columns.length - gap)}
        height={px(down * rows.length)}
        fill="none"
        stroke={palette.grid}
      />
      {cells
        .filter(({ value }) => hasNumbers || value !== 0)
        .map(({ row, column, value }) => (
          <g>
            <rect
              x={px(left + column * across)}
              y={px(top + row * down)}
              width={px(across - gap)}
              height={px(down - gap)}
              fill={value < 0 ? palette.orange : palette.blue}
              fill-opacity={px((10 * (hasNumbers ? SHADE : 1) * Math.abs(value)) / largest) / 10}
            />
            {hasNumbers && (
              <text
                x={px(left + (column + 1) * across - 6)}
                y={px(top + (row + 0.5) * down + 4)}
                text-anchor="end"
                fill={value === 0 ? palette.muted : undefined}
              >
                {formatNumber(value, across > 70 ? 6 : 3)}
              </text>
            )}
          </g>
        ))}
    </>
  );
  return drawing(
    `${title}. ${caption}`,
    Math.ceil(left + across * columns.length),
    Math.ceil(top + down * rows.length + 4),
    palette,
    content,
  );
}

export function gridFigure(grid: Grid): Figure {
  return {
    kind: 'figure',
    title: grid.title,
    caption: grid.caption,
    draw: (width, palette) => drawGrid(grid, width, palette),
  };
}
