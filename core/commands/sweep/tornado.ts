// Each parameter moved down and up by itself, as cases.
import { InputError } from '../../base/diagnostic';
import { groupBy } from '../../base/group';
import { clamp } from '../../linalg/vector';
import type { Limits } from '../../model/model';
import { isWithin } from '../../model/parameters/live';
import type { CommandContext } from '../context';
import type { SweepCase, SweepOptions } from '../parametric-options';
import type { SweepPoint, TornadoBar } from '../parametric-results';
import { STRICT_OFFSET } from './axes';

const DEFAULT_PERCENT = 10;

/** A bar whose ends are yet to be solved. */
export interface PlannedBar {
  readonly name: string;
  readonly values?: readonly number[];
}

/** As far from `value` towards `wanted` as a parameter may go. */
function allowed(limits: Limits, value: number, wanted: number, isWhole?: boolean): number {
  const end = clamp(wanted, limits.lower, limits.upper);
  if (isWithin(limits, end)) return end;
  return isWhole ? end + Math.sign(value - end) : Number((end + STRICT_OFFSET * (value - end)).toPrecision(15));
}

/** The first case is the model as it is. An indexed parameter moves as a whole, and one that is 0 or shapes a set not at all. */
export function tornadoCases(
  context: CommandContext,
  options: SweepOptions,
): { cases: SweepCase[]; bars: PlannedBar[] } {
  const percent = options.tornado === true ? DEFAULT_PERCENT : Number(options.tornado);
  if (!(percent > 0 && percent <= 100))
    throw new InputError(`A tornado moves each parameter by up to 100 percent, not ${percent}.`);
  if (options.cases || options.sample || options.pareto || [options.over ?? []].flat().length > 0)
    throw new InputError('A tornado chooses its own points, so it cannot be joined with another sweep.');
  const { parameters } = context.instantiate({ liveScalars: true });
  const scalars = parameters.filter(
    ({ role, value }) => role !== 'structural' && value !== 0 && Number.isFinite(value),
  );
  const families = groupBy([...(context.instance?.dataEntries?.() ?? [])], ({ name }) => name.split('[')[0]).filter(
    (entries) => entries.every(({ isMovable }) => isMovable()),
  );
  const moved = (value: number, sign: number): number =>
    Number((value + (sign * Math.abs(value) * percent) / 100).toPrecision(15));
  const bars: PlannedBar[] = [];
  const cases: SweepCase[] = [{ name: context.instanceOptions.set?.size ? 'as set' : 'as written' }];
  const add = (name: string, sets: readonly Record<string, number>[], values?: readonly number[]): void => {
    bars.push({ name, values });
    cases.push(...sets.map((set, k) => ({ name: `${name} ${k === 0 ? 'down' : 'up'} ${percent}%`, set })));
  };
  for (const parameter of scalars) {
    const { name, value, isWhole } = parameter;
    const values = [-1, 1].map((sign) =>
      allowed(parameter, value, isWhole ? sign * Math.ceil(sign * moved(value, sign)) : moved(value, sign), isWhole),
    );
    add(
      name,
      values.map((each) => ({ [name]: each })),
      values,
    );
  }
  for (const entries of families) {
    const scaled = (sign: number): Record<string, number> =>
      Object.fromEntries(
        entries.map(({ name, value, limits }) => [
          name,
          allowed(limits(), value, moved(value, sign * Math.sign(value))),
        ]),
      );
    add(entries[0].name.split('[')[0], [scaled(-1), scaled(1)]);
  }
  if (bars.length === 0) throw new InputError('The model has no parameters to move.');
  return { cases, bars };
}

/** The widest first. One with an end that has no optimum counts as widest. */
export function tornadoOf(
  bars: readonly PlannedBar[],
  [, ...points]: readonly Pick<SweepPoint, 'status' | 'objective'>[],
): TornadoBar[] {
  const endOf = (k: number, side: number): TornadoBar['low'] => {
    const { status, objective = null } = points[2 * k + side];
    return { ...(bars[k].values && { value: bars[k].values[side] }), status, objective };
  };
  const widthOf = ({ low, high }: TornadoBar): number =>
    low.objective === null || high.objective === null ? Number.MAX_VALUE : Math.abs(high.objective - low.objective);
  return bars
    .slice(0, Math.floor(points.length / 2))
    .map(({ name }, k) => ({ name, low: endOf(k, 0), high: endOf(k, 1) }))
    .sort((a, b) => widthOf(b) - widthOf(a));
}
