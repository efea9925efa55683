import { type Span, textOf } from './source';

const MOST_QUOTED = 60;

/** A number for a message. */
export function shown(value: number, digits = 6): string {
  if (Math.abs(value) === Infinity) return value > 0 ? '∞' : '-∞';
  return String(Number(value.toPrecision(digits)));
}

/** As "a, b and c", or "a, b and 7 more". */
export function listed(items: readonly string[], most = 5, count = items.length): string {
  const named = count > most ? [...items.slice(0, most - 1), `${count - most + 1} more`] : items;
  return named.length < 2 ? named.join('') : `${named.slice(0, -1).join(', ')} and ${named[named.length - 1]}`;
}

/** The user's text in quotation marks, shortened if it is long, and fit to stand in a one-line message. */
export function quoted(text: string): string {
  const short = text.length > MOST_QUOTED ? `${text.slice(0, MOST_QUOTED - 1)}…` : text;
  return `'${short.replace(/\p{Cc}/gu, '\uFFFD')}'`;
}

/** The same for a stretch of a file, with its white space closed up. */
export function excerpt(span: Span): string {
  return quoted(textOf({ ...span, end: Math.min(span.end, span.start + 4 * MOST_QUOTED) }).replace(/\s+/g, ' '));
}

/** The same for all that one statement declares. */
export function placeKey({ file, start, end }: Span): string {
  return `${start},${end},${file.path}`;
}
