import { forwarding, silenced, UNWATCHED, type Watch } from '../../base/watch';
import { SolverFailure } from './failure';
import { SMOOTHED } from './settings';
import { FactorTooLarge } from '../../linalg/ldl';
import { addTransposeProduct } from '../../linalg/sparse';
import { crossedIndices } from '../../model/crossed';
import { CompiledFunctions } from '../../model/derivatives/compiled';
import type { Point, PrimalDual } from '../../model/point';
import type { Problem } from '../../model/problem';
import { userPoint, valuesAsWritten } from '../../model/user-point';
import { DEFAULT_TOLERANCE } from '../../numeric/tolerances';
import { smoothForm, type SmoothForm } from '../../reformulate/smooth-form';
import { blame } from '../blame';
import { SolveContext } from '../context';
import { pushedInside } from '../newton/inside';
import { haveSameShape, sidesOf } from '../newton/sides';
import { System } from '../newton/system';
import { NONLINEAR_ENGINE } from '../nonlinear/engine';
import { firstStart, scatteredStart } from '../nonlinear/starts';
import { extrapolate, type Extrapolation, type ExtrapolationStep, type TraceEntry } from './extrapolate';
import { HYPERBOLIC } from './hyperbolic';
import type { PathFollower, Penalty } from './penalty';

/** The smoothed system of one problem's smooth form, and a point on its path. */
export interface PathState {
  readonly form: SmoothForm;
  readonly functions: CompiledFunctions;
  readonly system: System;
  readonly follower: PathFollower;
}

/**
 * The smoothed solution as a function of τ. Each call starts from the last solution, and all share one ordering.
 * The variables' bounds must not cross: see `withCrossedBoundsAsRows`.
 */
export class SmoothedPath {
  /** For a problem with several local optima: the one that the path is to lie beside, if there is any. */
  near?: () => PrimalDual | undefined;
  private current?: PathState;
  private isStale = false;

  /** `watch` may be replaced between calls. */
  constructor(
    private problem: Problem,
    public watch: Watch = UNWATCHED,
    readonly penalty: Penalty = HYPERBOLIC,
  ) {}

  /** After `at`, the functions are differentiated at the solution. */
  get state(): PathState {
    return (this.current ??= this.build(smoothForm(this.problem)));
  }

  /** Throws `SolverFailure`. */
  at(tau: number): Point {
    if (!this.reach(tau)) throw this.failure(tau);
    return this.pointAt(this.state.follower.point);
  }

  /** From the τ of the last call of `at`. */
  extrapolate(): Extrapolation {
    const { system, follower } = this.state;
    const { trace, converged } = extrapolate(
      system,
      this.penalty,
      follower.tau,
      (tau) => (this.reach(tau) ? follower.point : undefined),
      this.watch,
    );
    return { steps: trace.map((entry, k) => this.stepAt(entry, k > 0)), converged };
  }

  /** Takes a problem with the same patterns and expressions, such as `withParameters` gives. */
  update(problem: Problem): void {
    this.problem = problem;
    if (!this.current) return;
    const { form: old, functions, system, follower } = this.current;
    const form = smoothForm(problem);
    if (form.signature !== old.signature) return this.release();
    functions.update(form.problem);
    const isSameShape = haveSameShape(system.sides, sidesOf(functions.bounds));
    system.readBounds();
    this.current = {
      form,
      functions,
      system,
      follower: isSameShape ? follower : this.penalty.follower(functions, system, this.forwarded()),
    };
    this.isStale = true;
  }

  release(): void {
    this.current?.system.kkt.release();
    this.current = undefined;
  }

  private forwarded(): Watch {
    return forwarding(() => this.watch);
  }

  private build(form: SmoothForm): PathState {
    const functions = new CompiledFunctions(form.problem);
    try {
      const system = new System(
        functions,
        this.forwarded(),
        functions.isQuadratic && functions.liftedCount === 0 ? 'safest' : 'sparsest',
      );
      return { form, functions, system, follower: this.penalty.follower(functions, system, this.forwarded()) };
    } catch (error) {
      throw error instanceof FactorTooLarge ? new SolverFailure(error.message) : error;
    }
  }

