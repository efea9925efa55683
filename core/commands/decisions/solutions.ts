import { Stopped, type Watch } from '../../base/watch';
import { goalValues } from '../../solve/priorities';
import { hasOptimum, type Solution } from '../../solve/solution';
import { namedPoint } from '../names';
import type { Answer } from '../session';
import type { Alternative } from './results';

/** Values that differ by less than this share of their size are the same to a solve. */
const SAME_VALUE = 1e-7;

export function isAbove(value: number, level: number): boolean {
  return (
    value - level > SAME_VALUE * Math.max(Math.abs(value), Math.abs(level)) || (value === Infinity && level < value)
  );
}

/** Above 0 where the first violates more than the second, at the first level that tells them apart. */
export function compareViolations(first: Solution, second: Solution): number {
  const [own, other] = [first, second].map(({ softening }) => softening?.levels.map(({ level }) => level) ?? []);
  return compareInOrder(own, other);
}

/** A missing value is 0. */
export function compareInOrder(own: readonly number[], other: readonly number[]): number {
  for (let k = 0; k < Math.max(own.length, other.length); k++) {
    const order = Number(isAbove(own[k] ?? 0, other[k] ?? 0)) - Number(isAbove(other[k] ?? 0, own[k] ?? 0));
    if (order !== 0) return order;
  }
  return 0;
}

/** Whether it rests on local optima. */
export function isLocal({ status, softening }: Solution): boolean {
  return (softening?.status ?? status) === 'local';
}

/** Whether its point satisfies all that may not give. */
export function hasUsablePoint(solution: Solution): boolean {
  return (hasOptimum(solution) || solution.isFeasible === true || !!solution.softening) && !!solution.point;
}

/** Throws `Stopped` for a solve that a limit has cut short. */
export function requireFinished({ status, reason, message }: Solution, watch: Watch): void {
  if (status !== 'limit') return;
  watch.check();
  throw new Stopped('time', message, reason);
}

/** A solution that has a point, of a problem that may have more variables and rows than the answer's. */
export function namedSolution({ session, problem }: Answer, { status, point, softening }: Solution): Alternative {
  const reached = point as NonNullable<typeof point>;
  const { goals = [] } = session.instance;
  const named = namedPoint(problem, reached);
  const values = goalValues(problem, goals, reached.x);
  return {
    status,
    ...named,
    variables: { ...named.variables, ...Object.fromEntries(session.definedValues(reached)) },
    ...(softening && { violations: Object.fromEntries(softening.violations) }),
    ...(goals.length > 0 && { objectives: Object.fromEntries(goals.map(({ name }, k) => [name, values[k]])) }),
  };
}
