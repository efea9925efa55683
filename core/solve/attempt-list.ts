// What to try, and what to try next. The first proposal that the checker accepts ends the list, unless a later attempt doubts it.
import { indices } from '../base/sequences';
import { nearestOrigin } from '../certificate/farkas';
import { type BoundConflict, proposalOfRays } from '../certificate/proposal';
import { NO_BOUND } from '../certificate/tolerances';
import { unitsOf } from '../certificate/units';
import { isConvexProgram } from '../engines/quadratic/engine';
import { hasCrossedBounds } from '../model/crossed';
import type { Expr } from '../model/expression/expression';
import { hasNoObjective, type Problem } from '../model/problem';
import { HUGE_BOUND } from '../numeric/tolerances';
import { apexesAtOrigin } from '../reformulate/apexes';
import { centredAt, uncrossedBounds, withoutBoundsFrom } from '../reformulate/bounds';
import { completedSquares } from '../reformulate/completed-squares';
import { conicForm } from '../reformulate/conic/conic-form';
import { dividedCones } from '../reformulate/cones';
import { domainVariables } from '../reformulate/domain';
import { leastViolation, rowsAlone, tangentsAt } from '../reformulate/feasibility';
import { invertMonotoneRows } from '../reformulate/monotone-rows';
import { orthogonalFit } from '../reformulate/orthogonal-fit';
import { recessionFrom } from '../reformulate/recession';
import type { Reformulation, Rewrite } from '../reformulate/reformulation';
import { rescaled } from '../reformulate/rescale';
import { rowsToBounds } from '../reformulate/rows-to-bounds';
import { epigraphs } from '../reformulate/smooth-form';
import { hasApex } from '../structure/convexity/apex';
import { ConvexityProver } from '../structure/convexity/prove';
import { type Fit, illConditionedFit, illConditionedRows } from '../structure/fit';
import type { Attempt, Attempts, Run, Step } from './attempts';
import { isWhollyConvex } from './convexity-cache';
import { runawayIn, stuckIn } from './status/continuous';
import { residualVariables, splitAbsolutes } from '../reformulate/residual-variables';

const RESTARTS = 3;
/** Up to this many variables a run takes milliseconds, and other starts often lead out of a local minimum of the violation. */
const SMALL_MODEL = 100;
/** The nonlinear engine copes with variables up to this many times larger or smaller than 1, and a guess at their units may be wrong. */
const EXTREME_UNIT = 1e5;
/** A value this many times its variable's small unit is not one that the model's numbers suggest. */
const FAR_ABOVE_UNIT = 100;

const optional = (rewrite: Rewrite): Step => ({ optional: rewrite });

/** What the attempts on one problem know so far, and the runs that they are made of. */
export class AttemptContext {
  private readonly smooth = [uncrossedBounds, epigraphs].map(optional);
  private readonly tight = [
    optional(apexesAtOrigin),
    ...[rowsToBounds, dividedCones].map((each) => this.ifCurved(each)),
  ];
  private readonly via = [...this.smooth, ...this.tight];
  readonly scaling = this.ifCurved(inExtremeUnits);

  constructor(readonly attempts: Attempts) {}

  /** The problem after the rewrites that every run makes. */
  get plain(): Problem {
    return this.attempts.reformulate(this.via)?.at(-1)?.problem ?? this.attempts.problem;
  }

  /** Whether that is an LP or a convex QP. */
  get isProgram(): boolean {
    return isConvexProgram(this.smoothed, this.attempts.convex);
  }

  /** Whether the conic engine may take it. Without an objective, a reading as cones is all the proof that is needed. */
  get isConvexAndCurved(): boolean {
    const { problem, convex } = this.attempts;
    return (hasNoObjective(problem) || isWhollyConvex(convex)) && !isConvexProgram(this.smoothed, convex);
  }

  /** The barrier method is the quicker where all the functions are convex and their curvature is mild. */
  get prefersCones(): boolean {
    const { problem, convex } = this.attempts;
    return hasApex(this.smoothed) || ![...problem.nonlinear.keys()].every(convex.rowFunction);
  }

  private get smoothed(): Problem {
    return this.attempts.reformulate(this.smooth)?.at(-1)?.problem ?? this.attempts.problem;
  }

  get hasRunaway(): boolean {
    return runawayIn(this.attempts) !== undefined;
  }

  get lastPoint(): Float64Array {
    const last = this.attempts.tried.findLast(({ run, proposal }) => run?.via === this.via && proposal.restated);
    return last?.proposal.restated?.point.x ?? nearestOrigin(this.plain);
  }

