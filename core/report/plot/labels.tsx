import type { VNode } from 'preact';
import type { XY } from '../figure';
import { formatNumber } from '../numbers';
import { FONT_SIZE, LINE_HEIGHT, px, shortened, textWidth } from './canvas';
import { type Area, drawMark, type Line, type Pen, rectangle, type Text } from './marks';

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

const GAP = 6;
/** In pixels. A name cut shorter says nothing. */
const LEAST_CUT = 46;
const CORNERS: readonly XY[] = [
  [1, -1],
  [-1, -1],
  [1, 1],
  [-1, 1],
  [1, 0],
  [-1, 0],
  [0, -1.3],
  [0, 1.3],
];

function overlap(a: Box, b: Box): boolean {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

function contains(outer: Box, inner: Box): boolean {
  return (
    inner.left >= outer.left && inner.right <= outer.right && inner.top >= outer.top && inner.bottom <= outer.bottom
  );
}

function boxesFor({ places, centred }: Text, width: number, pen: Pen): Box[] {
  const height = FONT_SIZE + 3;
  return places.map(pen.toPixel).flatMap(([x, y]) =>
    (centred ? [[0, 0]] : CORNERS).map(([across, down]) => {
      const left = x + across * (width / 2 + GAP) - width / 2;
      const top = y + down * (height / 2 + GAP / 2) - height / 2;
      return { left, top, right: left + width, bottom: top + height };
    }),
  );
}

/** How much of the lines a box covers, counted in points every few pixels along them. */
function crossings(box: Box, lines: readonly (readonly XY[])[]): number {
  let count = 0;
  for (const line of lines)
    line.forEach(([x1, y1], k) => {
      const [x0, y0] = line[k - 1] ?? line[k];
      const reach = {
        left: Math.min(x0, x1) - 4,
        top: Math.min(y0, y1) - 4,
        right: Math.max(x0, x1) + 4,
        bottom: Math.max(y0, y1) + 4,
      };
      const samples = overlap(reach, box) ? 1 + Math.ceil(Math.hypot(x1 - x0, y1 - y0) / GAP) : 0;
      for (let step = 1; step <= samples; step++) {
        const [x, y] = [x0 + ((x1 - x0) * step) / samples, y0 + ((y1 - y0) * step) / samples];
        if (overlap(box, { left: x - 2, top: y - 2, right: x + 2, bottom: y + 2 })) count += line.length === 1 ? 4 : 1;
      }
    });
  return count;
}

/** The text as it fits on its bar, if enough of it does. */
function fitted({ text, room }: Text, frame: Box, pen: Pen): string | undefined {
  if (!room) return shortened(text, (frame.right - frame.left) * 0.6);
  const [[left, top], [right, bottom]] = [0, 1].map((end) => pen.toPixel([room[0][end], room[1][end]]));
  const fits = right - left >= Math.min(textWidth(text), LEAST_CUT) && Math.abs(bottom - top) >= FONT_SIZE;
  return fits ? shortened(text, right - left) : undefined;
}

/**
 * Sets each text where it covers no earlier one, and least of the `avoided` lines and points, which are in pixels.
 * A text with no such place is left out.
 */
export function drawTexts(
  texts: readonly Text[],
  frame: Box,
  pen: Pen,
  avoided: readonly (readonly XY[])[] = [],
): VNode[] {
  const taken: Box[] = [];
  return texts.flatMap((mark) => {
    const text = fitted(mark, frame, pen);
    if (text === undefined) return [];
    const [free] = boxesFor(mark, textWidth(text), pen)
      .filter((each) => mark.room || (contains(frame, each) && !taken.some((other) => overlap(each, other))))
      .map((box) => ({ box, cost: crossings(box, avoided) }))
      .sort((a, b) => a.cost - b.cost);
    if (!free) return [];
    const { box } = free;
    taken.push(box);
    const place = { x: px((box.left + box.right) / 2), y: px(box.bottom - 3), 'text-anchor': 'middle' };
    const halo = {
      stroke: pen.palette.paper,
      'stroke-width': mark.centred ? 5 : 3,
      'stroke-linejoin': 'round',
      'paint-order': 'stroke',
    } as const;
    return (
      <text {...place} fill={pen.palette[mark.tone]} {...(mark.room ? {} : halo)}>
        {text}
      </text>
    );
  });
}

const SWATCH = 20;

function drawSwatch(mark: Line | Area, left: number, middle: number, pen: Pen): VNode {
  const inPixels: Pen = { ...pen, toPixel: (point) => point };
  if (mark.kind === 'area') {
    return drawMark(
      { ...mark, within: [], rings: [rectangle([left + 2, left + SWATCH], [middle - 6, middle + 6])] },
      inPixels,
      '',
    );
  }
  return (
    <g>
      {drawMark(
        {
          ...mark,
          shape: undefined,
          points: [
            [left, middle],
            [left + SWATCH, middle],
          ],
        },
        inPixels,
        '',
      )}
      {drawMark({ ...mark, width: 0, points: [[left + SWATCH / 2, middle]] }, inPixels, '')}
    </g>
  );
}

/** The labelled marks, flowing in lines from `top` down. */
export function drawLegend(
  marks: readonly (Line | Area)[],
  { left, top, right }: Box,
  pen: Pen,
): { nodes: VNode[]; height: number } {
  const nodes: VNode[] = [];
  let x = left;
  let lines = 0;
  for (const mark of marks) {
    if (!mark.label) continue;
    const label = shortened(mark.label, right - left - SWATCH - GAP);
    const width = SWATCH + GAP + textWidth(label);
    if (lines === 0 || x + width > right) [x, lines] = [left, lines + 1];
    const middle = top + (lines - 0.5) * LINE_HEIGHT;
    nodes.push(
      <g>
        {drawSwatch(mark, x, middle, pen)}
        <text x={px(x + SWATCH + GAP)} y={middle + 4}>
          {label}
        </text>
      </g>,
    );
    x += width + 2 * GAP;
  }
  return { nodes, height: lines * LINE_HEIGHT };
}

/** The fill between each two levels. */
export interface Shades {
  readonly label: string;
  readonly levels: readonly number[];
  readonly fills: readonly Area['fill'][];
}

const WIDEST_SHADE = 28;

/** A colour scale: a strip of the shades, with as many of their levels under it as fit. */
export function drawShades(
  { label, levels, fills }: Shades,
  { left, top, right }: Box,
  pen: Pen,
): { nodes: VNode[]; height: number } {
  const name = shortened(label, (right - left) / 4);
  const texts = levels.map((level) => formatNumber(level, 10));
  const widest = Math.max(...texts.map(textWidth));
  const start = left + textWidth(name) + 2 * GAP;
  const pitch = Math.min(WIDEST_SHADE, Math.floor((right - start - widest / 2) / fills.length));
  const stride = Math.ceil((widest + GAP) / pitch);
  const inPixels: Pen = { ...pen, toPixel: (point) => point };
  const cellAt = (k: number) => rectangle([start + k * pitch, start + (k + 1) * pitch], [top, top + 12]);
  const nodes = [
    <text x={left} y={top + 10}>
      {name}
    </text>,
    ...fills.map((fill, k) => drawMark({ kind: 'area', rings: [cellAt(k)], fill, isCrisp: true }, inPixels, '')),
    ...texts.flatMap((text, k) =>
      (k - Math.max(0, levels.indexOf(0))) % stride ? (
        []
      ) : (
        <text x={px(start + k * pitch)} y={top + 25} text-anchor="middle" fill={pen.palette.muted}>
          {text}
        </text>
      ),
    ),
  ];
  return { nodes, height: 30 };
}
