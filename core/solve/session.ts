import { forwarding, silenced, UNWATCHED, type Watch } from '../base/watch';
import { unless } from '../base/work';
import { verify } from '../certificate/verify';
import { ACTIVE_SET_ENGINE, ActiveSetState } from '../engines/active-set/state';
import { SolveContext } from '../engines/context';
import type { Engine, Session } from '../engines/engine';
import { programNamed } from '../engines/outside';
import { SimplexSession } from '../engines/simplex/engine';
import { FactorTooLarge } from '../linalg/ldl';
import { heldAt } from '../model/discrete/held';
import type { KktPoint, PrimalDual } from '../model/point';
import type { Problem } from '../model/problem';
import type { Snapshot } from '../model/snapshot';
import { isWellFormed, undefinedFormula } from '../model/well-formed';
import { DEFAULT_TOLERANCE } from '../numeric/tolerances';
import { epigraphs } from '../reformulate/smooth-form';
import { ENGINES } from './engines';
import { searchGlobally, solveFromCold } from './solve';
import { undefinedSolution } from './status/sessions';
import type { SearchSettings, TreeSettings } from './tree/settings';
import { illConditionedFit, WORST_PLAIN_FIT } from '../structure/fit';
import { ConvexityCache, isWhollyConvex } from './convexity-cache';
import { solveOutside } from './outside';
import { refuseTooLarge } from './size-limit';
import { restored } from './restore';
import { hasOptimum, type Solution } from './solution';
import { solveContinuous } from './continuous';
import { acceptedSolution } from './status/continuous';

/** From this many variables and rows on, a failed warm start costs about as much as a cold solve. */
const DEAR_FAILURE_SIZE = 10_000;

export type SessionSettings = Pick<TreeSettings, 'tolerance' | 'interior' | 'gap' | 'global' | 'solver' | 'engines'>;

/** A tree's nodes are solved by a session, which the tree cannot import since a session calls it. */
function withNodeSolver(settings: TreeSettings): SearchSettings {
  const { watch = UNWATCHED, tolerance, engines } = settings;
  return { ...settings, openNodeSolver: () => new SolveSession(watch, { tolerance, engines }) };
}

/**
 * Solves any one problem from cold. A time limit is a status, once the proofs of convexity are done. A cancel throws
 * `Stopped`, unless a tree search has a point to give. Throws `InputError` where a condition lacks a bound.
 */
export function solveProblem(problem: Problem, settings: TreeSettings = {}): Solution {
  refuseTooLarge(problem);
  if (settings.solver === undefined) return solveFromCold(problem, withNodeSolver(settings));
  const session = new SolveSession(settings.watch ?? UNWATCHED, { tolerance: settings.tolerance });
  const own = { refine: session.adopt.bind(session), solve: solveFromCold };
  try {
    return solveOutside(problem, programNamed(settings.solver), withNodeSolver(settings), own);
  } finally {
    session.release();
  }
}

/** Goes on from the outcome of a local solve, unless that has settled the problem. */
export function provedGlobally(problem: Problem, first: Solution, settings: TreeSettings): Solution {
  return searchGlobally(problem, first, withNodeSolver(settings));
}

/**
 * Solves one problem after another, each from the optimum of the last where that works, and else from cold. Problems
 * that differ only in their numbers share one ordering. Every optimum has passed the same checker as a cold one. A
 * problem that takes a tree search starts from the last point, and leaves the session at the optimum with its decisions held.
 */
export class SolveSession {
  readonly tolerance: number;
  readonly interior: boolean;
  /** The last cold optimum on the smooth form, hidden variables and all. */
  coldPoint?: KktPoint;
  readonly counts = { warm: 0, cold: 0 };
  private built?: ActiveSetState;
  /** Of the warm engine that was last used, unless that was the state's own. */
  private warm?: { readonly engine: Engine; readonly session: Session };
  private isAtOptimum = false;
  private seed?: Float64Array;
  private coldRun = { length: 0, left: 0 };
  private readonly convexity = new ConvexityCache();
  private readonly forwarded: Watch = silenced(forwarding(() => this.watch));

  /** `watch` may be replaced between calls. */
  constructor(
    public watch: Watch,
    private readonly settings: SessionSettings = {},
  ) {
    this.tolerance = settings.tolerance ?? DEFAULT_TOLERANCE;
    this.interior = settings.interior ?? false;
  }

  /** The last optimum, if it has an active set that Newton's method can work with. It is for `solve/` alone. */
  get state(): ActiveSetState | undefined {
    return this.isAtOptimum ? this.built : undefined;
  }

