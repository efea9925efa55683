import type { VNode } from 'preact';
import type { Drawing, Figure, Palette, Readout, Spot, XY } from '../figure';
import { type Axis, type Scale, scaleOf } from './axis';
import { drawing, idOf, px, shortened, textWidth } from './canvas';
import { drawFlags, type Flag, placeFlags, TIER_HEIGHT } from './flags';
import { type Box, drawLegend, drawShades, drawTexts, type Shades } from './labels';
import { drawMark, drawPatterns, type Mark, type Pen } from './marks';

export interface Plot extends Pick<Figure, 'title' | 'caption' | 'parameters'> {
  readonly x: Axis;
  readonly y: Axis;
  /** From back to front. */
  readonly marks: readonly Mark[];
  readonly flags?: readonly Flag[];
  /** As tall as it is wide, for a plane. */
  readonly square?: boolean;
  /** Of the frame, where the width is not to decide it. */
  readonly height?: number;
  /** A colour scale, in place of a legend. */
  readonly shades?: Shades;
  /** In the units of the axes. */
  spots?(): Spot[];
}

const TOP = 8;
const RIGHT = 16;
/** How far the last tick's text may pass the frame. Digits can be a little wider than `textWidth` allows. */
const OVERHANG = 12;
/** Room under the frame for the ticks and the axis's label. */
const FOOT = 42;
/** Wide enough for most ticks, so that the frame keeps still while a slider moves. */
const LEAST_LEFT = 56;
const LARGEST_SQUARE = 460;

/** In pixels: how near the pointer must come to a point. */
const REACH = 7;

export function spotAt([x, y]: XY, readout: () => Readout): Spot {
  return { across: [x, x], down: [y, y], readout };
}

/** Of a spot in pixels: a point grows to what a pointer can hit. */
export function withRoom(spot: Spot): Spot {
  const grown = ([a, b]: XY): XY => (a === b ? [a - REACH, b + REACH] : [Math.min(a, b), Math.max(a, b)]);
  return { ...spot, across: grown(spot.across), down: spot.down && grown(spot.down) };
}

function coordinates(marks: readonly Mark[], axis: 0 | 1): number[] {
  return marks.flatMap((mark) => (mark.kind === 'line' ? mark.points.map((point) => point[axis]) : []));
}

/** Beside the ticks of the upright axis, with its label if it has one. */
function tickMargin({ y }: Plot): number {
  return y.label || !y.names ? 24 : 10;
}

function drawAxes(plot: Plot, frame: Box, x: Scale, y: Scale, palette: Palette): VNode {
  const { left, top, right, bottom } = frame;
  const crisp = (at: number): number => Math.floor(at) + 0.5;
  const ruled = ({ names, isUnruled }: Axis, { ticks }: Scale) => (names || isUnruled ? [] : ticks);
  const grid =
    ruled(plot.x, x)
      .map(({ at }) => `M${crisp(at)} ${top}V${bottom}`)
      .join('') +
    ruled(plot.y, y)
      .map(({ at }) => `M${left} ${crisp(at)}H${right}`)
      .join('');
  return (
    <g>
      <path d={grid} stroke={palette.grid} fill="none" />
      <path d={`M${crisp(left)} ${top}V${crisp(bottom)}H${right}`} stroke={palette.muted} fill="none" />
      <g fill={palette.muted}>
        {x.ticks.map(({ at, text }) => (
          <text x={px(Math.min(at, right + OVERHANG - textWidth(text) / 2))} y={bottom + 15} text-anchor="middle">
            {text}
          </text>
        ))}
        {y.ticks.map(({ at, text }) => (
          <text x={left - 6} y={px(at + 4)} text-anchor="end" fill={plot.y.names && palette.ink}>
            {plot.y.names ? shortened(text, left - tickMargin(plot)) : text}
          </text>
        ))}
      </g>
      <text x={px((left + right) / 2)} y={bottom + 32} text-anchor="middle">
        {shortened(plot.x.label, right - left)}
      </text>
      <text transform={`translate(11 ${px((top + bottom) / 2)}) rotate(-90)`} text-anchor="middle">
        {shortened(plot.y.label, bottom - top + 16)}
      </text>
    </g>
  );
}

