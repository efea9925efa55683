import { indices } from '../base/sequences';
import { multiply, type SparseMatrix, withValues } from '../linalg/sparse';
import { maxNorm, resized } from '../linalg/vector';
import { CompiledFunctions } from '../model/derivatives/compiled';
import { extend, withoutObjective } from '../model/extend';
import { differentiateAt } from '../model/program/functions';
import { hasNoObjective, type Problem } from '../model/problem';
import { elastic } from './elastic';
import type { Reformulation, Rewrite } from './reformulation';

// Problems whose solutions are a feasible point, or a Farkas certificate that there is none.

/** Its optimum is only some feasible point of the problem that it was made from. */
function seekingFeasibility(name: string, problem: Problem): Reformulation {
  return {
    name,
    problem,
    restore: ({ termination, point, certificate, conic, stop }) => ({
      termination: termination === 'stationary' || termination === 'diverged' ? 'stalled' : termination,
      point: point && { ...point, y: new Float64Array(point.y.length) },
      certificate,
      conic: certificate && conic,
      stop,
    }),
  };
}

export function rowsAlone(problem: Problem): Reformulation | undefined {
  return hasNoObjective(problem) ? undefined : seekingFeasibility('no objective', withoutObjective(problem));
}

/** The least total violation of linear rows, each in units of its largest coefficient. The y of its optimum is a Farkas certificate if there is one. */
export function leastViolation(problem: Problem): Reformulation {
  const { start, value } = problem.matrix;
  const { problem: loose } = elastic(problem, undefined, (i) => maxNorm(value.subarray(start[i], start[i + 1])) || 1);
  const { restore } = seekingFeasibility('elastic', loose);
  return {
    name: 'elastic',
    problem: loose,
    restore: (proposal) => ({
      ...restore(proposal),
      certificate: proposal.point && { kind: 'farkas', ...proposal.point },
    }),
  };
}

/** The linear problem of the tangents at x, with lifted sums as more variables and rows. Also gives the objective's Hessian there. */
export function linearised(problem: Problem, at: Float64Array): { problem: Problem; hessian: SparseMatrix } {
  const functions = new CompiledFunctions(problem);
  const x = resized(at, functions.gradient.length);
  differentiateAt(functions, x);
  const finite = (values: Float64Array): Float64Array => values.map((value) => (Number.isFinite(value) ? value : 0));
  const { bounds, rowValues, liftedCount } = functions;
  const matrix = withValues(functions.jacobian, finite(functions.jacobian.value));
  const linear = new Float64Array(rowValues.length);
  multiply(matrix, finite(x), linear);
  const shifted = (sides: Float64Array): Float64Array => sides.map((side, i) => side - (rowValues[i] - linear[i] || 0));
  const lifts = indices(liftedCount).map(() => ({ name: '', span: problem.objective.span, lower: 0, upper: 0 }));
  const sized = extend(problem, { variables: lifts, rows: lifts });
  return {
    hessian: functions.hessian,
    problem: {
      ...sized,
      ...bounds,
      rowLower: shifted(bounds.rowLower),
      rowUpper: shifted(bounds.rowUpper),
      matrix,
      nonlinear: new Map(),
      objective: {
        ...sized.objective,
        sense: 'minimize',
        constant: 0,
        cost: finite(functions.gradient),
        nonlinear: undefined,
      },
      links: [],
    },
  };
}

/** Replaces the rows by their tangents at x, and drops the objective. Only those that `isConvex` picks are kept, since only they lie inside their tangents. */
export function tangentsAt(x: Float64Array, isConvex: (row: number) => boolean): Rewrite {
  return (problem) => {
    const { problem: tangents } = linearised(problem, x);
    const isKept = (i: number): boolean => !problem.nonlinear.has(i) || isConvex(i);
    const rowLower = tangents.rowLower.map((bound, i) => (isKept(i) ? bound : -Infinity));
    const rowUpper = tangents.rowUpper.map((bound, i) => (isKept(i) ? bound : Infinity));
    const isExact = [...problem.nonlinear.values()].every(({ degree }) => degree <= 1);
    const { restore, ...rest } = seekingFeasibility('tangents', withoutObjective({ ...tangents, rowLower, rowUpper }));
    return {
      ...rest,
      restore(proposal) {
        const { point, certificate, ...ending } = restore(proposal);
        return {
          ...ending,
          point: isExact ? point : undefined,
          certificate: certificate?.kind === 'farkas' ? { ...certificate, x } : undefined,
        };
      },
    };
  };
}
