// Fits the ranges of a sweep to the values that their parameters may take.
import { type Axis, checkAxis } from './grid';
import { InputError } from '../../base/diagnostic';
import type { InstanceOptions, Model } from '../../model/model';
import { indexOfParameter } from '../../model/parameters/live';
import type { LiveParameter } from '../../model/problem';
import { shortestNear } from '../../solve/path/line';
import type { SweepList } from '../parametric-options';

/** An end on a strict bound is solved this share of the range inside it: under a pixel, and far above the tolerance. */
export const STRICT_OFFSET = 1e-6;

/** A whole number goes in whole steps, each once, and an end on a strict bound moves inside. Throws `InputError`. */
export function fittedAxes<Each extends Axis | SweepList>(
  model: Model,
  options: InstanceOptions,
  axes: readonly Each[],
): readonly Each[] {
  const isOpen = (axis: Axis | SweepList): axis is Axis => !('values' in axis) && !axis.ends;
  if (!(model.hasChecks || model.hasWholeParameters) || !axes.some(isOpen)) return axes;
  for (const axis of axes) if (isOpen(axis)) checkAxis(axis);
  const live = axes.map(({ name }) => name);
  const parametersAt = (values: readonly number[]): readonly LiveParameter[] | undefined => {
    const set = new Map([...(options.set ?? []), ...values.map((value, k) => [live[k], value] as const)]);
    try {
      return model.instantiate({ ...options, set, live }).problem.parameters;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  };
  // The model need not give these parameters values of its own.
  const middles = axes.map((axis: Axis | SweepList) => ('values' in axis ? axis.values[0] : (axis.from + axis.to) / 2));
  let allowed: readonly number[] = [];
  let parameters: readonly LiveParameter[] | undefined;
  for (const values of [[], middles, middles.map(Math.round)]) parameters ??= parametersAt((allowed = values));
  const described = live.map((name) => parameters?.[indexOfParameter(parameters, name)]);
  if (allowed.length === 0) allowed = described.map((each) => each?.value ?? NaN);

  return axes.map((axis, k): Each => {
    const parameter = described[k];
    if (!isOpen(axis) || !parameter) return axis;
    const { lower, upper, isWhole } = parameter;
    const sign = axis.to < axis.from ? -1 : 1;
    const width = Math.abs(axis.to - axis.from);
    const [from, to] = [axis.from, axis.to].map((given, side) => {
      const inwards = side === 0 ? sign : -sign;
      const end = isWhole ? inwards * Math.ceil(inwards * given) + 0 : given;
      if (!model.hasChecks || (end !== lower && end !== upper) || parametersAt(allowed.with(k, end))) return end;
      const step = isWhole ? 1 : STRICT_OFFSET * (axis.log ? Math.min(width, end) : width);
      return shortestNear(end + inwards * step, isWhole ? 0 : step / 2);
    });
    if (!isWhole) return { ...axis, ends: [from, to] };
    if (sign * (to - from) < 0)
      throw new InputError(`${axis.name} is a whole number, and can be none from ${axis.from} to ${axis.to}.`);
    return { ...axis, from, to, count: Math.min(axis.count, Math.abs(to - from) + 1), ends: [from, to], isWhole };
  });
}
