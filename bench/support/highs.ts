import loadHighs from 'highs';
import { DEFAULT_GAP } from '../../core/numeric/tolerances';
import { cpuTime } from './report';
import type { Trial } from './trial';

const STATUSES: Record<number, string> = { 7: 'optimal', 8: 'infeasible', 10: 'unbounded', 13: 'limit' };

let highs = await loadHighs();

/** Solves the text of an MPS or LP file with npm `highs` at its default settings, but for Saddle's gap. The time leaves out reading. */
export async function solveWithHighs(
  format: 'mps' | 'lp',
  data: string,
  seconds: number,
  relax = true,
): Promise<Trial> {
  try {
    return highs.withModel({ format, data }, (model) => {
      model.options.set({ output_flag: false, time_limit: seconds, solve_relaxation: relax, mip_rel_gap: DEFAULT_GAP });
      const { milliseconds } = cpuTime(() => model.raw.run());
      return {
        status: STATUSES[model.getModelStatus()] ?? 'failed',
        objective: model.getObjectiveValue(),
        milliseconds,
      };
    });
  } catch {
    // It may have run out of memory, which leaves the instance unusable.
    highs = await loadHighs();
    return { status: 'failed', milliseconds: NaN };
  }
}