  /** The optimum that it holds, as a value. */
  save(): Snapshot | undefined {
    return this.state?.save();
  }

  /** Throws `Stopped`. */
  solve(problem: Problem): Solution {
    const isTried = this.state !== undefined && this.coldRun.left-- <= 0;
    const warm = isTried ? this.solveWarm(problem) : undefined;
    // On a large problem each failure doubles the wait for the next warm start.
    const length =
      warm || problem.variables.count + problem.rows.count <= DEAR_FAILURE_SIZE ? 0 : 2 * this.coldRun.length + 1;
    if (isTried) this.coldRun = { length, left: length };
    return warm ?? this.solveCold(problem);
  }

  /** After a failure the last optimum is still held, for the next call to start from. */
  solveWarm(problem: Problem): Solution | undefined {
    const last = this.state;
    if (!last || !isWellFormed(problem) || this.needsTree(problem)) return undefined;
    const { start } = last.workspace.problem;
    const hasNewStart = problem.startFormulas && problem.start.some((value, j) => !Object.is(value, start[j]));
    if (hasNewStart && !this.isConvex(problem)) return undefined;
    const from = last.save();
    const state = this.place(problem, from);
    if (state !== last) state?.pivots.margins.copy(last.pivots.margins);
    this.isAtOptimum = false;
    const attempt = state && this.converge(state);
    const solution = attempt && this.verified(state, attempt.engine, attempt.pivots);
    this.isAtOptimum = solution !== undefined;
    if (solution) this.counts.warm++;
    else this.restore(from);
    return solution;
  }

  solveCold(problem: Problem): Solution {
    refuseTooLarge(problem);
    this.counts.cold++;
    this.coldPoint = undefined;
    const formula = undefinedFormula(problem);
    if (formula) return undefinedSolution(formula);
    if (this.needsTree(problem) || this.settings.solver !== undefined) return this.searchTree(problem);
    const convex = this.convexity.at(problem, this.forwarded);
    const solution = solveContinuous(problem, { ...this.settings, convex, watch: silenced(this.watch) });
    if (solution.status === 'limit') this.watch.check();
    if (!solution.point || !solution.smoothPoint) return solution;
    this.coldPoint = solution.smoothPoint;
    const refined = solution.hasSecantDuals
      ? undefined
      : this.adopt(problem, solution.smoothPoint, solution.point.objective);
    return refined
      ? {
          ...refined,
          isTied: solution.isTied,
          hasTiedDuals: solution.hasTiedDuals,
          iterations: solution.iterations,
          attempts: [...(solution.attempts ?? []), ...(refined.attempts ?? [])],
        }
      : solution;
  }

  /** Puts the workspace at a problem with a point from another, to be corrected. Undefined if their shapes differ. */
  place(problem: Problem, snapshot: Snapshot): ActiveSetState | undefined {
    this.isAtOptimum = this.workspaceFor(problem)?.place(snapshot) ?? false;
    return this.state;
  }

  restore(snapshot: Snapshot): ActiveSetState | undefined {
    this.isAtOptimum = this.workspaceFor(snapshot.problem)?.restore(snapshot) ?? false;
    return this.state;
  }

  /**
   * The checker's verdict on the optimum that it holds, which a caller has moved. Where the problem is ill-conditioned,
   * a point within Newton's noise can still be rejected, so it then gets one more step.
   */
  check(): Solution | undefined {
    const { state } = this;
    const verdict = (): Solution | undefined => state && this.verified(state, ACTIVE_SET_ENGINE);
    return verdict() ?? (state?.converge(0, 1) ? verdict() : undefined);
  }

  /** Hands over an optimal basis of the problem whose optimum it holds, if that is an LP. */
  takeBasis(): SimplexSession | undefined {
    const { state } = this;
    const session = state && this.converge(state) && this.warm?.session;
    if (!(session instanceof SimplexSession)) return undefined;
    this.warm = undefined;
    return session;
  }

  /** The next solve is cold, and so depends on nothing before it. */
  forget(): void {
    this.coldRun = { length: 0, left: 0 };
    this.warm?.session.release();
    this.warm = undefined;
    this.isAtOptimum = false;
  }

  release(): void {
    this.built?.release();
    this.built = undefined;
    this.forget();
  }

  isConvex(problem: Problem): boolean {
    return isWhollyConvex(this.convexity.at(problem, this.forwarded));
  }

