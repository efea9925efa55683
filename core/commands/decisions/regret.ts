// What a plan costs and changes, or else what it breaks and the nearest plan that works.
import { silenced, Stopped, withTimeLimit } from '../../base/watch';
import { constraintName, constraintsOf, violationsAt } from '../../certificate/violations';
import { withoutObjective } from '../../model/extend';
import { type Member, variablesOfRow } from '../../model/members';
import { type Problem, senseSign, type Soft } from '../../model/problem';
import { unitsOf } from '../../model/units';
import { isAnswer } from '../../solve/solution';
import type { CommandContext } from '../context';
import { byName } from '../names';
import type { Answer } from '../session';
import type { Addition, Keep } from '../addition';
import { HELD_SUFFIX, withoutHeld } from './hold';
import { withBoundsAsRows } from './soften';
import { compareViolations, hasUsablePoint, isAbove, namedSolution, requireFinished } from './solutions';

/** A variable has changed if it has moved by this share of its size and its unit. A curved optimum is known no better. */
const LEAST_CHANGE = 1e-6;
/** The least violations of a partial plan only explain it, so they get no longer than its conflict does. */
const BREAKS_SECONDS = 20;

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

function compareWithFree({ session, problem, solution }: Answer, keep: Keep): void {
  const unheld = withoutHeld(problem);
  session.watch.report({ stage: 'solving with nothing held' });
  const free = session.solveBeside(unheld);
  requireFinished(free, session.watch);
  const [from, to] = [free.point, solution.point];
  if (free.status === 'unbounded') return keep({ regret: Infinity, free: { status: free.status } });
  if (!isAnswer(free) || !from || !to) return keep({ free: { status: free.status } });

  const sign = senseSign(problem);
  const regret = isAbove(sign * to.objective, sign * from.objective) ? sign * (to.objective - from.objective) : 0;
  const units = unitsOf(unheld);
  const changes = byName(problem.variables, (j) =>
    Math.abs(to.x[j] - from.x[j]) > LEAST_CHANGE * (units[j] + Math.abs(from.x[j]))
      ? { from: from.x[j], to: to.x[j] }
      : undefined,
  );
  const values = heldValues(problem);
  const constraints = constraintsOf(unheld);
  const [before, after] = [from.x, from.x.map((value, j) => values.get(j) ?? value)].map((x) =>
    violationsAt(unheld, x, constraints),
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
  try {
    const found = solver.softened(opened, [all], silenced(withTimeLimit(watch, BREAKS_SECONDS)), true, []);
    return found.status === 'softened' ? Object.fromEntries(found.softening?.violations ?? []) : undefined;
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    return undefined;
  }
}

function repair(answer: Answer, keep: Keep, context: CommandContext): void {
  const { session, problem } = answer;
  const { solver, watch, instance } = session;
  const { held = [], soft = [], rows, rowLower } = problem;
  watch.report({ stage: 'looking for the nearest plan' });
  const plan = held.map((index): Soft => ({ kind: 'row', index, weight: 1 }));
  const found = solver.softened(problem, [plan, ...soft], silenced(watch), true);
  if (found.status === 'infeasible') return keep({ message: 'The model is infeasible without the plan too.' });
  if (hasUsablePoint(found)) {
    const { violations: all = {}, ...named } = namedSolution(context, problem, instance.goals ?? [], found);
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
  add(answer, keep, context) {
    if (!answer.problem.held?.length) return;
    if (isAnswer(answer.solution)) compareWithFree(answer, keep);
    else if (answer.solution.status === 'infeasible') repair(answer, keep, context);
  },
};
