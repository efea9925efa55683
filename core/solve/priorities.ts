// Several objectives, in order of priority.
import { InputError } from '../base/diagnostic';
import { didYouMean, nearest } from '../base/suggest';
import { liftSwitches } from '../model/discrete/lift-switches';
import { evaluator } from '../model/expression/evaluate';
import { type AddedRow, extend, withoutObjective } from '../model/extend';
import { withLinearRows } from '../model/linear-rows';
import type { Instance } from '../model/model';
import { parameterValues, type Problem } from '../model/problem';
import type { Goal } from '../model/script-host';
import { valuesAsWritten } from '../model/user-point';
import { hasOptimum, type Solution } from './solution';
import { failedSolution } from './status/continuous';

export type { Goal };

/**
 * How far an objective may give way to the next, relative to how much it varies. Each is tried in turn: at its best level a
 * curved objective leaves its row no interior, and a level that was reached only within the tolerance may be out of reach.
 */
export const LEEWAYS = [0, 1e-9, 1e-7];

/** Throws `InputError`. */
export function goalsNamed(instance: Instance, names: readonly string[]): Goal[] {
  // Where none is named, the model's own priorities hold.
  if (names.length === 0) return hasPriorities(instance) ? [...(instance.goals ?? [])] : [];
  const declared = instance.objectives?.() ?? [];
  return names.map((name) => {
    const found = declared.find((each) => each.name === name);
    if (found) return { ...found, root: found.root() };
    const known = declared.map((each) => each.name);
    throw new InputError(
      `There is no objective '${name}'.${didYouMean(nearest(name, known)) || (known.length > 0 ? ` The model has ${known.join(', ')}.` : '')}`,
    );
  });
}

export function hasPriorities({ goals = [] }: Instance): boolean {
  return goals.length > 1;
}

export function goalValues(problem: Problem, goals: readonly Goal[], x: Float64Array): number[] {
  const valueOf = evaluator(x, parameterValues(problem));
  return goals.map(({ root }) => valueOf(root) + 0);
}

/** The goal may be no worse than `level`. */
export function atLeastAsGood(problem: Problem, goal: Goal, level: number, leeway = 0): AddedRow {
  const { name, sense, root } = goal;
  const [atOrigin] = goalValues(problem, [goal], new Float64Array(problem.variables.count));
  const give = leeway * Math.min(1 + Math.abs(level), Math.abs(level - atOrigin) || Infinity);
  const [lower, upper] = sense === 'minimize' ? [-Infinity, level + give] : [level - give, Infinity];
  return { name, span: problem.objective.span, lower, upper, nonlinear: root };
}

/**
 * The best point for each goal among those that are best for the goals before it. The status is the weakest of the
 * stages'. The objective and the duals are those of the first goal, which hold at all its optima.
 */
export function solveInOrder(
  problem: Problem,
  goals: readonly Goal[],
  solve: (stage: Problem, k: number) => Solution,
  limits: readonly AddedRow[] = [],
): Solution {
  const plain = withoutObjective(problem);
  const stageOf = ({ name, sense, root }: Goal, rows: readonly AddedRow[], start: Float64Array): Problem => {
    const objective = { ...plain.objective, name, sense, nonlinear: root };
    const stage = extend({ ...plain, start, objective }, { rows: [...limits, ...rows] });
    return withLinearRows(liftSwitches(stage, parameterValues(problem), !goals[0].isDiscrete));
  };
  // A stage has hidden variables of its own for each `if` in its goals.
  const own = (values: Float64Array): Float64Array => values.slice(0, problem.variables.count);
  const first = solve(stageOf(goals[0], [], problem.start), 0);
  let last = first;
  let local: Solution | undefined;
  for (let k = 1; k < goals.length && hasOptimum(last) && last.point; k++) {
    if (last.status === 'local') local = last;
    const x = own(last.point.x);
    const levels = goalValues(problem, goals, x);
    for (const leeway of LEEWAYS) {
      last = solve(
        stageOf(
          goals[k],
          goals.slice(0, k).map((goal, each) => atLeastAsGood(problem, goal, levels[each], leeway)),
          x,
        ),
        k,
      );
      if (last.status !== 'infeasible' && last.status !== 'failed') break;
    }
    // The last point satisfies these rows, so only rounding can say otherwise.
    if (last.status === 'infeasible')
      return failedSolution(`No point was found that is best for '${goals[k].name}' too.`);
  }
  const point = last.point &&
    first.point && {
      objective: goalValues(problem, goals, last.point.x)[0],
      x: own(last.point.x),
      rowValues: valuesAsWritten(problem, last.point.x).rowValues,
      duals: first.point.duals.slice(0, problem.rows.count),
      reducedCosts: own(first.point.reducedCosts),
    };
  const { status, evidence } = hasOptimum(last) ? (local ?? last) : last;
  return { ...last, status, evidence, point, smoothPoint: undefined, bound: first.bound };
}