  private needsTree(problem: Problem): boolean {
    return problem.discrete !== undefined || (this.settings.global === true && !this.isConvex(problem));
  }

  private searchTree(problem: Problem): Solution {
    // Once a script has added or dropped variables, the problem's own start has the last values, by name.
    const seed = this.seed?.length === problem.variables.count ? this.seed : undefined;
    const solution = solveProblem(problem, { ...this.settings, seed, watch: this.watch });
    const { point, smoothPoint, decisions } = solution;
    this.seed = point?.x ?? this.seed;
    this.coldPoint = smoothPoint;
    this.forget();
    if (smoothPoint && point && hasOptimum(solution))
      this.adopt(decisions ? heldAt(problem, decisions) : problem, smoothPoint, point.objective);
    return solution;
  }

  /** Moves the state to the optimum of its workspace's problem, by the first warm engine that takes that. */
  private converge(state: ActiveSetState): { engine: Engine; pivots?: number } | undefined {
    const { workspace, pivots: held } = state;
    const context = new SolveContext(this.tolerance, this.forwarded);
    const start = { near: undefined, basis: held.active, multipliers: held.margins.multiplier };
    for (const engine of (this.settings.engines ?? ENGINES).warm) {
      const session = this.sessionOf(engine, state);
      if (!session) continue;
      const { termination, point, basis, pivots } = session.solve(context, { start, coldFlops: workspace.kkt.flops });
      if (termination !== 'stationary' || !point || !basis) return undefined;
      const isHeld = session === state || state.restore({ problem: workspace.problem, ...point, active: basis });
      return isHeld ? { engine, pivots } : undefined;
    }
    return undefined;
  }

  private sessionOf(engine: Engine, state: ActiveSetState): Session | undefined {
    if (engine === ACTIVE_SET_ENGINE) return state;
    const { problem, form } = state.workspace;
    if (this.warm?.engine === engine && this.warm.session.update?.(form.problem)) return this.warm.session;
    const convex = this.convexity.at(problem, this.forwarded);
    const session = engine.open(form.problem, { convex, watch: this.forwarded, interior: this.interior });
    this.warm?.session.release();
    this.warm = session && { engine, session };
    return session;
  }

  /** The solution at the state's point, if the checker accepts it as an optimum. */
  private verified(state: ActiveSetState, { name: engine }: Engine, iterations = 0): Solution | undefined {
    const { problem, form } = state.workspace;
    const chain = [epigraphs(problem, form) ?? []].flat();
    const proposal = restored(problem, chain, state.workspace, state.propose());
    const convex = this.convexity.at(problem, this.forwarded);
    const verdict = verify(problem, proposal, { convex, tolerance: this.tolerance, watch: this.forwarded });
    state.invalidate();
    if (verdict.kind !== 'accepted' || verdict.ray) return undefined;
    // The test of a local minimum has moved the functions, which the next pivots read.
    if (!state.workspace.functions.isQuadratic) state.measure();
    const attempt = {
      name: 'warm start',
      engine,
      reformulations: chain.map(({ name }) => name),
      outcome: verdict.kind,
      iterations,
    };
    return { ...acceptedSolution(problem, { proposal, verdict }), iterations: [], attempts: [attempt] };
  }

  /** Makes a near optimum of the smooth form exact, and holds it. Undefined if that leads to another objective. */
  adopt(problem: Problem, { x, y }: PrimalDual, objective: number): Solution | undefined {
    this.isAtOptimum = false;
    if ((illConditionedFit(problem)?.condition ?? 0) > WORST_PLAIN_FIT) return undefined;
    const state = this.workspaceFor(problem);
    if (!state) return undefined;
    const { variables, rows } = state.workspace.form.problem;
    const solution = state.adopt({ x: x.subarray(0, variables.count), y: y.subarray(0, rows.count) })
      ? this.verified(state, ACTIVE_SET_ENGINE, state.pivots.count)
      : undefined;
    const error = Math.abs((solution?.point?.objective ?? NaN) - objective);
    this.isAtOptimum = error <= Math.sqrt(this.tolerance) * (1 + Math.abs(objective));
    return this.isAtOptimum ? solution : undefined;
  }

  private workspaceFor(problem: Problem): ActiveSetState | undefined {
    return this.built?.update(problem) ? this.built : this.rebuild(problem);
  }

  private rebuild(problem: Problem): ActiveSetState | undefined {
    this.release();
    return unless(FactorTooLarge, () => (this.built = new ActiveSetState(problem, this.forwarded)));
  }
}
