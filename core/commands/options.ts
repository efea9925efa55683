// The options of the commands, which the flags of the command line mirror. They are public: add fields, and never rename one.

export interface ModelOptions {
  /** Values for parameters (`a`, `demand[chicago]`), right sides (`line.rhs`), costs (`x.cost`) and bounds (`x.lb`, `x.ub`). */
  set?: Readonly<Record<string, number | string>>;
  /** Treat integer variables as continuous. */
  relax?: boolean;
  /** Hold these variables at these values. A name may also stand for several entries: `make`, `ship[seattle,*]`. */
  fix?: Readonly<Record<string, number | string>>;
  /** Hold the variables of this table: a file's name, or its text. `fix` comes on top. */
  plan?: string | { readonly path: string; readonly text: string };
  /** In seconds. */
  timeLimit?: number;
}

export interface SolveOptions extends ModelOptions {
  /** The largest relative residual that an optimum may have. */
  tolerance?: number;
  /** A tree search is done once |objective − bound| is at most this times 1 + |objective|. */
  gap?: number;
  /** Where an LP's optima tie, give the middle of their face and not a vertex. */
  interior?: boolean;
  /** Say `optimal` only with a proved bound, and search for one whether the model is convex or not. */
  global?: boolean;
  /** Let this installed program propose the answer: a name on the PATH, or a path. */
  solver?: string;
  /** By objective, the worst value that it may have. A point of a trade-off is the best with such a limit. */
  noWorseThan?: Readonly<Record<string, number>>;
  /** These constraints may give, as in `need,limit=5` with a weight. Each text is a level, and an earlier one gives last. */
  soften?: string | readonly string[];
}

export interface SmoothOptions extends ModelOptions, Pick<StudyOptions, 'objective' | 'global' | 'starts' | 'seed'> {
  /** By default, falling powers of ten that suit the model's scale. */
  tau?: number | readonly number[];
  /** Go on from the last τ to τ = 0. */
  extrapolate?: boolean;
  /** `hyperbolic` by default. */
  penalty?: 'hyperbolic' | 'exponential';
}

export type ExportFormat = 'saddle' | 'mps' | 'lp' | 'nl' | 'tex';

export interface ExportOptions extends ModelOptions {
  to: ExportFormat;
}

export interface StudyOptions extends SolveOptions {
  /** Results and formulas to set side by side in `tables`, such as `make`, `labour.dual` or `price * make`. */
  show?: string | readonly string[];
  /** Give each item a table in which its last index runs across the columns. `small` does so where that reads well. */
  grid?: boolean | 'small';
  /** Objectives in order of priority: the best point for each among those that are best for the ones before. */
  objective?: string | readonly string[];
  /** For a sum of squares, add intervals at this level, such as 0.95. */
  confidence?: number;
  /** Solve from this many starting points, the model's own among them, and list the `optima`. */
  starts?: number;
  /** Which of those optima is the answer. The best is 1. */
  optimum?: number;
  /** Which of a script's solves is the answer, from 1. By default the last. */
  solve?: number;
  /** For starts and draws. 1 by default. */
  seed?: number;
  /** The most cores to use. By default, all. */
  threads?: number;
}

export interface DecisionOptions {
  /** List this many of the best points that differ in their integer decisions. */
  alternatives?: number;
  /** Each differs from all before it in at least this many decisions. 1 by default. */
  apart?: number;
  /** Only points within this many percent of the best objective. For a spread, 0 by default. */
  within?: number;
  /** Find how low and how high each of these can be among those points. */
  spread?: string | readonly string[];
  /** With cases or draws: these variables are chosen once, and the rest in each case. */
  decideFirst?: string | readonly string[];
}
