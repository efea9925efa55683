// `spread`: each item is minimised and maximised over the points that are nearly as good as the answer.
import { InputError } from '../../base/diagnostic';
import { silenced } from '../../base/watch';
import { resized } from '../../linalg/vector';
import { isAtBound } from '../../model/activity';
import { evaluator } from '../../model/expression/evaluate';
import { type Expr, variable } from '../../model/expression/expression';
import { rangeFinder } from '../../model/expression/interval';
import { variablesOf } from '../../model/expression/walk';
import { extend } from '../../model/extend';
import { withLinearRows } from '../../model/linear-rows';
import type { Instance } from '../../model/model';
import { sharingPatterns } from '../../model/parameters/parameters';
import { hasNoObjective, parameterValues, type Problem } from '../../model/problem';
import { withObjective } from '../../model/with-objective';
import { LevelWalk } from '../../solve/level-walk';
import { atLeastAsGood, LEEWAYS } from '../../solve/priorities';
import { goalsOf } from '../../solve/softening';
import type { Solution } from '../../solve/solution';
import type { DecisionOptions } from '../options';
import { QuestionSolver } from '../question-solver';
import type { Answer } from '../session';
import { Shown } from '../show';
import type { Addition } from '../addition';
import { splitList } from '../split-list';
import { levelWithin } from './alternatives';
import { NameFinder, namesIn, stemOf } from './names';
import type { Spread } from './results';
import { hasUsablePoint, isLocal } from './solutions';

const ENDS = [
  { end: 'low', sense: 'minimize', bound: 'lo', sign: -1 },
  { end: 'high', sense: 'maximize', bound: 'hi', sign: 1 },
] as const;

interface Item {
  readonly name: string;
  readonly root: Expr;
}

/** Variables are named as in `fix`, and anything else as in `show`. Throws `InputError`. */
function itemsOf(instance: Instance, { spread }: DecisionOptions): Item[] {
  const finder = new NameFinder(namesIn(instance.problem.variables));
  return splitList(spread).flatMap((item) => {
    const places = finder.find(item);
    if (places.length === 0) return formulaItems(instance, item);
    const isEntry = places.length === 1 && stemOf(item) !== item && !item.includes('*');
    return places.map((j) => ({ name: isEntry ? item : finder.names[j], root: variable(j) }));
  });
}

function formulaItems(instance: Instance, item: string): Item[] {
  const { labels, series } = new Shown(instance, [item]);
  return series
    .flatMap(({ values }) => values)
    .map((root, k) => {
      if (typeof root !== 'string' && variablesOf(root).every((j) => j < instance.problem.variables.count))
        return { name: labels[k], root };
      throw new InputError(`'${labels[k]}' has no spread: it must be a formula in the variables and the parameters.`);
    });
}

/** The points that violate no more than the answer does, and whose objective is within so many percent of its. */
function nearlyAsGood({ problem, solution: { point, softening } }: Answer, percent: number, leeway: number): Problem {
  const base = softening?.problem ?? problem;
  const level = levelWithin(problem, point?.objective ?? NaN, percent);
  const rows = [...(softening?.levels ?? []), ...goalsOf(problem, []).map((goal) => ({ goal, level }))].map((each) =>
    atLeastAsGood(base, each.goal, each.level, leeway),
  );
  const start = resized(point?.x ?? problem.start, base.variables.count);
  return withLinearRows(extend({ ...base, start, startFormulas: undefined, soft: undefined }, { rows }));
}

export function spreadAddition(options: DecisionOptions): Addition {
  return {
    check: (instance) => void itemsOf(instance, options),
    suits: 'answer',
    add(answer, keep) {
      const { session, problem, solution } = answer;
      const { watch } = session;
      const items = itemsOf(session.instance, options);
      const parameters = parameterValues(problem);
      const rangeOf = rangeFinder(problem.lower, problem.upper, parameters);
      const spreads = items.map((): Spread => ({ low: Infinity, high: -Infinity, status: 'limit' }));
      // Each point that is met widens them all, and an end that has reached its bound needs no solve.
      const widen = ({ point }: Solution): void => {
        const valueOf = evaluator(point?.x ?? [], parameters);
        spreads.forEach((spread, k) => {
          const value = valueOf(items[k].root) + 0;
          if (value < spread.low) spread.low = value;
          if (value > spread.high) spread.high = value;
        });
      };
      widen(solution);
      const spread = Object.fromEntries(items.map(({ name }, k) => [name, spreads[k]]));
      keep({ spread });

      const solver = new QuestionSolver(silenced(watch), session.solver.question);
      const isPlain = !solution.softening && !hasNoObjective(problem);
      const walk = isPlain
        ? solution.point && LevelWalk.open(problem, solution.point, solver.tolerance, solver.watch)
        : undefined;
      const regions: Problem[] = [];
      let last: Problem | undefined;
      const solveFor = (goal: Parameters<typeof withObjective>[1], tries = 0): Solution => {
        regions[tries] ??= nearlyAsGood(answer, options.within ?? 0, LEEWAYS[tries]);
        const aimed = { ...withObjective(regions[tries], goal), links: [] };
        const found = walk?.solve(aimed) ?? solver.solve((last = sharingPatterns(aimed, last)));
        const isLost = found.status === 'infeasible' || found.status === 'failed';
        return isLost && tries + 1 < LEEWAYS.length ? solveFor(goal, tries + 1) : found;
      };
      try {
        items.forEach(({ name, root }, k) => {
          watch.report({ stage: 'finding the spread', done: k, total: items.length });
          let status: Spread['status'] = isLocal(solution) ? 'local' : undefined;
          for (const { end, sense, bound, sign } of ENDS) {
            if (isAtBound(spreads[k][end], rangeOf(root)[bound])) continue;
            const found = solveFor({ name, sense, root });
            if (hasUsablePoint(found)) widen(found);
            if (found.status === 'limit') watch.check();
            if (found.status === 'unbounded') spreads[k][end] = sign * Infinity;
            else if (found.status === 'local') status ??= 'local';
            else if (found.status !== 'optimal') status = found.status === 'limit' ? 'limit' : 'failed';
          }
          if (status) spreads[k].status = status;
          else delete spreads[k].status;
          keep({ spread });
        });
      } finally {
        solver.release();
      }
    },
  };
}
