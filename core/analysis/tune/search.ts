import { seededRandom } from '../../base/random';
import { clamp, dot, maxNorm } from '../../linalg/vector';
import { withCrossedBoundsAsRows } from '../../model/crossed';
import { suitableTaus } from '../../engines/smoothed/scale';
import type { Status } from '../../solve/solution';
import { Descent } from './descent';
import type { ExactTrial, SizePenalty, Outer, Trial } from './outer';
import { lastInside, polish, rounded } from './polish';

/** Exact solves that survey the box, for each start. */
const SAMPLES_PER_START = 6;
/** The values of τ, as shares of the first, which is large enough to tilt the regions where the goal is flat. */
const LEVELS = [1, 1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9];
const FIRST_TAU_FACTOR = 10;
/** A start that the survey found good joins at this level, lest a large τ smooth its peak away. */
const LATE_LEVEL = 3;
/** Only the best few searches go on from this level. */
const FINAL_LEVEL = 5;
const FINALISTS = 3;
/** Searches this near each other in the unit box have met, and one is enough. */
const MERGE_DISTANCE = 3e-3;
/** Merits that differ by this share differ by rounding. */
const MERIT_TIE = 1e-14;
/** The size penalty starts at this many times the norm of the largest solution of the survey. */
const RADIUS_FACTOR = 3;

export interface Step {
  readonly values: readonly number[];
  readonly value: number;
  readonly tau: number;
}

export interface Search {
  readonly steps: Step[];
  status: Status;
}

interface LocalSearch {
  readonly search: Search;
  readonly descent: Descent;
  readonly firstLevel: number;
  u: Float64Array;
  /** The last move of its optimum from one τ to the next. */
  drift: Float64Array;
  /** The exact model where it stands. */
  checked?: ExactTrial;
  merit: number;
}

function distance(a: Float64Array, b: Float64Array): number {
  return maxNorm(a.map((value, k) => value - b[k]));
}

/** A Latin hypercube: each parameter has one point in each equal part of its range. */
function spreadPoints(count: number, dimension: number): Float64Array[] {
  const random = seededRandom(1);
  const orders = Array.from({ length: dimension }, () =>
    Array.from({ length: count }, (_, k) => ({ k, key: random() })).sort((a, b) => a.key - b.key),
  );
  return Array.from({ length: count }, (_, point) =>
    Float64Array.from(orders, (order) => (order[point].k + 0.5) / count),
  );
}

/** The search for the best parameters. What it has found so far outlives a stop. */
export class Tuner {
  readonly searches: Search[] = [];
  /** The ends of the searches and the survey's points, each with an optimum of the exact model. */
  private readonly candidates: ExactTrial[] = [];
  private readonly polished = new Set<ExactTrial>();
  /** The last point at which the model had none. */
  lastFailure?: ExactTrial;

  constructor(
    readonly outer: Outer,
    private readonly starts: number,
  ) {}

  /** The best first. Of equals, the later, which has been searched for more. */
  get ranked(): ExactTrial[] {
    return this.candidates.toReversed().sort((a, b) => a.merit - b.merit);
  }

  run(present: readonly number[]): void {
    const { outer } = this;
    const points = this.survey(present);
    const sizePenalty = this.sizePenalty();
    const firstTau =
      FIRST_TAU_FACTOR *
      suitableTaus(withCrossedBoundsAsRows(outer.problem.at(this.ranked.at(0)?.values ?? present).problem))[0];
    let locals = this.localSearchesFrom(points);
    LEVELS.forEach((share, level) => {
      const tau = Number(((Number.isFinite(firstTau) ? firstTau : 1) * share).toPrecision(1));
      outer.watch.report({ stage: 'tuning', done: level, total: LEVELS.length + 1, detail: `τ = ${tau}` });
      if (level === FINAL_LEVEL) locals = this.finalists(locals);
      const going: LocalSearch[] = [];
      for (const local of locals) {
        if (level >= local.firstLevel) this.descend(local, tau, share, sizePenalty);
        if (
          level < local.firstLevel ||
          !going.some((other) => level >= other.firstLevel && distance(other.u, local.u) < MERGE_DISTANCE)
        )
          going.push(local);
        else this.check(local);
      }
      locals = going;
    });
    outer.watch.report({
      stage: 'tuning',
      done: LEVELS.length,
      total: LEVELS.length + 1,
      detail: 'on the exact model',
    });
    for (const local of locals) this.polishEnd(local);
    const [best] = this.ranked;
    if (!best) return;
    // A point of the survey, or one that was left behind, may beat every search.
    const asGood = this.ranked.find(
      (trial) => this.polished.has(trial) && trial.merit - best.merit <= MERIT_TIE * Math.abs(best.merit),
    );
    const polished =
      asGood ??
      polish(outer, best, new Float64Array(present.length), this.recorder(this.newSearch(best.solution.status), 0));
    this.candidates.push({ ...rounded(outer, polished), merit: Math.min(polished.merit, best.merit) });
  }

  private offer(trial: ExactTrial): ExactTrial {
    if (trial.merit < Infinity) this.candidates.push(trial);
    else this.lastFailure = trial;
    return trial;
  }

