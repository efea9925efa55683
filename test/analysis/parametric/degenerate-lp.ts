import { seededRandom } from '../../../core/base/random';
import { exactSimplex } from '../../oracles/simplex';
import { modelOf } from './models';

/**
 * A small LP whose costs and sides are affine in t, each a pair [constant, slope]. Its few small whole numbers make
 * tied optima, degenerate vertices and stretches without an optimum common.
 */
export function degenerateLp(seed) {
  const random = seededRandom(seed);
  const whole = (low, high) => low + Math.floor(random() * (high - low + 1));
  const affine = (low, high, moves) => [whole(low, high), moves && random() < 0.5 ? whole(-1, 1) : 0];
  const [costsMove, sidesMove] = [seed % 3 !== 0, seed % 3 !== 1];
  const cost = Array.from({ length: whole(2, 6) }, () => affine(-1, 2, costsMove));
  const lower = cost.map(() => (random() < 0.85 ? 0 : -Infinity));
  const upper = cost.map(() => (random() < 0.5 ? affine(0, 2, sidesMove) : [Infinity, 0]));
  const rows = Array.from({ length: whole(1, 5) }, () => ({
    entries: cost.map(() => whole(-1, 2)),
    relation: ['<=', '>=', '<=', '='][whole(0, 3)],
    side: affine(0, 2, sidesMove),
  }));
  const formula = ([constant, slope]) => `(${constant} + ${slope}*t)`;
  const sum = (factors) => factors.map((factor, j) => `${factor}*x${j}`).join(' + ');
  const bounds = (j) => [lower[j] === 0 && '>= 0', upper[j][0] < Infinity && `<= ${formula(upper[j])}`];
  const text = [
    'param t default 0;',
    ...cost.map((_, j) => `var x${j} ${bounds(j).filter(Boolean).join(', ')};`),
    `minimize f: ${sum(cost.map(formula))};`,
    ...rows.map(({ entries, relation, side }, i) => `c${i}: ${sum(entries)} ${relation} ${formula(side)};`),
  ].join('\n');
  const at = (t) => {
    const value = ([constant, slope]) => Number((constant + slope * t).toFixed(12));
    return {
      cost: cost.map(value),
      lower,
      upper: upper.map(value),
      rows: rows.map(({ entries }) => entries),
      rowLower: rows.map(({ relation, side }) => (relation === '<=' ? -Infinity : value(side))),
      rowUpper: rows.map(({ relation, side }) => (relation === '>=' ? Infinity : value(side))),
    };
  };
  const dot = (a, b) => a.reduce((total, entry, j) => total + entry * b[j], 0);
  return {
    text,
    model: modelOf(text),
    exactAt(t) {
      const { status, objective } = exactSimplex(at(t));
      return { status, objective: objective?.valueOf() };
    },
    /** The largest violation of a bound or row, and the objective. */
    assess(t, x) {
      const lp = at(t);
      const outside = (value, low, high) => Math.max(0, low - value, value - high);
      const violations = [
        ...x.map((value, j) => outside(value, lp.lower[j], lp.upper[j])),
        ...lp.rows.map((row, i) => outside(dot(row, x), lp.rowLower[i], lp.rowUpper[i])),
      ];
      return { violation: Math.max(...violations), objective: dot(lp.cost, x) };
    },
  };
}
