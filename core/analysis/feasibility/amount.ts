// How far to relax a row or a bound, as a decimal that can be printed and is enough.

/** An amount that is a decimal of this many digits, but for this share of itself, is that decimal. A longer one must fit more closely, or it could do so by chance. */
const SHORT_DECIMALS = [
  { digits: 4, error: 2e-9 },
  { digits: 7, error: 1e-12 },
];
/** Any other is rounded up, and by at least this share: a feasible set that is only a sliver is hard to solve on. */
const ROUNDED_DIGITS = 5;
const MARGIN = 1e-5;

/** The amounts to offer for one that was computed, the better first. */
export function printableAmounts(amount: number): number[] {
  const short = SHORT_DECIMALS.map(({ digits, error }) => ({ value: Number(amount.toPrecision(digits)), error })).find(
    ({ value, error }) => Math.abs(value - amount) <= error * amount,
  );
  const unit = 10 ** (Math.floor(Math.log10(amount * (1 + MARGIN))) - ROUNDED_DIGITS + 1);
  const above = Number((Math.ceil((amount * (1 + MARGIN)) / unit) * unit).toPrecision(ROUNDED_DIGITS));
  return short ? [short.value, above] : [above];
}
