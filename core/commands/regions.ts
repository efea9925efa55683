import { type Piece, RegionWalk } from '../analysis/regions/explore';
import { ParametricProgram, type Range } from '../analysis/regions/program';
import { InputError } from '../base/diagnostic';
import { indices } from '../base/sequences';
import { Stopped, UNWATCHED, type Watch } from '../base/watch';
import { codeOf } from '../analysis/regions/code';
import type { Affine } from '../linalg/polytope';
import { checkEnd, indexOfParameter } from '../model/parameters/live';
import { type Problem, senseSign } from '../model/problem';
import { CommandContext } from './context';
import type { LoadedModel } from './load';
import { byName } from './names';
import type { RegionsOptions } from './parametric-options';
import { posed } from './script';
import type { Region, RegionsResult } from './parametric-results';

export const MOST_REGIONS = 20_000;

/** Writes what is known in the scaled parameters in the user's own. */
class Unscaler {
  constructor(
    private readonly problem: Problem,
    private readonly program: ParametricProgram,
    private readonly ranges: readonly Range[],
  ) {}

  regionOf({ basis, z, facets }: Piece): Region {
    const {
      problem,
      program: { n, sides },
    } = this;
    const { variables, rows } = problem;
    const values = basis.values as Affine[];
    const zero = facets[0].map(() => 0);
    const x = z.slice(0, n);
    const duals = indices(rows.count).map(() => zero);
    const active: string[][] = [[], []];
    sides.forEach(({ k, sign, isEquality, unit }, place) => {
      const value = values[n + place].slice(0, -1);
      const i = k - n;
      if (k >= n ? i >= rows.count : k >= variables.count) return;
      if (i >= 0 && basis.givesZ(n + place))
        duals[i] = duals[i].map((entry, c) => entry + (senseSign(problem) * sign * value[c]) / unit);
      if (isEquality || (!basis.givesZ(n + place) && value.some((entry) => entry !== 0))) return;
      const suffix =
        i >= 0 && !Number.isFinite(problem.rowUpper[i] - problem.rowLower[i]) ? '' : sign > 0 ? '.lb' : '.ub';
      active[Number(i < 0)].push((i < 0 ? variables.name(k) : rows.name(i)) + suffix);
    });
    const rescaled = (side: Affine): Affine =>
      side.map((entry) => tidy(entry / Math.max(...side.slice(1).map(Math.abs))));
    return {
      active: active.flat(),
      inequalities: facets.map((facet) => rescaled(this.unscaled(facet))),
      variables: byName(variables, (j) => this.unscaled(x[j]).map(tidy)),
      duals: byName(rows, (i) => this.unscaled(duals[i]).map(tidy)),
      objective: this.objectiveOf(x),
    };
  }

  private unscaled(affine: readonly number[]): Affine {
    const own = affine.slice();
    let terms = Math.abs(own[0]);
    this.ranges.forEach(({ from, to }, k) => {
      own[k + 1] *= 2 / (to - from);
      own[0] -= (own[k + 1] * (from + to)) / 2;
      terms += Math.abs(own[k + 1] * (from + to));
    });
    if (Math.abs(own[0]) < 1e-13 * terms) own[0] = 0;
    return own;
  }

  private objectiveOf(x: readonly Affine[]): number[][] {
    const {
      costs,
      constant,
      hessian: { start, index, value },
    } = this.program;
    const form = constant.map((row) => row.slice());
    x.forEach((own, j) => {
      const factor = costs[j].slice();
      for (let p = start[j]; p < start[j + 1]; p++)
        for (let c = 0; c < factor.length; c++) factor[c] += (index[p] === j ? 0.5 : 1) * value[p] * x[index[p]][c];
      for (let a = 0; a < own.length; a++)
        for (let b = 0; b < own.length; b++) form[a][b] += (own[a] * factor[b] + own[b] * factor[a]) / 2;
    });
    const half = form.map((row) => this.unscaled(row));
    const whole = half.map((_, c) => this.unscaled(half.map((row) => row[c])));
    return whole.map((row, a) =>
      row.map((_, b) => tidy(senseSign(this.problem) * whole[Math.min(a, b)][Math.max(a, b)])),
    );
  }
}

/** 0.8, and not 0.7999999999999999. */
function tidy(value: number): number {
  const short = Math.round(value * 1e6) / 1e6;
  return (Math.abs(short - value) <= 1e-13 * Math.abs(value) ? short : value) + 0;
}

/** Throws `InputError`. After a stop, past the limit or with a gap, the result holds what was found, and is not `complete`. */
export function regions(model: LoadedModel, options: RegionsOptions, watch: Watch = UNWATCHED): RegionsResult {
  const context = new CommandContext(posed(model, options), options, watch);
  const over = [options.over ?? []].flat();
  if (over.length === 0) throw new InputError('Name a parameter and its range, as in --over a=0:1.');
  for (const { name, from, to } of over)
    if (!(from < to && Number.isFinite(to - from)))
      throw new InputError(`The range of ${name} must rise between two finite numbers, not run from ${from} to ${to}.`);
  const found: Region[] = [];
  let message: string | undefined;
  try {
    const set = new Map([
      ...(context.instanceOptions.set ?? []),
      ...over.map(({ name, from }) => [name, from] as const),
    ]);
    const problem = context.instantiate({ set, live: over.map(({ name }) => name) });
    context.requireOneObjective('Regions');
    const ranges = over.map(({ name, from, to }, k): Range => {
      const index = indexOfParameter(problem.parameters, name);
      if (over.findIndex((each) => each.name === name) < k) throw new InputError(`${name} is named twice.`);
      checkEnd(problem.parameters[index], to);
      return { index, from, to };
    });
    const program = new ParametricProgram(problem, ranges, context.watch);
    const unscaler = new Unscaler(problem, program, ranges);
    const most = options.mostRegions ?? MOST_REGIONS;
    const walk = new RegionWalk(program.conditions, context.watch, (piece) => {
      if (found.length >= most) throw new Stopped('time', `There are more than ${most} regions, which is the limit.`);
      context.watch.report({ stage: 'finding regions', done: found.push(unscaler.regionOf(piece)) });
    });
    if (!walk.run())
      message =
        'Some regions are missing: they are too thin beside these ranges, or rounding has spoilt their formulas. Narrow the ranges.';
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    ({ message } = error);
  }
  if (message && options.code) throw new InputError(`${message} No code is written for only some of the regions.`);
  return {
    parameters: over.map(({ name }) => name),
    regions: found,
    complete: message === undefined,
    ...(message && { message }),
    ...(options.code && { code: codeOf(options.code, over, found) }),
    ...context.record(),
  };
}
