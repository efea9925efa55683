import { exactly, type Interval, isEmpty, magnitude } from '../../../numeric/interval-arithmetic';
import { substitute } from '../forms/abstract';
import { derivative, isRegular } from '../forms/derivative';
import { rangeOn } from '../forms/enclose';
import { constantOf, type Form, isCall, partsUnder, termsOf, variablesIn } from '../forms/form';
import type { CurvatureFacts } from './curvature-facts';
import { MOST_CANDIDATES, MOST_DIFFERENTIATED } from '../limits';

/** A function of one symbol with `abs`, `min` or `max` in it is convex if each piece is, and its slope falls at no kink. */
export function isConvexPiecewise(rules: CurvatureFacts, form: Form): boolean {
  const { algebra } = rules;
  const [symbol, other] = variablesIn(form);
  if (!symbol || other || form.size > MOST_DIFFERENTIATED) return false;
  const kinks = kinksOf(rules, form).filter((at) => at > symbol.range.lo && at < symbol.range.hi);
  if (kinks.length === 0 || kinks.length > MOST_CANDIDATES || !isRegular(rules, form, true)) return false;
  const ends = [symbol.range.lo, ...kinks, symbol.range.hi];
  const pieces = ends.slice(1).map((hi, k) => {
    const own = algebra.symbol(0, { lo: ends[k], hi });
    const piece = substitute(algebra, form, (part) => (part === symbol ? own : undefined));
    return { piece, slope: derivative(algebra, piece, own) };
  });
  const rises = (at: number, k: number): boolean => {
    const [left, right] = [valueAt(pieces[k].slope, at), valueAt(pieces[k + 1].slope, at)];
    return left !== undefined && right !== undefined && left.hi <= right.lo;
  };
  return kinks.every(rises) && pieces.every(({ piece }) => rules.isConvex(piece, 1));
}

function kinksOf({ algebra }: CurvatureFacts, form: Form): number[] {
  const switches = partsUnder([form]).flatMap((part) => {
    if (isCall(part, 'abs')) return part.args;
    return part.kind === 'min' || part.kind === 'max' ? [algebra.plus(part.args[0], part.args[1], -1)] : [];
  });
  const roots = switches
    .filter(({ degree }) => degree === 1)
    .map((affine) => -constantOf(affine) / termsOf(affine)[0][1] + 0);
  return [...new Set(roots)].sort((a, b) => a - b);
}

/** Undefined if any part is infinite there: 0·∞ would pass for 0. */
function valueAt(form: Form, at: number): Interval | undefined {
  const parts = new Map<Form, Interval>();
  const value = rangeOn(form, () => exactly(at), parts);
  return [...parts].every(([{ kind }, range]) => kind !== 'opaque' && !isEmpty(range) && magnitude(range) < Infinity)
    ? value
    : undefined;
}
