import { whileBest } from '../analysis/sensitivity/best';
import { choiceOf, Choices } from '../analysis/sensitivity/choice';
import { DEFAULT_GAP } from '../numeric/tolerances';
import { lineOf } from '../solve/path/line';
import type { Solution } from '../solve/solution';
import { RangeFinder } from '../analysis/sensitivity/ranges';
import type { Snapshot } from '../model/snapshot';
import { InputError } from '../base/diagnostic';
import { Stopped, withTimeLimit } from '../base/watch';
import { withHandles } from '../model/parameters/handles';
import type { LiveModel } from '../model/parameters/live';
import { withParameters } from '../model/parameters/parameters';
import { parameterValues, type Problem } from '../model/problem';
import { byName } from './names';
import type { Range, Ranges } from './parametric-results';
import { QuestionSolver } from './question-solver';
import type { ByName } from './results';

/** Unless all ranges are asked for: how long they may take, and the most costs and right sides to start on. */
const USUAL_SECONDS = 3;
const USUAL_HANDLES = 20_000;

function named(found: ReadonlyMap<string, Range>): ByName<Range> {
  const entries = [...found];
  return byName({ count: entries.length, name: (k) => entries[k][0] }, (k) => entries[k][1]);
}

/** The ranges of some parameters, and of every cost and right side, at the optimum in the snapshot. */
export function findRanges(
  live: LiveModel,
  solver: QuestionSolver,
  solution: Solution,
  snapshot: Snapshot | undefined,
  wanted: readonly number[],
  all?: boolean,
): Ranges {
  const found = {
    parameters: new Map<string, Range>(),
    costs: new Map<string, Range>(),
    rightSides: new Map<string, Range>(),
  };
  const { question } = solver;
  const like = new QuestionSolver(withTimeLimit(solver.watch, all ? undefined : USUAL_SECONDS), question);
  const isBestOfMany =
    snapshot && solver.searches(snapshot.problem) && (question.global || (question.optimum ?? 1) === 1);
  const { instance } = live;

  const findEach = (
    from: Snapshot,
    indices: readonly number[],
    at: (values: Float64Array) => Problem,
    keep: (name: string, range: Range) => void,
  ): void => {
    if (indices.length === 0) return;
    const finder = new RangeFinder(from, like);
    try {
      indices.forEach((k, done) => {
        like.watch.report({ stage: 'ranging', done, total: indices.length });
        const { name, value } = from.problem.parameters[k];
        if (!Number.isFinite(value)) return;
        const problemAt = (moved: number): Problem => at(parameterValues(from.problem).fill(moved, k, k + 1));
        let [low, high] = finder.rangeOf(k, problemAt);
        if (isBestOfMany) {
          const along = (width: number) => new Choices(lineOf(k, width, problemAt), like, question.gap ?? DEFAULT_GAP);
          [low, high] = [low, high].map((end) => whileBest(along, choiceOf(value, from.problem, solution), end));
        }
        const finite = (end: number): number | null => (Number.isFinite(end) ? end + 0 : null);
        keep(name, {
          value: value + 0,
          from: finite(low.at),
          to: finite(high.at),
          ...(low.what && { atFrom: low.what }),
          ...(high.what && { atTo: high.what }),
        });
      });
    } finally {
      finder.release();
    }
  };

  let complete = false;
  try {
    if (snapshot && all !== false) {
      findEach(
        snapshot,
        wanted,
        (values) => live.at(values),
        (name, range) => found.parameters.set(name, range),
      );
      const { variables, rows } = snapshot.problem;
      if (all || variables.count + rows.count <= USUAL_HANDLES) {
        const names = [
          ...Array.from({ length: variables.count }, (_, j) => `${variables.name(j)}.cost`),
          ...Array.from({ length: rows.count }, (_, i) => `${rows.name(i)}.rhs`),
        ];
        const problem = withHandles(snapshot.problem, new Map(), names);
        const indexByName = new Map(problem.parameters.map(({ name }, k) => [name, k]));
        const indices = names.flatMap((name) => indexByName.get(name) ?? []);
        findEach(
          { ...snapshot, problem },
          indices,
          (values) => withParameters(problem, values),
          (name, range) =>
            (name.endsWith('.cost') ? found.costs : found.rightSides).set(name.slice(0, name.lastIndexOf('.')), range),
        );
        complete = true;
      }
    }
  } catch (error) {
    // A `check` of the model may forbid a value on the way.
    if (!(error instanceof InputError) && !(error instanceof Stopped && error.reason === 'time')) throw error;
  } finally {
    live.instance = instance;
    like.release();
  }
  return {
    parameters: named(found.parameters),
    costs: named(found.costs),
    rightSides: named(found.rightSides),
    complete,
    ...(isBestOfMany && all !== false && { sampled: true }),
  };
}
