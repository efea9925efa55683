import type { Confidence } from '../analysis/statistics/confidence';
import type { Residuals } from '../certificate/residuals';
import type { Iteration } from '../engines/context';
import type { Point } from '../model/point';
import type { Evidence } from '../numeric/evidence';
import type { SearchProgress, Status } from '../solve/solution';
import type { Decided } from '../commands/decisions/options';
import type { SweepCase } from '../commands/parametric-options';
import { type Question, questionOf } from '../commands/question';
import { type AnswerOptions, onTopOf } from '../commands/study';
import type { ShownTable } from '../commands/results';
import type { Chart, Shape } from '../commands/trace';
import type { FitPoints } from './fit-points';
import type { ScriptRecord } from './script';
import type { Traits } from './traits';

// What the views are made from. It is plain data, in columns, because it crosses threads and can have millions of rows.

export interface ChartedFamily extends Shape {
  readonly first: number;
}

/** The outer problem of a tune. Without an expression it is the model's own objective. */
export interface TuneSetup {
  readonly over: readonly string[];
  readonly sense: 'minimize' | 'maximize';
  readonly expression?: string;
}

/** What stays the same while numbers move. */
export interface Outline {
  readonly objective: { readonly name: string; readonly sense: 'minimize' | 'maximize' };
  /** All that the model declares. */
  readonly objectives: readonly string[];
  readonly integers: Int32Array;
  readonly variables: readonly string[];
  readonly rows: readonly string[];
  readonly families: readonly ChartedFamily[];
  /** Those with subscripts, by the sets of their indices. */
  readonly parameters: readonly { readonly name: string; readonly sets: readonly string[] }[];
  /** The entries of indexed parameters, with their values in the file. */
  readonly data: { readonly names: readonly string[]; readonly values: Float64Array };
  /** Falling values of τ that suit the model's scale. */
  readonly taus: readonly number[];
  readonly tune?: TuneSetup;
  readonly traits: Traits;
}

export type Entity = 'variable' | 'row' | 'parameter';

export interface Move {
  readonly name: string;
  readonly value: number;
  /** The value in the file when it was moved. Once the file has another, the move lapses. */
  readonly written: number;
}

/** A question, with the sliders that move it. */
export interface Scenario extends AnswerOptions, Pick<Question, 'near'> {
  /** Data entries, costs, right sides and bounds that have been given a slider. */
  readonly added: readonly string[];
  readonly moves: readonly Move[];
  /** Absent for the exact solution. */
  readonly tau?: number;
  /** The variables of `fix` that a click on an alternative has put there. */
  readonly adopted?: readonly string[];
  /** A case that stands in for the model's own data: one of those in `files`, or given whole. */
  readonly case?: SweepCase & { readonly files?: readonly string[] };
}

export const AS_WRITTEN: Scenario = { added: [], moves: [] };

/** Without the other options of a command. Throws `InputError`. */
export function scenarioOf(options: AnswerOptions): Scenario {
  const { show, plot, confidence } = options;
  return { ...AS_WRITTEN, ...questionOf(options), show, plot, confidence };
}

/** As a study file holds it: the moves become `set`. */
export function optionsOf({ moves, ...scenario }: Scenario): AnswerOptions {
  const set = moves.length > 0 ? Object.fromEntries(moves.map(({ name, value }) => [name, value])) : undefined;
  return onTopOf(
    {},
    { ...onTopOf(scenario, { set }), added: undefined, adopted: undefined, tau: undefined, case: undefined },
  );
}

export interface ParameterState {
  readonly name: string;
  readonly value: number;
  /** Its value in the file. */
  readonly written: number;
  /** Its value with its slider at rest. A cost or a side then follows the parameters that it is made of. */
  readonly resting: number;
  readonly lower: number;
  readonly upper: number;
  /** Whether it may not equal the lower bound, and the upper. */
  readonly isStrict?: readonly [boolean, boolean];
  readonly isWhole: boolean;
  /** Some text in a file gives its value, and could be replaced. */
  readonly isWritable: boolean;
}

export interface AnswerView {
  /** Of the exact problem, whatever `tau` is. */
  readonly status: Status;
  readonly evidence?: Evidence;
  readonly message?: string;
  readonly point?: Point;
  /** Present where `point` is the smoothed solution at this τ. */
  readonly tau?: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly cost: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  readonly parameters: readonly ParameterState[];
  /** The rows, and the bounds as `x.lb` or `x.ub`, that cannot hold together. */
  readonly conflict: readonly string[];
  /** The variables that run away. */
  readonly runaways: readonly string[];
  readonly history: readonly Iteration[];
  readonly residuals?: Residuals;
  readonly output: string;
  /** The defined variables, at the exact optimum. */
  readonly defined: readonly (readonly [name: string, value: number])[];
  readonly warnings: readonly string[];
  readonly seconds: number;
  /** After a tree search. `gap` is what it was asked to close. */
  readonly search?: {
    readonly bound?: number;
    readonly nodes: number;
    readonly gap: number;
    readonly progress: readonly SearchProgress[];
  };
  /** Sentences on ties, and on what the duals mean. */
  readonly notes: readonly string[];
  readonly optima?: readonly { readonly objective: number; readonly count: number; readonly x: Float64Array }[];
  readonly objectives?: readonly (readonly [name: string, value: number])[];
  /** Where something is held or may give. */
  readonly decided?: Decided;
  readonly tables?: readonly ShownTable[];
  readonly charts?: readonly Chart[];
  readonly fit?: FitPoints;
  readonly confidence?: Confidence;
  /** Why something that was chosen cannot be shown. */
  readonly faults?: readonly string[];
  readonly script?: ScriptRecord & { readonly shown?: number };
}

export interface Result {
  readonly outline: Outline;
  readonly answer: AnswerView;
}
