// What `--json` prints about parameters. These are public: add fields, and never rename one.
import type { LimitReason } from '../base/watch';
import type { Statistics } from '../analysis/statistics/statistics';
import type { SweepEvent } from './sweep/breakpoints/event';
import type { Status } from '../solve/solution';
import type {
  ByName,
  ExtrapolationRow,
  NamedPoint,
  RunRecord,
  SmoothedRow,
  SmoothResult,
  SolveResult,
} from './results';

/** The derivatives on one side of a kink. */
export interface OneSided extends Partial<NamedPoint> {
  /** What jumps as soon as the parameter moves this way. The derivatives are those beyond the jump. */
  jumps?: ('variables' | 'duals')[];
  /** In place of derivatives, where the model has no optimum just to this side. */
  status?: Status;
  /** Why there are no derivatives. */
  message?: string;
}

export interface Kink {
  left: OneSided;
  right: OneSided;
}

/** With respect to one parameter. */
export type Sensitivity = NamedPoint | Kink;

/** The values over which the present active set holds. An end is null where there is none. */
export interface Range {
  value: number;
  from: number | null;
  to: number | null;
  /** What happens at each end, as the value passes it on the way out: "`curve` becomes active". */
  atFrom?: string;
  atTo?: string;
}

export interface Ranges {
  parameters: ByName<Range>;
  /** By variable. */
  costs: ByName<Range>;
  /** By constraint. */
  rightSides: ByName<Range>;
  /** False if some were left out, for the model's size or at the time limit. */
  complete: boolean;
  /** The answer is the best of several local optima. That it stays so within each range was tested at some values, and is not proved. */
  sampled?: true;
}

/** What `--sensitivity` adds at an optimum. */
export interface SensitivityReport {
  sensitivities: ByName<Sensitivity>;
  /** Null where it could not be decided. */
  unique: { variables: boolean | null; duals: boolean | null };
  ranges: Ranges;
}

export interface SweepPoint extends Partial<NamedPoint> {
  case?: string;
  /** By the text of each item, with a subscript where it has one. */
  shown?: ByName<string | number | null>;
  objectives?: ByName;
  /** For `softened`. */
  violations?: ByName;
  parameters: ByName;
  /** With a τ, `smoothed`: that solution exists whether or not the model has an optimum. */
  status: Status | 'smoothed';
  /** Without a τ: an index into the sweep's `regions`. */
  region?: number;
}

/** The values of the parameters that share a status and an active set. */
export interface SweepRegion {
  /** For people: "line, x1.lb", "nothing active", "infeasible". */
  label: string;
  status: Status;
  /** The inequalities that hold with equality, a bound as `x.lb` or `x.ub`. */
  active: string[];
}

export type { SweepEvent };

/** What is new since the last part of a sweep. */
export interface SweepPart {
  points: SweepPoint[];
  regions: SweepRegion[];
  events: SweepEvent[];
}

export type { Statistics };

export interface DrawSummary {
  /** How many draws ended with each. */
  statuses: Partial<Record<SweepPoint['status'], number>>;
  objective?: Statistics;
  shown?: ByName<Statistics>;
}

/** The optimum with one parameter moved down, and up. An indexed one has no `value`. */
export interface TornadoBar {
  name: string;
  low: { value?: number; status: SweepPoint['status']; objective: number | null };
  high: TornadoBar['low'];
}

export interface SweepResult extends RunRecord {
  summary?: DrawSummary;
  /** The widest first. The first point is then the model as written. */
  tornado?: TornadoBar[];
  /** In the order of the grid, whose last parameter moves fastest. */
  points: SweepPoint[];
  regions?: SweepRegion[];
  /** For one parameter without a τ: sorted, and strictly inside the range. */
  breakpoints?: number[];
  /** One for each breakpoint. */
  events?: SweepEvent[];
  /** With `breakpoints`: whether it is proved that none is missing. */
  complete?: boolean;
  tau?: number;
  /** Only where the sweep was stopped. It then holds what was done. */
  status?: 'limit';
  reason?: LimitReason;
  message?: string;
}

export interface TuneStep {
  parameters: ByName;
  value: number;
  /** 0 for a step on the exact model. */
  tau: number;
}

/** The search from one start. */
export interface TuneSearch {
  steps: TuneStep[];
  /** That of the exact model where the search ended. */
  status: Status;
}

/** The best parameters found, which are not proved to be the best there are, and the solution at them. */
export interface TuneResult extends SolveResult {
  parameters?: ByName;
  /** The outer objective. */
  value?: number;
  /** With `global`, whether no parameters can do better. `bound`, `nodes` and `progress` are then of the outer objective. */
  proved?: boolean;
  goal: { sense: 'minimize' | 'maximize'; expression: string };
  searches: TuneSearch[];
}

/** A point in decimal strings, or in fractions such as "-3/5". */
export interface TextPoint {
  objective: string;
  variables: ByName<string>;
  duals: ByName<string>;
}

/** What `--digits` puts in place of a result's point. */
export interface PrecisePoint extends TextPoint {
  /** The significant digits that have converged, in every number. Fewer than were asked for only with a `message`. */
  digits: number;
  /** Where fractions were found that satisfy the optimality conditions exactly. */
  fractions?: TextPoint;
}

/** `solve` with `--digits`. Without an optimum there is no point. */
export type PreciseSolveResult = Omit<SolveResult, keyof NamedPoint | 'reducedCosts' | 'slacks'> &
  Partial<PrecisePoint>;

/** `smooth` with `--digits`. Of the extrapolation, only the last step has `digits`. */
export interface PreciseSmoothResult extends Omit<SmoothResult, 'rows' | 'extrapolation'> {
  rows: (Omit<SmoothedRow, keyof NamedPoint> & PrecisePoint)[];
  extrapolation?: (Omit<ExtrapolationRow, keyof NamedPoint> & TextPoint & Partial<PrecisePoint>)[];
}

/** An affine function c + a₁θ₁ + a₂θ₂ … of the parameters is the array `[c, a1, a2, …]`. */
export interface Region {
  /** The inequalities that hold with equality, a bound as `x.lb` or `x.ub`. */
  active: string[];
  /** All are at least 0 inside it, and none is redundant. */
  inequalities: number[][];
  variables: ByName<number[]>;
  duals: ByName<number[]>;
  /** A symmetric matrix Q, for the value [1 θ] Q [1 θ]ᵀ. */
  objective: number[][];
}

export interface RegionsResult extends RunRecord {
  parameters: string[];
  /** Those of full dimension in which there is an optimum. */
  regions: Region[];
  /** False after a limit, with the reason in `message`. */
  complete: boolean;
  message?: string;
  code?: string;
}
