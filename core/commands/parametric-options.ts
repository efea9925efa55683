// The options of the commands about parameters. They are public: add fields, and never rename one.
import type { DecisionOptions, ModelOptions, SmoothOptions, SolveOptions, StudyOptions } from './options';

/** With the options of a solve, these make a question. */
type Mode = 'objective' | 'starts' | 'optimum' | 'seed' | 'solve';

export interface SensitivityOptions {
  /** Add the derivatives with respect to each scalar parameter. */
  sensitivity?: boolean;
  /** Add the derivatives with respect to these instead. An indexed name stands for all its entries. */
  wrt?: string | readonly string[];
}

export interface RangeOptions extends SensitivityOptions {
  /** Find every range, however long it takes, or none. By default, those that are found within a few seconds. */
  ranges?: boolean;
}

export function asksForSensitivity({ sensitivity, wrt, ranges }: RangeOptions): boolean {
  return sensitivity === true || wrt !== undefined || ranges === true;
}

export interface DigitsOptions {
  /** Give this many significant digits, as decimal strings. */
  digits: number;
}

/** Evenly spaced values of one parameter, both ends included. */
export interface SweepAxis {
  name: string;
  from: number;
  to: number;
  count: number;
  /** Space the values' logarithms evenly. */
  log?: boolean;
}

export interface SweepList {
  name: string;
  values: readonly number[];
}

export interface SweepCase {
  name: string;
  set?: ModelOptions['set'];
  /** With `decideFirst`. Either every case has one, or all are equally likely. */
  probability?: number;
  /** A data file. Each name in it loses the data that it has elsewhere. */
  data?: { readonly path: string; readonly text: string };
}

/** Every combination of its cases, values and draws is a point. */
export interface SweepOptions
  extends SolveOptions, Pick<StudyOptions, 'show' | Mode>, Pick<DecisionOptions, 'decideFirst'> {
  over?: SweepAxis | SweepList | readonly (SweepAxis | SweepList)[];
  cases?: readonly SweepCase[];
  /** By parameter, a distribution such as `Normal(20, 3)`. The points then hold only the objective and what is shown. */
  sample?: Readonly<Record<string, string>>;
  /** 1,000 by default. */
  draws?: number;
  /** Efficient points, with the second objective evenly spaced from its best to its value where the first is best. */
  pareto?: { objectives: readonly [string, string]; count: number };
  /** Move each parameter down and up by this many percent, or by 10. */
  tornado?: number | boolean;
  /** Sweep the smoothed solution at this τ. */
  tau?: number;
  /** False gives the grid alone, which is quicker. */
  breakpoints?: boolean;
  /** With `tau`. */
  penalty?: SmoothOptions['penalty'];
  /** Do only one of several equal parts of the grid. `part` counts from 1. */
  shard?: { part: number; of: number };
  /** The most cores to use. By default, all. */
  threads?: number;
}

/** What is left out is taken from the model's `tune` statement. */
export interface TuneOptions extends ModelOptions, Pick<StudyOptions, 'objective'> {
  over?: string | readonly string[];
  /** An expression in the variables, the parameters and the duals (`line.dual`). By default, the model's own objective. */
  maximize?: string;
  minimize?: string;
  /** Where to search, in place of a parameter's declared bounds. */
  bounds?: Readonly<Record<string, readonly [from: number, to: number]>>;
  /** How many searches to make. */
  starts?: number;
  tolerance?: number;
  /** Prove the best parameters, where the model is an LP or a convex QP. */
  global?: boolean;
  gap?: number;
}

export interface SessionOptions extends Omit<SolveOptions, 'timeLimit'>, Pick<StudyOptions, 'show' | Mode> {
  /** The entries, costs, right sides and bounds that will move, besides the scalar parameters. Naming them here only saves time. */
  live?: readonly string[];
}

export interface MoveOptions {
  /** New values. They last until they are set again. */
  set?: Readonly<Record<string, number>>;
  /** In seconds. */
  timeLimit?: number;
}

export interface ParameterRange {
  name: string;
  from: number;
  to: number;
}

export interface RegionsOptions extends ModelOptions, Pick<StudyOptions, 'objective'> {
  over: ParameterRange | readonly ParameterRange[];
  /** Add the solution as a function in this language. */
  code?: 'c' | 'js' | 'python';
  /** 20,000 by default. */
  mostRegions?: number;
}
