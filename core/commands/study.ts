// A question with its studies, as plain data.
import type { DecideOptions } from './decisions/options';
import type { ModelOptions, SmoothOptions, StudyOptions } from './options';
import type {
  DigitsOptions,
  RangeOptions,
  RegionsOptions,
  SweepCase,
  SweepOptions,
  TuneOptions,
} from './parametric-options';
import { questionOf } from './question';

/** A case may also be the name of a file, as `--cases` takes it. */
export type WithCaseFiles<Options> = Omit<Options, 'cases'> & { cases?: string | readonly (string | SweepCase)[] };

/** A question, and what to show of its answer. */
export interface AnswerOptions extends StudyOptions, RangeOptions, Partial<DigitsOptions> {
  /** Charts for a report, each a list such as `gas, solar`, perhaps after `stacked` or before `against h`. */
  plot?: string | readonly string[];
}

/** By command. What the library lacks among these says how the panel or a report draws the study. */
interface OwnOptions {
  solve: AnswerOptions & WithCaseFiles<DecideOptions>;
  sweep: WithCaseFiles<SweepOptions> & {
    /** Along one range, also draw the smoothed solution at a few τ. */
    smoothed?: boolean;
  };
  tune: TuneOptions;
  regions: Partial<RegionsOptions>;
  smooth: Omit<SmoothOptions, 'penalty'> & {
    penalty?: SmoothOptions['penalty'] | 'both';
    /** By default, the second τ. */
    extrapolateFrom?: number;
  };
  geometry: {
    /** By default, the first two variables that are off their bounds. */
    axes?: readonly [string, string];
    /** How many times the fitting window is doubled; negative to halve it. */
    zoom?: number;
  };
}

export type OptionsOf<Command extends keyof OwnOptions> = StudyOptions & OwnOptions[Command];

/** A command and its options, asked of an answer. They come on top of the question's. */
export type Study<Command extends keyof OwnOptions = keyof OwnOptions> = {
  [Own in Command]: { readonly title?: string; readonly command: Own; readonly options?: OptionsOf<Own> };
}[Command];

/** `NAME.study.json`. Its paths are relative to itself. */
export interface StudyFile {
  readonly version: 1;
  readonly model: string;
  readonly data?: readonly string[];
  /** A data file. Each name in it loses the data that it has elsewhere. */
  readonly case?: string;
  readonly options?: OwnOptions['solve'];
  readonly studies?: readonly Study[];
}

/** No model is JSON, so such a file in a model's place is a study file, whatever a copy has made of its name. */
export function isStudyInPlaceOfModel(path: string): boolean {
  return /\.json$/i.test(path);
}

export function isStudyPath(path: string): boolean {
  return /\.study\.json$/i.test(path);
}

/** With each path in it changed. */
export function withPaths<File extends Omit<StudyFile, 'version'>>(file: File, change: (path: string) => string): File {
  const changed = <Named>(named: Named): Named | string => (typeof named === 'string' ? change(named) : named);
  const inOptions = (options?: WithCaseFiles<ModelOptions>): typeof options =>
    options && {
      ...options,
      ...(options.plan !== undefined && { plan: changed(options.plan) }),
      ...(options.cases !== undefined && { cases: [options.cases].flat().map(changed) }),
    };
  return {
    ...file,
    model: change(file.model),
    data: file.data?.map(change),
    case: changed(file.case),
    options: inOptions(file.options),
    studies: file.studies?.map((study) => ({ ...study, options: inOptions(study.options) })),
  };
}

type ByNames = Pick<StudyOptions, 'set' | 'fix'>;

/** The later options in place of the earlier, and the values of `set` and `fix` name by name. */
export function onTopOf<Base extends ByNames, Own extends ByNames>(base: Base | undefined, own: Own): Base & Own {
  const given = Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined));
  const set = base?.set && own.set && { set: { ...base.set, ...own.set } };
  const fix = base?.fix && own.fix && { fix: { ...base.fix, ...own.fix } };
  return { ...base, ...given, ...set, ...fix } as Base & Own;
}

/** What a study changes of the answer that it is asked of, and the study without that. */
export function parted({ command, options = {} }: Study): { asked: AnswerOptions; own: Study } {
  const shared = [...Object.keys(questionOf({})), 'show', 'plot', 'confidence', 'timeLimit'];
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  // A tune's starts are its searches and its global is its proof. A seed without starts is that of the draws.
  const isOwn = ([name]: [string, unknown]): boolean =>
    !shared.includes(name) ||
    (['starts', 'global'].includes(name) && command === 'tune') ||
    (name === 'seed' && !options.starts);
  return {
    asked: Object.fromEntries(given.filter((entry) => !isOwn(entry))),
    own: { command, options: Object.fromEntries(given.filter(isOwn)) },
  };
}

/** The options of a command that is given a study file in place of a model. */
export function optionsWith<Own extends Pick<StudyOptions, 'set'>>(
  studyFile: StudyFile | undefined,
  command: string,
  own: Own,
): Own {
  if (!studyFile) return own;
  const { starts, ...shared } = studyFile.options ?? {};
  const base = { ...shared, [command === 'tune' ? 'modelStarts' : 'starts']: starts };
  return onTopOf(command === 'report' ? { ...base, studyFile } : base, own);
}