  run(...auxiliary: Step[]): Run {
    return { via: this.via, auxiliary };
  }

  /** A run in typical units where those are extreme, with one more rewrite if one is given. */
  scaledRun(rewrite?: Rewrite): Run {
    return { via: rewrite ? [...this.smooth, rewrite, ...this.tight] : this.via, auxiliary: [this.scaling] };
  }

  /** A run on the problem as these rewrite it, before any other does. */
  runAfter(...first: Step[]): Run {
    return { via: [...first, ...this.via] };
  }

  conicRun(...first: Step[]): Run {
    return { via: [...this.smooth, optional(rowsToBounds)], auxiliary: [...first, conicForm] };
  }

  orthogonalRun(fit: Fit<Expr | number> | undefined): Run | undefined {
    return fit && { via: [...this.smooth, (each) => orthogonalFit(each, fit), ...this.tight] };
  }

  search(...auxiliary: Step[]): Run {
    return { via: this.via, auxiliary, seeksCertificate: true };
  }

  tangents(): Rewrite {
    const { attempts, plain } = this;
    const made = new Set(attempts.reformulate(this.via)?.flatMap(({ convexRows = [] }) => [...convexRows]));
    let prover: ConvexityProver | undefined;
    return tangentsAt(
      this.lastPoint,
      (row) => made.has(row) || (prover ??= new ConvexityProver(plain, attempts.watch)).hasConvexFunction(row),
    );
  }

  private ifCurved(rewrite: Rewrite): Step {
    return optional((each) => (isConvexProgram(each, this.attempts.convex) ? undefined : rewrite(each)));
  }
}

function inLeastUnits(problem: Problem): Reformulation | undefined {
  const { least } = unitsOf(problem);
  return least && rescaled(problem, least);
}

function inExtremeUnits(problem: Problem): Reformulation | undefined {
  const { typical } = unitsOf(problem);
  return typical?.some((unit) => Math.max(unit, 1 / unit) > EXTREME_UNIT) ? rescaled(problem, typical) : undefined;
}

const isFarAbove = (value: number, unit: number): boolean => unit < 1 && Math.abs(value) > FAR_ABOVE_UNIT * unit;

/** In typical units, and with no start far above its unit: from there, a fit's first step ends on a plateau. */
function fromTypicalSizes(problem: Problem): Reformulation | undefined {
  const { typical } = unitsOf(problem);
  if (!typical) return undefined;
  const start = problem.start.map((value, j) =>
    isFarAbove(value, typical[j]) ? Math.sign(value) * typical[j] : value,
  );
  return rescaled({ ...problem, start }, typical);
}

/** Far along a curved valley the slope is within the tolerance, and samples on straight lines miss the floor. */
function isFarOut({ attempts: { problem, accepted } }: AttemptContext): boolean {
  if (accepted?.verdict.proved !== 'local minimum') return false;
  const { typical } = unitsOf(problem);
  return !!typical?.some((unit, j) => isFarAbove(accepted.verdict.measured?.point.x[j] ?? 0, unit));
}

const boundConflict = (depth: BoundConflict['depth']) =>
  ({ engine: 'bounds', proposal: { termination: 'infeasible', certificate: { kind: 'bounds', depth } } }) as const;

const conicRun = (context: AttemptContext): Run => context.conicRun();
const isProgram = (context: AttemptContext): boolean => context.isProgram;
const isCurved = (context: AttemptContext): boolean => !context.isProgram;
const lacksPoint = (context: AttemptContext): boolean => !context.attempts.feasible;
const isCurvedWithoutPoint = (context: AttemptContext): boolean => lacksPoint(context) && isCurved(context);
const hasPoint = (context: AttemptContext): boolean => !lacksPoint(context);
/** Restoration has converged, so that only a proof is still worth looking for. */
const isStuck = ({ attempts }: AttemptContext): boolean =>
  attempts.problem.variables.count > SMALL_MODEL && stuckIn(attempts) !== undefined;
const mayRunAgain = (context: AttemptContext): boolean => isCurved(context) && !isStuck(context);
const mayRewrite = (context: AttemptContext): boolean => mayRunAgain(context) && !context.hasRunaway;
/** From any start, a convex model runs away again. */
const mayRestart = (context: AttemptContext): boolean =>
  mayRunAgain(context) && !(context.hasRunaway && isWhollyConvex(context.attempts.convex));

