// Rounding as AMPL does it: on the decimal digits of a number.

/** The most digits that JavaScript will write. They are exact, so they also show a tie. */
export const ALL_DIGITS = 100;
const MOST_DIGITS = 17;
/** A product below the first is rounded by less than the second. */
const [LARGEST_SCALED, NEAR_TIE] = [1e12, 1e-3];

/** Keeps the digits of `x` down to a decimal place. `roundsUp` sees the last that is kept, and those that are not. */
function cut(x: number, written: string, places: number, roundsUp: (last: number, rest: string) => boolean): number {
  const [mantissa, power] = written.split('e');
  const digits = mantissa.replace('.', '');
  const count = Number(power) + 1 + places;
  if (count >= digits.length) return x;
  if (count < 0) return 0;
  const kept = BigInt(digits.slice(0, count));
  const whole = roundsUp(Number(kept % 10n), digits.slice(count)) ? kept + 1n : kept;
  return Math.sign(x) * Number(`${whole}e${-places}`) + 0;
}

/** To the nearest; a tie goes to the even digit. */
export function roundDecimal(x: number, places: number): number {
  if (!Number.isFinite(x)) return x;
  // Away from a tie the floats agree with the digits, and a quotient of two exact numbers is the nearest float.
  const unit = 10 ** places;
  const scaled = x * unit;
  const isClear = Math.abs(scaled) < LARGEST_SCALED && Math.abs(Math.abs(scaled % 1) - 0.5) > NEAR_TIE;
  if (isClear && places >= 0 && places < MOST_DIGITS) return Math.round(scaled) / unit + 0;
  return cut(x, Math.abs(x).toExponential(ALL_DIGITS), places, (last, rest) =>
    /^50*$/.test(rest) ? last % 2 === 1 : rest >= '5',
  );
}

/** Of the shortest digits that give the number, so that 4.35 is not cut to 4.34. */
export function truncateDecimal(x: number, places: number): number {
  if (places === 0 || !Number.isFinite(x)) return Math.trunc(x) + 0;
  return cut(x, Math.abs(x).toExponential(), places, () => false);
}

/** With fewer than 1, all digits are kept. */
export function roundToDigits(x: number, digits: number): number {
  return digits < 1 || !Number.isFinite(x) ? x : Number(x.toPrecision(Math.min(digits, MOST_DIGITS)));
}

/** The shortest digits that give the number back. As in AMPL, it has an exponent where that is shorter: 1e+05, but 120000. */
export function shortestText(x: number): string {
  const size = Math.abs(x);
  if (size === 0 || !Number.isFinite(x) || (size >= 1e-4 && size < 1e5)) return String(x);
  const scientific = x.toExponential().replace(/e([+-])(\d)$/, 'e$10$2');
  return size < 1 || scientific.length < String(x).length || size >= 1e21 ? scientific : String(x);
}

/** How a command rounds numbers, by the options `NAME_round` and `NAME_precision`. */
export class Rounding {
  private readonly places?: number;
  private readonly digits: number;

  constructor(settings: { number(name: string): number | undefined }, name: string) {
    const places = settings.number(`${name}_round`);
    this.places = Number.isInteger(places) ? places : undefined;
    this.digits = settings.number(`${name}_precision`) ?? 0;
  }

  get isExact(): boolean {
    return this.places === undefined && this.digits < 1;
  }

  value(x: number): number {
    return this.places === undefined ? roundToDigits(x, this.digits) : roundDecimal(x, this.places);
  }

  text(x: number): string {
    const { places = 0 } = this;
    return places > 0 ? this.value(x).toFixed(Math.min(places, ALL_DIGITS)) : shortestText(this.value(x));
  }
}
