// Dates and times, in the spellings that spreadsheets save. Only all the members of a set together tell which one it is.
import { utcFormat, utcParse } from 'd3-time-format';
import { areEqual, extent } from '../base/sequences';
import { quoted } from '../base/wording';

/** Without `times`, the members follow one another in time, but their own dates cannot be told. */
export interface Dates {
  /** In milliseconds since 1970, by the clock of the first member. */
  readonly times?: Float64Array;
  /** Names the ambiguity. */
  readonly doubt?: string;
}

/** The fields of a day as d3-time-format names them, whatever stands between them. */
const DAYS = [
  ...['Y m d', 'Y m', 'm Y'],
  ...['Y', 'y'].flatMap((year) => ['d m', 'm d', 'd b', 'd B', 'b d', 'B d', 'b', 'B'].map((day) => `${day} ${year}`)),
];
const DAYS_WITHOUT_YEAR = ['d b', 'd B', 'b d', 'B d'];
const CLOCKS = ['H M', 'H M S', 'H M S L', 'I M p', 'I M S p'];
const PARTS = /^(.*?)(?:(?:^|[\sT,]+)(\d{1,2}:\d\d[\d:.]*(?:\s*[AP]M)?)\s*(Z|UTC|[+-]\d\d:?\d\d)?)?$/i;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\W+/i;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)$/;
const MINUTE = 60_000;
const DAY = 1440 * MINUTE;

function fieldsOf(text: string): string {
  return (text.match(/\d+|[a-z]+/gi) ?? []).join(' ').toLowerCase();
}

/** The parser takes 31 February for a day in March, so each reading must give its text back. */
function readAll(texts: readonly string[], spellings: readonly string[]): Float64Array | undefined {
  const unpadded = (fields: string): string => fields.replace(/\b0(?=\d\b)/g, '');
  const readers = spellings.map((spelling) => {
    const format = spelling.replace(/\w/g, '%$&');
    return { parse: utcParse(format), write: utcFormat(format), shortYear: spelling.split(' ').indexOf('y') };
  });
  const times = new Float64Array(texts.length);
  const areRead = texts.every((text, k) => {
    const fields = fieldsOf(text);
    return readers.some(({ parse, write, shortYear }) => {
      const date = parse(fields);
      times[k] = Number(date);
      if (!date || (shortYear >= 0 ? fields.split(' ')[shortYear].length !== 2 : date.getUTCFullYear() < 1000))
        return false;
      return unpadded(write(date).toLowerCase()) === unpadded(fields);
    });
  });
  return areRead ? times : undefined;
}

/** Each different way to read all the days. A month never comes first before a full stop. */
function readingsOf(days: readonly string[]): Float64Array[] {
  return DAYS.filter((spelling) => !(spelling.startsWith('m d') && /^\d+\./.test(days[0])))
    .flatMap((spelling) => readAll(days, [spelling]) ?? [])
    .filter((reading, k, all) => all.findIndex((other) => areEqual(other, reading)) === k);
}

function offsetOf(zone = ''): number {
  const [, sign, hours, minutes] = /([+-])(\d\d):?(\d\d)/.exec(zone) ?? [];
  return sign ? Number(`${sign}1`) * (60 * Number(hours) + Number(minutes)) * MINUTE : 0;
}

function partsOf(member: string | number): [day: string, clock: string, zone?: string] {
  const [, day = '', clock = '0:00', zone] = PARTS.exec(String(member).trim()) ?? [];
  return [day.replace(WEEKDAY, '').replace(COMPACT, '$1-$2-$3'), clock, zone];
}

function isRising(times: Float64Array): boolean {
  return times.every((time, k) => k === 0 || time > times[k - 1]);
}

/** A rare spelling counts only where it brings the days much closer together, as 25-06-13 and 25-06-14 are with the year first. */
function closerReading(
  days: readonly string[],
  spellings: readonly string[],
  usual: Float64Array,
): Float64Array | undefined {
  const lengthOf = (times: Float64Array): number => (extent(times) ?? [0, 0]).reduce((low, high) => high - low);
  const times = readAll(days, spellings);
  return times && (isRising(times) || !isRising(usual)) && lengthOf(times) < lengthOf(usual) / 2 ? times : undefined;
}

function readDays(days: readonly string[]): Dates | undefined {
  if (days.every((day) => day === '')) return {};
  // One full stop makes a decimal number.
  if (days.some((day) => /^-?\d*\.\d*$/.test(day))) return undefined;
  const readings = readingsOf(days);
  if (readings.length === 0) return readAll(days, DAYS_WITHOUT_YEAR) && {};
  const rising = readings.filter(isRising);
  const [one, other = closerReading(days, ['y m d'], one)] = rising.length > 0 ? rising : readings;
  if (closerReading(days, DAYS_WITHOUT_YEAR, one)) return {};
  if (!other) return { times: one };
  const k = one.findIndex((time, place) => time !== other[place]);
  const [first, second] = [one, other].map((times) => utcFormat('%-d %B %Y')(new Date(times[k])));
  return {
    doubt: `${quoted(days[k])} may be ${first} or ${second}, so the dates stand as written, in the set's order. Save them with the year first for a time axis.`,
  };
}

/** Undefined unless every member is a date or a time of day. */
export function readDates(members: ArrayLike<string | number>): Dates | undefined {
  if (members.length === 0 || !readDays([partsOf(members[0])[0]])) return undefined;
  const parts = Array.from(members, partsOf);
  const [days, clocks] = [0, 1].map((side) => [...new Set(parts.map((each) => each[side] ?? ''))]);
  const ofDays = readDays(days);
  // Meters call the end of a day 24:00.
  const ofClocks = readAll(
    clocks.map((clock) => clock.replace(/^24(?=:00)/, '0')),
    CLOCKS,
  )?.map((time, k) => time - Date.UTC(1900, 0) + (clocks[k].startsWith('24') ? DAY : 0));
  if (!ofClocks || !ofDays?.times) return ofClocks && ofDays;
  const [dayAt, clockAt] = [
    new Map(days.map((day, k) => [day, ofDays.times?.[k]])),
    new Map(clocks.map((clock, k) => [clock, ofClocks[k]])),
  ];
  const base = offsetOf(parts[0][2]);
  return {
    times: Float64Array.from(
      parts,
      ([day, clock, zone]) => Number(dayAt.get(day)) + Number(clockAt.get(clock)) + (zone ? base - offsetOf(zone) : 0),
    ),
  };
}
