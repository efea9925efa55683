// Ranges, lists, cases, draws, starts and trade-offs are all factors. A sweep solves every combination of their steps.
import { samplerOf } from '../../analysis/statistics/distributions';
import { checkAxis, Grid, valueOn } from './grid';
import { InputError } from '../../base/diagnostic';
import { seededStream } from '../../base/random';
import { isWithin } from '../../model/parameters/live';
import type { LiveParameter } from '../../model/problem';
import type { DecideOptions } from '../decisions/options';
import type { SweepAxis, SweepCase, SweepList, SweepOptions } from '../parametric-options';

/** Cases that set more numbers than this between them are each expanded afresh. */
const MOST_LIVE = 200;
const DEFAULT_DRAWS = 1000;
/** A draw outside its parameter's declared bounds is made again, up to this often. */
const MOST_REDRAWS = 1000;

export interface PlanOptions extends SweepOptions {
  /** Solve from this many scattered starting points. */
  scatter?: number;
  /** What is decided first at each point, and over which cases or draws. */
  stages?: DecideOptions;
  /** From this time on, by `Date.now()`, the grid comes before the breakpoints. */
  gridFirstFrom?: number;
}

/** What one point of a sweep is. */
export interface Setting {
  /** By the plan's `names`. NaN leaves a parameter as the model has it. */
  readonly values: readonly number[];
  readonly case?: SweepCase;
  /** How far along the trade-off it lies, from 0 to 1. */
  readonly share?: number;
  readonly start?: number;
}

interface Factor {
  readonly names: readonly string[];
  readonly count: number;
  /** `parameters` are those of its names, once the model is expanded. */
  at(step: number, parameters?: readonly LiveParameter[]): Setting;
}

function checkedCount(count: number, what: string, least = 1): number {
  if (Number.isInteger(count) && count >= least) return count;
  throw new InputError(`The number of ${what} must be a whole number, ${least} or more; not ${count}.`);
}

function axisFactor(axis: SweepAxis | SweepList): Factor {
  if (!('values' in axis)) {
    checkAxis(axis);
    return { names: [axis.name], count: axis.count, at: (step) => ({ values: [valueOn(axis, step)] }) };
  }
  const { name, values } = axis;
  if (values.length === 0 || !values.every((value) => typeof value === 'number' && !Number.isNaN(value)))
    throw new InputError(`The values of ${name} must be a list of numbers.`);
  return { names: [name], count: values.length, at: (step) => ({ values: [values[step]] }) };
}

function caseFactor(cases: readonly SweepCase[]): Factor {
  const all = [...new Set(cases.flatMap(({ set = {} }) => Object.keys(set)))];
  const isLive =
    all.length <= MOST_LIVE &&
    cases.every(({ set = {} }) => Object.values(set).every((value) => typeof value === 'number'));
  const names = isLive ? all : [];
  return {
    names,
    count: checkedCount(cases.length, 'cases'),
    at: (step) => ({
      values: names.map((name) => Number(cases[step].set?.[name] ?? NaN)),
      case: isLive ? { ...cases[step], set: undefined } : cases[step],
    }),
  };
}

/** Each draw of each parameter has a stream of its own, so none depends on which others are made. */
function sampleFactor({ sample = {}, draws = DEFAULT_DRAWS, seed = 1 }: SweepOptions): Factor {
  const samplers = Object.values(sample).map(samplerOf);
  const draw = (step: number, k: number, parameter?: LiveParameter): number => {
    if (!parameter) return NaN;
    const random = seededStream(seed, step, k);
    for (let tries = 0; tries < MOST_REDRAWS; tries++) {
      const drawn = samplers[k](random);
      const value = (parameter.isWhole ?? parameter.role === 'structural') ? Math.round(drawn) : drawn;
      if (isWithin(parameter, value)) return value;
    }
    throw new InputError(
      `${Object.values(sample)[k]} hardly ever lies within the declared bounds of ${parameter.name}.`,
    );
  };
  return {
    names: Object.keys(sample),
    count: checkedCount(draws, 'draws'),
    at: (step, parameters) => ({ values: samplers.map((_, k) => draw(step, k, parameters?.[k])) }),
  };
}

/** The points of a sweep. */
export class Plan {
  readonly grid: Grid;
  /** Of the parameters that move. */
  readonly names: readonly string[];
  /** Where it is one range of one parameter, along which there can be breakpoints. */
  readonly axis?: SweepAxis;
  private readonly factors: Factor[];
  private readonly axisNames: readonly string[];

  /** Throws `InputError`. */
  constructor(options: PlanOptions) {
    const { cases, sample, draws, pareto, scatter } = options;
    const axes = [options.over ?? []].flat();
    if (draws !== undefined && !sample)
      throw new InputError("Draws need a distribution, as in --sample 'price=Normal(20,3)'.");
    const factors = (this.factors = [
      ...(cases ? [caseFactor(cases)] : []),
      ...axes.map(axisFactor),
      ...(sample ? [sampleFactor(options)] : []),
    ]);
    if (pareto) {
      const count = checkedCount(pareto.count, 'points on a trade-off curve', 2);
      factors.push({ names: [], count, at: (step) => ({ values: [], share: step / (count - 1) }) });
    }
    if (scatter !== undefined)
      factors.push({ names: [], count: checkedCount(scatter, 'starts'), at: (start) => ({ values: [], start }) });
    if (factors.length === 0) throw new InputError('Name a parameter to sweep, as in --over a=0:1:11.');
    this.grid = new Grid(factors.map(({ count }) => count));
    if (scatter !== undefined) this.grid.blockSize = 1;
    this.axisNames = [
      ...axes.map(({ name }) => name),
      ...Object.keys(cases?.[0]?.set ?? {}).filter((name) => cases?.every(({ set }) => set?.[name] !== undefined)),
    ];
    this.names = factors.flatMap(({ names }) => names);
    if (factors.length === 1 && axes.length === 1 && !('values' in axes[0])) this.axis = axes[0];
  }

  isAlwaysSet(name: string): boolean {
    return this.axisNames.includes(name);
  }

  /** `parameters` are by `names`. Without them nothing is drawn. */
  at(place: number, parameters?: readonly LiveParameter[]): Setting {
    let first = 0;
    const parts = this.grid
      .stepsAt(place)
      .map((step, k) => this.factors[k].at(step, parameters?.slice(first, (first += this.factors[k].names.length))));
    return Object.assign({}, ...parts, { values: parts.flatMap(({ values }) => values) }) as Setting;
  }
}
