// A sweep along one range or two, in the columns that the panel and a report draw.
import type { Watch } from '../../base/watch';
import type { LoadedModel } from '../load';
import type { SweepAxis, SweepOptions } from '../parametric-options';
import type { SweepEvent, SweepPart, SweepPoint, SweepRegion, SweepResult } from '../parametric-results';
import { sweep } from './run';
import { isAnswer } from '../../solve/solution';
import { indices } from '../../base/sequences';

/** A value of each of the sweep's `names` at each point, name by name. NaN where there is no solution. */
export interface Curves {
  readonly tau?: number;
  /** The first parameter at each point. */
  readonly at: Float64Array;
  readonly values: Float64Array;
}

export interface Sweep {
  readonly kind: 'sweep';
  readonly over: readonly SweepAxis[];
  /** The objective, then variables, then duals as `row.dual`. */
  readonly names: readonly string[];
  /** How many more there are. */
  readonly omitted: number;
  /** On the grid, whose last axis moves fastest; along one axis, also just to each side of each breakpoint. */
  readonly exact: Curves;
  readonly smoothed: readonly Curves[];
  /** For each point of `exact`, an index into `regions`, or −1. */
  readonly regionAt: Int32Array;
  readonly regions: readonly SweepRegion[];
  readonly events: readonly SweepEvent[];
  /** Once the breakpoints are done: whether it is proved that none is missing. */
  readonly complete?: boolean;
  /** Why it stopped early. */
  readonly message?: string;
}

export interface SweepContext {
  readonly model: LoadedModel;
  /** The names to draw, and falling values of τ that suit the model. */
  readonly outline: {
    readonly objective: { readonly name: string };
    readonly variables: readonly string[];
    readonly rows: readonly string[];
    readonly taus: readonly number[];
  };
  readonly watch: Watch;
  onPart?(part: Sweep): void;
}

/** A point, cut down to its numbers. Without a solution it has none. */
interface Sample {
  readonly at: number;
  readonly region: number;
  readonly values?: Float64Array;
}

/** How many numbers a sweep keeps in memory. */
const MOST_HELD = 2e7;
/** How many numbers go to the panel. Past this, only the values that vary are sent. */
const MOST_SENT = 1e6;
/** The interval between partial results. A quicker sweep sends none. */
const STREAM_MS = 1000;
/** Multiples of the first suitable τ, at which smoothing can be seen. */
const SMOOTHED_TAUS = [3, 1, 0.3];
const MOST_CORNERS = 60;
/** How far to each side of a breakpoint its corner is solved, as a share of the range: well under a pixel. */
const CORNER_OFFSET = 1e-5;

/** Gathers an exact sweep as its parts come, on whatever threads it runs, and then adds to it. A stop keeps what is done. */
export class SweepStudy {
  private readonly variables: readonly string[];
  private readonly rows: readonly string[];
  private readonly samples: Sample[] = [];
  private readonly smoothed: { tau: number; samples: Sample[] }[] = [];
  private readonly regions: SweepRegion[] = [];
  private readonly events: SweepEvent[] = [];
  private complete?: boolean;
  private due = performance.now() + STREAM_MS;

  constructor(
    /** One axis or two. Along one, `smoothed` also sweeps the smoothed solution at a few τ. */
    readonly options: SweepOptions & { readonly over: readonly SweepAxis[]; readonly smoothed?: boolean },
    private readonly context: SweepContext,
  ) {
    const { over } = options;
    const room = Math.floor(
      MOST_HELD / over.reduce((total, { count }) => total * count, over.length > 1 ? 1 : 1 + SMOOTHED_TAUS.length),
    );
    this.variables = context.outline.variables.slice(0, room);
    this.rows = context.outline.rows.slice(0, room - this.variables.length);
  }

  add({ points, regions, events }: SweepPart): void {
    this.samples.push(...points.map((point) => this.sampleOf(point)));
    this.regions.push(...regions);
    this.events.push(...events);
    this.stream();
  }

