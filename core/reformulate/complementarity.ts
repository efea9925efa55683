import type { Complementarity, OrderedSet } from '../model/discrete/discrete';
import { Expander, inFloats, UNIT } from '../model/expression/expand';
import { difference, type Expr, product, sum, type Variable, variable } from '../model/expression/expression';
import { evaluatorAtOrigin } from '../model/linear-rows';
import type { Binaries } from './binaries';

export interface PairedSlacks {
  readonly orderedSets: OrderedSet[];
  /** It is 0 wherever the complementarity holds. */
  readonly gap: Expr;
}

export function atMostOneOf(
  { name, span }: Pick<OrderedSet, 'name' | 'span'>,
  first: Variable,
  second: Variable,
): OrderedSet {
  return { name, span, type: 1, variables: [first.index, second.index], weights: [1, 2] };
}

/** Each distance from a bound, and the part of `other` that goes with it, are two slacks of which one is 0. That needs no M. */
export function pairedSlacks(added: Binaries, pair: Complementarity): PairedSlacks {
  const { span, lower, body, upper, other } = pair;
  const expander = new Expander(inFloats(evaluatorAtOrigin(added.problem)));
  const slackOf = (room: Expr, taken?: Variable): Variable => {
    const terms = room.degree === 1 ? [...expander.affine(room)] : [];
    const [[j, slope] = [UNIT, 0], another] = terms.filter(([, value]) => value !== 0);
    if (j !== UNIT && j !== taken?.index && slope === 1 && !another && added.problem.lower[j] >= 0) return variable(j);
    const slack = added.variable(span, 0, Infinity);
    added.row(span, difference(room, slack), 0, 0);
    return slack;
  };
  const [above, below] = [lower && difference(body, lower), upper && difference(upper, body)];
  const paired = (room: Expr, force: Variable): OrderedSet => atMostOneOf(pair, slackOf(room, force), force);
  if (above && below && lower !== upper) {
    const pull = added.variable(span, 0, Infinity);
    return {
      orderedSets: [paired(above, slackOf(sum([other, pull]))), paired(below, pull)],
      gap: sum([product(above, other), product(sum([above, below]), pull)]),
    };
  }
  const room = above ?? below;
  const force = above ? other : sum([other], [-1]);
  if (room && lower !== upper) return { orderedSets: [paired(room, slackOf(force))], gap: product(room, force) };
  // An equality leaves `other` free, and a free body leaves it 0.
  added.row(span, room ?? other, 0, 0);
  return { orderedSets: [], gap: product(room ?? body, other) };
}
