import type { Span } from '../../base/source';
import { fault, limitFault } from '../fault';
import { LIMITS } from '../limits';
import { counted } from '../resolve/symbols';
import { atomText, inQuotes, numberIn } from '../sets/names';
import type { Atom } from '../sets/set';
import { ALL_DIGITS, roundDecimal, shortestText } from './decimal';

const DIRECTIVE = /\\([abfnrtv\\"']|x[\da-fA-F]{1,2}|[0-7]{1,3})|%([-+ #0]*)(\*|\d*)(?:\.(\*|-?\d*))?l?(.?)/gs;
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', '\\': '\\' };
/** Only AMPL has these, and characters by their numbers. */
const AMPL_ESCAPES: Record<string, string> = { a: '\x07', b: '\b', f: '\f', r: '\r', v: '\v', '"': '"', "'": "'" };
/** From here on `toFixed` writes an exponent. */
const LARGEST_FIXED = 1e21;
const DEFAULT_PRECISION = 6;
const SYMBOL_PRECISION = 15;

/** C's printf. A format with fewer conversions than values is used again, as in AMPL. */
export function formatText(format: string, values: readonly Atom[], span: Span, isAmpl: boolean): string {
  let taken = 0;
  let length = 0;
  const take = (): Atom => {
    if (taken < values.length) return values[taken++];
    throw fault('bad-format', `This format is given ${counted(values.length, 'value')}, but needs more.`, span);
  };
  const takeNumber = (): number => {
    const value = take();
    const number = typeof value === 'number' ? value : numberIn(value);
    if (number === undefined)
      throw fault(
        'bad-format',
        `The format asks for a number, but is given the text '${String(value).slice(0, 60)}'. Use %s.`,
        span,
      );
    return number;
  };
  const convert = (
    directive: string,
    escape: string | undefined,
    flags: string,
    widthText: string,
    precisionText: string | undefined,
    letter: string,
  ): string => {
    if (escape) return ESCAPES[escape] ?? (isAmpl ? amplEscape(escape) : directive);
    if (letter === '%') return '%';
    const width = widthText === '*' ? takeNumber() : Number(widthText);
    const written = precisionText === undefined ? undefined : Number(precisionText);
    const precision = precisionText === '*' ? Math.max(0, Math.trunc(takeNumber())) : written;
    if (Math.max(Math.abs(width), precision ?? 0) > LIMITS.text)
      throw limitFault('The width of this field', LIMITS.text, span);
    if (!/^[csqQdiouxXeEfFgG]$/.test(letter))
      throw fault(
        'bad-format',
        `'${directive}' is no conversion. Use %g, %f, %d or %s, and %% for a per cent sign.`,
        span,
      );
    const isText = 'csqQ'.includes(letter);
    const body = isText
      ? symbolText(take(), letter, precision, isAmpl)
      : numberText(takeNumber(), flags, precision, letter, isAmpl);
    const field = padded(body, width, isText ? flags.replace('0', '') : flags);
    if ((length += field.length) > LIMITS.output) throw limitFault('The length of this text', LIMITS.output, span);
    return field;
  };
  let text = format.replace(DIRECTIVE, convert);
  while (taken > 0 && taken < values.length) {
    text += format.replace(DIRECTIVE, convert);
    if (text.length > LIMITS.output) throw limitFault('The length of this text', LIMITS.output, span);
  }
  return text;
}

function amplEscape(escape: string): string {
  return (
    AMPL_ESCAPES[escape] ?? String.fromCharCode(escape[0] === 'x' ? parseInt(escape.slice(1), 16) : parseInt(escape, 8))
  );
}

function symbolText(atom: Atom, letter: string, precision: number | undefined, isAmpl: boolean): string {
  if (letter === 'c') return typeof atom === 'number' ? String.fromCharCode(atom) : ([...atom][0] ?? '');
  const text = typeof atom === 'number' ? numberText(atom, '', isAmpl ? 0 : SYMBOL_PRECISION, 'g', isAmpl) : atom;
  if (letter === 's' || typeof atom === 'number')
    return precision === undefined ? text : [...text].slice(0, precision).join('');
  return letter === 'q' ? atomText(atom) : inQuotes(text);
}

function padded(body: string, width: number, flags: string): string {
  const room = Math.max(0, Math.trunc(Math.abs(width)) - [...body].length);
  if (flags.includes('-') || width < 0) return body + ' '.repeat(room);
  return flags.includes('0') && /\d/.test(body)
    ? body.replace(/^[-+ ]?/, (sign) => sign + '0'.repeat(room))
    : ' '.repeat(room) + body;
}

function numberText(
  value: number,
  flags: string,
  precision: number | undefined,
  letter: string,
  isAmpl: boolean,
): string {
  if (precision !== undefined && precision < 0)
    return numberText(roundDecimal(value, precision), flags, 0, 'f', isAmpl);
  const isWhole = 'diouxX'.includes(letter);
  const number = isWhole ? Math.round(value) : value;
  const sign = number < 0 ? '-' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
  const size = Math.abs(number);
  if (!Number.isFinite(size)) return sign + String(size);
  const digits = precision ?? DEFAULT_PRECISION;
  const text = isWhole
    ? BigInt(size)
        .toString(letter === 'o' ? 8 : 'xX'.includes(letter) ? 16 : 10)
        .padStart(precision ?? 1, '0')
    : 'fF'.includes(letter)
      ? fixed(size, digits)
      : 'eE'.includes(letter)
        ? exponential(size, digits)
        : isAmpl && digits === 0
          ? shortestText(size)
          : general(size, Math.max(1, digits), flags.includes('#'));
  return sign + ('EGX'.includes(letter) ? text.toUpperCase() : text);
}

/** C rounds an exact tie to the even digit, and JavaScript away from zero. `exact` has all its decimals. */
function cutAtTie(exact: string, places: number): string | undefined {
  const end = exact.indexOf('.') + 1 + places;
  const kept = exact.slice(0, end).replace(/\.$/, '');
  return /^50*$/.test(exact.slice(end)) && /[02468]$/.test(kept) ? kept : undefined;
}

function fixed(size: number, places: number): string {
  if (size >= LARGEST_FIXED) return BigInt(size).toString() + (places > 0 ? `.${'0'.repeat(places)}` : '');
  if (places >= ALL_DIGITS) return size.toFixed(ALL_DIGITS) + '0'.repeat(places - ALL_DIGITS);
  return cutAtTie(size.toFixed(ALL_DIGITS), places) ?? size.toFixed(places);
}

function exponential(size: number, places: number): string {
  const [exact, exactPower] = size.toExponential(ALL_DIGITS).split('e');
  const cut = cutAtTie(exact, places);
  const [mantissa, power] = cut ? [cut, exactPower] : size.toExponential(Math.min(places, ALL_DIGITS)).split('e');
  return `${mantissa}e${power[0]}${power.slice(1).padStart(2, '0')}`;
}

function general(size: number, digits: number, keepsZeros: boolean): string {
  const scientific = exponential(size, digits - 1);
  const power = Number(scientific.split('e')[1]);
  const [mantissa, exponent] = (power < -4 || power >= digits ? scientific : fixed(size, digits - 1 - power)).split(
    'e',
  );
  let end = mantissa.length;
  if (!keepsZeros && mantissa.includes('.')) while (mantissa[end - 1] === '0') end--;
  return mantissa.slice(0, end).replace(/\.$/, '') + (exponent ? `e${exponent}` : '');
}
