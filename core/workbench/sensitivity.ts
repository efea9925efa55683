import type { OneSided, Range, Sensitivity, SensitivityReport } from '../commands/parametric-results';
import type { RangeOptions } from '../commands/parametric-options';
import { namedPoint } from '../commands/names';
import type { LiveParameter } from '../model/problem';
import type { ByName, NamedPoint } from '../commands/results';
import { InputError } from '../base/diagnostic';
import { HELD_RANGES_NOTE, ORDERED_RANGES_NOTE } from '../commands/notes';
import { sensitivityOf } from '../commands/sensitivity';
import type { Answer } from '../commands/session';
import { hasOptimum } from '../solve/solution';

/** One number of the model. `rate` is the objective's derivative as the number rises, and NaN where it has none. */
export interface Influence extends Range {
  readonly name: string;
  readonly rate: number;
  /** As the number falls, where that differs. */
  readonly leftRate?: number;
}

/** The derivatives of the objective, each variable and each dual with respect to one parameter, or to one side of it. */
export interface Derivatives {
  readonly parameter: string;
  readonly side?: 'left' | 'right';
  readonly values: Float64Array;
}

export interface Sensitivities {
  readonly kind: 'sensitivity';
  readonly objective: string;
  readonly parameters: readonly Influence[];
  readonly costs: readonly Influence[];
  readonly rightSides: readonly Influence[];
  /** Of the rows of `derivatives`. */
  readonly names: readonly string[];
  readonly derivatives: readonly Derivatives[];
  readonly notes: readonly string[];
}

function sidesOf(sensitivity: Sensitivity): [side: Derivatives['side'], derivatives: OneSided][] {
  return 'left' in sensitivity
    ? [
        ['left', sensitivity.left],
        ['right', sensitivity.right],
      ]
    : [[undefined, sensitivity]];
}

function notesOf({ sensitivities, unique, ranges }: SensitivityReport): string[] {
  const kinks = Object.entries(sensitivities).flatMap(([name, each]) => ('left' in each ? [name] : []));
  const missing = Object.entries(sensitivities).flatMap(([name, each]) =>
    sidesOf(each).flatMap(([side, { status, message, jumps }]) =>
      status && !message
        ? [`The model is ${status} just ${side === 'left' ? 'below' : 'above'} this value of ${name}.`]
        : message
          ? [`${name}: ${message}`]
          : jumps
            ? [
                `Just ${side === 'left' ? 'below' : 'above'} this value of ${name} the ${jumps.join(' and the ')} jump, and the rates are those after that.`,
              ]
            : [],
    ),
  );
  return [
    kinks.length > 0 && `The solution has a kink in ${kinks.join(', ')}, so a fall and a rise have different rates.`,
    ...new Set(missing),
    unique.variables === false && 'Other solutions are just as good, so the rate of a cost may hold on one side only.',
    unique.duals === false && 'The duals are not unique, so the rate of a right side may hold on one side only.',
    ranges.sampled === true &&
      'That this optimum stays the best within each range was tested at about ten values to each side, and is not proved.',
    !ranges.complete && 'Some ranges were left out, for the model’s size or at the time limit.',
  ].filter((note) => note !== false);
}

/** Throws `InputError` and `Stopped`. */
export function studySensitivity(answer: Answer, options: RangeOptions): Sensitivities {
  const { session, solution } = answer;
  const { point, decisions } = solution;
  if (!point || !hasOptimum(solution))
    throw new InputError('Sensitivities need an optimum, and the model has none here.');
  const report = sensitivityOf(answer, options);
  const { problem, instance } = session;
  const study = sensitivitiesOf(problem.objective.name, namedPoint(problem, point), report, problem.parameters);
  const isOrdered = (instance.goals?.length ?? 0) > 1;
  return {
    ...study,
    notes: [...(decisions ? [HELD_RANGES_NOTE] : []), ...(isOrdered ? [ORDERED_RANGES_NOTE] : []), ...study.notes],
  };
}

function own<T>(values: ByName<T> | undefined, name: string): T | undefined {
  return values && Object.hasOwn(values, name) ? values[name] : undefined;
}

export function derivativesOf(
  objective: string,
  sensitivities: ByName<Sensitivity>,
): Pick<Sensitivities, 'names' | 'derivatives'> {
  const sides = Object.entries(sensitivities).flatMap(([parameter, sensitivity]) =>
    sidesOf(sensitivity).map(([side, rates]) => ({ parameter, side, rates })),
  );
  const known = sides.find(({ rates }) => rates.variables)?.rates;
  const [variables, rows] = [Object.keys(known?.variables ?? {}), Object.keys(known?.duals ?? {})];
  return {
    names: [objective || 'Objective', ...variables, ...rows.map((name) => `${name}.dual`)],
    derivatives: sides.map(({ parameter, side, rates }) => ({
      parameter,
      side,
      values: Float64Array.from([
        rates.objective ?? NaN,
        ...variables.map((name) => own(rates.variables, name) ?? NaN),
        ...rows.map((name) => own(rates.duals, name) ?? NaN),
      ]),
    })),
  };
}

/** `live` gives the values of parameters whose ranges were left out. */
export function sensitivitiesOf(
  objective: string,
  { variables, duals }: Pick<NamedPoint, 'variables' | 'duals'>,
  report: SensitivityReport,
  live: readonly LiveParameter[] = [],
): Sensitivities {
  const { sensitivities, ranges } = report;
  const parameters = Object.entries(sensitivities).map(([name, sensitivity]): Influence => {
    const rates = sidesOf(sensitivity).map(([, side]) => side.objective ?? NaN);
    const value = live.find((each) => each.name === name)?.value ?? NaN;
    const range = own(ranges.parameters, name) ?? { value, from: NaN, to: NaN };
    return { name, ...range, rate: rates[rates.length - 1], leftRate: rates.length > 1 ? rates[0] : undefined };
  });
  // Held logic adds rows that the user did not write.
  const influences = (found: ByName<Range>, rates: ByName): Influence[] =>
    Object.entries(found).flatMap(([name, range]) =>
      own(rates, name) === undefined ? [] : { name, ...range, rate: Number(rates[name]) },
    );
  return {
    kind: 'sensitivity',
    objective: objective || 'Objective',
    parameters,
    costs: influences(ranges.costs, variables),
    rightSides: influences(ranges.rightSides, duals),
    ...derivativesOf(objective, sensitivities),
    notes: notesOf(report),
  };
}
