import type { LimitReason } from '../base/watch';
import type { Uniqueness } from '../solve/sensitivity/uniqueness';
import type { Confidence, Estimate } from '../analysis/statistics/confidence';
import type { Severity } from '../base/diagnostic';
import type { Residuals } from '../certificate/residuals';
import type { Iteration } from '../engines/context';
import type { Evidence } from '../numeric/evidence';
import type { AttemptRecord, SearchProgress, Status } from '../solve/solution';
import type { DecisionReport } from './decisions/results';
import type { ExportFormat } from './options';

// These are the objects that `--json` prints. They are public: add fields, and never rename one.

export type ByName<T = number> = Record<string, T>;

export interface NamedPoint {
  objective: number;
  variables: ByName;
  duals: ByName;
}

/** Lines and columns count from 1. */
export interface Place {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface ReportedDiagnostic extends Place {
  severity: Severity;
  code: string;
  message: string;
}

export interface Seconds {
  read: number;
  solve: number;
}

export interface RunRecord {
  /** What the model prints. */
  output: string;
  diagnostics: ReportedDiagnostic[];
  seconds: Seconds;
}

export type { Confidence, Estimate };
export type * from './decisions/results';

export interface LocalOptimum extends NamedPoint {
  /** How many starts led to it. */
  count: number;
}

/** Each row holds a subscript, and then a value for each column. */
export interface ShownTable {
  /** Of a grid: what it shows. Its columns are then the members of that item's last index. */
  item?: string;
  keys: string[];
  columns: string[];
  rows: (string | number | null)[][];
}

export interface SolveResult extends Partial<NamedPoint>, Partial<Confidence>, DecisionReport, RunRecord {
  /** With `starts`: the distinct local optima, the best first. */
  optima?: LocalOptimum[];
  /** With `objective`: the value of each. */
  objectives?: ByName;
  /** For each binary variable, the subscripts at which it is 1. */
  chosen?: Record<string, (string | number)[][]>;
  /** With `show`. */
  tables?: ShownTable[];
  status: Status;
  /** For `limit`. */
  reason?: LimitReason;
  /** What the status rests on. Absent for `limit` and `failed`, which claim nothing. */
  evidence?: Evidence;
  /** Without an optimum: what happened, and what to try. */
  message?: string;
  /** With `solver`: the program that proposed the answer. Any `bound` is its word. */
  solver?: string;
  /** After a tree search: the best proved bound on the objective. */
  bound?: number;
  /** The size of the tree. */
  nodes?: number;
  /** True where the duals are those with the integers and other choices held. */
  held?: true;
  /** How the best point and the bound moved. */
  progress?: SearchProgress[];
  reducedCosts?: ByName;
  /** Each row's distance from its nearer bound. */
  slacks?: ByName;
  iterations: number;
  history: Iteration[];
  /** Whether no other point, and no other duals, are as good. Null without an optimum, and where it would be dear to decide. */
  unique: Uniqueness;
  /** What was tried, in order. */
  attempts: AttemptRecord[];
  residuals?: Residuals;
  /** For `infeasible`: the names in a minimal conflict, a bound as `x.lb` or `x.ub`. */
  conflict?: string[];
  /** With `soften`: by how much each constraint is violated, where that is above 0. */
  violations?: ByName;
  /** For `unbounded`: the variables that run away, with their rates. */
  ray?: ByName;
}

export interface SmoothedRow extends NamedPoint {
  tau: number;
  /** With `--sensitivity`: the derivatives with respect to each parameter. */
  sensitivities?: ByName<NamedPoint>;
}

export interface ExtrapolationRow extends SmoothedRow {
  gap: number;
  g: { variables: ByName<number | null>; duals: ByName<number | null> };
  /** The step before was rejected, and this is the smoothed solution at a lower τ. */
  restarted: boolean;
}

export interface SmoothResult extends RunRecord {
  rows: SmoothedRow[];
  extrapolation?: ExtrapolationRow[];
  converged?: boolean;
  /** Only where rows are missing, with the reason in `message`. */
  status?: 'limit' | 'failed';
  reason?: LimitReason;
  message?: string;
}

export interface CheckResult {
  convexity: 'convex' | 'nonconvex' | 'unknown';
  /** True for a model with integers or logic, whose `convexity` is that of its relaxation. */
  relaxation?: true;
  feasibility: 'feasible' | 'infeasible' | 'unbounded' | 'unknown';
  /** The weakest link behind the two verdicts. Absent where both are `unknown`. */
  evidence?: Evidence;
  /** For `infeasible`: the names in a minimal conflict, a bound as `x.lb` or `x.ub`. */
  conflict: string[];
  /** Only where the time ran out before a verdict, with the reason in `message`. */
  status?: 'limit';
  reason?: LimitReason;
  message?: string;
  /** With an error among them, both verdicts are `unknown`. */
  diagnostics: ReportedDiagnostic[];
}

export interface ExportResult {
  format: ExportFormat;
  text: string;
  diagnostics: ReportedDiagnostic[];
}

export interface ScriptSolve {
  /** The name of the current problem: `Initial`, unless the script has named one. */
  problem: string;
  status: Status;
  objective: number | null;
}

export interface RunResult extends RunRecord {
  solves: ScriptSolve[];
  /** Only where the script was stopped, with the reason in `message`. */
  status?: 'limit';
  reason?: LimitReason;
  message?: string;
}
