// Every interval, contraction, envelope and cut against samples, on ranges that end at kinks, poles, cuts and domain ends.
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../core/base/random';
import { UNWATCHED } from '../../core/base/watch';
import { bodyOf, OBJECTIVE } from '../../core/model/body';
import { evaluator } from '../../core/model/expression/evaluate';
import { rangeFinder } from '../../core/model/expression/interval';
import { constant, withArgs } from '../../core/model/expression/expression';
import { folder, postOrder } from '../../core/model/expression/walk';
import { inverseAt } from '../../core/numeric/calculus';
import { decimals } from '../../core/numeric/decimals';
import { ELEMENTARY } from '../../core/numeric/elementary';
import { exactly } from '../../core/numeric/interval-arithmetic';
import { contractor, rangeOfTerm } from '../../core/reformulate/factorable/contract';
import { elementaryCurve, ENTROPY, powerCurve } from '../../core/reformulate/factorable/curves';
import { cutsAt, envelopeOf, tangentOf } from '../../core/reformulate/factorable/envelopes';
import { Cuts } from '../../core/reformulate/factorable/cuts';
import { Lifting } from '../../core/reformulate/factorable/lift';
import { Propagation } from '../../core/structure/bounds/propagate';
import { ConvexityProver } from '../../core/structure/convexity/prove';
import { DOWN, monotonicityIn, UP } from '../../core/structure/monotonicity';
import { modelOf, range } from '../studies/models';
import { gridOf, kinkedModel, samplesOf } from './kinked-models';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 1);
/** Seeds of models in which terms cancel. */
const PAST_FAULTS = [545, 1184];
const ENDS = [-Infinity, -4, -Math.PI / 2, -1, -0.25, 0, 0.25, 1, Math.PI / 2, Math.PI, 7, Infinity];
const RANGES = ENDS.flatMap((lo, k) => ENDS.slice(k + 1).map((hi) => ({ lo, hi })));

const isWithin = (value, { lo, hi }, doubt) => value >= lo - doubt && value <= hi + doubt;

const CURVES = [
  ...Object.entries(ELEMENTARY).map(([name, { value }]) => [name, elementaryCurve(name), value]),
  ...[-3, -2, -1, -0.5, 0.3, 1.5, 2, 3, 4].map((p) => [`power ${p}`, powerCurve(p), (x) => x ** p]),
  ['entropy', ENTROPY, (x) => (x === 0 ? 0 : x * Math.log(x))],
];

describe.each(CURVES)('%s', (_, curve, f) => {
  const pointsIn = (x) => samplesOf(x, 16).filter((at) => Math.abs(f(at)) < 1e12);

  test('has its values, chords, bends and preimages enclosed', () => {
    const faults = RANGES.flatMap((x) => {
      const points = pointsIn(x);
      const [values, slopes, bends] = [curve.range(x), curve.slope(x), curve.curvature(x)];
      const chord = (k) => (f(points[k + 1]) - f(points[k])) / (points[k + 1] - points[k]);
      return points.flatMap((at, k) => {
        const doubt = 1e-8 * (1 + Math.abs(f(at)) + Math.abs(chord(k)));
        const bend = (2 * (chord(k + 1) - chord(k))) / (points[k + 2] - at);
        const level = { lo: f(at) - 1e-9 * Math.abs(f(at)) - 1e-12, hi: f(at) + 1e-9 * Math.abs(f(at)) + 1e-12 };
        return [
          !isWithin(f(at), values, 0) && 'value',
          k + 1 < points.length && !isWithin(chord(k), slopes, doubt) && 'slope',
          k + 2 < points.length && !isWithin(bend, bends, 1e3 * doubt) && 'curvature',
          !isWithin(at, curve.preimage(level, x), 0) && 'preimage',
        ].flatMap((fault) => (fault ? `${fault} at ${at} in [${x.lo}, ${x.hi}]` : []));
      });
    });
    expect(faults).toEqual([]);
  });

  test('lies within its envelope and its cuts', () => {
    const term = { kind: 'curve', column: 1, args: [0], curve };
    let checks = 0;
    for (const x of RANGES) {
      const box = { lower: Float64Array.of(x.lo, -Infinity), upper: Float64Array.of(x.hi, Infinity) };
      const cuts = samplesOf(x, 4).flatMap((at) => [1, -1].flatMap((side) => cutsAt(term, box, at, side, [])));
      for (const row of [...envelopeOf(term, box, []), ...cuts]) {
        const outside = pointsIn(x).filter((at) => ++checks && !holds(row, [at, f(at)]));
        expect(outside, `[${x.lo}, ${x.hi}]`).toEqual([]);
      }
    }
    expect(checks).toBeGreaterThan(100);
  });
});

