import { type Command, Option } from 'commander';
import type { ReportOptions, ReportResult } from '../core/commands/report';
import { modelCommand } from './command';
import { EXIT } from './exit';
import { outputFlags, type OutputFlags, refuseOverwriting, writeOutput } from './output';
import { toleranceFlag } from './solve';
import { pointFlags } from './study-flags';

export function reportCommand(): Command {
  return modelCommand<ReportOptions & OutputFlags, ReportResult>({
    name: 'report',
    summary: 'Write the solution, with its tables and plots, as one HTML page.',
    examples: [
      'report plan.saddle plan.dat --output plan.html',
      'report plan.saddle --over price=0:20:51 --tune --output plan.html',
    ],
    flags: [
      toleranceFlag(),
      ...pointFlags(),
      new Option('--tune', "also run the model's tune statement"),
      ...outputFlags(),
    ],
    async run(model, options, watch) {
      refuseOverwriting(options);
      const [{ report }, { reportHtml }] = await Promise.all([
        import('../core/commands/report'),
        import('../core/report/document'),
      ]);
      const result = report(model, options, watch, reportHtml);
      writeOutput(options, result.html);
      return result;
    },
    show: ({ html }, { output }) => (output === undefined ? html : ''),
    exitStatus: ({ status }) => (status === 'limit' ? EXIT.noAnswer : EXIT.done),
  });
}
