// `alternatives`: the question is asked again, each time without the decisions that are near those already found.
import { InputError } from '../../base/diagnostic';
import { silenced } from '../../base/watch';
import { type Problem, senseSign } from '../../model/problem';
import { DEFAULT_TOLERANCE } from '../../numeric/tolerances';
import { apartFrom, decisionsOf } from '../../reformulate/apart';
import { goalValues } from '../../solve/priorities';
import { goalsOf } from '../../solve/softening';
import type { Solution } from '../../solve/solution';
import { tieGuesses } from '../../solve/tie-guesses';
import type { Addition } from '../addition';
import type { DecisionOptions } from '../options';
import type { Answer } from '../session';
import type { Alternative } from './results';
import {
  compareInOrder,
  compareViolations,
  hasUsablePoint,
  isAbove,
  namedSolution,
  requireFinished,
} from './solutions';

/** The worst objective that is within so many percent of the best. */
export function levelWithin(problem: Problem, best: number, percent: number): number {
  return best + (senseSign(problem) * percent * Math.abs(best)) / 100;
}

/** Above 0 where the first is the worse: by the violations, and then by each objective. */
function comparer({ session, problem }: Answer): (first: Solution, second: Solution) => number {
  const goals = goalsOf(problem, session.instance.goals ?? []);
  const valuesOf = ({ point }: Solution): number[] =>
    goalValues(problem, goals, point?.x ?? problem.start).map((value, k) =>
      goals[k].sense === 'minimize' ? value : -value,
    );
  return (first, second) => compareViolations(first, second) || compareInOrder(valuesOf(first), valuesOf(second));
}

/** The problem with each integer decision held where a guess has it whole. */
function heldWhereWhole(problem: Problem, decisions: readonly number[], guess: Float64Array): Problem {
  const [lower, upper] = [problem.lower.slice(), problem.upper.slice()];
  for (const j of decisions) {
    const whole = Math.round(guess[j]) + 0;
    if (Math.abs(guess[j] - whole) <= DEFAULT_TOLERANCE) lower[j] = upper[j] = whole;
  }
  return { ...problem, lower, upper, links: [], soft: undefined };
}

/** The answer, and then each best solution that is so far from all before it, until one has no point. */
function* bestApart(answer: Answer, apart: number): Generator<Solution> {
  const { session, problem, solution: best } = answer;
  const watch = silenced(session.watch);
  const solve = (each: Problem): Solution => session.solver.fromCold(each, undefined, watch).solution;
  const compare = comparer(answer);
  // Nothing beats a proved optimum, so a point that ties with it needs no search.
  let guesses = best.status === 'optimal' ? tieGuesses(problem, best.point?.objective ?? NaN, watch) : undefined;
  const points: Float64Array[] = [];
  for (let last = best; ;) {
    yield last;
    points.push(last.point?.x ?? problem.start);
    const others = apartFrom(problem, points, apart).problem;
    const guess = guesses?.next().value;
    const tied = guess && solve(heldWhereWhole(others, decisionsOf(problem), guess));
    const isTied = tied?.status === 'optimal' && compare(tied, best) <= 0;
    if (!isTied) guesses = undefined;
    last = isTied ? tied : solve(others);
  }
}

function whyNoMore({ status, softening }: Solution, count: number): string {
  const isProved = status === 'infeasible' || (softening?.status ?? status) === 'optimal';
  const found = count === 1 ? 'the answer itself' : `these ${count}`;
  return isProved
    ? `There are no such alternatives but ${found}.`
    : `No such alternatives were found but ${found}, which does not prove that there are none.`;
}

export function alternativesAddition({ alternatives: total = 1, apart = 1, within }: DecisionOptions): Addition {
  return {
    check({ problem }) {
      if (decisionsOf(problem).length > 0) return;
      throw new InputError(
        'Alternatives differ in their integer decisions, and this question has none. To see how far its variables can move, use --spread.',
      );
    },
    suits: 'answer',
    add(answer, keep) {
      const { session, problem, solution: best } = answer;
      const compare = comparer(answer);
      const sign = senseSign(problem);
      const level = sign * levelWithin(problem, best.point?.objective ?? NaN, within ?? NaN);
      const isWithin = (next: Solution): boolean =>
        within === undefined ||
        (compareViolations(next, best) <= 0 && !isAbove(sign * (next.point?.objective ?? NaN), level));
      const found: { solution: Solution; named: Alternative }[] = [];
      for (const solution of bestApart(answer, apart)) {
        const isKept = hasUsablePoint(solution) && isWithin(solution);
        if (isKept) found.push({ solution, named: namedSolution(answer, solution) });
        // A local solve, or a wide gap, can find a better point later.
        found.sort((a, b) => compare(a.solution, b.solution));
        keep({ alternatives: found.map(({ named }) => named) });
        requireFinished(solution, session.watch);
        if (found.length === total) return;
        if (!isKept) return keep({ message: whyNoMore(solution, found.length) });
        session.watch.report({ stage: 'finding alternatives', done: found.length, total });
      }
    },
  };
}