test.each(Object.entries(ELEMENTARY))(
  'the record of %s agrees with itself',
  (name, { value, slope, curvature, inverse }) => {
    const { call, of } = decimals(30);
    const curve = elementaryCurve(name);
    for (const x of [-1.3, -0.4, 0.7, 1.2].filter((each) => Number.isFinite(value(each)))) {
      const y = value(x);
      expect(call(name, of(String(x))).map(Number)).toEqual([y, slope(x, y)].map((each) => expect.closeTo(each, 12)));
      const bend = curve.curvature(exactly(x));
      expect([bend.lo, bend.hi]).toEqual(range(2).map(() => expect.closeTo(curvature(x, y), 10)));
      if (inverse) expect(inverseAt(name, y)).toBeCloseTo(x, 12);
    }
  },
);

test('a level that is not reached has an infinite inverse', () => {
  const levels = [
    ['exp', -1],
    ['exp', 0],
    ['tanh', 2],
    ['atan', Math.PI / 2],
    ['acos', 4],
    ['acos', -1],
  ];
  expect(levels.map(([name, level]) => inverseAt(name, level) / Number.MAX_VALUE)).toEqual(
    [-1, -1, 1, 1, -1, 1].map((sign) => sign * Infinity),
  );
});

function holds({ index, value, radius, lower, upper }, x) {
  const total = index.reduce((sum, j, p) => sum + value[p] * x[j], 0);
  const doubt = index.reduce(
    (sum, j, p) => sum + (1e-9 * Math.abs(value[p]) + (radius?.[p] ?? 0)) * Math.abs(x[j]),
    1e-9,
  );
  return isWithin(total, { lo: lower, hi: upper }, doubt);
}

test('a convex function has no tangent where its slope is infinite', () => {
  const { problem } = modelOf('var x >= 0, <= 4; var y >= 0, <= 4; maximize f: sqrt(x*y);').instantiate();
  const lifting = new Lifting(problem, new ConvexityProver(problem, UNWATCHED));
  const rows = [
    [0, 0],
    [0, 1],
    [1, 4],
  ].flatMap((at) => tangentOf(lifting.convex[0], problem, Float64Array.from(at)));
  expect(rows.map((row) => holds(row, lifted(lifting, [2, 3])))).toEqual([true]);
});

/** The values of every column at a point, if floats give them accurately. */
function lifted({ terms }, point) {
  const values = point.map(exactly);
  for (const term of terms) values[term.column] ??= rangeOfTerm(term, (j) => values[j]);
  const isAccurate = values.every(
    ({ lo, hi }) => lo <= hi && hi - lo < 1e-11 * (1 + Math.abs(lo)) && Math.abs(lo) < 1e9,
  );
  return isAccurate ? values.map(({ lo, hi }) => (lo + hi) / 2) : undefined;
}