  finish({ status, message, complete }: SweepResult): Sweep {
    const { model, outline, watch } = this.context;
    this.complete = complete;
    if (status || this.options.over.length > 1) return this.gathered(message);
    const cause = this.addCorners();
    if (cause) return this.gathered(cause);
    for (const factor of this.options.smoothed && !this.options.soften ? SMOOTHED_TAUS : []) {
      this.stream();
      const tau = Number((factor * outline.taus[0]).toPrecision(1));
      const result = sweep(model, { ...this.options, tau }, watch);
      this.smoothed.push({ tau, samples: result.points.map((point) => this.sampleOf(point)) });
      if (result.status) return this.gathered('It was stopped among the smoothed curves.');
    }
    return this.gathered();
  }

  /** A grid cuts the corners of the exact curve, so it is also solved to each side of each breakpoint. Says why not all were. */
  private addCorners(): string | undefined {
    const { name, from, to, log } = this.options.over[0];
    const beside = (at: number): number => CORNER_OFFSET * Math.abs(log ? at * Math.log(to / from) : to - from);
    const values = this.events
      .slice(0, MOST_CORNERS)
      .flatMap(({ at }) => [at - beside(at), at + beside(at)])
      .filter((value) => value > Math.min(from, to) && value < Math.max(from, to));
    if (values.length === 0) return undefined;
    const { points, message } = sweep(
      this.context.model,
      { ...this.options, over: { name, values } },
      this.context.watch,
    );
    this.samples.push(...points.map((point) => this.sampleOf({ ...point, region: undefined })));
    return message;
  }

  private sampleOf({ parameters, status, region = -1, objective, variables, duals }: SweepPoint): Sample {
    const at = Object.values(parameters)[0];
    const hasValues = (status === 'smoothed' || isAnswer({ status })) && objective !== undefined && variables && duals;
    return hasValues
      ? {
          at,
          region,
          values: Float64Array.from([
            objective,
            ...this.variables.map((name) => variables[name]),
            ...this.rows.map((name) => duals[name]),
          ]),
        }
      : { at, region };
  }

  private stream(): void {
    if (performance.now() < this.due) return;
    this.context.onPart?.(this.gathered());
    this.due = performance.now() + STREAM_MS;
  }

  private gathered(message?: string): Sweep {
    const { over } = this.options;
    const { outline } = this.context;
    const samples = over.length > 1 ? this.samples : this.samples.toSorted((a, b) => a.at - b.at);
    const names = [
      outline.objective.name || 'Objective',
      ...this.variables,
      ...this.rows.map((name) => `${name}.dual`),
    ];
    const room = Math.max(1, Math.floor(MOST_SENT / (samples.length * (1 + this.smoothed.length))));
    const solved = samples.flatMap(({ values }) => (values ? [values] : []));
    const sent = indices(names.length)
      .filter((k) => k === 0 || names.length <= room || solved.some((values) => values[k] !== solved[0][k]))
      .slice(0, room);
    const curvesOf = (points: readonly Sample[], tau?: number): Curves => {
      const values = new Float64Array(sent.length * points.length);
      points.forEach((point, k) =>
        sent.forEach((series, place) => (values[place * points.length + k] = point.values?.[series] ?? NaN)),
      );
      return { tau, at: Float64Array.from(points, ({ at }) => at), values };
    };
    return {
      kind: 'sweep',
      over,
      names: sent.map((k) => names[k]),
      omitted: 1 + outline.variables.length + outline.rows.length - sent.length,
      exact: curvesOf(samples),
      smoothed: this.smoothed.map((each) => curvesOf(each.samples, each.tau)),
      regionAt: Int32Array.from(samples, ({ region }) => region),
      regions: this.regions,
      events: this.events.toSorted((a, b) => a.at - b.at),
      complete: this.complete,
      message,
    };
  }
}
