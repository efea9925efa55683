// What a decision that is made first comes to in each case, and what knowing more would be worth.
import { InputError } from '../../base/diagnostic';
import { silenced } from '../../base/watch';
import { listed, quoted } from '../../base/wording';
import { evaluator } from '../../model/expression/evaluate';
import { parameterValues, type Problem, senseSign } from '../../model/problem';
import { valuesAsWritten } from '../../model/user-point';
import { byKeptBasis } from '../../solve/kept-basis';
import { hasOptimum, isAnswer, type Solution } from '../../solve/solution';
import { constraintName, violationsAt } from '../../certificate/violations';
import { byName, numbersByName } from '../names';
import type { StudyOptions } from '../options';
import { QuestionSolver } from '../question-solver';
import type { Answer } from '../session';
import { Shown } from '../show';
import type { Addition, Keep } from '../addition';
import { splitList } from '../split-list';
import type { CasePoint, Worth } from './results';
import { isAbove, requireFinished } from './solutions';
import type { ExpandedCase, TwoStageInstance } from './two-stage-model';

/** Bounds cross where the case does not allow the decision. */
function withDecision({ problem, first }: ExpandedCase, valueOf: (name: string) => number | undefined): Problem {
  const [lower, upper] = [problem.lower.slice(), problem.upper.slice()];
  for (const j of first) {
    const value = valueOf(problem.variables.name(j));
    if (value !== undefined) [lower[j], upper[j]] = [Math.max(lower[j], value), Math.min(upper[j], value)];
  }
  return { ...problem, lower, upper };
}

class Cases {
  private readonly instance: TwoStageInstance;
  private readonly solver: QuestionSolver;
  private readonly shown = new Map<ExpandedCase['instance'], Shown>();
  private isLocal: boolean;

  constructor(
    private readonly answer: Answer,
    private readonly show: readonly string[],
    private readonly keep: Keep,
  ) {
    const { session, solution } = answer;
    this.instance = session.instance as TwoStageInstance;
    this.solver = new QuestionSolver(silenced(session.watch), session.solver.question);
    this.isLocal = solution.status === 'local';
  }

  report(): void {
    const { solution } = this.answer;
    try {
      if (solution.status === 'infeasible') return this.nameFailures();
      if (!isAnswer(solution)) return;
      this.keep({ points: this.instance.cases.map((own, c) => this.outcomeOf(own, c)) });
      // Objectives that were bought with different violations are not comparable.
      if (!hasOptimum(solution)) return;
      const alone = this.solveEach('solving each case with foresight', ({ problem }) => problem);
      const worth = { perfectInformation: this.distanceTo(alone, -1) };
      this.keepWorth(worth);
      this.keepWorth({ ...worth, ...this.planForAverage() });
    } finally {
      this.solver.release();
    }
  }

  private keepWorth(worth: Worth): void {
    this.keep({ worth: { ...worth, ...(this.isLocal && { status: 'local' }) } });
  }

  private solve(
    { problem, goals }: Pick<ExpandedCase, 'problem' | 'goals'>,
    quickly?: (problem: Problem) => Solution,
  ): Solution {
    this.solver.goals = goals;
    const solution = quickly && goals.length < 2 ? quickly(problem) : this.solver.solve(problem);
    requireFinished(solution, this.answer.session.watch);
    this.isLocal ||= solution.status === 'local';
    return solution;
  }

  private solveEach(stage: string, problemOf: (own: ExpandedCase) => Problem): Solution[] {
    const quickly = byKeptBasis(this.solver);
    return this.instance.cases.map((own, done, { length: total }) => {
      const { watch } = this.answer.session;
      watch.report({ stage, done, total });
      watch.check();
      return this.solve({ ...own, problem: problemOf(own) }, quickly);
    });
  }

  /** How much worse the expected objective of these is than the answer's, or with `side` −1 how much better. */
  private distanceTo(solutions: readonly Solution[], side: 1 | -1): number | undefined {
    const { problem, solution } = this.answer;
    const sign = senseSign(problem);
    const expected = solutions.reduce((total, each, c) => {
      const { probability } = this.instance.cases[c];
      const value =
        each.status === 'unbounded' ? -Infinity : hasOptimum(each) ? sign * (each.point?.objective ?? NaN) : NaN;
      return probability > 0 ? total + probability * value : total;
    }, 0);
    const [other, own] = [side * expected, side * sign * (solution.point?.objective ?? NaN)];
    return Number.isNaN(expected) ? undefined : isAbove(other, own) ? other - own : 0;
  }

