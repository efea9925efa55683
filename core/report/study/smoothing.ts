import { silenced, Stopped, type Watch } from '../../base/watch';
import { withCrossedBoundsAsRows } from '../../model/crossed';
import type { Point } from '../../model/point';
import type { Problem } from '../../model/problem';
import { SolverFailure } from '../../engines/context';
import { SmoothedPath } from '../../engines/smoothed/path';
import type { Variant } from './variants';

/** Keeps a smoothed path warm from one scenario to the next. */
export class Smoothing {
  private last?: { readonly variant: Variant; readonly problem: Problem; readonly path: SmoothedPath };

  /** The problem has two more rows for each pair of bounds that cross. */
  of(variant: Variant, watch: Watch): { problem: Problem; path: SmoothedPath } {
    const { last } = this;
    if (last?.variant !== variant) {
      const problem = withCrossedBoundsAsRows(variant.problem);
      const isAlike =
        last?.variant.instance === variant.instance &&
        last.problem === last.variant.problem &&
        problem === variant.problem;
      if (isAlike) last.path.update(problem);
      else last?.path.release();
      this.last = { variant, problem, path: isAlike ? last.path : new SmoothedPath(problem) };
    }
    const { problem, path } = this.last as NonNullable<typeof last>;
    path.watch = silenced(watch);
    return { problem, path };
  }

  /** The smoothed solution at each τ in turn, up to the first that fails or runs out of time. */
  along(variant: Variant, taus: readonly number[], watch: Watch): { points: Point[]; message?: string } {
    const { path } = this.of(variant, watch);
    const points: Point[] = [];
    const message = excusing(() =>
      taus.forEach((tau, done) => {
        watch.report({ stage: 'smoothing', ...(taus.length > 1 && { done, total: taus.length }) });
        points.push(path.at(tau));
      }),
    );
    return { points, message };
  }

  release(): void {
    this.last?.path.release();
    this.last = undefined;
  }
}

/** Returns why the work ended early, if the solver or the clock ended it. */
export function excusing(work: () => void): string | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof SolverFailure || (error instanceof Stopped && error.reason === 'time')) return error.message;
    throw error;
  }
}