function drawPlot(plot: Plot, room: number, palette: Palette, tallest = Infinity): Drawing {
  const { marks, square } = plot;
  const height =
    plot.height ??
    Math.round(
      square ? Math.min(LARGEST_SQUARE, tallest, room - LEAST_LEFT - RIGHT) : Math.max(170, Math.min(260, room * 0.4)),
    );
  const yFrom = (top: number): Scale => scaleOf(plot.y, coordinates(marks, 1), [top + height, top], 44);
  const needed = Math.max(
    LEAST_LEFT,
    ...yFrom(0).ticks.map(({ text }) => Math.ceil(textWidth(text)) + tickMargin(plot)),
  );
  const left = plot.y.names ? Math.min(needed, Math.round(room / 3)) : needed;
  const width = square ? Math.min(room, left + height + RIGHT) : room;
  const x = scaleOf(plot.x, coordinates(marks, 0), [left, width - RIGHT], 84);
  const flags = placeFlags(
    (plot.flags ?? []).map(({ at, text }) => ({ at: x.toPixel(at), text })),
    width,
  );
  const top = TOP + TIER_HEIGHT * Math.max(0, ...flags.map(({ tier }) => tier + 1));
  const frame: Box = { left, top, right: width - RIGHT, bottom: top + height };
  const y = yFrom(top);
  const pen: Pen = {
    id: idOf(`${plot.title} ${width} ${plot.x.domain}`),
    palette,
    toPixel: ([across, up]) => [x.toPixel(across), y.toPixel(up)],
  };
  const shapes = marks.filter((mark) => mark.kind !== 'text');
  const below = { ...frame, left: Math.min(left, LEAST_LEFT), top: frame.bottom + FOOT, right: width };
  const legend = plot.shades ? drawShades(plot.shades, below, pen) : drawLegend(shapes, below, pen);
  const inPixels = ({ across, down, readout }: Spot): Spot[] => {
    const [from, to] = [Math.max(left, x.toPixel(across[0])), Math.min(frame.right, x.toPixel(across[1]))];
    const heights: XY = down ? [y.toPixel(down[0]), y.toPixel(down[1])] : [top, frame.bottom];
    return from <= to && !Number.isNaN(heights[0]) ? [withRoom({ across: [from, to], down: heights, readout })] : [];
  };
  const content = (
    <>
      {drawPatterns(pen)}
      {drawAxes(plot, frame, x, y, palette)}
      <clipPath id={`${pen.id}-frame`}>
        <rect x={left} y={top} width={frame.right - left} height={height} />
      </clipPath>
      <g clip-path={`url(#${pen.id}-frame)`}>{shapes.map((mark, k) => drawMark(mark, pen, String(k)))}</g>
      {drawTexts(
        marks.filter((mark) => mark.kind === 'text'),
        frame,
        pen,
      )}
      {drawFlags(flags, top, palette)}
      {legend.nodes}
    </>
  );
  return {
    ...drawing(`${plot.title}. ${plot.caption}`, width, frame.bottom + FOOT + legend.height, palette, content),
    spots: plot.spots && (() => plot.spots?.().flatMap(inPixels) ?? []),
    at(across, down) {
      const isInside = across >= left && across <= frame.right && down >= top && down <= frame.bottom;
      return isInside ? [x.fromPixel(across), y.fromPixel(down)] : undefined;
    },
  };
}

export function plotFigure(plot: Plot): Figure {
  const { title, caption, parameters } = plot;
  return {
    kind: 'figure',
    title,
    caption,
    parameters,
    draw: (width, palette, tallest) => drawPlot(plot, width, palette, tallest),
  };
}
