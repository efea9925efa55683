// What a plan costs and changes, or else what it breaks and the nearest plan that works.
import { silenced, Stopped, type Watch, withTimeLimit } from '../../base/watch';
import { unless } from '../../base/work';
import { constraintName, constraintsOf, violationsAt } from '../../certificate/violations';
import { constant, variable } from '../../model/expression/expression';
import { extend, withoutObjective } from '../../model/extend';
import { withBoundsAsRows, withRows } from '../../model/formula-rows';
import { withLinearRows } from '../../model/linear-rows';
import type { Point } from '../../model/point';
import { type Member, variablesOfRow } from '../../model/members';
import { type Problem, senseSign, type Soft } from '../../model/problem';
import { unitsOf } from '../../model/units';
import { decisionsOf } from '../../reformulate/apart';
import { atLeastAsGood } from '../../solve/priorities';
import { goalsOf } from '../../solve/softening';
import { isAnswer, type Solution } from '../../solve/solution';
import { byName } from '../names';
import type { Answer } from '../session';
import type { Addition, Keep } from '../addition';
import { withoutHeld } from './hold';
import { HELD_SUFFIX } from './names';
import { compareViolations, hasUsablePoint, isAbove, namedSolution, requireFinished } from './solutions';

/** A variable has changed if it has moved by this share of its size and its unit. A curved optimum is known no better. */
const LEAST_CHANGE = 1e-6;
/** The least violations of a partial plan only explain it, so they get no longer than its conflict does. */
const BREAKS_SECONDS = 20;
/** The nearest of the tied optima only shortens a list of changes, and one of a few needs no shortening. */
const TIE_SECONDS = 5;
const MOST_OBVIOUS = 4;

/** Undefined if it is stopped before it has a solution. */
function briefly(watch: Watch, seconds: number, solve: (watch: Watch) => Solution): Solution | undefined {
  return unless(Stopped, () => solve(silenced(withTimeLimit(watch, seconds))));
}

/** By variable, the values of the held rows that hold only that. */
function heldValues(problem: Problem): Map<number, number> {
  const { held = [], matrix, nonlinear, rowLower } = problem;
  return new Map(
    held.flatMap((row) => {
      const columns = variablesOfRow(problem, row);
      const isPlain = columns.length === 1 && !nonlinear.has(row);
      return isPlain ? [[columns[0], rowLower[row] / matrix.value[matrix.start[row]]]] : [];
    }),
  );
}

/** Of the optima with nothing held, the one whose decisions are nearest to the answer's. Any other would show changes that are only ties. */
function nearestTie(
  { session: { solver, watch }, problem, solution }: Answer,
  unheld: Problem,
  free: Point,
): Float64Array | undefined {
  const { x } = solution.point ?? free;
  const decisions = decisionsOf(problem);
  if (solver.goals.length > 1 || decisions.filter((j) => x[j] !== free.x[j]).length <= MOST_OBVIOUS) return undefined;
  const { span } = problem.objective;
  const same = decisions.map((j) => ({
    name: '',
    span,
    lower: constant(x[j]),
    body: variable(j),
    upper: constant(x[j]),
  }));
  const level = goalsOf(problem, []).map((goal) => atLeastAsGood(problem, goal, free.objective));
  const tied = withLinearRows(extend(withRows(withoutObjective(unheld), same), { rows: level }));
  const soft = same.map((_, k): Soft => ({ kind: 'row', index: problem.rows.count + k, weight: 1 }));
  const found = briefly(watch, TIE_SECONDS, (own) => solver.softened(tied, [soft], own, false, []));
  return found && hasUsablePoint(found) ? found.point?.x : undefined;
}

