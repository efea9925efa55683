import type { Command } from 'commander';
import type { ReportOptions, ReportResult } from '../core/workbench/report';
import { isWorkbookPath } from '../core/formats/xlsx/address';
import { LIVE_NOTICE } from '../core/report/live';
import { modelCommand } from './command';
import { EXIT } from './exit';
import { flag, repeated } from './flags';
import { outputFlags, type OutputFlags, refuseOverwriting, writeOutput } from './output';
import { searchFlags, toleranceFlag } from './solve';
import {
  pointFlags,
  confidenceFlag,
  digitsFlag,
  rangeFlags,
  gridFlags,
  resultFlags,
  sensitivityFlags,
  decisionFlags,
} from './shared-flags';
import { tell } from './terminal';

export function reportCommand(): Command {
  return modelCommand<ReportOptions & OutputFlags, ReportResult>({
    name: 'report',
    summary: 'Write the answer and the studies that you ask for, as one HTML page or a workbook.',
    examples: [
      'report plan.saddle plan.dat --output plan.html',
      "report rocket.saddle --plot 'v against h' --interactive --output rocket.html",
      'report plan.study.json --output plan.html',
      'report plan.saddle --ranges --tornado --output plan.xlsx',
      'report plan.saddle --over price=0:20:51 --tune --output plan.html',
    ],
    flags: [
      toleranceFlag(),
      ...searchFlags(),
      confidenceFlag(),
      ...resultFlags(),
      ...gridFlags(),
      ...decisionFlags(),
      ...pointFlags(),
      flag('--breakpoints', "also find a sweep's breakpoints, however long it takes (default: for a small model)"),
      flag('--no-breakpoints', 'find none'),
      flag(
        '--plot <EXPR,…>',
        "add a picture, such as gas,solar or 'stacked gen', 'gantt start lasting span', 'network flow' or 'v against h'; repeatable",
        repeated,
      ),
      ...sensitivityFlags(),
      ...rangeFlags(),
      digitsFlag(),
      flag('--tune', "also run the model's tune statement"),
      flag('--interactive', 'put the model, its data and the solver into the page, with sliders'),
      ...outputFlags('write to this .html file, or the tables to this .xlsx file'),
    ],
    async run(model, flags, watch) {
      refuseOverwriting(flags);
      const { writeReport, writeWorkbook } = await import('../runtime/report');
      if (isWorkbookPath(flags.output ?? '')) {
        const { result, bytes } = writeWorkbook(model, flags, watch);
        writeOutput(flags, bytes);
        return result;
      }
      const result = writeReport(model, flags, watch);
      writeOutput(flags, result.html);
      if (flags.interactive) tell(LIVE_NOTICE);
      return result;
    },
    show: ({ html }, { output }) => (output === undefined ? html : ''),
    exitStatus: ({ status, diagnostics }) =>
      diagnostics.some(({ severity }) => severity === 'error')
        ? EXIT.badInput
        : status === 'limit'
          ? EXIT.noAnswer
          : EXIT.done,
  });
}
