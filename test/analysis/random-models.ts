// Random models, each with a JavaScript function for its expression that owes nothing to the code under test.
import { seededRandom } from '../../core/base/random';

const NAMES = ['x', 'y', 'z'];
const BOXES = [
  [-Infinity, Infinity],
  [0, Infinity],
  [0, Infinity],
  [0.5, Infinity],
  [-Infinity, 0],
  [-Infinity, -1],
  [0, 1],
  [1, 3],
  [-1, 1],
  [-2, 0.5],
  [0.1, 0.6],
];
const NUMBERS = [1, 1, 2, 3, 0.5, 0.1, -1, -1, -2, -0.5];
const POWERS = [2, 2, 2, 3, 4, 0.5, 0.5, 1.5, 0.3, 0.7, -1, -1, -2, -0.5, -3];
const CALLS = [
  'exp',
  'exp',
  'log',
  'log',
  'sqrt',
  'sqrt',
  'abs',
  'abs',
  'sin',
  'cos',
  'tan',
  'atan',
  'tanh',
  'cosh',
  'sinh',
  'asin',
  'acos',
  'asinh',
  'acosh',
  'atanh',
  'log10',
];

/** An infinite value is not a value, also inside an expression. */
const finite = (value) => (Number.isFinite(value) ? value : NaN);

export function randomModel(seed) {
  const random = seededRandom(seed);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const count = pick([1, 1, 2, 2, 2, 3]);
  const isNearRule = random() < 0.4;
  const boxes = NAMES.slice(0, count).map(() =>
    pick(isNearRule && random() < 0.7 ? BOXES.filter(([lo]) => lo >= 0) : BOXES),
  );
  const made = [];
  const number = (value = pick(NUMBERS)) => ({ text: `(${value})`, at: () => value });
  const variable = (j = Math.floor(random() * count)) => ({ text: NAMES[j], at: (point) => point[j] });
  const binary = (sign, operate) => (a, b) => ({
    text: `(${a.text} ${sign} ${b.text})`,
    at: (point) => finite(operate(a.at(point), b.at(point))),
  });
  const plus = binary('+', (a, b) => a + b);
  const minus = binary('-', (a, b) => a - b);
  const times = binary('*', (a, b) => a * b);
  const over = binary('/', (a, b) => a / b);
  const raised = binary('^', (a, b) => (Number.isNaN(a + b) ? NaN : a ** b));
  const call = (name, ...args) => ({
    text: `${name}(${args.map(({ text }) => text).join(', ')})`,
    at: (point) => finite(Math[name](...args.map((arg) => arg.at(point)))),
  });
  const affine = () =>
    pick([
      variable,
      variable,
      variable,
      () => plus(variable(), number()),
      () => plus(variable(), times(number(), variable())),
    ])();
  const grow = (depth) => {
    if (depth === 0) return affine();
    if (made.length > 0 && random() < 0.12) return pick(made);
    const part = () => grow(Math.floor(random() * depth));
    const node = pick([
      () => plus(part(), part()),
      () => plus(part(), times(number(), part())),
      () => minus(part(), part()),
      () => plus(part(), number()),
      () => times(part(), part()),
      () => over(part(), part()),
      () => raised(part(), number(pick(POWERS))),
      () =>
        raised(plus(raised(part(), number(pick(POWERS))), raised(part(), number(pick(POWERS)))), number(pick(POWERS))),
      () => times(raised(part(), number(pick(POWERS))), raised(part(), number(pick(POWERS)))),
      () => call(pick(CALLS), part()),
      () => call(pick(CALLS), part()),
      () => call(pick(['min', 'max']), part(), pick([part, number])()),
      () => times(affine(), call(pick(['log', 'log', 'exp', 'sqrt']), pick([over, times, plus])(part(), affine()))),
      () => plus(times(affine(), affine()), times(number(), times(affine(), affine()))),
      () => pick([raised, raised, (a, b) => call('atan2', a, b)])(pick([part, number])(), part()),
    ])();
    made.push(node);
    return node;
  };
  // Shapes that the rules are about, with weights and powers on either side of what makes them convex.
  const some = (term) => Array.from({ length: pick([2, 2, 3, 4]) }, () => times(number(), term())).reduce(plus);
  const monomial = () =>
    Array.from({ length: pick([1, 2, 2, 3]) }, () => raised(affine(), number(pick([1, ...POWERS])))).reduce(times);
  const quadratic = () =>
    some(() => pick([() => times(variable(), variable()), () => raised(affine(), number(2)), affine])());
  const nearRule = pick([
    () => some(() => times(affine(), call('log', pick([affine, monomial, () => over(variable(), affine())])()))),
    (t = affine()) =>
      times(
        t,
        pick([(u) => call(pick(CALLS), u), (u) => raised(u, number(pick(POWERS)))])(
          plus(over(affine(), t), pick([number, () => over(variable(), t)])()),
        ),
      ),
    () => some(monomial),
    () => pick([(u) => u, (u) => call('sqrt', u), (u) => call('log', u), (u) => over(u, affine())])(quadratic()),
    (p = pick(POWERS)) =>
      pick([(u) => call('log', u), (u) => raised(u, number(pick([1 / p, 1 / p, ...POWERS])))])(
        some(() => raised(affine(), number(p))),
      ),
    () =>
      call(
        'log',
        some(() => pick([() => call('exp', affine()), monomial, number])()),
      ),
    () =>
      plus(
        quadratic(),
        some(() => call(pick(CALLS), affine())),
      ),
    () => over(some(monomial), some(variable)),
    (u = grow(1)) => pick([times, over, plus])(call(pick(CALLS), u), raised(u, number(pick([1, ...POWERS])))),
    () =>
      pick([times, over])(
        affine(),
        plus(number(), pick([() => call('abs', affine()), () => call(pick(['min', 'max']), affine(), number())])()),
      ),
  ]);
  const body = pick([(node) => node, (node) => times(number(-1), node)])(
    isNearRule ? nearRule() : grow(pick([1, 2, 2, 3, 3, 4])),
  );
  const level = pick([0, ...NUMBERS]);
  const sides = pick([
    undefined,
    undefined,
    undefined,
    [-Infinity, level],
    [-Infinity, level],
    [level, level + 1],
    [level, level],
  ]);
  const cut = count > 1 && random() < 0.2 ? { weight: pick([1, -1]), level: pick([0, 1]) } : undefined;
  const bounds = ([lo, hi]) => [lo > -Infinity && `>= ${lo}`, hi < Infinity && `<= ${hi}`].filter(Boolean).join(', ');
  const statement = !sides
    ? `minimize f: ${body.text};`
    : `s.t. c: ${sides[0] > -Infinity ? `${sides[0]} <= ` : ''}${body.text} <= ${sides[1]};`;
  const text = [
    ...boxes.map((box, j) => `var ${NAMES[j]} ${bounds(box)};`),
    statement,
    cut ? `s.t. cut: x + ${cut.weight}*y >= ${cut.level};` : '',
  ].join('\n');
  const isInBox = (point) => boxes.every(([lo, hi], j) => point[j] >= lo && point[j] <= hi);
  const sample = () =>
    boxes.map(([lo, hi]) => {
      const reach = pick([0.3, 1, 3, 10]) * random();
      return hi - lo < Infinity
        ? lo + (hi - lo) * random()
        : lo > -Infinity
          ? lo + reach
          : hi < Infinity
            ? hi - reach
            : pick([1, -1]) * reach;
    });
  return {
    text,
    at: body.at,
    sides,
    sample,
    isInBox,
    isCutOff: (point) => cut !== undefined && point[0] + cut.weight * point[1] < cut.level,
  };
}

