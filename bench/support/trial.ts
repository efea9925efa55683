import type { LoadedModel } from '../../core/commands/load';
import type { SolveOptions } from '../../core/commands/options';
import { solve } from '../../core/commands/solve';
import { cpuTime } from './report';

export interface Trial {
  readonly status: string;
  readonly objective?: number;
  /** The relative gap that it was allowed, if that may be more than the reference's. */
  readonly gap?: number;
  readonly iterations?: number;
  readonly milliseconds: number;
}

/** A shorter solve is noisy, so it counts by the best of three. */
const REPEAT_BELOW_MS = 100;

export async function fastest(attempt: () => Trial | Promise<Trial>, repeatBelow = REPEAT_BELOW_MS): Promise<Trial> {
  const trials = [await attempt()];
  if (trials[0].milliseconds < repeatBelow) trials.push(await attempt(), await attempt());
  return trials.sort((a, b) => a.milliseconds - b.milliseconds)[0];
}

/** The time leaves out reading and expanding. It includes the proof of convexity, the final check and the named results. */
export function solveWithSaddle(model: LoadedModel, options: SolveOptions): Trial {
  const instance = model.instantiate({ relax: options.relax });
  const expanded = Object.create(model, { instantiate: { value: () => instance } });
  const { result, milliseconds } = cpuTime(() => solve(expanded, options));
  return { status: result.status, objective: result.objective, iterations: result.iterations, milliseconds };
}
