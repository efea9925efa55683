import { Stopped, type Watch } from '../base/watch';
import { functionsOf, objectiveLeeway } from '../certificate/measure';
import type { Proposal } from '../certificate/proposal';
import { type Accepted, type CheckSettings, type Verdict, verify } from '../certificate/verify';
import { type Iteration, SolveContext } from '../engines/context';
import type { Engine, OpenSettings, Session, StartRequest } from '../engines/engine';
import { NONLINEAR_ENGINE } from '../engines/nonlinear/engine';
import { QUADRATIC_ENGINE } from '../engines/quadratic/engine';
import { FactorTooLarge } from '../linalg/ldl';
import type { Functions } from '../model/program/functions';
import type { PrimalDual } from '../model/point';
import { isLinear, type Problem, senseSign } from '../model/problem';
import { SUM_ROUNDING } from '../numeric/tolerances';
import type { Reformulation, Rewrite } from '../reformulate/reformulation';
import type { ProvedConvex } from '../structure/convexity/proved';
import { restored, restoreThrough } from './restore';
import { BEYOND_OUR_SIZE } from './size-limit';
import type { AttemptRecord } from './solution';

/** A linear auxiliary problem's answer becomes a certificate, which is held to more than the user's tolerance. */
const CERTIFICATE_TOLERANCE = 1e-10;
/** How often a run is continued from a lower point that the checker found beside its last. */
const MOST_DESCENTS = 20;

/** One run of an engine. */
export interface Run {
  /** To a problem with the same solutions. */
  readonly via: readonly Step[];
  /** From there to another problem, whose solution is a candidate for a point or a certificate. */
  readonly auxiliary?: readonly Step[];
  /** Its objective is not the model's. */
  readonly seeksCertificate?: boolean;
  readonly start?: StartRequest;
}

/** The run is skipped if a rewrite has nothing to change, unless that is marked as optional. */
export type Step = Rewrite | { readonly optional: Rewrite };

/** One entry of a list of attempts, which decides by what is known so far. */
export interface Attempt<Context> {
  readonly name: string;
  when?(context: Context): boolean;
  /** Whether to make it even though the last attempt was accepted. The lower of the two minima then counts. */
  doubts?(context: Context): boolean;
  /** A run, or a proposal that needs none. Undefined if there is nothing to try. */
  make(context: Context): Run | { readonly engine: string; readonly proposal: Proposal } | undefined;
}

export interface Tried {
  readonly run?: Run;
  readonly proposal: Proposal;
  readonly verdict: Verdict;
  /** The variables that ran away while the objective improved, as the engine or the checker found. */
  readonly runaways?: readonly number[];
}

/** The attempts on one problem so far, and what they have found. */
export class Attempts implements CheckSettings {
  readonly tried: Tried[] = [];
  readonly records: AttemptRecord[] = [];
  /** Their objectives are minimised. */
  readonly iterations: Iteration[] = [];
  private readonly rewritten = new Map<Rewrite, Map<Problem, Reformulation | undefined>>();

  constructor(
    readonly problem: Problem,
    readonly convex: ProvedConvex,
    readonly tolerance: number,
    readonly watch: Watch,
    private readonly engines: readonly Engine[],
    private readonly keepsTies = false,
  ) {}

  /** A point that satisfies the rows. */
  get feasible(): Float64Array | undefined {
    for (const { proposal, verdict } of this.tried) {
      const x = proposal.feasible ?? (verdict.measured?.isFeasible ? proposal.point?.x : undefined);
      if (x) return x;
    }
    return undefined;
  }

  get accepted(): (Tried & { verdict: Accepted }) | undefined {
    return this.tried.findLast((each): each is Tried & { verdict: Accepted } => each.verdict.kind === 'accepted');
  }

  /** Whether some point satisfies the rows to within rounding, and not just to the tolerance. */
  get isSurelyFeasible(): boolean {
    return this.tried.some(({ verdict: { measured } }) => measured && measured.residuals.primal <= SUM_ROUNDING);
  }

  /** Undefined if a step that is not optional has nothing to change. */
  reformulate(steps: readonly Step[], from = this.problem): Reformulation[] | undefined {
    const chain: Reformulation[] = [];
    for (const step of steps) {
      const rewrite = 'optional' in step ? step.optional : step;
      const problem = chain.at(-1)?.problem ?? from;
      const known = this.rewritten.get(rewrite) ?? new Map<Problem, Reformulation | undefined>();
      if (!known.has(problem)) this.rewritten.set(rewrite, known.set(problem, rewrite(problem)));
      const reformulation = known.get(problem);
      if (reformulation) chain.push(reformulation);
      else if (step === rewrite) return undefined;
    }
    return chain;
  }

  /** Makes each attempt in turn, until the checker accepts one or a limit is reached. */
  makeAll<Context>(list: readonly Attempt<Context>[], context: Context): void {
    for (const { name, when, doubts, make } of list) {
      if (this.accepted && !doubts?.(context)) continue;
      const made = when?.(context) === false ? undefined : make(context);
      if (made && 'via' in made) this.run(name, made);
      else if (made) this.judge(made.proposal, { name, engine: made.engine, reformulations: [], iterations: 0 });
      if (this.tried.at(-1)?.proposal.termination === 'stopped') return;
    }
  }

