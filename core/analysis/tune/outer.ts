import { InputError } from '../../base/diagnostic';
import { forwarding, UNWATCHED, type Watch } from '../../base/watch';
import { SolverFailure } from '../../engines/smoothed/failure';
import type { SmoothedPath } from '../../engines/smoothed/path';
import { clamp, dot } from '../../linalg/vector';
import type { Expr } from '../../model/expression/expression';
import { ParameterRates } from '../../model/parameters/rates';
import { ParameterTape } from '../../model/parameters/tape';
import type { Requirement } from '../../model/model';
import type { PrimalDual } from '../../model/point';
import { parameterValues, type Problem, senseSign } from '../../model/problem';
import type { Snapshot } from '../../model/snapshot';
import { solutionAt } from '../../solve/given-point';
import type { SolveSession } from '../../solve/session';
import { Smoother } from '../../solve/smoother';
import { hasOptimum, type Solution } from '../../solve/solution';
import { Linearisation } from '../../solve/sensitivity/linearisation';
import { failedSolution } from '../../solve/status/continuous';
import { meets } from './allowed';

/** A primal residual above this is more than rounding. */
const ROUNDING_RESIDUAL = 1e-13;

export const FORBIDDEN = 'The checks of the model forbid all the parameters that were tried.';

/** What `tune` searches over. */
export interface OuterProblem {
  /** Of each tuned parameter: its place in `Problem.parameters`, and its bounds. */
  readonly indices: readonly number[];
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  /** What the model asks of them beyond those bounds. */
  readonly requirements: readonly Requirement[];
  /** 1 to minimise the goal, and −1 to maximise it. */
  readonly sign: 1 | -1;
  /** The problem at these values, and the goal in its variables, then its duals, and its parameters. */
  at(values: readonly number[]): { readonly problem: Problem; readonly goal: Expr };
  /** In place of the session's own solve. It leaves the session at the optimum. */
  solve?(problem: Problem): Solution | undefined;
}

/** The outer function at one point of the unit box, which stands for the parameters' bounds. */
export interface Trial {
  readonly u: Float64Array;
  /** To be minimised. Infinity where there is none. */
  readonly merit: number;
  readonly gradient: Float64Array;
  /** The goal itself. */
  readonly value: number;
  readonly values: readonly number[];
}

export interface ExactTrial extends Trial {
  readonly solution: Solution;
  readonly snapshot?: Snapshot;
}

/**
 * Where the model has no optimum, its smoothed variables or duals grow as 1/τ, and may look attractive to the goal.
 * Their length beyond `radius` therefore costs weight·τ times its square.
 */
export interface SizePenalty {
  readonly radius: number;
  readonly weight: number;
}

/** The goal as a function of the parameters, with its gradient from one adjoint solve however many they are. */
export class Outer {
  private readonly smoother: Smoother;
  private canBeExact = false;
  private readonly tapes = new WeakMap<Expr, ParameterTape>();
  private readonly rates = new WeakMap<SmoothedPath, { signature: string; rates: ParameterRates }>();

  constructor(
    readonly problem: OuterProblem,
    readonly solver: SolveSession,
  ) {
    this.smoother = new Smoother(forwarding(() => solver.watch));
  }

  get watch(): Watch {
    return this.solver.watch;
  }

  release(): void {
    this.solver.release();
    this.smoother.release();
  }

  valuesAt(u: Float64Array): number[] {
    const { lower, upper } = this.problem;
    return lower.map((low, k) => (u[k] >= 1 ? upper[k] : Math.min(upper[k], low + u[k] * (upper[k] - low))));
  }

  placeOf(values: readonly number[]): Float64Array {
    const { lower, upper } = this.problem;
    return Float64Array.from(values, (value, k) =>
      upper[k] > lower[k] ? clamp((value - lower[k]) / (upper[k] - lower[k]), 0, 1) : 0,
    );
  }

  smoothed(u: Float64Array, tau: number, { radius, weight }: SizePenalty): Trial {
    const values = this.valuesAt(u);
    const posed = this.posedAt(values);
    if (!posed) return this.trial(u, values, NaN, 0);
    const { problem: written, goal } = posed;
    try {
      const { problem, path, point } = this.smoother.at(written, tau);
      const {
        form,
        follower: { point: whole },
      } = path.state;
      const { value, slope, direct } = this.differentiate(goal, problem, point, whole);
      const length = Math.sqrt(dot(whole.x, whole.x) + dot(whole.y, whole.y));
      const excess = Math.max(0, length - radius);
      for (const part of excess > 0 ? (['x', 'y'] as const) : [])
        whole[part].forEach((entry, k) => (slope[part][k] += (2 * weight * tau * excess * entry) / length));
      let known = this.rates.get(path);
      if (known?.signature !== form.signature)
        this.rates.set(path, (known = { signature: form.signature, rates: new ParameterRates(form.problem) }));
      known.rates.evaluate(problem, whole.x, whole.y);
      known.rates.pull(Linearisation.smoothed(path.state).adjoint(slope), direct);
      return this.trial(u, values, value, weight * tau * excess ** 2, direct);
    } catch (error) {
      if (!(error instanceof SolverFailure)) throw error;
      return this.trial(u, values, NaN, 0);
    }
  }

