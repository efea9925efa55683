// `alternatives`: the question is asked again, each time without the decisions that are near those already found.
import { InputError } from '../../base/diagnostic';
import { silenced } from '../../base/watch';
import { type Problem, senseSign } from '../../model/problem';
import { apartFrom, decisionsOf } from '../../reformulate/apart';
import { goalValues } from '../../solve/priorities';
import { goalsOf } from '../../solve/softening';
import type { Solution } from '../../solve/solution';
import type { DecisionOptions } from '../options';
import type { Addition } from '../addition';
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

export function alternativesAddition({ alternatives: wanted = 1, apart = 1, within }: DecisionOptions): Addition {
  return {
    check({ problem }) {
      const { length } = decisionsOf(problem);
      if (length === 0)
        throw new InputError(
          'Alternatives differ in their integer decisions, and this question has none. To see how far its variables can move, use --spread.',
        );
    },
    suits: 'answer',
    add({ session: { solver, instance, watch }, problem, solution: best }, keep, context) {
      const { goals = [] } = instance;
      const sign = senseSign(problem);
      const ranked = goalsOf(problem, goals);
      const rankOf = ({ point }: Solution): number[] =>
        goalValues(problem, ranked, point?.x ?? problem.start).map((value, k) =>
          ranked[k].sense === 'minimize' ? value : -value,
        );
      const isWithin = (next: Solution): boolean =>
        within === undefined ||
        (compareViolations(next, best) <= 0 &&
          !isAbove(
            sign * (next.point?.objective ?? NaN),
            sign * levelWithin(problem, best.point?.objective ?? NaN, within),
          ));
      const found: { solution: Solution; named: ReturnType<typeof namedSolution> }[] = [];
      for (let next = best; ;) {
        const isKept = hasUsablePoint(next) && isWithin(next);
        if (isKept) found.push({ solution: next, named: namedSolution(context, problem, goals, next) });
        // A local solve, or a wide gap, can find a better point later.
        found.sort(
          ({ solution: a }, { solution: b }) => compareViolations(a, b) || compareInOrder(rankOf(a), rankOf(b)),
        );
        keep({ alternatives: found.map(({ named }) => named) });
        requireFinished(next, watch);
        if (found.length === wanted) return;
        if (!isKept) return keep({ message: whyNoMore(next, found.length) });
        watch.report({ stage: 'finding alternatives', done: found.length, total: wanted });
        const points = found.map(({ solution }) => solution.point?.x ?? problem.start);
        next = solver.fromCold(apartFrom(problem, points, apart).problem, undefined, silenced(watch)).solution;
      }
    },
  };
}

function whyNoMore({ status, softening }: Solution, count: number): string {
  const isProved = status === 'infeasible' || (softening?.status ?? status) === 'optimal';
  const found = count === 1 ? 'the answer itself' : `these ${count}`;
  return isProved
    ? `There are no such alternatives but ${found}.`
    : `No such alternatives were found but ${found}, which does not prove that there are none.`;
}
