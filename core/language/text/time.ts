// MathProg's calendar functions. A time is in seconds since 1970, in UTC.
import type { Span } from '../../base/source';
import { fault } from '../fault';

const DAY = 86400000;
const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
const COMPOUNDS: Record<string, string> = { D: '%m/%d/%y', F: '%Y-%m-%d', R: '%H:%M', T: '%H:%M:%S', h: '%b' };
const LAST_YEAR = 4000;
/** A two-digit year below this is of the 2000s. */
const CENTURY_PIVOT = 69;

function spelledOut(format: string): string {
  return format.replace(/%(.)/gs, (directive, letter: string) => COMPOUNDS[letter] ?? directive);
}

function dayOfYear(date: Date): number {
  return Math.floor((date.getTime() - new Date(0).setUTCFullYear(date.getUTCFullYear())) / DAY);
}

function fieldsOf(date: Date): Record<string, string> {
  const pad = (value: number, width = 2, filler = '0'): string => String(value).padStart(width, filler);
  const [year, month, weekday, hour] = [
    date.getUTCFullYear(),
    date.getUTCMonth(),
    date.getUTCDay(),
    date.getUTCHours(),
  ];
  const fromMonday = (weekday + 6) % 7;
  // An ISO week belongs to the year of its Thursday.
  const thursday = new Date(date.getTime() + (3 - fromMonday) * DAY);
  return {
    a: WEEKDAYS[weekday].slice(0, 3),
    A: WEEKDAYS[weekday],
    b: MONTHS[month].slice(0, 3),
    B: MONTHS[month],
    C: pad(Math.floor(year / 100)),
    y: pad(year % 100),
    Y: pad(year, 4),
    m: pad(month + 1),
    d: pad(date.getUTCDate()),
    e: pad(date.getUTCDate(), 2, ' '),
    j: pad(dayOfYear(date) + 1, 3),
    u: String(fromMonday + 1),
    w: String(weekday),
    U: pad(Math.floor((dayOfYear(date) + 7 - weekday) / 7)),
    W: pad(Math.floor((dayOfYear(date) + 7 - fromMonday) / 7)),
    V: pad(Math.floor(dayOfYear(thursday) / 7) + 1),
    g: pad(thursday.getUTCFullYear() % 100),
    G: pad(thursday.getUTCFullYear(), 4),
    H: pad(hour),
    k: pad(hour, 2, ' '),
    I: pad(hour % 12 || 12),
    l: pad(hour % 12 || 12, 2, ' '),
    p: hour < 12 ? 'AM' : 'PM',
    P: hour < 12 ? 'am' : 'pm',
    M: pad(date.getUTCMinutes()),
    S: pad(date.getUTCSeconds()),
    '%': '%',
  };
}

export function writeTime(seconds: number, format: string, span: Span): string {
  const date = new Date(Math.round(seconds) * 1000);
  if (!(date.getUTCFullYear() >= 1 && date.getUTCFullYear() <= LAST_YEAR)) {
    throw fault('undefined-value', `This time is not in the years 1 to ${LAST_YEAR}.`, span);
  }
  const fields = fieldsOf(date);
  return spelledOut(format).replace(/%(.?)/gs, (directive, letter: string) => {
    if (Object.hasOwn(fields, letter)) return fields[letter];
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
