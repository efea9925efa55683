// Seeded models with integers and nonlinear terms, each with every choice of its integers and the best point for that choice.
import { dice, range } from '../studies/models';

const grid = (lists) => lists.reduce((all, list) => all.flatMap((head) => list.map((last) => [...head, last])), [[]]);
const between = (from, to) => range(to - from + 1).map((k) => from + k);
const dot = (a, x) => a.reduce((total, each, j) => total + each * x[j], 0);
const clamp = (value, lower, upper) => Math.max(lower, Math.min(upper, value));
/** The same text is a formula of the model and of JavaScript. */
const functionOf = (names, text) => {
  const f = new Function(...names, `const { sin, exp, sqrt, log, abs } = Math; return ${text};`);
  return (x) => f(...x);
};

/** Products, powers and curves of small integers, under rows that are linear or not. */
function smallIntegers(roll) {
  const ranges = range(4).map((j) => (j === 0 ? [0, 1] : [roll(-2, 1), roll(2, 4)]));
  const names = ranges.map((_, j) => `x${j}`);
  const pick = () => names[roll(0, 3)];
  const shapes = [
    () => `${pick()}*${pick()}`,
    () => `${pick()}*${pick()}*${pick()}`,
    () => `(${pick()} - ${roll(1, 25) / 10})**2`,
    () => `exp(${pick()}/2)`,
    () => `sin(${pick()})`,
    () => `sqrt(${pick()} + 2)`,
    () => `${pick()}/(${pick()} + 3)`,
    () => `x1*(${pick()} + 2*x2 - 1)`,
  ];
  const formula = (count) =>
    range(count)
      .map(() => `(${roll(-40, 40) / 10})*${shapes[roll(0, shapes.length - 1)]()}`)
      .join(' + ');
  const goal = `${formula(5)} + x0*x3 - x0*x1 + 0.5*x0*x2`;
  const rows = [`${formula(2)} <= ${roll(-9, 30) / 7 + 0.01}`, `x1 + ${roll(1, 2)}*x2 + x3 <= ${roll(0, 6)}`];
  const [f, ...holds] = [goal, ...rows].map((text) => functionOf(names, text));
  return {
    text: `${ranges.map(([from, to], j) => `var x${j} integer >= ${from}, <= ${to};`).join(' ')}
      minimize f: ${goal}; ${rows.map((row, i) => `s.t. c${i}: ${row};`).join(' ')}`,
    points: grid(ranges.map(([from, to]) => between(from, to))).filter((x) => holds.every((row) => row(x))),
    valueAt: f,
  };
}

/** A rate times numbers of machines, one of which an equation gives from binary variables. */
function machines(roll) {
  const [yields, wear, prices] = range(3).map(() => range(3).map(() => roll(5, 40) / 10));
  const [need, most] = [roll(20, 160) + 0.3, roll(3, 9)];
  const names = ['a', 'b', 'on', 'big', 'c', 'rate'];
  const [output, cost] = [yields, wear].map((each) =>
    ['a', 'b', 'c'].map((name, k) => `${each[k]}*${name}*rate`).join(' + '),
  );
  const goal = `${cost} + ${prices[0]}*a + ${prices[1]}*b + ${9 * prices[2]}*on + 4*big`;
  const points = grid([between(0, 5), between(1, 6), [0, 1], [0, 1]]).flatMap(([a, b, on, big]) => {
    const c = 1.5 * on + 2.5 * big;
    const rate = Math.max(0.5, need / dot(yields, [a, b, c]));
    return rate <= 8 && a + b <= most ? [[a, b, on, big, c, rate]] : [];
  });
  return {
    text: `var a integer >= 0, <= 5; var b integer >= 1, <= 6; var on binary; var big binary; var c; var rate >= 0.5, <= 8;
      minimize f: ${goal}; s.t. size: c = 1.5*on + 2.5*big; s.t. room: a + b <= ${most}; s.t. meet: ${output} >= ${need};`,
    points,
    valueAt: functionOf(names, goal),
  };
}

