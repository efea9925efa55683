import type { VNode } from 'preact';
import type { XY } from '../analysis/geometry/slice';
import type { Choice, Origin, Table } from './table';
import { SERIES_TONES, type Tone, toneOf } from './tones';

export { SERIES_TONES, type Tone, toneOf, type XY };

export type Palette = Readonly<Record<Tone, string>>;

/** For exports, which end up on white pages and in programs that know no CSS. */
export const PRINT_PALETTE: Palette = {
  ink: '#1f1f1f',
  muted: '#616161',
  grid: '#e3e3e3',
  paper: '#ffffff',
  blue: '#0063c6',
  orange: '#b85200',
  green: '#217a3c',
  purple: '#7d3cb5',
  yellow: '#8a6d00',
  red: '#c4231b',
};

/** What the pointer shows. */
export interface Readout {
  readonly heading: string;
  readonly rows: readonly { readonly label: string; readonly value: string; readonly tone?: Tone }[];
}

/** A rectangle to point at. Without `down` it is as tall as the frame. */
export interface Spot {
  readonly across: XY;
  readonly down?: XY;
  readout(): Readout;
}

export interface Part {
  readonly label: string;
  readonly window: XY;
}

export interface Drawing {
  readonly svg: VNode;
  readonly width: number;
  readonly height: number;
  /** The coordinates of a pixel, if it lies within the axes. */
  at?(left: number, top: number): XY | undefined;
  /** In pixels. A later one lies on top. */
  spots?(): Spot[];
}

export interface Figure extends Origin {
  readonly kind: 'figure';
  readonly title: string;
  /** One line on what it shows. */
  readonly caption: string;
  /** The parameters along its axes, where it has them. */
  readonly parameters?: readonly string[];
  /** The whole of its first axis, if it can be zoomed along that. */
  readonly span?: XY;
  /** Windows that stand in for a zoom where there is no script. */
  parts?(): Part[];
  /** What lies at a place. */
  describe?(place: XY): string;
  /** What a click at a place opens. */
  choice?(place: XY): Choice | undefined;
  /** `tallest` limits the frame of a square plot. `window` is a part of `span`. */
  draw(width: number, palette: Palette, tallest?: number, window?: XY): Drawing;
}

/** Text that a model printed, or with `isProse` a sentence on each line. */
export interface Printout extends Origin {
  readonly kind: 'printout';
  readonly isProse?: boolean;
  readonly title: string;
  readonly caption: string;
  readonly text: string;
}

/** A view is a list of these. The panel and the report each set them in their own way. */
export type Block = Table | Figure | Printout;
