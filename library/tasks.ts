import type { Watch } from '../core/base/watch';
import { check } from '../core/commands/check';
import { exportModel } from '../core/commands/export';
import type { LoadedModel } from '../core/commands/load';
import type { TuneOptions } from '../core/commands/parametric-options';
import { smoothWith, solveWith } from '../core/commands/solve-with';

/** The commands that can run in the library's worker. Each takes a loaded model, its options and a watch. */
export const COMMANDS = {
  solve: solveWith,
  smooth: smoothWith,
  tune: async (model: LoadedModel, options: TuneOptions, watch: Watch) =>
    (await import('../core/commands/tune')).tune(model, options, watch),
  check,
  exportModel,
};

export type Commands = typeof COMMANDS;
