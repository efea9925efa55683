import type { ComponentChildren, VNode } from 'preact';
import type { Drawing, Palette } from '../figure';

export const FONT_SIZE = 11;
export const LINE_HEIGHT = 17;
/** There is no DOM to measure text with. This fits the widest of the usual interface fonts. */
const CHARACTER_WIDTH = 6.5;

export function textWidth(text: string): number {
  return text.length * CHARACTER_WIDTH;
}

/** It is cut in the middle, since long names often differ only at their ends. */
export function shortened(text: string, width: number): string {
  const room = Math.max(2, Math.floor(width / CHARACTER_WIDTH));
  const characters = [...text];
  if (characters.length <= room) return text;
  const tail = Math.floor((room - 1) / 2);
  return characters.toSpliced(room - 1 - tail, characters.length - room + 1, '…').join('');
}

/** A tenth of a pixel is as fine as anything shows, and keeps exports small. */
export function px(value: number): number {
  return Math.round(value * 10) / 10;
}

/** An id that differs between the figures of one page. */
export function idOf(title: string): string {
  return `f${[...title].reduce((hash, character) => (hash * 31 + character.charCodeAt(0)) >>> 0, 0).toString(36)}`;
}

export function drawing(
  description: string,
  width: number,
  height: number,
  palette: Palette,
  content: ComponentChildren,
): Drawing {
  const svg: VNode = (
    <svg
      xmlns="http://www.w3.org/2000/svg"
      width={width}
      height={height}
      viewBox={`0 0 ${width} ${height}`}
      role="img"
      aria-label={description}
      font-family="system-ui, 'Segoe UI', Arial, sans-serif"
      font-size={FONT_SIZE}
      fill={palette.ink}
    >
      <rect width={width} height={height} fill={palette.paper} />
      {content}
    </svg>
  );
  return { svg, width, height };
}
