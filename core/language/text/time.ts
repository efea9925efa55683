// MathProg's calendar functions. A time is in seconds since 1970, in UTC.
import { utcFormat } from 'd3-time-format';
import type { Span } from '../../base/source';
import { fault } from '../fault';

const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const COMPOUNDS: Record<string, string> = { D: '%m/%d/%y', F: '%Y-%m-%d', R: '%H:%M', T: '%H:%M:%S', h: '%b' };
const LAST_YEAR = 4000;
/** A two-digit year below this is of the 2000s. */
const CENTURY_PIVOT = 69;

function spelledOut(format: string): string {
  return format.replace(/%(.)/gs, (directive, letter: string) => COMPOUNDS[letter] ?? directive);
}

export function writeTime(seconds: number, format: string, span: Span): string {
  const date = new Date(Math.round(seconds) * 1000);
  if (!(date.getUTCFullYear() >= 1 && date.getUTCFullYear() <= LAST_YEAR)) {
    throw fault('undefined-value', `This time is not in the years 1 to ${LAST_YEAR}.`, span);
  }
  return spelledOut(format).replace(/%(.?)/gs, (directive, letter: string) => {
    if (letter === 'C') return utcFormat('%Y')(date).slice(0, 2);
    if (letter === 'P') return utcFormat('%p')(date).toLowerCase();
    if (letter === 'k' || letter === 'l') return utcFormat(letter === 'k' ? '%_H' : '%_I')(date);
    if (/[aAbBdegGHIjmMpSuUVwWyY%]/.test(letter)) return utcFormat(directive)(date);
    throw fault('bad-format', `'${directive}' is no part of a date or a time.`, span);
  });
}

const READERS: Record<string, RegExp> = {
  b: / *([a-z]+)/iy,
  B: / *([a-z]+)/iy,
  Y: / *(\d{1,4})/y,
  z: / *(Z|[-+]\d\d:?\d\d)/y,
  '%': /(%)/y,
  ...Object.fromEntries([...'dHmMSy'].map((letter) => [letter, / *(\d\d?)/y])),
};

export function readTime(text: string, format: string, span: Span): number {
  const misfit = (): Error =>
    fault('undefined-value', `'${text.slice(0, 60)}' is not a time of the form '${format.slice(0, 60)}'.`, span);
  const read: Record<string, string | undefined> = {};
  let at = 0;
  for (const [piece, letter] of spelledOut(format).matchAll(/%(.)|./gs)) {
    if (piece === ' ') continue;
    if (!letter) {
      while (text[at] === ' ') at++;
      if (text[at++] !== piece) throw misfit();
      continue;
    }
    if (!Object.hasOwn(READERS, letter)) throw fault('bad-format', `str2time cannot read '${piece}'.`, span);
    READERS[letter].lastIndex = at;
    read[letter] = READERS[letter].exec(text)?.[1];
    if (read[letter] === undefined) throw misfit();
    at = READERS[letter].lastIndex;
  }
  const monthName = (read.b ?? read.B)?.toLowerCase();
  const month = monthName
    ? MONTHS.findIndex((name) => monthName.length >= 3 && name.toLowerCase().startsWith(monthName))
    : Number(read.m ?? 1) - 1;
  const year = read.y ? Number(read.y) + (Number(read.y) < CENTURY_PIVOT ? 2000 : 1900) : Number(read.Y ?? 1970);
  const [hour, minute, second] = [read.H, read.M, read.S].map((part) => Number(part ?? 0));
  const date = new Date(0);
  date.setUTCFullYear(year, month, Number(read.d ?? 1));
  if (date.getUTCMonth() !== month || hour > 23 || minute > 59 || second > 60) throw misfit();
  const zone =
    read.z && read.z !== 'Z'
      ? Number(`${read.z[0]}1`) * (Number(read.z.slice(1, 3)) * 60 + Number(read.z.slice(-2)))
      : 0;
  return date.getTime() / 1000 + hour * 3600 + (minute - zone) * 60 + second;
}