/** Beyond this, floats overflow or cancel, and a sample says nothing. */
const HUGE = 1e8;

/** Two points whose chord shows that the model is not convex, if sampling finds any. */
export function refutation({ at, sides, sample, isCutOff }, samples = 60) {
  const isIn = (value, slack) => !sides || (value >= sides[0] + slack && value <= sides[1] - slack);
  const points = Array.from({ length: samples }, sample).filter(
    (point) => !isCutOff(point) && Math.abs(at(point)) < HUGE,
  );
  const members =
    sides?.[0] === sides?.[1] && sides
      ? crossings(at, points, sides[0])
      : points.filter((point) => isIn(at(point), 1e-9));
  for (const [k, a] of members.entries()) {
    for (const b of members.slice(0, k)) {
      const [first, second, middle] = [a, b, a.map((value, j) => (value + b[j]) / 2)].map(at);
      const slack = 1e-6 * (1 + Math.abs(first) + Math.abs(second));
      if (sides ? !isIn(middle, -slack) : !(middle <= (first + second) / 2 + slack)) return [a, b];
    }
  }
  return undefined;
}

/** Points at which the function passes through a level, by bisection. */
function crossings(at, points, level) {
  return points.slice(1).flatMap((end, k) => {
    let [a, b] = [points[k], end];
    if (!((at(a) - level) * (at(b) - level) < 0)) return [];
    for (let step = 0; step < 60; step++) {
      const middle = a.map((value, j) => (value + b[j]) / 2);
      [a, b] = (at(a) - level) * (at(middle) - level) <= 0 ? [a, middle] : [middle, b];
    }
    return Math.abs(at(a) - level) < 1e-12 ? [a] : [];
  });
}

/** What is wrong with a witness, if anything. */
export function witnessFault({ at, sides, isInBox, sample }, { variables, points, isApproximate }) {
  const base = sample();
  const [a, b] = points.map((point) =>
    base.map((value, j) => (variables.includes(j) ? point[variables.indexOf(j)] : value)),
  );
  if (!isInBox(a) || !isInBox(b)) return 'an end is outside the bounds';
  const [first, second, middle] = [a, b, a.map((value, j) => (value + b[j]) / 2)].map(at);
  if (!Number.isFinite(first + second)) return 'an end has no value';
  if (!sides) return middle <= (first + second) / 2 ? 'the middle is not above the chord' : undefined;
  const slack = isApproximate ? 1e-4 : 1e-12;
  if ([first, second].some((value) => value < sides[0] - slack || value > sides[1] + slack))
    return 'an end is outside the set';
  return middle >= sides[0] && middle <= sides[1] ? 'the middle is in the set' : undefined;
}
