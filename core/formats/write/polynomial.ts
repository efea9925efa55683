import { fault, type InputError } from '../../base/diagnostic';
import { getOrInsert } from '../../base/group';
import type { Span } from '../../base/source';
import type { Watch } from '../../base/watch';
import { evaluator } from '../../model/expression/evaluate';
import { Expander, inFloats, UNIT } from '../../model/expression/expand';
import type { Expr } from '../../model/expression/expression';
import { postOrder } from '../../model/expression/walk';

/** The square of a long sum has very many. A file with more would be past the size that we read. */
const MAX_PRODUCTS = 5e6;
const TERMS_BETWEEN_CHECKS = 4096;

export interface Polynomial {
  constant: number;
  /** By variable. */
  readonly linear: Map<number, number>;
  /** The coefficient of x[i]·x[j] with i ≤ j, by i and then j. */
  readonly quadratic: Map<number, Map<number, number>>;
}

/** Multiplies out the expressions of one problem. It throws `InputError` for one that is more than quadratic, and blames `place` where no part has a span. */
export function polynomialFinder(
  parameters: Float64Array,
  watch: Watch,
): (root: Expr | undefined, place: Span) => Polynomial {
  const expander = new Expander(inFloats(evaluator([], parameters)));
  let [products, terms] = [0, 0];
  return (root, place) => {
    const result: Polynomial = { constant: 0, linear: new Map(), quadratic: new Map() };
    if (!root) return result;
    if (root.degree > 2) {
      const innermost = postOrder([root], ({ degree }) => degree <= 2).find(({ span }) => span)?.span ?? place;
      throw refusal('MPS and LP files hold only linear and quadratic terms, and this is neither.', innermost);
    }
    expander.expand(root, (i, j, value, { span = place }) => {
      if (++terms % TERMS_BETWEEN_CHECKS === 0) watch.check();
      if (i === UNIT) return void (result.constant += value);
      if (j === UNIT) return addTo(result.linear, i, value);
      const row = getOrInsert(result.quadratic, j, () => new Map());
      if (!row.has(i) && ++products > MAX_PRODUCTS)
        throw refusal(`Multiplied out, the model has more than ${MAX_PRODUCTS / 1e6} million quadratic terms.`, span);
      addTo(row, i, value);
    });
    return result;
  };
}

export function addTo<Key>(map: Map<Key, number>, key: Key, value: number): void {
  map.set(key, (map.get(key) ?? 0) + value);
}

function refusal(cause: string, span: Span): InputError {
  return fault('not-exportable', `${cause} The formats saddle and tex can hold any model.`, span);
}
