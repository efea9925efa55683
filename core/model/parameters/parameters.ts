import { areEqual } from '../../base/sequences';
import { withValues } from '../../linalg/sparse';
import { evaluator } from '../expression/evaluate';
import { constant } from '../expression/expression';
import { isLinear, numbersOf, type Problem } from '../problem';

/** The problem at other values of its live parameters. It shares every pattern, expression and unlinked array. */
export function withParameters(problem: Problem, values: ArrayLike<number>): Problem {
  const { startFormulas } = problem;
  const numbers = numbersOf(problem);
  for (const target of new Set(problem.links.map((link) => link.target))) numbers[target] = numbers[target].slice();
  const evaluate = evaluator([], values);
  for (const { target, index, formula } of problem.links) numbers[target][index] = evaluate(formula);
  return {
    ...withNumbers(problem, numbers),
    start: startFormulas
      ? problem.start.map((value, j) => evaluate(startFormulas.get(j) ?? constant(value)))
      : problem.start,
    parameters: problem.parameters.map((each, k) => (each.value === values[k] ? each : { ...each, value: values[k] })),
  };
}

/** The opposite of `numbersOf`. */
export function withNumbers(problem: Problem, numbers: ReturnType<typeof numbersOf>): Problem {
  const { matrix, cost, constant, ...bounds } = numbers;
  return {
    ...problem,
    ...bounds,
    matrix: matrix === problem.matrix.value ? problem.matrix : withValues(problem.matrix, matrix),
    objective: { ...problem.objective, cost, constant: constant[0] },
  };
}

/** Whether two problems differ only in their numbers, as those from `withParameters` do. */
export function haveSameExpressions(a: Problem, b: Problem): boolean {
  return (
    a.matrix.index === b.matrix.index &&
    a.nonlinear === b.nonlinear &&
    a.objective.nonlinear === b.objective.nonlinear &&
    a.links === b.links
  );
}

/** A linear problem with the patterns of an earlier one, if they are equal, so that what was built for those serves again. */
export function sharingPatterns(problem: Problem, earlier: Problem | undefined): Problem {
  if (!earlier || !isLinear(problem) || !isLinear(earlier) || problem.links.length + earlier.links.length > 0)
    return problem;
  const [own, other] = [problem.matrix, earlier.matrix];
  if (own.columnCount !== other.columnCount || !areEqual(own.start, other.start) || !areEqual(own.index, other.index))
    return problem;
  return { ...problem, matrix: withValues(other, own.value), nonlinear: earlier.nonlinear, links: earlier.links };
}
