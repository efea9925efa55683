// How to talk to each installed solver: AMPL's .nl and .sol files, or MPS for HiGHS.
import { basename, join, resolve } from 'node:path';
import { InputError } from '../../core/base/diagnostic';
import { chunksOf } from '../../core/base/pieces';
import type { Watch } from '../../core/base/watch';
import { mpsLines, nlProblem } from '../../core/commands/export';
import { type OutsideAnswer, type OutsideProgram, provideProgram } from '../../core/engines/outside';
import { readHighsSolution } from '../../core/formats/mps/highs-solution';
import { readSol } from '../../core/formats/nl/solution';
import { variableOrder, writeNl } from '../../core/formats/nl/write';
import type { Problem } from '../../core/model/problem';
import { type Content, writeContent } from '../write';
import { type Invocation, ProgramRun } from './process';

/** The last lines of a program's log that a message quotes. */
const QUOTED_LINES = 2;
const LOGGED_BOUND = /^\s*Dual bound\s*:?\s+([-+]?\d[\d.]*(?:e[-+]?\d+)?)/gim;

interface Dialect {
  /** Its names for the time limit and the relative gap. */
  readonly time?: string;
  readonly gap?: string;
  readonly isGlobal?: boolean;
  /** Where it takes options from a file, and not from the variable NAME_options. */
  readonly optionsFile?: string;
}

/** By the start of the program's name. Any other is given no options, and is interrupted at the time limit. */
const DIALECTS: Readonly<Record<string, Dialect>> = {
  highs: { time: 'time_limit', gap: 'mip_rel_gap', optionsFile: 'highs.opt' },
  scip: { time: 'limits/time', gap: 'limits/gap', optionsFile: 'scip.set', isGlobal: true },
  ipopt: { time: 'max_wall_time' },
  cbc: { time: 'sec', gap: 'ratio' },
  gurobi: { time: 'timelim', gap: 'mipgap' },
  cplex: { time: 'timelimit', gap: 'mipgap' },
  knitro: { time: 'maxtime_real', gap: 'mip_opt_gap_rel' },
};

/** The files that a program is given, and how to read its answer. Reading throws an `Error` that says what is wrong. */
interface Exchange {
  readonly files: Readonly<Record<string, Content>>;
  readonly words: readonly string[];
  readonly options?: readonly (readonly [string, string | number])[];
  read(run: ProgramRun): OutsideAnswer | undefined;
}

function byNl(problem: Problem, watch: Watch): Exchange {
  const plain = nlProblem(problem, watch);
  return {
    files: { 'model.nl': chunksOf(writeNl(plain, 'model', watch), '\n') },
    words: ['model.nl', '-AMPL'],
    read(run) {
      const text = run.read('model.sol');
      if (text === undefined) return undefined;
      const order = variableOrder(plain);
      const { values, ...answer } = readSol(text, order.length);
      const x = values && new Float64Array(order.length);
      if (x) values.forEach((value, place) => (x[order[place]] = value));
      return { ...answer, x };
    },
  };
}

function byMps(problem: Problem, watch: Watch): Exchange {
  if (problem.discrete?.orderedSets.length || problem.discrete?.complementarities.length)
    throw new InputError(
      'HiGHS takes no complementarity, and ordered sets only in a linear model with bounds. SCIP takes both.',
    );
  return {
    files: { 'model.mps': chunksOf(mpsLines(problem, 'model', watch), '\n') },
    words: ['--options_file', 'highs.opt', '--solution_file', 'model.sol', 'model.mps'],
    // It writes no solution when it is interrupted, but it can write each better one.
    options: [
      ['mip_abs_gap', 0],
      ['mip_improving_solution_save', 'true'],
      ['mip_improving_solution_file', 'better.sol'],
    ],
    read: (run) => readHighsSolution(run.read('model.sol'), run.read('better.sol'), problem.variables.count),
  };
}

function invocationOf(
  command: string,
  stem: string,
  run: ProgramRun,
  exchange: Exchange,
  given: [string?, number?][],
): Invocation {
  const { optionsFile } = DIALECTS[stem] ?? {};
  const options = [...given.filter(([key, value]) => key && Number.isFinite(value)), ...(exchange.options ?? [])];
  const files = {
    ...exchange.files,
    ...(optionsFile && { [optionsFile]: options.map((pair) => `${pair.join(' = ')}\n`).join('') }),
  };
  for (const [name, text] of Object.entries(files)) writeContent(join(run.folder, name), text, 'w');
  const variable = `${stem}_options`;
  const all = [process.env[variable] ?? [], options.map((pair) => pair.join('='))].flat();
  return { command, words: exchange.words, env: optionsFile ? {} : { [variable]: all.join(' ') } };
}

/** `chosen` is a name on the PATH, or a path. With `keepsInterrupt`, Ctrl-C ends the program and not this process. */
export function provideOutside(chosen: string, keepsInterrupt = false): void {
  const name = basename(chosen).replace(/\.exe$/i, '');
  const stem = Object.keys(DIALECTS).find((each) => name.toLowerCase().startsWith(each)) ?? name;
  const dialect = (Object.hasOwn(DIALECTS, stem) && DIALECTS[stem]) || {};
  const command = basename(chosen) === chosen ? chosen : resolve(chosen);
  const ignore = (): void => {};

  const solve: OutsideProgram['solve'] = (problem, gap, watch) => {
    const run = new ProgramRun();
    try {
      const exchange = (stem === 'highs' ? byMps : byNl)(problem, watch);
      const seconds = Math.max(1e-3, ((watch.deadline ?? Infinity) - performance.now()) / 1000);
      const invocation = invocationOf(command, stem, run, exchange, [
        [dialect.time, seconds],
        [dialect.gap, gap],
      ]);
      watch.report({ stage: 'solving', detail: `by ${name}` });
      if (keepsInterrupt) process.on('SIGINT', ignore);
      const { code, signal, error, stop } = run.run(invocation, watch, dialect.time !== undefined);
      if (error) {
        const cause = error === 'ENOENT' ? 'no such program was found' : `the system says ${error}`;
        throw new InputError(`The solver '${chosen}' cannot be started: ${cause}. Install it, or give its whole path.`);
      }
      const log = run.read('log') ?? '';
      const failure = (cause: string): OutsideAnswer => {
        const last = log
          .trim()
          .split(/\s*\n\s*/)
          .slice(-QUOTED_LINES)
          .join(' ')
          .slice(-300);
        const ending = signal ? `it was ended by ${signal}, and ` : code ? `it ended with status ${code}, and ` : '';
        return { ending: 'failed', stop, message: `${ending}${cause}.${last && ` Its last words: ${last}`}` };
      };
      try {
        const answer = exchange.read(run);
        const bound = [...log.matchAll(LOGGED_BOUND)].at(-1)?.[1];
        const isReal = bound !== undefined && Math.abs(Number(bound)) < 1e20;
        return answer
          ? { ...answer, stop, bound: isReal ? Number(bound) : undefined }
          : failure('it wrote no solution');
      } catch (fault) {
        return failure((fault as Error).message);
      }
    } finally {
      process.off('SIGINT', ignore);
      run.close();
    }
  };
  provideProgram(chosen, { name, isGlobal: dialect.isGlobal === true, solve });
}