export const ATTEMPTS: readonly Attempt<AttemptContext>[] = [
  {
    name: 'crossed bounds',
    when: ({ attempts }) => hasCrossedBounds(attempts.problem),
    make: () => boundConflict('crossed'),
  },
  { name: 'orthogonal fit', make: (context) => context.orthogonalRun(illConditionedFit(context.attempts.problem)) },
  { name: 'no huge bounds', when: isProgram, make: (context) => context.run(withoutBoundsFrom(HUGE_BOUND)) },
  { name: 'no infinite bounds', when: isProgram, make: (context) => context.run(withoutBoundsFrom(NO_BOUND)) },
  { name: 'cones', when: (context) => context.isConvexAndCurved && context.prefersCones, make: conicRun },
  { name: 'as written', make: (context) => context.run() },
  {
    name: 'cones',
    when: (context) => context.isConvexAndCurved && !context.prefersCones && !context.hasRunaway,
    make: conicRun,
  },
  { name: 'small units', when: isCurved, make: (context) => context.run(inLeastUnits) },
  {
    name: 'exact solves',
    when: ({ attempts }) => attempts.tried.some(({ proposal }) => proposal.isInexact),
    make: (context) => ({ ...context.run(), start: { usesKrylov: true } }),
  },
  {
    name: 'least violation',
    when: (context) => lacksPoint(context) || (context.isProgram && !context.attempts.isSurelyFeasible),
    make: (context) => context.search(context.tangents(), leastViolation),
  },
  { name: 'propagated bounds', when: lacksPoint, make: () => boundConflict('propagated') },
  // The objective may have no reading as cones, and where it has one, its cones blur a certificate.
  {
    name: 'cones of the rows',
    when: (context) => lacksPoint(context) && context.plain.nonlinear.size > 0,
    make: (context) => ({ ...context.conicRun(rowsAlone), seeksCertificate: true }),
  },
  {
    name: 'rows alone',
    when: (context) => lacksPoint(context) && mayRunAgain(context),
    make: (context) => context.search(rowsAlone, context.scaling),
  },
  {
    name: 'drift',
    make({ attempts: { tried, feasible } }) {
      const directions = tried.flatMap(({ run, proposal, runaways }) =>
        run?.seeksCertificate || (proposal.termination === 'stationary' && !runaways)
          ? []
          : (proposal.drift?.directions ?? []),
      );
      return feasible && directions.length > 0
        ? { engine: 'drift', proposal: proposalOfRays(feasible, directions) }
        : undefined;
    },
  },
  {
    name: 'recession',
    when: hasPoint,
    make: (context) => context.search(recessionFrom(context.attempts.feasible as Float64Array)),
  },
  {
    name: 'residual variables',
    when: ({ isProgram, attempts }) =>
      isProgram || attempts.tried.some(({ verdict: { measured } }) => measured?.isStiff),
    make: (context) => context.scaledRun(residualVariables),
  },
  {
    name: 'completed squares',
    when: ({ attempts }) => attempts.tried.some(({ verdict: { measured } }) => measured?.isMultipliedOut),
    make: (context) => context.runAfter((each) => completedSquares(each, context.attempts.watch), residualVariables),
  },
  { name: 'split absolute values', make: (context) => context.runAfter(splitAbsolutes) },
  {
    name: 'centred',
    when: isProgram,
    make(context) {
      const best = context.attempts.tried.findLast(({ run, proposal }) => !run?.seeksCertificate && proposal.point);
      return context.run(centredAt(best?.proposal.point?.x ?? context.lastPoint));
    },
  },
  { name: 'typical sizes', when: mayRestart, doubts: isFarOut, make: (context) => context.run(fromTypicalSizes) },
  { name: 'rescaled program', when: isProgram, make: (context) => context.run(inExtremeUnits) },
  ...indices(RESTARTS).map((scattered) => ({
    name: 'restart',
    when: mayRestart,
    make: (context: AttemptContext) => ({ ...context.scaledRun(), start: { scattered, isGentle: context.hasRunaway } }),
  })),
  { name: 'inverted rows', when: mayRewrite, make: (context) => context.scaledRun(invertMonotoneRows) },
  { name: 'domain variables', when: mayRewrite, make: (context) => context.scaledRun(domainVariables) },
  {
    name: 'orthogonal rows',
    when: (context) => !context.hasRunaway,
    make: (context) => context.orthogonalRun(illConditionedRows(context.attempts.problem)),
  },
  { name: 'split bounds', when: isCurvedWithoutPoint, make: () => boundConflict('split') },
];

/** For a caller that tries many starts itself. */
export function singleRun(keepsNear: boolean): Attempt<AttemptContext> {
  const via = [uncrossedBounds, epigraphs, apexesAtOrigin, rowsToBounds].map(optional);
  return { name: 'single run', make: () => ({ via, start: keepsNear ? { near: undefined } : undefined }) };
}
