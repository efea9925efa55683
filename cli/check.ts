import type { Command } from 'commander';
import type { ModelOptions } from '../core/commands/options';
import type { CheckResult } from '../core/commands/results';
import { EVIDENCE_LABELS } from '../core/report/summary';
import { modelCommand } from './command';
import { EXIT } from './exit';
import { blocks, facts } from './table';

export function checkCommand(): Command {
  return modelCommand<ModelOptions, CheckResult>({
    name: 'check',
    summary: 'Say whether a model is convex and feasible, and why not.',
    examples: ['check plan.saddle plan.dat', 'check refinery.mps --time-limit 120 --json'],
    run: async (model, options, watch) => (await import('../core/commands/check')).check(model, options, watch),
    show: (result) => (hasError(result) ? '' : showCheck(result)),
    exitStatus: (result) => (hasError(result) ? EXIT.badInput : result.status === 'limit' ? EXIT.noAnswer : EXIT.done),
  });
}

function hasError({ diagnostics }: CheckResult): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}

function showCheck({ convexity, relaxation, feasibility, evidence, conflict, message }: CheckResult): string {
  return blocks(
    facts({
      Convexity: relaxation ? `${convexity} (of the relaxation)` : convexity,
      Feasibility: feasibility,
      Evidence: evidence && EVIDENCE_LABELS[evidence],
      Conflict: conflict.length > 0 ? conflict.join(', ') : undefined,
    }),
    message,
  );
}
