// The flags that several commands share.
import { InvalidArgumentError, Option } from 'commander';
import type { SweepAxis, SweepList, SweepOptions } from '../core/commands/parametric-options';
import { aNumber, assignments, flag, nameAndValue, numbers, repeated } from './flags';

function axes(text: string, before: (SweepAxis | SweepList)[] = []): (SweepAxis | SweepList)[] {
  const [name, range] = text.includes('=') ? nameAndValue(text) : ['', ':'];
  if (!range.includes(':')) return [...before, { name, values: numbers(range) }];
  const parts = range.replace(/:log$/, '').split(':');
  if (parts.length !== 3)
    throw new InvalidArgumentError(
      'Write it as NAME=FROM:TO:COUNT, as in a=0:1:11 or a=0.01:100:9:log, or as a list, a=1,2,5.',
    );
  const [from, to, count] = parts.map(aNumber);
  return [...before, { name, from, to, count, ...(range.endsWith(':log') && { log: true }) }];
}

function tradeOff(text: string): SweepOptions['pareto'] {
  const [, first, second, count] = /^((?:\[.*?\]|[^, [])+)[, ]+(.+):(\d+)$/.exec(text.trim()) ?? [];
  if (!first) throw new InvalidArgumentError('Write it as NAME,NAME:COUNT, as in cost,emissions:20.');
  return { objectives: [first, second], count: Number(count) };
}

export function caseFlags(): Option[] {
  return [
    flag(
      '--cases <FILE,…>',
      "a table with a column 'case' and one for each parameter, or a data file for each case",
      repeated,
    ),
    flag(
      '--sample <NAME=DISTRIBUTION>',
      'draw it from Uniform(a,b), Normal(mean,deviation), LogNormal or Triangular; repeatable',
      assignments,
    ),
    flag('--draws <N>', 'how many draws to make (default: 1000)', aNumber),
    flag(
      '--decide-first <NAME,…>',
      'with cases or draws: choose these variables once, and the rest in each case',
      repeated,
    ),
  ];
}

export function decisionFlags(): Option[] {
  return [
    flag('--alternatives <K>', 'list the K best points that differ in their integer decisions', aNumber),
    flag('--apart <D>', 'each differs from all before it in at least D decisions (default: 1)', aNumber),
    flag('--within <P>', 'only points within P percent of the best objective', (text) =>
      aNumber(text.replace(/%$/, '')),
    ),
    flag('--spread <EXPR,…>', 'how low and how high each can be among those points (default: within 0)', repeated),
  ];
}

export function pointFlags(): Option[] {
  return [
    flag(
      '--over <NAME=FROM:TO:COUNT>',
      'a parameter and its evenly spaced values; add :log for even logarithms, or give NAME=V,V,…; repeatable',
      axes,
    ),
    ...caseFlags(),
    flag('--pareto <NAME,NAME:COUNT>', 'the efficient points between two objectives', tradeOff),
    flag('--tornado [PERCENT]', 'move each parameter down and up by itself (default: 10)', aNumber),
  ];
}

export function objectiveFlag(): Option {
  return flag('--objective <NAME,…>', 'the objectives to solve for, in order of priority', repeated);
}

export function modeFlags(): Option[] {
  return [
    objectiveFlag(),
    flag('--starts <N>', 'solve from this many starting points, and take the best optimum', aNumber),
    flag('--seed <S>', 'for random starts and draws (default: 1)', aNumber),
  ];
}

export function resultFlags(): Option[] {
  return [
    flag('--show <EXPR,…>', 'the results and formulas to list, such as make,labour.dual,price*make', repeated),
    ...modeFlags(),
    flag('--threads <N>', 'use at most this many cores (default: all)', aNumber),
  ];
}

export function gridFlags(): Option[] {
  return [
    new Option(
      '--grid',
      "with --show: run each item's last index across the columns (default: in a small table for people)",
    ),
    new Option('--no-grid', 'give each entry a row'),
  ];
}

export function confidenceFlag(): Option {
  return flag(
    '--confidence <P>',
    'for a sum of squares, add standard errors and intervals at this level, such as 0.95',
    aNumber,
  );
}

export function sensitivityFlags(): Option[] {
  return [
    flag('--sensitivity', 'add the derivatives with respect to each scalar parameter'),
    flag(
      '--wrt <NAME>',
      'add them for this parameter, entry, x.cost, x.lb, x.ub or row.rhs instead; repeatable',
      repeated,
    ),
  ];
}

export function rangeFlags(): Option[] {
  return [
    new Option('--ranges', 'find the range of every cost and right side, however long it takes (default: for 3 s)'),
    new Option('--no-ranges', 'find none'),
  ];
}

export function digitsFlag(): Option {
  return flag('--digits <N>', 'give N significant digits, and exact fractions where there are some', aNumber);
}

export function csvFlag(help: string): Option {
  return new Option('--csv', help).conflicts('json');
}
