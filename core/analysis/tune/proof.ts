import type { Watch } from '../../base/watch';
import { clamp } from '../../linalg/vector';
import { difference, type Expr, sum, variable, withArgs } from '../../model/expression/expression';
import { folder } from '../../model/expression/walk';
import { extend } from '../../model/extend';
import { withParametersReplaced } from '../../model/parameters/as-variable';
import { type Problem, senseSign } from '../../model/problem';
import { optimalityConditions } from '../../reformulate/optimality-conditions';
import { smoothForm } from '../../reformulate/smooth-form';
import { shortestNear } from '../../solve/path/line';
import { type SessionSettings, solveProblem } from '../../solve/session';
import type { Solution } from '../../solve/solution';
import { meets } from './allowed';
import type { ExactTrial, Outer, OuterProblem } from './outer';

/** A parameter is rounded within this share of its range, which takes off only the noise of the solve that found it. */
const ROUNDING = 1e-13;

/** Of the way to an allowed point, for one that rounding has left just past a check. The checker's tolerance covers them. */
const STEPS_INSIDE = [0, 1e-14, 1e-12, 1e-10, 1e-9];

/** What the search over the optimality conditions has shown. */
export interface Proof {
  /** Of the outer problem. Its bound holds for every choice of the parameters, and every optimum at them. */
  readonly search: Solution;
  /** Its best point, if that is an optimum of the model. Where the model is not convex, it need not be. */
  readonly trial?: ExactTrial;
}

/** With a variable for each tuned parameter, after the others. */
function lifted(problem: Problem, { indices, lower, upper }: OuterProblem): Problem {
  const first = problem.variables.count;
  return withParametersReplaced(
    problem,
    indices.map((k, place) => ({ ...problem.parameters[k], lower: lower[place], upper: upper[place] })),
    new Map(indices.map((k, place) => [k, variable(first + place)])),
  );
}

/** Why the best parameters of this model cannot be proved, as the end of a sentence. */
export function obstacleToProof({ problem: outer, solver }: Outer, present: readonly number[]): string | undefined {
  const { problem } = outer.at(present);
  if (problem.discrete) return 'the model has whole numbers or logic';
  const moved = outer.indices.map((k) => problem.parameters[k]).find(({ role }) => role !== 'numeric');
  if (moved) return `${moved.name} decides an if, or is rounded`;
  const { problem: form, signature } = smoothForm(problem);
  const [curved] = [...form.nonlinear].find(([, { degree }]) => degree > 1) ?? [];
  if (curved !== undefined) return `${form.rows.name(curved) || 'a constraint'} is not linear`;
  if ((form.objective.nonlinear?.degree ?? 0) > 2) return 'the objective is neither linear nor quadratic';
  if (!solver.isConvex(problem)) return 'the model is not convex';
  // A hidden variable's own bound of 0 does not matter here.
  const kinksOf = (marks: string): string => marks.replaceAll('0', 't');
  const isSameEverywhere = !signature || kinksOf(signature) === kinksOf(smoothForm(lifted(problem, outer)).signature);
  return isSameEverywhere ? undefined : 'the parameters change whether an abs, max or min is convex';
}

/** The outer problem over the parameters, the model's variables and its duals at once. */
function singleLevel(written: Problem, form: Problem, goal: Expr, outer: OuterProblem): Problem {
  const conditions = optimalityConditions(form);
  const [own, all] = [written.variables.count, form.variables.count];
  const inMultipliers = folder<Expr>((node, args) =>
    node.op === 'variable' && node.index >= own
      ? sum([variable(node.index - own + all)], [senseSign(written)])
      : withArgs(node, args),
  );
  const objective = {
    ...conditions.objective,
    sense: outer.sign > 0 ? ('minimize' as const) : ('maximize' as const),
    constant: 0,
    cost: new Float64Array(conditions.variables.count),
    nonlinear: inMultipliers(goal),
  };
  const links = conditions.links.filter(({ target }) => target !== 'cost' && target !== 'constant');
  const rows = outer.requirements.map(({ low, high }) => ({
    name: '',
    span: objective.span,
    lower: -Infinity,
    upper: 0,
    nonlinear: difference(low, high),
  }));
  return lifted(extend({ ...conditions, objective, links }, { rows }), outer);
}

/**
 * Replaces the model by its optimality conditions, and branches on their complementarity. For a model without an
 * `obstacleToProof`. A time limit is a status. Throws `Stopped` on a cancel before there is a point.
 */
export function proveBest(
  outer: Outer,
  present: readonly number[],
  best: ExactTrial | undefined,
  settings: SessionSettings,
  watch: Watch,
): Proof {
  const { lower, upper, requirements } = outer.problem;
  const { problem, goal } = outer.problem.at(present);
  const form = smoothForm(problem).problem;
  const whole = singleLevel(problem, form, goal, outer.problem);
  const [n, m] = [form.variables.count, form.rows.count];
  const from = best?.snapshot ?? best?.solution.smoothPoint;
  const seed = best && from && Float64Array.from([...from.x.subarray(0, n), ...from.y.subarray(0, m), ...best.values]);
  const search = solveProblem(whole, { ...settings, global: true, seed, watch });
  const x = search.point?.x;
  if (!x || search.status === 'unbounded') return { search };
  const found = lower.map((low, k) => clamp(shortestNear(x[n + m + k], ROUNDING * (upper[k] - low)), low, upper[k]));
  const inside = (share: number): number[] => found.map((value, k) => value + share * (present[k] - value));
  const values = STEPS_INSIDE.map(inside).find((each) => meets(requirements, each)) ?? found;
  return { search, trial: outer.given(values, { x: x.slice(0, n), y: x.slice(n, n + m) }) };
}
