import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Watch } from '../core/base/watch';
import type { LoadedModel } from '../core/commands/load';
import type { SweepAxis, SweepOptions } from '../core/commands/parametric-options';
import type { SweepResult } from '../core/commands/parametric-results';
import { modelCommand } from './command';
import { EXIT } from './exit';
import { aNumber, flag, nameAndValue } from './flags';
import { penaltyFlag } from './smooth';
import { searchFlags, toleranceFlag } from './solve';
import { blocks, type Cell, table } from './table';
import { print, tell } from './terminal';

/** With more variables and duals than this, the table shows only the objective. */
const MOST_VALUES = 8;

type SweepFlags = SweepOptions & { csv?: boolean };

export function sweepCommand(): Command {
  return modelCommand<SweepFlags, SweepResult>({
    name: 'sweep',
    summary: 'Solve over a grid of parameters, and find where the active set changes.',
    examples: [
      'sweep plan.saddle --over price=0:20:41',
      'sweep plan.lp --over hours.rhs=0:100:11 --over x.cost=1:5:9 --csv',
      'sweep plan.saddle --over price=0:20:100001 --shard 3/8 --csv',
    ],
    flags: [
      axisFlag().makeOptionMandatory(),
      flag('--tau <T>', 'sweep the smoothed solution at this τ', aNumber),
      penaltyFlag(),
      flag('--shard <K/N>', 'do only the K-th of N equal parts; as CSV, only the first has the header', shard),
      new Option('--csv', 'print each point as a line of CSV, as soon as it is done').conflicts('json'),
      flag('--threads <N>', 'use at most this many cores (default: all)', aNumber),
      flag('--no-breakpoints', 'solve only at the points of the grid, which is quicker'),
      toleranceFlag(),
      ...searchFlags(),
    ],
    run,
    show: (result, { csv }) => (csv ? '' : showSweep(result)),
    exitStatus: ({ status }) => (status ? EXIT.noAnswer : EXIT.done),
  });
}

export function axisFlag(): Option {
  return flag('--over <NAME=FROM:TO:COUNT>', 'a parameter and its evenly spaced values; repeatable', axes);
}

function axes(text: string, before: SweepAxis[] = []): SweepAxis[] {
  const [name, range] = text.includes('=') ? nameAndValue(text) : ['', ''];
  const parts = range.split(':');
  if (parts.length !== 3) throw new InvalidArgumentError('Write it as NAME=FROM:TO:COUNT, as in a=0:1:11.');
  const [from, to, count] = parts.map(aNumber);
  return [...before, { name, from, to, count }];
}

function shard(text: string): SweepOptions['shard'] {
  const [, part, of] = /^(\d+)\/(\d+)$/.exec(text.trim()) ?? [];
  if (!part) throw new InvalidArgumentError('Write it as K/N, as in 3/8.');
  return { part: Number(part), of: Number(of) };
}

/** The first Ctrl-C ends the sweep with what is done. A second one ends the process. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  process.once('SIGINT', () => controller.abort());
  return controller.signal;
}

async function run(model: LoadedModel, options: SweepFlags, watch: Watch): Promise<SweepResult> {
  const { sweepInParallel } = await import('../runtime/sweep');
  if (!options.csv) return sweepInParallel(model, options, watch, { signal: interruption });
  const csv = new (await import('./sweep-csv')).SweepCsv(print, options);
  const result = await sweepInParallel(model, options, watch, {
    signal: interruption,
    keepsPoints: false,
    onStart: (sweeper) => csv.start(sweeper),
    onPart: (part) => csv.add(part),
  });
  if (result.message) tell(result.message);
  return result;
}

function showSweep({ output, points, regions, events, message }: SweepResult): string {
  const parameters = Object.keys(points.at(0)?.parameters ?? {});
  const solved = points.findLast(({ variables }) => variables);
  const [variables, duals] = [Object.keys(solved?.variables ?? {}), Object.keys(solved?.duals ?? {})];
  const fits = variables.length + duals.length <= MOST_VALUES;
  const [shownVariables, shownDuals] = [variables.length <= MOST_VALUES ? variables : [], fits ? duals : []];
  const rows = points.map((point): Cell[] => [
    ...parameters.map((name) => point.parameters[name]),
    point.status,
    point.objective,
    ...shownVariables.map((name) => point.variables?.[name]),
    ...shownDuals.map((name) => point.duals?.[name]),
    ...(regions ? [point.variables && point.region !== undefined ? regions[point.region].label : ''] : []),
  ]);
  const headers = [
    ...parameters,
    'Status',
    'Objective',
    ...shownVariables,
    ...shownDuals.map((name) => `${name}.dual`),
    ...(regions ? ['Active'] : []),
  ];
  const changes = events?.map(({ at, description, approximate }) => [
    at,
    description + (approximate ? ' (located only roughly)' : ''),
  ]);
  return blocks(
    output,
    rows.length > 0 && table(headers, rows),
    !fits && 'For every variable and dual, add --csv or --json.',
    changes &&
      (changes.length > 0 ? table(['Breakpoint', 'What happens there'], changes) : !message && 'No breakpoints.'),
    message,
  );
}
