// The least bad point of a problem that has no feasible one.
import { UNWATCHED } from '../base/watch';
import { constraintName, violationsAt } from '../certificate/violations';
import { nonlinearParts } from '../model/body';
import { sum } from '../model/expression/expression';
import { variablesOf } from '../model/expression/walk';
import { type FormulaRow, withRows } from '../model/formula-rows';
import { objectiveAsWritten } from '../model/parameters/objective';
import { hasNoObjective, isLinear, type Problem, senseSign, type Soft } from '../model/problem';
import { valuesAsWritten } from '../model/user-point';
import { softened } from '../reformulate/soften';
import { equationsOfOptima } from './optimal-set';
import { type Goal, goalValues, solveInOrder } from './priorities';
import { uniquenessOf } from './sensitivity/uniqueness';
import { hasOptimum, type Solution } from './solution';
import { softenedSolution } from './status/softened';

/** Those given, where there are several, or else the problem's own objective. */
export function goalsOf(problem: Problem, goals: readonly Goal[]): readonly Goal[] {
  const { name, sense } = problem.objective;
  return goals.length > 1 ? goals : hasNoObjective(problem) ? [] : [{ name, sense, root: objectiveAsWritten(problem) }];
}

/** Only the curved variables go on from the last stage. One that had no cost there may have drifted without end. */
function withCurvedStart(stage: Problem, written: Float64Array): Problem {
  if (stage.discrete || isLinear(stage)) return stage;
  const curved = new Set(variablesOf(sum(nonlinearParts(stage))));
  return { ...stage, start: stage.start.map((value, j) => (curved.has(j) ? value : (written[j] ?? NaN))) };
}

/**
 * First the least weighted violation of each level in turn, then the goals. `isRefuted` says that the problem as written
 * is known to be infeasible. Where anything is violated, the duals are those of the first level.
 */
export function solveSoftened(
  problem: Problem,
  levels: readonly (readonly Soft[])[],
  goals: readonly Goal[],
  solve: (stage: Problem, k: number) => Solution,
  isRefuted: boolean,
): Solution {
  const { problem: elastic, totals, split } = softened(problem, levels);
  const least = totals.map((root, k): Goal => ({ name: `violations[${k + 1}]`, sense: 'minimize', root }));
  const stages: Solution[] = [];
  const equations: FormulaRow[] = [];
  let isSettled = false;
  // Around the optima of a curved stage the next has no interior, and would drift by the square root of its leeway.
  const last = solveInOrder(elastic, [...least, ...goalsOf(problem, goals)], (stage, k) => {
    if (isSettled) return (stages[k] = stages[k - 1]);
    const narrowed = withCurvedStart(equations.length > 0 ? withRows(stage, equations) : stage, elastic.start);
    stages[k] = solve(narrowed, k);
    if (k < least.length && !isLinear(stage)) {
      isSettled = uniquenessOf(narrowed, stages[k], UNWATCHED).variables === true;
      equations.push(...equationsOfOptima(narrowed, stages[k]));
    }
    return stages[k];
  });
  const reached = stages.findLast((stage) => stage.point && (hasOptimum(stage) || stage.isFeasible))?.point;
  if (!reached) return { ...last, point: undefined, bound: undefined, refuted: elastic };

  const [n, m] = [problem.variables.count, problem.rows.count];
  const x = reached.x.slice(0, n);
  const { objective, rowValues } = valuesAsWritten(problem, x);
  const soft = levels.flat();
  const amounts = violationsAt(problem, x, soft, isRefuted);
  const violations = new Map(
    soft.flatMap((each, k) => (amounts[k] ? [[constraintName(problem, each), amounts[k]]] : [])),
  );
  const own = stages.at(violations.size > 0 ? 0 : levels.length)?.point;
  const duals = own?.duals.slice(0, m) ?? new Float64Array(m);
  split.forEach((row, k) => (duals[row] += own?.duals[m + k] ?? 0));
  const point = {
    objective: senseSign(problem) * objective + 0,
    x,
    rowValues,
    duals,
    reducedCosts: own?.reducedCosts.slice(0, n) ?? new Float64Array(n),
  };
  const reachedLevels = goalValues(elastic, least, reached.x);
  return softenedSolution(
    {
      ...last,
      point,
      bound: isSettled ? undefined : stages.at(levels.length)?.bound,
      decisions: last.decisions && { ...last.decisions, x },
      ray: last.ray?.slice(0, n),
    },
    {
      violations,
      problem: elastic,
      levels: least.map((goal, k) => ({ goal, level: reachedLevels[k] })),
      status: last.status,
    },
  );
}
