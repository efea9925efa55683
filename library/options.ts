// The options that each function knows. The types see to it that no list falls behind.
import { InputError } from '../core/base/diagnostic';
import { didYouMean, nearest } from '../core/base/suggest';
import type { DecideOptions } from '../core/commands/decisions/options';
import type { ExportOptions, ModelOptions, SmoothOptions, SolveOptions, StudyOptions } from '../core/commands/options';
import type {
  DigitsOptions,
  MoveOptions,
  RangeOptions,
  RegionsOptions,
  SensitivityOptions,
  SessionOptions,
  SweepAxis,
  SweepCase,
  SweepList,
  SweepOptions,
  TuneOptions,
} from '../core/commands/parametric-options';
import type { ReportOptions } from '../core/workbench/report';
import type { CallOptions, LoadOptions, SessionCallOptions, SweepCallOptions } from './types';

/** Compiles only if every key of the type is among the names. */
function namesOf<Options>() {
  return <const Name extends string>(
    ...names: Name[] & ([keyof Options] extends [Name] ? unknown : { missing: Exclude<keyof Options, Name> })
  ): Name[] => names;
}

const CALL = namesOf<CallOptions>()('signal', 'onProgress');
const MODEL = namesOf<ModelOptions>()('set', 'relax', 'fix', 'plan', 'timeLimit');
const SOLVE = namesOf<SolveOptions>()(
  ...MODEL,
  'tolerance',
  'gap',
  'interior',
  'global',
  'solver',
  'noWorseThan',
  'soften',
);
const QUESTION = [...SOLVE, 'objective', 'starts', 'optimum', 'solve', 'seed', 'show'] as const;
const SENSITIVITY = namesOf<SensitivityOptions>()('sensitivity', 'wrt');
const CASES = ['cases', 'sample', 'draws'] as const;
const ANSWER = namesOf<StudyOptions & RangeOptions & DigitsOptions & DecideOptions>()(
  ...([...QUESTION, ...SENSITIVITY, ...CASES, 'confidence', 'threads', 'ranges', 'digits', 'grid'] as const),
  ...(['alternatives', 'apart', 'within', 'spread', 'decideFirst'] as const),
);
const MOVE = namesOf<MoveOptions & SessionCallOptions>()('set', 'timeLimit', 'data', 'onProgress');
const FILES = ['format', 'encoding', 'dialect'] as const;

export const KNOWN = {
  load: namesOf<LoadOptions>()(...FILES, 'data', 'path'),
  loadFiles: FILES,
  solve: [...ANSWER, ...CALL],
  run: [...SOLVE, ...CALL, 'writesFiles'],
  check: [...MODEL, ...CALL],
  exportModel: namesOf<ExportOptions>()(...MODEL, ...CALL, 'to'),
  smooth: namesOf<SmoothOptions>()(
    ...([...MODEL, ...CALL, ...SENSITIVITY, 'objective', 'global', 'starts', 'seed'] as const),
    ...(['tau', 'extrapolate', 'penalty', 'digits'] as const),
  ),
  tune: namesOf<TuneOptions>()(
    ...([...MODEL, ...CALL, 'objective', 'tolerance', 'global', 'gap'] as const),
    ...(['over', 'maximize', 'minimize', 'bounds', 'starts'] as const),
  ),
  regions: namesOf<RegionsOptions>()(...MODEL, ...CALL, 'objective', 'over', 'code', 'mostRegions'),
  sweep: namesOf<SweepOptions & SweepCallOptions>()(
    ...([...QUESTION, ...CALL, ...CASES, 'over', 'pareto', 'tornado'] as const),
    ...(['tau', 'penalty', 'breakpoints', 'shard', 'threads', 'onPart', 'decideFirst'] as const),
  ),
  report: namesOf<ReportOptions>()(...ANSWER, ...CALL, 'over', 'pareto', 'tornado', 'plot', 'tune', 'interactive'),
  session: namesOf<SessionOptions>()(...QUESTION.filter((name) => name !== 'timeLimit'), 'live'),
  'session.solve': [...MOVE, ...SENSITIVITY, 'ranges', 'show'],
  'session.smooth': [...MOVE, 'tau'],
} satisfies Record<string, readonly string[]>;

/** Of the options that are objects, or lists of them. */
const PARTS = {
  over: namesOf<SweepAxis & SweepList>()('name', 'from', 'to', 'count', 'log', 'values'),
  cases: namesOf<SweepCase>()('name', 'set', 'data', 'probability'),
};

function checkNames(owner: string, options: object, known: readonly string[]): void {
  const [name] = Object.entries(options).find(([key, value]) => value !== undefined && !known.includes(key)) ?? [];
  if (name === undefined) return;
  const hint = didYouMean(nearest(name, known)) || ` It takes ${known.join(', ')}.`;
  throw new InputError(`${owner} has no option '${name}'.${hint}`);
}

/** Throws `InputError` at an option that the function does not know. */
export function checkOptions(called: keyof typeof KNOWN, options: object): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options))
    throw new InputError(`The options of ${called} must be an object.`);
  checkNames(called, options, KNOWN[called]);
  for (const [name, known] of Object.entries(PARTS))
    for (const part of [(options as Record<string, unknown>)[name]].flat())
      if (typeof part === 'object' && part !== null) checkNames(`${called}'s '${name}'`, part, known);
}
