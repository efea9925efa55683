import { InputError } from '../../base/diagnostic';
import type { Watch } from '../../base/watch';
import type { Instance, InstanceOptions, Limits, Model } from '../model';
import { withParameters } from './parameters';
import { parameterValues, type LiveParameter, type Problem } from '../problem';

/** Whether the problem holds its value in a way that no formula follows. An infinite one has been read as a plain number. */
function isBuiltIn({ role, value }: LiveParameter): boolean {
  return role !== 'numeric' || !Number.isFinite(value);
}

/** A model as a function of its live parameters. It is instantiated again only for one that shapes a set or decides an `if`. */
export class LiveModel {
  /** As they were at the start. Every problem given out lists them in this order. */
  readonly parameters: readonly LiveParameter[];
  /** That of the last problem given out, but for the values of its numeric parameters. */
  instance: Instance;

  /** Throws `InputError`, as does `at`. */
  constructor(
    private readonly model: Model,
    private readonly options: InstanceOptions,
    first = model.instantiate(options),
  ) {
    this.instance = first;
    this.parameters = first.problem.parameters;
  }

  indexOf(name: string): number {
    return indexOfParameter(this.parameters, name);
  }

  at(values: ArrayLike<number>, watch?: Watch): Problem {
    const built = this.instance.problem.parameters;
    if (built.some((each, k) => isBuiltIn(each) && each.value !== values[k]))
      this.instance = this.rebuilt(values, watch);
    const { problem } = this.instance;
    return parameterValues(problem).every((value, k) => value === values[k])
      ? problem
      : withParameters(problem, values);
  }

  /** An instance that knows these values of all its parameters, as it must to print. */
  instantiateAt(values: ArrayLike<number>, watch?: Watch): Instance {
    const isMoved = this.instance.problem.parameters.some(({ value }, k) => value !== values[k]);
    return isMoved ? this.instantiate(values, () => true, watch) : this.instance;
  }

  private rebuilt(values: ArrayLike<number>, watch?: Watch): Instance {
    const instance = this.instantiate(values, isBuiltIn, watch);
    const listed = instance.problem.parameters;
    if (listed.length === this.parameters.length && listed.every(({ name }, k) => name === this.parameters[k].name))
      return instance;
    throw new InputError('One of these parameters shapes the set of another. Name single entries of that one.');
  }

  private instantiate(
    values: ArrayLike<number>,
    isSet: (parameter: LiveParameter) => boolean,
    watch = this.options.watch,
  ): Instance {
    const set = new Map(this.options.set);
    this.parameters.forEach(
      (parameter, k) => isSet(parameter) && values[k] !== parameter.value && set.set(parameter.name, values[k]),
    );
    return this.model.instantiate({ ...this.options, set, watch });
  }
}

/** −1 if there is none. Spaces and quotes in a subscript do not matter. */
export function indexOfParameter(parameters: readonly LiveParameter[], name: string): number {
  const exact = parameters.findIndex((each) => each.name === name);
  const bare = (text: string): string => text.replace(/[\s'"]/g, '');
  return exact >= 0 ? exact : parameters.findIndex((each) => bare(each.name) === bare(name));
}

/** Throws `InputError` unless the parameter may take the value. */
export function checkValue({ name, lower, upper, isWhole, isStrict }: LiveParameter, value: number): void {
  if (typeof value !== 'number' || Number.isNaN(value))
    throw new InputError(`The value of ${name} must be a number, not ${String(value)}.`);
  if (isWhole && !Number.isInteger(value))
    throw new InputError(`${name} is declared to be a whole number, so it cannot be ${value}.`);
  if (isStrict?.[0] && value <= lower)
    throw new InputError(`${name} is declared to be above ${lower}, so it cannot be ${value}.`);
  if (isStrict?.[1] && value >= upper)
    throw new InputError(`${name} is declared to be below ${upper}, so it cannot be ${value}.`);
  if (value < lower) throw new InputError(`${name} is declared to be at least ${lower}, so it cannot be ${value}.`);
  if (value > upper) throw new InputError(`${name} is declared to be at most ${upper}, so it cannot be ${value}.`);
}

/** Whether a value lies within the declared bounds, and on none that is strict. */
export function isWithin({ lower, upper, isStrict }: Limits, value: number): boolean {
  return (isStrict?.[0] ? value > lower : value >= lower) && (isStrict?.[1] ? value < upper : value <= upper);
}

/** The end of a range may lie on a strict bound. */
export function checkEnd(parameter: LiveParameter, end: number): void {
  checkValue({ ...parameter, isStrict: undefined }, end);
}
