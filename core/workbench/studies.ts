import { asksForDecision } from '../commands/decisions/options';
import { asksForSensitivity, type SweepAxis } from '../commands/parametric-options';
import type { OptionsOf, Study } from '../commands/study';
import type { Sweep } from '../commands/sweep/curves';
import type { Result } from './answer';
import type { Convergence } from './convergence';
import type { Decision } from './decision';
import type { Digits } from './digits';
import type { Geometry } from './geometry';
import type { Sensitivities } from './sensitivity';
import type { Tune } from './tune';
import type { Regions, WhatIf } from './what-if';

export type StudyResult = Geometry | Convergence | Sensitivities | Digits | Sweep | Tune | WhatIf | Regions | Decision;

export type StudyKind = StudyResult['kind'];
export type StudyOf<Kind extends StudyKind> = Extract<StudyResult, { kind: Kind }>;

export function isSmall({ outline }: Result): boolean {
  return outline.traits.isSmall;
}

/** The axes of a sweep that is drawn as curves or as a map: one range or two, and nothing else. */
export function rangesOf(options: OptionsOf<'sweep'> = {}): SweepAxis[] | undefined {
  const { over = [], cases, sample, draws, pareto, tornado, tau } = options;
  const axes = [over].flat();
  const isPlain = [cases, sample, draws, pareto, tornado, tau].every((each) => each === undefined);
  return isPlain && [1, 2].includes(axes.length) && axes.every((axis) => 'count' in axis) ? axes : undefined;
}

/** Each has one result. A plain `solve` has none, and one with both sensitivities and digits has two. */
export function partsOf(study: Study): Study[] {
  if (study.command !== 'solve') return [study];
  // The studies of a decision that is made first are of its own problem, and so part of its one result.
  if (kindOf(study) === 'twoStage') return [study];
  const { digits, alternatives, apart, within, spread, ...options } = study.options ?? {};
  const listed = {
    alternatives,
    apart,
    within: spread !== undefined && alternatives === undefined ? undefined : within,
  };
  return [
    ...(asksForDecision(listed) ? [{ ...study, options: listed }] : []),
    ...(spread === undefined ? [] : [{ ...study, options: { spread, within } }]),
    ...(asksForSensitivity(options) ? [{ ...study, options }] : []),
    ...(digits === undefined ? [] : [{ ...study, options: { digits } }]),
  ];
}

/** Of a part's result. */
export function kindOf(part: Study): StudyKind {
  if (part.command === 'solve') {
    const { digits, spread, decideFirst, cases, sample, draws } = part.options ?? {};
    if ([decideFirst, cases, sample, draws].some((each) => each !== undefined)) return 'twoStage';
    if (asksForDecision({ ...part.options, cases: undefined })) return spread === undefined ? 'alternatives' : 'spread';
    return digits === undefined ? 'sensitivity' : 'digits';
  }
  if (part.command === 'sweep') return rangesOf(part.options) ? 'sweep' : 'whatIf';
  return part.command === 'smooth' ? 'convergence' : part.command;
}
