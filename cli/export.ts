import { Option, type Command } from 'commander';
import { InputError } from '../core/base/diagnostic';
import type { ChunkedExport } from '../core/commands/export';
import { formatOfPath } from '../core/commands/load';
import type { ExportFormat } from '../core/commands/options';
import type { ExportResult } from '../core/commands/results';
import { modelCommand } from './command';
import { EXIT } from './exit';
import { outputFlags, refuseOverwriting, writeOutput, type OutputFlags } from './output';

interface ExportFlags extends OutputFlags {
  to?: ExportFormat;
}

export function exportCommand(): Command {
  return modelCommand<ExportFlags, ExportResult | ChunkedExport>({
    name: 'export',
    summary: 'Write a model in another format.',
    examples: ['export plan.saddle plan.dat --to mps', 'export afiro.mps.gz --output afiro.saddle'],
    flags: [
      new Option('--to <FORMAT>', "the format; by default that of the output's extension").choices([
        'saddle',
        'mps',
        'lp',
        'nl',
        'tex',
      ]),
      ...outputFlags(),
    ],
    async run(model, options, watch) {
      const to = options.to ?? formatOfOutput(options.output);
      refuseOverwriting(options);
      const { exportInChunks, exportModel } = await import('../core/commands/export');
      const result = (options.json ? exportModel : exportInChunks)(model, { ...options, to }, watch);
      writeOutput(options, textOf(result));
      return result;
    },
    show: (result, { output }) => (output === undefined ? textOf(result) : ''),
    exitStatus: () => EXIT.done,
  });
}

function textOf(result: ExportResult | ChunkedExport): string | Iterable<string> {
  return 'text' in result ? result.text : result.chunks;
}

function formatOfOutput(path = ''): ExportFormat {
  const format = /\.tex$/i.test(path) ? 'tex' : formatOfPath(path);
  if (!format) throw new InputError('Say which format to write: --to saddle, mps, lp, nl or tex.');
  return format;
}