  private reach(tau: number): boolean {
    const { variables, lower, upper } = this.problem;
    const [crossed] = crossedIndices(lower, upper);
    if (crossed !== undefined)
      throw new SolverFailure(`The bounds of ${variables.name(crossed)} cross.`, variables.span(crossed));
    const { form, functions, follower } = this.state;
    // From another τ, the path could come down in another valley.
    const mayGoOn = this.near ? follower.tau === tau : !Number.isNaN(follower.tau);
    const isWarm = mayGoOn && (!this.isStale || follower.resume());
    this.isStale = false;
    if (isWarm && follower.moveTo(tau, true)) return true;
    const near = this.near?.();
    if (near && follower.beginNear(this.padded(near), tau)) return true;
    const start = this.findStart();
    if (!start) return false;
    if (follower.begin(start, tau) && follower.moveTo(tau, false)) return true;
    if (functions.isQuadratic && functions.hessian.index.length === 0) return false;
    const session = NONLINEAR_ENGINE.open(form.problem, { watch: this.watch });
    try {
      const { termination, point } = session.solve(this.silentContext());
      return termination === 'stationary' && point !== undefined && follower.beginNear(point, tau);
    } finally {
      session.release();
    }
  }

  /** With the hidden variables and rows that it lacks. */
  private padded(near: PrimalDual): PrimalDual {
    const { form, functions } = this.state;
    const { start } = form.problem;
    return {
      x: functions.gradient.map((_, j) => near.x[j] ?? start[j] ?? 0),
      y: functions.rowValues.map((_, i) => near.y[i] ?? 0),
    };
  }

  private silentContext(): SolveContext {
    return new SolveContext(DEFAULT_TOLERANCE, silenced(this.watch));
  }

  private givenStart(): Float64Array {
    const { form, functions } = this.state;
    return pushedInside(form.problem.start, functions.bounds, SMOOTHED.path.startMargin);
  }

  private findStart(): Float64Array | undefined {
    const { form, functions } = this.state;
    const context = this.silentContext();
    const start =
      firstStart(form.problem, functions, context, SMOOTHED.path.startMargin) ??
      scatteredStart(form.problem, functions, 1, context);
    return start?.x;
  }

  private failure(tau: number): SolverFailure {
    const fault = this.findStart() ? undefined : blame(this.problem, this.givenStart());
    return new SolverFailure(
      fault?.message ??
        this.state.follower.failure ??
        `No smoothed solution was found at τ = ${tau}. Try a larger τ; a model that is not convex may have none.`,
      fault?.span,
    );
  }

  private pointAt(point: PrimalDual): Point {
    const { form, functions } = this.state;
    functions.evaluate(point.x);
    functions.differentiate(point.y);
    const reducedCosts = functions.gradient.slice();
    addTransposeProduct(functions.jacobian, point.y, -1, reducedCosts);
    return userPoint(
      this.problem,
      point,
      form.problem === this.problem ? functions : valuesAsWritten(this.problem, point.x),
      reducedCosts,
    );
  }

  private stepAt({ at, tau: given }: TraceEntry, isLater: boolean): ExtrapolationStep {
    const tau = given ?? (at.gap > 0 ? Number(`1e${Math.floor(Math.log10(at.gap))}`) : 0);
    const { x, duals } = at.coefficients();
    const relative = (coefficients: Float64Array, count: number): Float64Array =>
      coefficients.slice(0, count).map((each) => (tau > 0 ? each / tau + 0 : NaN));
    const g = { x: relative(x, this.problem.variables.count), duals: relative(duals, this.problem.rows.count) };
    return { ...this.pointAt(at.point), gap: at.gap, tau, g, restarted: isLater && given !== undefined };
  }
}