  private survey(present: readonly number[]): Float64Array[] {
    const { outer } = this;
    const points = spreadPoints(SAMPLES_PER_START * this.starts, present.length);
    const corners = [0, 1].map((end) => new Float64Array(present.length).fill(end));
    this.offer(outer.exact(outer.placeOf(present), [...present]));
    // In order of the first parameter, so that each solve starts near the last.
    [corners[0], ...points.toSorted((a, b) => a[0] - b[0]), corners[1]].forEach((u, done) => {
      outer.watch.report({ stage: 'surveying', done, total: points.length + 2 });
      this.offer(outer.exact(u));
    });
    return [outer.placeOf(present), ...points];
  }

  private sizePenalty(): SizePenalty {
    const points = this.candidates.flatMap(({ solution: { point } }) => (point ? [point] : []));
    const lengths = points.map(({ x, duals }) => Math.sqrt(dot(x, x) + dot(duals, duals))).filter(Number.isFinite);
    const spread = (values: number[]): number => Math.max(...values) - Math.min(...values);
    const inGoalUnits =
      spread(this.candidates.map(({ value }) => value)) / spread(points.map(({ objective }) => objective));
    return {
      radius: RADIUS_FACTOR * Math.max(0, ...lengths),
      weight: inGoalUnits > 0 && inGoalUnits < Infinity ? clamp(inGoalUnits, 1e-6, 1e6) : 1,
    };
  }

  /** Half start from the present values and points spread over the box, half from the survey's separate peaks. */
  private localSearchesFrom(points: readonly Float64Array[]): LocalSearch[] {
    const apart = 1.5 * points.length ** (-1 / points[0].length);
    const ranked = this.ranked;
    const peaks = ranked.filter(
      (trial, place) => !ranked.slice(0, place).some((better) => distance(better.u, trial.u) < Math.min(apart, 0.5)),
    );
    const late = peaks.slice(0, Math.floor(this.starts / 2)).map(({ u }) => ({ u, firstLevel: LATE_LEVEL }));
    const early = points.slice(0, this.starts - late.length).map((u) => ({ u, firstLevel: 0 }));
    return [...early, ...late].map((start) => ({
      ...start,
      search: this.newSearch('limit'),
      descent: new Descent(),
      drift: new Float64Array(start.u.length),
      merit: Infinity,
    }));
  }

  private newSearch(status: Status): Search {
    this.searches.push({ steps: [], status });
    return this.searches.at(-1) as Search;
  }

  private recorder({ steps }: Search, tau: number): (trial: Trial) => void {
    return ({ values, value }) => void (Number.isFinite(value) && steps.push({ values, value, tau }));
  }

  private descend(local: LocalSearch, tau: number, share: number, sizePenalty: SizePenalty): void {
    const evaluate = (u: Float64Array): Trial => this.outer.smoothed(u, tau, sizePenalty);
    const record = this.recorder(local.search, tau);
    const start = evaluate(local.u);
    if (start !== local.checked) record(start);
    const { u, merit } = local.descent.run(
      evaluate,
      start,
      Math.max(1e-2 * share, 1e-10),
      15 + 3 * start.u.length,
      record,
    );
    const drift = u.map((value, k) => value - local.u[k]);
    Object.assign(local, { u, merit, checked: undefined }, maxNorm(drift) > 0 && { drift });
  }

  private check(local: LocalSearch): ExactTrial {
    if (local.checked) return local.checked;
    local.checked = this.offer(this.outer.exact(local.u));
    if (local.checked.merit < Infinity) this.recorder(local.search, 0)(local.checked);
    local.search.status = local.checked.solution.status;
    return local.checked;
  }

  /** One that is just outside the edge of feasibility has no exact value yet, so the smoothed one ranks it. */
  private finalists(locals: readonly LocalSearch[]): LocalSearch[] {
    const meritOf = (local: LocalSearch): number =>
      Math.min(Number.MAX_VALUE, this.check(local).merit < Infinity ? this.check(local).merit : local.merit);
    for (const local of locals) this.check(local);
    return locals.toSorted((a, b) => meritOf(a) - meritOf(b)).slice(0, FINALISTS);
  }

  private polishEnd(local: LocalSearch): void {
    const { outer } = this;
    let start = this.check(local);
    if (start.merit === Infinity) {
      const inside = this.insideNear(local);
      if (!inside) return;
      start = lastInside(outer, inside, local.u);
    }
    const record = this.recorder(local.search, 0);
    record(start);
    const end = this.offer(polish(outer, start, local.drift, record));
    this.polished.add(end);
    local.search.status = end.solution.status;
  }

  /** The smoothed optimum nears an edge from outside, so going on crosses it. Failing that, the nearest point known. */
  private insideNear({ u, drift }: LocalSearch): ExactTrial | undefined {
    for (const factor of [1, 100]) {
      const trial = this.outer.exact(u.map((value, k) => clamp(value + factor * drift[k], 0, 1)));
      if (trial.merit < Infinity) return trial;
    }
    return this.candidates.toSorted((a, b) => distance(a.u, u) - distance(b.u, u)).at(0);
  }
}