describe('in a random model', () => {
  const models = [...range(250 * ROUNDS), ...PAST_FAULTS].flatMap((seed) => {
    const { text, boxes, goal, row } = kinkedModel(seed);
    const points = gridOf(boxes, boxes.length === 1 ? 32 : 8).filter((at) => Number.isFinite(goal.at(at)));
    const feasible = points.filter((at) => !row || row.at(at) <= row.most - 1e-9);
    return points.length === 0
      ? []
      : { text, seed, goal, points, feasible, problem: modelOf(text).instantiate().problem };
  });

  test(
    'intervals and propagation keep every feasible point',
    () => {
      for (const { text, problem, goal, feasible } of models) {
        const propagation = new Propagation(problem, UNWATCHED);
        propagation.requireObjective();
        expect(propagation.run() || feasible.length === 0, text).toBe(true);
        const { lower, upper } = propagation;
        const values = rangeFinder(lower, upper, [])(bodyOf(problem, OBJECTIVE));
        const isKept = (at) =>
          at.every((value, j) => isWithin(value, { lo: lower[j], hi: upper[j] }, 1e-12)) &&
          isWithin(goal.at(at), values, 1e-9 * (1 + Math.abs(goal.at(at))));
        expect(
          feasible.filter((at) => !isKept(at)),
          text,
        ).toEqual([]);
      }
    },
    60_000 * ROUNDS,
  );

  test(
    'the contracted box and its relaxation keep every feasible point',
    () => {
      for (const { text, seed, problem, points, feasible } of models) {
        const lifting = new Lifting(problem, new ConvexityProver(problem, UNWATCHED));
        const box = { lower: lifting.lower.slice(), upper: lifting.upper.slice() };
        const graph = feasible.map((at) => lifted(lifting, at)).filter(Boolean);
        expect(contractor(lifting)(box) || graph.length === 0, text).toBe(true);
        if (graph.length === 0) continue;
        const cuts = new Cuts(lifting, contractor(lifting), box);
        const random = seededRandom(seed);
        const rows = [
          ...lifting.rows,
          ...Array.from(box.lower, (lower, j) => ({ index: [j], value: [1], lower, upper: box.upper[j] })),
          ...lifting.terms.flatMap((term) => cuts.envelopeOf(term, box)),
          ...[graph[0], graph.at(-1)].flatMap((x) =>
            cuts.separating(
              Float64Array.from(x, (value) => value + random() - 0.5),
              box,
            ),
          ),
          ...points.flatMap((at) => lifting.convex.flatMap((each) => tangentOf(each, problem, Float64Array.from(at)))),
        ];
        expect(
          graph.filter((x) => !rows.every((row) => holds(row, x))),
          text,
        ).toEqual([]);
      }
    },
    60_000 * ROUNDS,
  );

  test(
    'a function that is proved convex lies below its chords, out to the ends',
    () => {
      let proved = 0;
      for (const { text, problem, goal, points } of models) {
        if (!new ConvexityProver(problem, UNWATCHED).hasConvexFunction(OBJECTIVE)) continue;
        proved++;
        const isBelow = (a, b) => {
          const [first, second, middle] = [a, b, a.map((value, j) => (value + b[j]) / 2)].map(goal.at);
          return middle <= (first + second) / 2 + 1e-7 * (1 + Math.abs(first) + Math.abs(second));
        };
        expect(
          points.filter((a) => !points.every((b) => isBelow(a, b))),
          text,
        ).toEqual([]);
      }
      expect(proved).toBeGreaterThan(20);
    },
    60_000 * ROUNDS,
  );

  test(
    'an objective falls with a part that is pressed one way',
    () => {
      let pressed = 0;
      for (const { text, problem, points } of models) {
        const root = problem.objective.nonlinear;
        const nodes = postOrder(root ? [root] : [], ({ degree }) => degree === 0);
        const rangeOf = rangeFinder(problem.lower, problem.upper, []);
        for (const [part, direction] of monotonicityIn(problem, nodes, rangeOf)) {
          if (!nodes.includes(part) || (direction !== DOWN && direction !== UP)) continue;
          pressed++;
          const levels = points
            .map((at) => evaluator(at, [])(part))
            .sort((a, b) => (direction === DOWN ? a - b : b - a));
          const values = levels
            .map((level) => evaluator(points[0], [])(withConstant(root, part, level)))
            .filter(Number.isFinite);
          expect(
            values.filter((value, k) => value < values[k - 1] - 1e-9 * (1 + Math.abs(value))),
            text,
          ).toEqual([]);
        }
      }
      expect(pressed).toBeGreaterThan(100);
    },
    60_000 * ROUNDS,
  );
});

function withConstant(root, part, level) {
  return folder((node, args) => (node === part ? constant(level) : withArgs(node, args)))(root);
}