  private run(name: string, run: Run): void {
    const chain = this.reformulate(run.via);
    const restated = chain?.at(-1)?.problem ?? this.problem;
    const auxiliary = chain && this.reformulate(run.auxiliary ?? [], restated);
    if (!chain || !auxiliary) return;
    const solved = auxiliary.at(-1)?.problem ?? restated;
    const [engine, session] = openSession(this.engines, solved, this);
    const reformulations = [...chain, ...auxiliary].map((each) => each.name);
    try {
      const measuredOn = auxiliary.length === 0 ? session : { functions: functionsFor(restated, this) };
      let reached = Infinity;
      for (let start = run.start, descents = 0; descents <= MOST_DESCENTS; descents++) {
        const before = this.iterations.length;
        const found = this.solve(session, solved, run, start);
        const proposal = restored(
          this.problem,
          chain,
          measuredOn,
          restoreThrough(auxiliary, withoutReducedCosts(found)),
        );
        const verdict = this.judge(
          proposal,
          {
            name: descents > 0 ? 'descent' : name,
            engine: engine.name,
            reformulations,
            iterations: this.iterations.length - before,
          },
          run,
        );
        if (verdict.kind !== 'rejected' || !verdict.lower || engine !== NONLINEAR_ENGINE) return;
        const objective = senseSign(this.problem) * (verdict.measured?.point.objective ?? NaN);
        if (objective >= reached - this.tolerance * (verdict.measured?.objectiveScale ?? 0)) return;
        reached = objective;
        start = { near: auxiliary.reduce((x, { forward }) => forward?.(x) ?? x, verdict.lower) };
      }
    } finally {
      session.release();
    }
  }

  private solve(
    session: Session,
    solved: Problem,
    { seeksCertificate }: Run,
    start?: StartRequest,
  ): Proposal<PrimalDual> {
    const own = new SolveContext(this.tolerance, this.watch, this.iterations);
    own.keepsTies = this.keepsTies;
    const tolerance = isLinear(solved) ? Math.min(this.tolerance, CERTIFICATE_TOLERANCE) : this.tolerance;
    const context = seeksCertificate ? own.auxiliary(tolerance) : own;
    try {
      return session.solve(context, { start });
    } catch (error) {
      return { termination: 'stopped', point: context.best, stop: stopOf(error) };
    }
  }

  private judge(given: Proposal, record: Omit<AttemptRecord, 'outcome'>, run?: Run): Verdict {
    let proposal = given;
    let verdict: Verdict;
    try {
      verdict = verify(this.problem, proposal, this);
    } catch (error) {
      proposal = { ...proposal, termination: 'stopped', certificate: undefined, stop: stopOf(error) };
      verdict = verify(this.problem, proposal, this);
    }
    if (verdict.kind === 'accepted' && this.isUndercut(verdict))
      verdict = { kind: 'rejected', measured: verdict.measured };
    const isClaim =
      verdict.kind === 'accepted' ||
      proposal.certificate?.kind === 'rays' ||
      ['stationary', 'infeasible'].includes(proposal.termination);
    const { iterations, ...how } = record;
    this.records.push({ ...how, outcome: isClaim ? verdict.kind : proposal.termination, iterations });
    const runaways = (verdict.kind === 'rejected' && verdict.runaways) || proposal.drift?.runaways;
    this.tried.push({ run, proposal, verdict, runaways });
    return verdict;
  }

  /** Whether an earlier point refutes a global minimum, or is a lower minimum or ran away below a local one. */
  private isUndercut({ proved, measured }: Accepted & Verdict): boolean {
    if (!measured || (proved !== 'global minimum' && proved !== 'local minimum')) return false;
    return this.tried.some(({ runaways, verdict: { kind, measured: other } }) => {
      if (!other?.isFeasible) return false;
      const fall = senseSign(this.problem) * (measured.point.objective - other.point.objective);
      if (runaways || kind === 'accepted') return fall > 0;
      const error = objectiveLeeway(other.point.objective, measured.objectiveScale, this.tolerance);
      return proved === 'global minimum' && other.residuals.primal <= SUM_ROUNDING && fall > error;
    });
  }
}

function openSession(engines: readonly Engine[], problem: Problem, settings: OpenSettings): [Engine, Session] {
  for (const engine of engines) {
    const session = engine.open(problem, settings);
    if (session) return [engine, session];
  }
  throw new Error('No engine takes this problem.');
}

/** A point from another problem lacks the lifted sums, which only compiled functions fill in. */
function functionsFor(problem: Problem, settings: OpenSettings): Functions {
  const functions = QUADRATIC_ENGINE.open(problem, settings)?.functions;
  return functions?.gradient.length === problem.variables.count ? functions : functionsOf(problem);
}

/** Those of an auxiliary problem mean nothing for the model. */
function withoutReducedCosts({ point, ...rest }: Proposal<PrimalDual>): Proposal {
  return { ...rest, point: point && { x: point.x, y: point.y, z: new Float64Array(0) } };
}

/** A limit of time or memory is an outcome. A cancel, and any other error, is thrown on. */
function stopOf(error: unknown): Stopped {
  if (error instanceof FactorTooLarge)
    return new Stopped(
      'time',
      `${error.message} Look for variables that very many constraints share. ${BEYOND_OUR_SIZE}`,
      'size',
    );
  if (error instanceof Stopped && error.reason === 'time')
    return new Stopped('time', `${error.message} Try a longer one, or a looser tolerance.`, error.limit);
  throw error;
}