/** At most a few of six amounts are in use, at convex costs, in any units. Some switches are off at 1, and some amounts rest at 1. */
function fewOfMany(roll) {
  const unit = 10 ** roll(-2, 2);
  const items = range(6).map(() => ({
    bend: roll(1, 30) / 10,
    gain: roll(5, 90) / 10,
    fee: roll(0, 40) / 10,
    rest: roll(0, 1),
    off: roll(0, 1),
    isSquare: roll(0, 1),
    toll: roll(-1, 1) / 4,
  }));
  const most = roll(1, 4);
  const on = ({ off }, j) => (off ? `(1 - z${j})` : `z${j}`);
  const goal = items
    .map((item, j) => {
      const amount = `(x${j}/${unit})`;
      return `${item.bend}*${item.isSquare ? `${amount}**2` : `exp${amount}`} - ${item.gain}*${amount} + ${item.fee}*${on(item, j)} + (${item.toll})*${item.off ? `(${amount} - ${amount}*z${j})` : `${amount}*z${j}`}`;
    })
    .join(' + ');
  const bestOf = ({ bend, gain, toll, rest, isSquare }) =>
    clamp(isSquare ? (gain - toll) / bend / 2 : Math.log((gain - toll) / bend), rest + 0.25, rest + 3);
  return {
    text: `${items.map((_, j) => `var x${j};`).join(' ')} ${items.map((_, j) => `var z${j} binary;`).join(' ')} minimize f: ${goal};
      ${items.map((item, j) => `s.t. hi${j}: x${j}/${unit} <= ${item.rest} + 3*${on(item, j)}; s.t. lo${j}: x${j}/${unit} >= ${item.rest} + 0.25*${on(item, j)};`).join(' ')}
      s.t. few: ${items.map(on).join(' + ')} <= ${most};`,
    points: grid(items.map(() => [0, 1]))
      .filter((used) => dot(used, used) <= most)
      .map((used) => [
        ...items.map((item, j) => unit * (used[j] ? bestOf(item) : item.rest)),
        ...items.map(({ off }, j) => Math.abs(used[j] - off)),
      ]),
    valueAt: functionOf([...range(6).map((j) => `x${j}`), ...range(6).map((j) => `z${j}`)], goal),
  };
}

/** A quadratic with all its cross terms: definite, singular or a little indefinite. */
function denseQuadratic(roll) {
  const factors = range(roll(1, 4)).map(() => range(4).map(() => roll(1, 30) / 10 - 1.55));
  const shift = [0.7, 0, -0.01][roll(0, 2)];
  const names = range(4).map((j) => `x${j}`);
  const entry = (i, j) =>
    Number((factors.reduce((total, row) => total + row[i] * row[j], 0) + (i === j ? shift : 0)).toFixed(4));
  const goal = [
    ...grid([range(4), range(4)]).map(([i, j]) => `(${entry(i, j)})*x${i}*x${j}`),
    ...names.map((name) => `(${roll(-60, 60) / 10})*${name}`),
  ].join(' + ');
  const sense = roll(0, 1) ? `minimize f: ${goal}` : `var cost; minimize f: cost; s.t. name: cost = ${goal}`;
  const valueAt = functionOf(names, goal);
  return {
    text: `${names.map((name) => `var ${name} integer >= -2, <= 2;`).join(' ')} ${sense}; s.t. c: x0 + x1 - x2 >= 1;`,
    points: grid(names.map(() => between(-2, 2)))
      .filter((x) => x[0] + x[1] - x[2] >= 1)
      .map((x) => [...x, valueAt(x)]),
    valueAt,
  };
}

export const KINDS = Object.entries({ smallIntegers, machines, fewOfMany, denseQuadratic });

/** `points` are feasible, with the variables in their order, and the best of them is optimal. */
export function curvedIntegerModel(make, seed) {
  const model = make(dice(seed));
  return { ...model, best: Math.min(...model.points.map(model.valueAt)) };
}
