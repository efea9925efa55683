import { type Command, InvalidArgumentError } from 'commander';
import type { TuneOptions } from '../core/commands/parametric-options';
import type { TuneResult } from '../core/commands/parametric-results';
import { modelCommand } from './command';
import { aNumber, flag, nameAndValue } from './flags';
import { namedTable } from '../core/report/named';
import { formatNumber } from '../core/report/numbers';
import { gapFlag, showSolution, solutionExitStatus, toleranceFlag } from './solve';
import { objectiveFlag } from './shared-flags';
import { blocks, SHOWN_DIGITS, showTable } from './table';

interface Tuned {
  readonly name: string;
  readonly bounds?: [number, number];
}

type TuneFlags = Omit<TuneOptions, 'over'> & { over?: Tuned[] };

export function tuneCommand(): Command {
  return modelCommand<TuneFlags, TuneResult>({
    name: 'tune',
    summary: 'Search for the parameters at which the solution is best.',
    examples: [
      'tune plan.saddle --over p --over q',
      "tune road.saddle --over toll --maximize 'toll * trips'",
      'tune plan.lp --over hours.rhs=0:100 --minimize hours.dual',
    ],
    flags: [
      flag(
        '--over <NAME[=FROM:TO]>',
        "a parameter to choose, by default between its declared bounds; repeatable (default: those of the model's tune statement)",
        tuned,
      ),
      flag(
        '--maximize <EXPR>',
        "the outer objective, in variables, parameters and duals such as line.dual (default: the model's own)",
      ),
      flag('--minimize <EXPR>', 'the same, to be made small'),
      flag('--starts <N>', 'how many searches to make (default: 6)', aNumber),
      flag('--global', 'prove the best parameters of an LP or a convex QP'),
      gapFlag(),
      objectiveFlag(),
      toleranceFlag(),
    ],
    async run(model, { over = [], ...options }, watch) {
      const bounds = Object.fromEntries(over.flatMap(({ name, bounds: own }) => (own ? [[name, own]] : [])));
      return (await import('../core/commands/tune')).tune(
        model,
        { ...options, over: over.map(({ name }) => name), bounds },
        watch,
      );
    },
    show: showTuned,
    exitStatus: solutionExitStatus,
  });
}

function tuned(text: string, before: Tuned[] = []): Tuned[] {
  if (!/=[^\]]*$/.test(text)) return [...before, { name: text.trim() }];
  const [name, range] = nameAndValue(text);
  const ends = range.split(':');
  if (ends.length !== 2) throw new InvalidArgumentError('Write it as NAME, or as NAME=FROM:TO.');
  return [...before, { name, bounds: [aNumber(ends[0]), aNumber(ends[1])] }];
}

function showTuned(result: TuneResult): string {
  const {
    goal: { sense, expression },
    value,
    parameters,
    searches,
    output,
  } = result;
  const extreme = sense === 'maximize' ? 'largest' : 'smallest';
  const shown = (number: number): string => formatNumber(number, SHOWN_DIGITS);
  const bound = result.proved === undefined ? undefined : result.bound;
  const doubt =
    bound === undefined ? `It is not proved to be the ${extreme} there is.` : `None can pass ${shown(bound)}.`;
  const found =
    value !== undefined &&
    (result.proved
      ? `The ${extreme} ${expression} is ${shown(value)}. That is proved: no parameters can pass ${shown(bound ?? value)}.`
      : `The ${extreme} ${expression} found is ${shown(value)}, in ${searches.length} searches. ${doubt}`);
  const inner = { ...result, output: '', ...(result.proved !== undefined && { bound: undefined, nodes: undefined }) };
  return blocks(
    output,
    found,
    showTable(namedTable('Parameters', 'Parameter', { Value: parameters })),
    `${found ? 'The model at these parameters:\n' : ''}${showSolution(inner)}`,
  );
}
