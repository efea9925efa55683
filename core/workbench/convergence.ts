import { evenlySpaced, indices } from '../base/sequences';
import type { Watch } from '../base/watch';
import type { SmoothOptions } from '../commands/options';
import type { OptionsOf } from '../commands/study';
import { penaltyNamed } from '../engines/smoothed/penalties';
import type { Iteration } from '../engines/context';
import type { Extrapolation } from '../engines/smoothed/extrapolate';
import type { Point } from '../model/point';
import { reasonForStop, smoothedPoints } from './smoothing';
import type { Variant } from './variants';

/** `values` holds the objective and then each component. `error` is the largest over all components, shown or not. */
export interface Sample {
  readonly tau: number;
  readonly values: readonly number[];
  readonly error: number;
}

export interface Step extends Sample {
  readonly gap: number;
  /** For each component. */
  readonly g: readonly number[];
  readonly restarted: boolean;
}

export interface Convergence {
  readonly kind: 'convergence';
  readonly objective: string;
  readonly penalty: NonNullable<SmoothOptions['penalty']>;
  /** The same with the other penalty, where both were asked for. */
  readonly other?: Convergence;
  /** Variables, then duals as `row.dual`. */
  readonly components: readonly string[];
  readonly omitted: number;
  readonly rows: readonly Sample[];
  readonly steps: readonly Step[];
  /** The smoothed solution between the first step's τ and 0. */
  readonly path: readonly Sample[];
  /** At τ = 0, where there is a solution there. */
  readonly limit?: readonly number[];
  readonly converged: boolean;
  /** The iterations of a solve from cold, where the answer itself was found from the one before and had none. */
  readonly history?: readonly Iteration[];
  /** Why rows or steps are missing. */
  readonly message?: string;
}

const TIED = 1e-6;
const TIED_NOTE =
  'The smoothed path ends at another optimum than the one in the Solution view. Where optima tie, it takes one from their middle.';
/** Of variables, and of duals: a wider table cannot be read. */
const MOST_COLUMNS = 6;
/** Where the path is sampled, as fractions of the first step's τ. The first two are for the magnified plot. */
const PATH_FRACTIONS = [1 / 512, 1 / 64, ...evenlySpaced(0, 1, 9).slice(1)];

function difference(value: number, limit: number): number {
  return Number.isFinite(limit) ? Math.abs(value - limit) / Math.max(1, Math.abs(limit)) : 0;
}

function mostMove({ x }: Point, limit: Point): number {
  return x.reduce((most, value, j) => Math.max(most, difference(value, limit.x[j])), 0);
}

function distance(point: Point, limit: Point): number {
  const worst = (values: Float64Array, limits: Float64Array): number =>
    values.reduce((most, value, k) => Math.max(most, difference(value, limits[k])), 0);
  return Math.max(worst(point.x, limit.x), worst(point.duals, limit.duals));
}

/** All of a few; of many, those that move most between two points. */
function mostMoved(from: Float64Array, to: Float64Array): number[] {
  const moves = from.map((value, k) => difference(value, to[k]));
  return indices(from.length)
    .sort((a, b) => moves[b] - moves[a])
    .slice(0, MOST_COLUMNS)
    .sort((a, b) => a - b);
}

/** The paper's Tables 1 to 6. `exact` is the optimum, where there is one. */
export function studyConvergence(
  variant: Variant,
  taus: readonly number[],
  options: OptionsOf<'smooth'>,
  exact: Point | undefined,
  watch: Watch,
): Convergence {
  const { penalty = 'hyperbolic' } = options;
  if (penalty === 'both') {
    const [first, other] = (['hyperbolic', 'exponential'] as const).map((own) =>
      studyConvergence(variant, taus, { ...options, penalty: own }, exact, watch),
    );
    const lack = other.message !== first.message && other.message && `With the exponential penalty: ${other.message}`;
    return { ...first, other, message: [first.message, lack].filter(Boolean).join(' ') || undefined };
  }
  const {
    points,
    last: reached,
    message: shortfall,
  } = smoothedPoints(variant.session, taus, watch, penaltyNamed(penalty));
  const { problem } = reached ?? variant;
  const path = reached?.path;
  const between: [number, Point][] = [];
  let trace: Extrapolation = { steps: [], converged: false };
  const failure =
    exact &&
    path &&
    reasonForStop(() => {
      watch.report({ stage: 'extrapolating' });
      const from = taus.find((tau) => tau === options.extrapolateFrom) ?? taus[1] ?? taus[0];
      for (const fraction of PATH_FRACTIONS) between.push([fraction * from, path.at(fraction * from)]);
      trace = path.extrapolate();
    });

  // Where optima tie, the path's own end need not be the point that the solver chose.
  const last = points.at(-1);
  const ends = [exact, trace.converged ? trace.steps.at(-1) : undefined].filter((end) => end !== undefined);
  const limit = last && ends.sort((a, b) => distance(last, a) - distance(last, b))[0];
  const variables = last ? mostMoved(points[0].x, last.x) : [];
  const duals = last ? mostMoved(points[0].duals, last.duals) : [];
  const pick = (point: Pick<Point, 'x' | 'duals'>): number[] => [
    ...variables.map((j) => point.x[j]),
    ...duals.map((i) => point.duals[i]),
  ];
  const sample = (tau: number, point: Point, end?: Point): Sample => ({
    tau,
    values: [point.objective, ...pick(point)],
    error: end ? distance(point, end) : NaN,
  });
  const traceEnd = trace.converged ? trace.steps.at(-1) : limit;
  return {
    kind: 'convergence',
    penalty,
    objective: problem.objective.name || 'Objective',
    components: [
      ...variables.map((j) => problem.variables.name(j)),
      ...duals.map((i) => `${problem.rows.name(i)}.dual`),
    ],
    omitted: problem.variables.count + problem.rows.count - variables.length - duals.length,
    rows: points.map((point, k) => sample(taus[k], point, limit)),
    steps: trace.steps.map((step) => ({
      ...sample(step.tau, step, traceEnd),
      gap: step.gap,
      g: pick(step.g),
      restarted: step.restarted,
    })),
    path: between.map(([tau, point]) => sample(tau, point)),
    limit: limit && sample(0, limit).values,
    converged: trace.converged,
    message: shortfall ?? failure ?? (exact && limit && mostMove(exact, limit) > TIED ? TIED_NOTE : undefined),
  };
}
