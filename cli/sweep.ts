import { type Command, InvalidArgumentError } from 'commander';
import type { Watch } from '../core/base/watch';
import type { LoadedModel } from '../core/commands/load';
import type { SweepOptions } from '../core/commands/parametric-options';
import type { SweepResult } from '../core/commands/parametric-results';
import { csvLine } from '../core/formats/csv/write';
import { isWorkbookPath } from '../core/formats/xlsx/address';
import { sheetOf } from '../core/report/sheets';
import { modelCommand } from './command';
import { EXIT } from './exit';
import { aNumber, flag } from './flags';
import { type OutputFlags, outputFlags } from './output';
import { penaltyFlag } from './smooth';
import { searchFlags, toleranceFlag } from './solve';
import { csvFlag, pointFlags, resultFlags } from './shared-flags';
import { type Cell, SweepRows } from './sweep-rows';
import { checkTableOutput, writeSheets } from './tables';
import { print, printable, tell } from './terminal';
import { onInterrupt } from './thread';

type Flags = SweepOptions & OutputFlags & { csv?: boolean; json?: boolean };

export function sweepCommand(): Command {
  return modelCommand<Flags, SweepResult>({
    name: 'sweep',
    summary: 'Solve over a grid, cases or random draws, and find where the active set changes.',
    examples: [
      'sweep plan.saddle --over price=0:20:41',
      'sweep plan.lp --over hours.rhs=0:100:11 --over x.cost=1,2,5 --csv',
      'sweep plan.saddle --cases low.dat,high.dat --show make',
      "sweep plan.saddle --sample 'price=Normal(20,3)' --draws 500",
      'sweep plan.saddle --over price=0:20:100001 --shard 3/8 --csv',
    ],
    flags: [
      ...pointFlags(),
      ...resultFlags(),
      flag('--tau <T>', 'sweep the smoothed solution at this τ', aNumber),
      penaltyFlag(),
      flag('--shard <K/N>', 'do only the K-th of N equal parts; as CSV, only the first has the header', shard),
      csvFlag('print each point as a line of CSV, as soon as it is done'),
      ...outputFlags('write the points to this .csv or .xlsx file'),
      flag('--no-breakpoints', 'solve only at the points of the grid, which is quicker'),
      toleranceFlag(),
      ...searchFlags(),
    ],
    run,
    show: async (result, { csv, output, sample }) =>
      csv
        ? ''
        : (await import('./sweep-text')).showSweep(
            output === undefined || result.tornado ? result : { ...result, points: [] },
            { sample },
          ),
    exitStatus: ({ status }) => (status ? EXIT.noAnswer : EXIT.done),
  });
}

function shard(text: string): SweepOptions['shard'] {
  const [, part, of] = /^(\d+)\/(\d+)$/.exec(text.trim()) ?? [];
  if (!part) throw new InvalidArgumentError('Write it as K/N, as in 3/8.');
  return { part: Number(part), of: Number(of) };
}

/** The first Ctrl-C ends the sweep with what is done. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  onInterrupt(() => controller.abort());
  return controller.signal;
}

async function run(model: LoadedModel, options: Flags, watch: Watch): Promise<SweepResult> {
  checkTableOutput(options);
  const { sweepInParallel } = await import('../runtime/sweep');
  const { csv, json, output } = options;
  if (!csv && output === undefined) return sweepInParallel(model, options, watch, { signal: interruption });
  const isWorkbook = isWorkbookPath(output ?? '');
  const kept: Cell[][] = [];
  const rows = new SweepRows(
    (cells) => (output === undefined ? print(printable(csvLine(cells))) : void kept.push(cells)),
    options,
  );
  // CSV has no place for breakpoints, so none are sought once the grid is done.
  const result = await sweepInParallel(model, options, watch, {
    signal: interruption,
    keepsPoints: json === true || isWorkbook,
    endsWithGrid: csv,
    onStart: (sweeper) => rows.start(sweeper),
    onPart: (part) => rows.add(part),
  });
  const findings = isWorkbook ? (await import('./sweep-text')).sweepFindings(result, options) : [];
  if (kept.length > 0)
    await writeSheets(options, [{ name: 'Sweep', rows: kept }, ...findings.map((table) => sheetOf(table))]);
  if (result.message && csv) tell(result.message);
  return result;
}