  /** `values` stand in for those of `u`, to give them exactly. */
  exact(u: Float64Array, values = this.valuesAt(u)): ExactTrial {
    const posed = meets(this.problem.requirements, values) ? this.posedAt(values) : undefined;
    if (!posed) return { ...this.trial(u, values, NaN, 0), solution: failedSolution(FORBIDDEN) };
    const { problem, goal } = posed;
    const solution = this.problem.solve?.(problem) ?? this.solver.solve(problem);
    const { point } = solution;
    const snapshot = this.solver.save();
    const residual = solution.residuals?.primal ?? 0;
    this.canBeExact ||= snapshot !== undefined && hasOptimum(solution) && residual <= ROUNDING_RESIDUAL;
    // The search would seek out the values just past the edge of feasibility, which only the tolerance lets through.
    // Newton's method meets linear rows exactly, unless they conflict. Then their duals drift.
    const isShownByResidual = snapshot?.problem !== problem || problem.nonlinear.size === 0;
    const isPastEdge = this.canBeExact && isShownByResidual && residual > ROUNDING_RESIDUAL;
    if (isPastEdge) this.solver.forget();
    if (!hasOptimum(solution) || !point || isPastEdge) return { ...this.trial(u, values, NaN, 0), solution };
    const whole = snapshot ?? { x: point.x, y: point.duals };
    const { value, slope, direct } = this.differentiate(goal, problem, point, whole);
    Linearisation.pull(this.solver, problem, slope, direct);
    return { ...this.trial(u, values, value, 0, snapshot && direct), solution, snapshot };
  }

  /** At a given optimum of the model's smooth form, with no gradient. Undefined unless it is shown to be a global one. */
  given(values: readonly number[], point: PrimalDual): ExactTrial | undefined {
    const { problem, goal } = this.problem.at(values);
    const solution = solutionAt(problem, point, this.solver.tolerance, UNWATCHED);
    if (solution?.status !== 'optimal' || !solution.point) return undefined;
    const { value } = this.differentiate(goal, problem, solution.point, point);
    return { ...this.trial(this.placeOf(values), values, value, 0), solution };
  }

  /** Undefined where the model is expanded again for these values, and its checks refuse them. */
  private posedAt(values: readonly number[]): ReturnType<OuterProblem['at']> | undefined {
    try {
      return this.problem.at(values);
    } catch (error) {
      const code = error instanceof InputError ? error.diagnostics.at(0)?.code : undefined;
      if (code === 'check-violated' || code === 'bad-value') return undefined;
      throw error;
    }
  }

  /** The goal, and its minimised form's partial derivatives: in a point shaped like `whole`, and in the parameters. */
  private differentiate(
    goal: Expr,
    problem: Problem,
    { x, duals }: { x: Float64Array; duals: Float64Array },
    whole: PrimalDual,
  ): { value: number; slope: PrimalDual; direct: Float64Array } {
    const tape = this.tapes.get(goal) ?? new ParameterTape([goal]);
    this.tapes.set(goal, tape);
    const leaves = new Float64Array(x.length + duals.length);
    leaves.set(x);
    leaves.set(duals, x.length);
    tape.evaluate(leaves, parameterValues(problem));
    tape.forward({});
    const direct = new Float64Array(problem.parameters.length);
    tape.backward(undefined, [this.problem.sign], { x: leaves.fill(0), p: direct });
    const slope = { x: new Float64Array(whole.x.length), y: new Float64Array(whole.y.length) };
    slope.x.set(leaves.subarray(0, x.length));
    slope.y.set(leaves.subarray(x.length).map((entry) => senseSign(problem) * entry));
    return { value: tape.valueOf(0), slope, direct };
  }

  private trial(
    u: Float64Array,
    values: readonly number[],
    value: number,
    penalty: number,
    inParameters?: Float64Array,
  ): Trial {
    const { indices, lower, upper, sign } = this.problem;
    const gradient = Float64Array.from(indices, (k, place) => (inParameters?.[k] ?? 0) * (upper[place] - lower[place]));
    const merit = sign * value + penalty;
    return {
      u,
      values,
      value,
      merit: Number.isFinite(merit) ? merit : Infinity,
      gradient: gradient.map((slope) => (Number.isFinite(slope) ? slope : 0)),
    };
  }
}