  private planForAverage(): Worth {
    const { variables } = this.answer.problem;
    const without = (cause: string): Worth => {
      this.keep({ message: `There is no plan for the average to compare with. ${cause}` });
      return {};
    };
    let average: ReturnType<TwoStageInstance['average']>;
    try {
      average = this.instance.average();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return without(error.message);
    }
    const planned = this.solve(average);
    if (!hasOptimum(planned)) return without(`The average case is ${planned.status}.`);
    const valueOf = (name: string): number | undefined => planned.point?.x[average.problem.variables.find(name)];
    const averageDecision = byName(variables, (j) => valueOf(variables.name(j)));
    const held = this.solveEach('trying the plan for the average', (own) =>
      withDecision(own, (name) => averageDecision[name]),
    );
    const failsIn = this.instance.cases
      .filter((_, c) => held[c].status === 'infeasible' || held[c].status === 'softened')
      .map(({ name }) => name);
    if (failsIn.length === 0) return { stochasticSolution: this.distanceTo(held, 1), averageDecision };
    this.keep({ message: `The plan for the average has no solution in ${casesNamed(failsIn)}.` });
    return { stochasticSolution: Infinity, averageDecision, failsIn };
  }

  private nameFailures(): void {
    const { cases } = this.instance;
    const alone = this.solveEach('solving each case by itself', ({ problem }) => problem);
    const failing = cases.filter((_, c) => alone[c].status === 'infeasible').map(({ name }) => name);
    const whatever = this.answer.problem.held ? 'with the held values' : 'whatever is decided';
    this.keep({
      points: alone.map((each, c) => this.pointOf(cases[c], each.status, isAnswer(each) ? each.point : undefined)),
      message:
        failing.length > 0
          ? `There is no solution in ${casesNamed(failing)}, ${whatever}.`
          : 'No one decision suits all the cases. The conflict names each case after an @.',
    });
  }

  private outcomeOf(own: ExpandedCase, c: number): CasePoint {
    const { problem, solution } = this.answer;
    const { x = problem.start, duals } = solution.point ?? {};
    const { columns, rows } = this.instance.places[c];
    // The expected objective is blind to what is done in a case of probability 0.
    if (own.probability === 0) {
      const found = this.solve({ ...own, problem: withDecision(own, (name) => x[problem.variables.find(name)]) });
      return this.pointOf(own, found.status, isAnswer(found) ? found.point : undefined);
    }
    return this.pointOf(own, solution.softening?.status ?? solution.status, {
      x: Float64Array.from(columns, (k) => x[k]),
      duals: Float64Array.from(rows, (i) => (duals?.[i] ?? NaN) / own.probability),
    });
  }

  private pointOf(
    own: ExpandedCase,
    status: CasePoint['status'],
    point?: { x: Float64Array; duals: Float64Array },
  ): CasePoint {
    const { name, probability, parameters, problem, instance } = own;
    const head = { case: name, probability, parameters, status };
    if (!point) return head;
    const valueOf = evaluator(point.x, parameterValues(problem));
    const variables = numbersByName(problem.variables, point.x);
    for (const [defined, root] of instance.definedExpressions?.() ?? []) variables[defined] = valueOf(root) + 0;
    const shown = this.shown.get(instance) ?? new Shown(instance, this.show);
    this.shown.set(instance, shown);
    const values = shown.items.length > 0 && shown.valuesAt(problem, point).flat();
    const soft = problem.soft?.flat() ?? [];
    const violations = (soft.length > 0 ? violationsAt(problem, point.x, soft) : []).flatMap((amount, k) =>
      amount > 0 ? [[constraintName(problem, soft[k]), amount] as const] : [],
    );
    return {
      ...head,
      ...(violations.length > 0 && { status: 'softened', violations: Object.fromEntries(violations) }),
      objective: senseSign(problem) * valuesAsWritten(problem, point.x).objective + 0,
      variables,
      ...(values && { shown: Object.fromEntries(shown.labels.map((label, k) => [label, values[k]])) }),
    };
  }
}

function casesNamed(names: readonly string[]): string {
  return `the case${names.length > 1 ? 's' : ''} ${listed(names.map(quoted))}`;
}

export function casesAddition({ show }: StudyOptions): Addition {
  return {
    check: (instance) => void new Shown((instance as TwoStageInstance).cases[0].instance, splitList(show)),
    suits: 'any',
    add: (answer, keep) => new Cases(answer, splitList(show), keep).report(),
  };
}