function compareWithFree(answer: Answer, keep: Keep): void {
  const { session, problem, solution } = answer;
  const unheld = withoutHeld(problem);
  session.watch.report({ stage: 'solving with nothing held' });
  const free = session.solveBeside(unheld);
  requireFinished(free, session.watch);
  const [from, to] = [free.point, solution.point];
  if (free.status === 'unbounded') return keep({ regret: Infinity, free: { status: free.status } });
  if (!isAnswer(free) || !from || !to) return keep({ free: { status: free.status } });

  const sign = senseSign(problem);
  const regret = isAbove(sign * to.objective, sign * from.objective) ? sign * (to.objective - from.objective) : 0;
  const x = (free.status === 'optimal' && nearestTie(answer, unheld, from)) || from.x;
  const units = unitsOf(unheld);
  const changes = byName(problem.variables, (j) =>
    Math.abs(to.x[j] - x[j]) > LEAST_CHANGE * (units[j] + Math.abs(x[j])) ? { from: x[j], to: to.x[j] } : undefined,
  );
  const moved = new Set(problem.held?.flatMap((row) => variablesOfRow(problem, row)));
  const constraints = constraintsOf(unheld);
  const [before, after] = [x, x.map((value, j) => (moved.has(j) ? to.x[j] : value))].map((at) =>
    violationsAt(unheld, at, constraints),
  );
  keep({
    // Objectives that were bought with different violations are not comparable.
    ...(compareViolations(solution, free) === 0 && { regret }),
    free: { status: free.status, objective: from.objective },
    changes,
    forcedBy: constraints.filter((_, k) => isAbove(after[k], before[k])).map((each) => constraintName(problem, each)),
  });
}

/** The least violations of the model's constraints and bounds, with the plan as it is. */
function breaksOf({ session: { solver, watch }, problem }: Answer): Record<string, number> | undefined {
  const passed = [...heldValues(problem)].flatMap(([index, value]): Member[] =>
    value < problem.lower[index]
      ? [{ kind: 'lower', index }]
      : value > problem.upper[index]
        ? [{ kind: 'upper', index }]
        : [],
  );
  const opened = withBoundsAsRows(withoutObjective(problem), passed);
  const held = new Set(problem.held);
  const all = constraintsOf(opened)
    .filter(({ kind, index }) => kind !== 'row' || !held.has(index))
    .map((each) => ({ ...each, weight: 1 }));
  const found = briefly(watch, BREAKS_SECONDS, (own) => solver.softened(opened, [all], own, true, []));
  return found?.status === 'softened' ? Object.fromEntries(found.softening?.violations ?? []) : undefined;
}

function repair(answer: Answer, keep: Keep): void {
  const { session, problem } = answer;
  const { solver, watch } = session;
  const { held = [], soft = [], rows, rowLower } = problem;
  watch.report({ stage: 'looking for the nearest plan' });
  const plan = held.map((index): Soft => ({ kind: 'row', index, weight: 1 }));
  const found = solver.softened(problem, [plan, ...soft], silenced(watch), true);
  if (found.status === 'infeasible') return keep({ message: 'The model is infeasible without the plan too.' });
  if (hasUsablePoint(found)) {
    const { violations: all = {}, ...named } = namedSolution(answer, found);
    const moved = new Map(
      held.map((row) => [rows.name(row), row] as const).filter(([name]) => Object.hasOwn(all, name)),
    );
    const changes = [...moved].map(
      ([name, row]) =>
        [name.replace(HELD_SUFFIX, ''), { from: rowLower[row], to: found.point?.rowValues[row] ?? NaN }] as const,
    );
    const violations = Object.fromEntries(Object.entries(all).filter(([name]) => !moved.has(name)));
    const isSoftened = Object.keys(violations).length > 0;
    const status = isSoftened ? found.status : (found.softening?.status ?? found.status);
    keep({ nearest: { ...named, status, ...(isSoftened && { violations }), changes: Object.fromEntries(changes) } });
  }
  requireFinished(found, watch);
  keep({ breaks: breaksOf(answer) });
  watch.check();
}

export const PLAN_ADDITION: Addition = {
  suits: 'any',
  add(answer, keep) {
    if (!answer.problem.held?.length) return;
    if (isAnswer(answer.solution)) compareWithFree(answer, keep);
    else if (answer.solution.status === 'infeasible') repair(answer, keep);
  },
};
