import type { VNode } from 'preact';
import { type Palette, SERIES_TONES, type Tone, toneOf, type XY } from '../figure';
import { px } from './canvas';

/** Series differ in dash or shape as well as in colour. */
export const DASHES = ['6 3', '2 3', '9 3 2 3', '12 4'] as const;
export const SHAPES = ['circle', 'square', 'triangle', 'diamond'] as const;
export type Shape = (typeof SHAPES)[number] | 'ring' | 'target';

export type Ring = readonly XY[];

interface Named {
  /** Its entry in the legend. */
  readonly label?: string;
}

/** A point that is not finite breaks the line. A width of 0 leaves only the markers. */
export interface Line extends Named {
  readonly kind: 'line';
  readonly points: readonly XY[];
  readonly tone: Tone;
  readonly width?: number;
  readonly dash?: string;
  readonly shape?: Shape;
}

/** What lies inside `rings`, by the even-odd rule, and inside each of `within` too. */
export interface Area extends Named {
  readonly kind: 'area';
  readonly rings: readonly Ring[];
  readonly within?: readonly (readonly Ring[])[];
  readonly fill: { readonly tone: Tone; readonly opacity: number } | 'hatch' | 'dots';
  /** With an edge in its full colour. */
  readonly isOutlined?: boolean;
  /** Its edges are not blurred, which would leave seams between cells. */
  readonly isCrisp?: boolean;
}

/** Set at the first of its places that is free. */
export interface Text {
  readonly kind: 'text';
  readonly text: string;
  readonly places: readonly XY[];
  readonly tone: Tone;
  /** On the place, where the default is beside it. */
  readonly centred?: boolean;
  /** The ranges of a bar that it must fit on. */
  readonly room?: readonly [XY, XY];
}

export type Mark = Line | Area | Text;

export interface Pen {
  readonly id: string;
  readonly palette: Palette;
  toPixel(point: XY): XY;
}

export function rectangle([left, right]: XY, [bottom, top]: XY): Ring {
  return [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
}

/** Of the k-th series. Once the colours are used up, they come again paler. */
export function fillOf(k: number): { tone: Tone; opacity: number } {
  return { tone: toneOf(k), opacity: Math.floor(k / SERIES_TONES.length) % 2 === 0 ? 0.8 : 0.35 };
}

/** Renderers overflow on coordinates far outside the picture. */
const FAR = 1e6;

/** In steps between the rounded places, with a level run as one. A long series takes half the bytes or less that way. */
function pathOf(pixels: readonly XY[]): string {
  let path = '';
  let pen: XY | undefined;
  for (let k = 0; k < pixels.length; k++) {
    const to = roundedIfNear(pixels[k]);
    if (pen && to) {
      const [across, down] = [px(to[0] - pen[0]), px(to[1] - pen[1])];
      const next = down === 0 && k + 1 < pixels.length && roundedIfNear(pixels[k + 1]);
      if (next && next[1] === to[1] && (next[0] - to[0]) * across >= 0) continue;
      path += down === 0 ? `h${across}` : across === 0 ? `v${down}` : `l${across} ${down}`;
    } else if (to) path += `M${to[0]} ${to[1]}`;
    pen = to;
  }
  return path;
}

function roundedIfNear([left, top]: XY): XY | undefined {
  return Math.abs(left) < FAR && Math.abs(top) < FAR ? [px(left), px(top)] : undefined;
}

const OUTLINES: Record<Shape, string> = {
  circle: 'm-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0',
  square: 'm-3-3h6v6h-6z',
  triangle: 'm0-4l4 7h-8z',
  diamond: 'm0-4.5l4.5 4.5l-4.5 4.5l-4.5-4.5z',
  ring: 'm-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0',
  target: 'm-5.5 0a5.5 5.5 0 1 0 11 0a5.5 5.5 0 1 0-11 0',
};

function drawLine({ points, tone, width = 1.75, dash, shape }: Line, pen: Pen): VNode {
  const pixels = points.map(pen.toPixel);
  const { [tone]: colour, paper } = pen.palette;
  const markers =
    shape &&
    pixels
      .map((pixel) => pathOf([pixel]))
      .filter(Boolean)
      .map((move) => move + OUTLINES[shape])
      .join('');
  return (
    <g>
      {width > 0 && (
        <path
          d={pathOf(pixels)}
          fill="none"
          stroke={colour}
          stroke-width={width}
          stroke-dasharray={dash}
          stroke-linejoin="round"
        />
      )}
      {markers && (
        <path
          d={markers}
          fill={shape === 'ring' ? paper : colour}
          stroke={shape === 'ring' ? colour : paper}
          stroke-width={shape === 'ring' || shape === 'target' ? 1.75 : 0.75}
        />
      )}
    </g>
  );
}

function drawArea({ rings, within = [], fill, isOutlined, isCrisp }: Area, pen: Pen, key: string): VNode {
  const outline = (parts: readonly Ring[]): string =>
    parts
      .map((ring) => pathOf(ring.map(pen.toPixel)))
      .filter(Boolean)
      .map((path) => `${path}Z`)
      .join('');
  const paint =
    typeof fill === 'string'
      ? { fill: `url(#${pen.id}-${fill})` }
      : {
          fill: pen.palette[fill.tone],
          'fill-opacity': fill.opacity,
          stroke: isOutlined ? pen.palette[fill.tone] : undefined,
        };
  return within.reduce<VNode>(
    (inner, clip, k) => (
      <g>
        <clipPath id={`${pen.id}-${key}-${k}`}>
          <path d={outline(clip)} clip-rule="evenodd" />
        </clipPath>
        <g clip-path={`url(#${pen.id}-${key}-${k})`}>{inner}</g>
      </g>
    ),
    <path d={outline(rings)} fill-rule="evenodd" shape-rendering={isCrisp ? 'crispEdges' : undefined} {...paint} />,
  );
}

export function drawMark(mark: Line | Area, pen: Pen, key: string): VNode {
  return mark.kind === 'line' ? drawLine(mark, pen) : drawArea(mark, pen, key);
}

export function drawPatterns({ id, palette }: Pen): VNode {
  return (
    <defs>
      <pattern id={`${id}-hatch`} width="6" height="6" patternUnits="userSpaceOnUse">
        <path d="M-1 7L7-1M-1 1L1-1M5 7L7 5" stroke={palette.red} stroke-opacity="0.55" />
      </pattern>
      <pattern id={`${id}-dots`} width="6" height="6" patternUnits="userSpaceOnUse">
        <circle cx="3" cy="3" r="1" fill={palette.muted} />
      </pattern>
    </defs>
  );
}
