/** CPLEX, Gurobi and HiGHS all take a bound of this size to be no bound. */
const INFINITE_BOUND = 1e20;

/** Whole numbers of this many digits, and powers of ten up to the 22nd, are exact in a float: their quotient is rounded once. */
export const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, k) => Number(`1e${k}`));

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;
const INFINITY = /^[+-]?(inf|infinity|∞)$/i;
const LITERAL = /[+\-−]?\s*((\d+(\.\d*)?|\.\d+)([ed][+\-−]?\d+)?|infinity|inf|∞)/iy;

const [PLUS, MINUS, POINT, ZERO] = ['+', '-', '.', '0'].map((each) => each.charCodeAt(0));

/** The number that fills `text[start, end)`, or NaN. Fortran's `1D3` counts, and so does `inf`. */
export function numberAt(text: string, start: number, end: number): number {
  const sign = text.charCodeAt(start);
  let whole = 0;
  let digits = 0;
  let digitsBeforePoint = -1;
  for (let k = sign === MINUS || sign === PLUS ? start + 1 : start; k < end; k++) {
    const code = text.charCodeAt(k);
    if (code >= ZERO && code <= ZERO + 9 && digits < EXACT_DIGITS) {
      whole = whole * 10 + (code - ZERO);
      digits++;
    } else if (code === POINT && digitsBeforePoint < 0) {
      digitsBeforePoint = digits;
    } else {
      return unusualNumber(text.slice(start, end).replaceAll('−', '-'));
    }
  }
  if (digits === 0) return NaN;
  const size = digitsBeforePoint < 0 ? whole : whole / POWERS_OF_TEN[digits - digitsBeforePoint];
  return sign === MINUS ? 0 - size : size;
}

function unusualNumber(text: string): number {
  if (DECIMAL.test(text)) return Number(text.replace(/d/i, 'e')) + 0;
  if (INFINITY.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  return NaN;
}

export function asBound(value: number): number {
  return Math.abs(value) >= INFINITE_BOUND ? value * Infinity : value;
}

/** The number that is written at an offset: where it ends, and its digits as JavaScript spells them, without the sign. */
export function literalAt(text: string, offset: number): { end: number; digits: string } | undefined {
  LITERAL.lastIndex = offset;
  const match = LITERAL.exec(text);
  return match ? { end: LITERAL.lastIndex, digits: match[1].replace(/d/i, 'e').replace('−', '-') } : undefined;
}
