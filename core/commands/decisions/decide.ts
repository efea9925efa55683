import { InputError } from '../../base/diagnostic';
import type { LoadedModel } from '../load';
import type { StudyOptions } from '../options';
import { asksForSensitivity, type DigitsOptions, type RangeOptions } from '../parametric-options';
import type { Addition } from '../addition';
import { alternativesAddition } from './alternatives';
import type { DecideOptions } from './options';
import { spreadAddition } from './spread';
import { twoStageModel } from './two-stage-model';
import { casesAddition } from './worth';

type Options = DecideOptions & StudyOptions & RangeOptions & Partial<DigitsOptions>;

function faultIn(options: Options): string | undefined {
  const { alternatives, apart, within, spread, decideFirst, cases, sample, draws, digits, confidence } = options;
  for (const [what, count] of Object.entries({ 'number of alternatives': alternatives, 'distance apart': apart }))
    if (count !== undefined && !(Number.isInteger(count) && count >= 1))
      return `The ${what} must be a whole number, 1 or more; not ${count}.`;
  if (within !== undefined && !(typeof within === 'number' && within >= 0 && within < Infinity))
    return `The percentage within the best must be a number of 0 or more, not ${within}.`;
  if (apart !== undefined && alternatives === undefined) return '--apart is for alternatives. Add --alternatives.';
  if (within !== undefined && alternatives === undefined && spread === undefined)
    return '--within limits alternatives and spreads. Add --alternatives or --spread.';
  if (decideFirst === undefined && (cases || sample || draws !== undefined))
    return 'To solve over cases or draws, name what is chosen once with --decide-first. To solve each by itself, use sweep.';
  if (decideFirst !== undefined && (asksForSensitivity(options) || digits !== undefined || confidence !== undefined))
    return 'A decision that is made first has no derivatives, ranges, digits or intervals. Hold it with --fix, and ask for those of one case.';
  return undefined;
}

/** The model that the options are about, what is left to ask of it, and the studies of its answer. Throws `InputError`. */
export function decided<Own extends Options>(
  model: LoadedModel,
  options: Own,
): { model: LoadedModel; options: Own; additions: Addition[] } {
  const fault = faultIn(options);
  if (fault) throw new InputError(fault);
  const additions = [
    ...(options.alternatives === undefined ? [] : [alternativesAddition(options)]),
    ...(options.spread === undefined ? [] : [spreadAddition(options)]),
  ];
  if (options.decideFirst === undefined) return { model, options, additions };
  return {
    model: twoStageModel(model, options),
    // What is shown is shown for each case.
    options: { ...options, show: undefined },
    additions: [casesAddition(options), ...additions],
  };
}
