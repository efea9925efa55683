import type { VNode } from 'preact';
import type { XY } from '../figure';
import { FONT_SIZE, LINE_HEIGHT, px, shortened, textWidth } from './canvas';
import { type Area, drawMark, type Line, type Pen, rectangle, type Text } from './marks';

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

const GAP = 6;
const CORNERS: readonly XY[] = [
  [1, -1],
  [-1, -1],
  [1, 1],
  [-1, 1],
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

/** Sets each text where it covers no earlier one. A text with no such place is left out. */
export function drawTexts(texts: readonly Text[], frame: Box, pen: Pen): VNode[] {
  const taken: Box[] = [];
  return texts.flatMap((mark) => {
    const text = shortened(mark.text, (frame.right - frame.left) * 0.6);
    const box = boxesFor(mark, textWidth(text), pen).find(
      (each) => contains(frame, each) && !taken.some((other) => overlap(each, other)),
    );
    if (!box) return [];
    taken.push(box);
    const place = { x: px((box.left + box.right) / 2), y: px(box.bottom - 3), 'text-anchor': 'middle' };
    return (
      <text
        {...place}
        fill={pen.palette[mark.tone]}
        stroke={pen.palette.paper}
        stroke-width={mark.centred ? 5 : 3}
        stroke-linejoin="round"
        paint-order="stroke"
      >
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
