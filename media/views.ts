import type { Study } from '../core/commands/study';
import { kindOf, type StudyKind } from '../core/workbench/studies';

/** Each has its own form and its own result, though all are sweeps of one kind. */
export type WhatIfView = 'list' | 'cases' | 'draws' | 'tornado' | 'tradeOff';
/** A place in the panel that is set up and computed by itself. */
export type View = Exclude<StudyKind, 'whatIf'> | WhatIfView;
export type KindOf<Own extends View> = Own extends WhatIfView ? 'whatIf' : Own;
/** These compute no study of their own. */
const PLAIN_TABS = ['solution', 'compare', 'studies'] as const;
/** Each has an entry in tabs/list.tsx. */
export type Tab = View | (typeof PLAIN_TABS)[number];

export function isView(tab: Tab): tab is View {
  return !PLAIN_TABS.some((each) => each === tab);
}

/** The study that a view is set up by. */
export type StudyIn<Own extends View> = Study<
  {
    geometry: 'geometry';
    convergence: 'smooth';
    sensitivity: 'solve';
    digits: 'solve';
    alternatives: 'solve';
    spread: 'solve';
    twoStage: 'solve';
    sweep: 'sweep';
    whatIf: 'sweep';
    regions: 'regions';
    tune: 'tune';
  }[KindOf<Own>]
>;

export function viewOf(study: Study): View {
  const kind = kindOf(study);
  if (kind !== 'whatIf') return kind;
  const { sample, pareto, tornado, cases } = (study as Study<'sweep'>).options ?? {};
  return sample ? 'draws' : pareto ? 'tradeOff' : tornado ? 'tornado' : cases ? 'cases' : 'list';
}

/** The parameters to which a study gives values of its own. */
export function variedBy(study: Study): string[] {
  if (study.command === 'tune') return [study.options?.over ?? []].flat();
  if (study.command !== 'sweep' && study.command !== 'regions') return [];
  const sampled = study.command === 'sweep' ? Object.keys(study.options?.sample ?? {}) : [];
  return [...[study.options?.over ?? []].flat().map(({ name }) => name), ...sampled];
}

/** The paths among a study's cases. */
export function caseFilesOf({ options }: Study<'sweep' | 'solve'>): string[] {
  return [options?.cases ?? []].flat().filter((each) => typeof each === 'string');
}

export function titleOf(study: Study): string {
  const names = variedBy(study).join(' and ');
  const view = viewOf(study);
  if (view === 'sweep') return `Sweep of ${names}`;
  if (view === 'regions') return `Regions of ${names}`;
  if (view === 'tune') return `Best ${names}`;
  if (study.command === 'solve' && view === 'spread') return `Spread of ${[study.options?.spread].flat().join(', ')}`;
  if (study.command === 'solve' && view === 'twoStage')
    return `Deciding ${[study.options?.decideFirst].flat().join(', ')} first`;
  if (study.command === 'solve' && view === 'digits') return `${study.options?.digits} digits`;
  if (study.command !== 'sweep') return view[0].toUpperCase() + view.slice(1);
  const { sample, pareto, tornado, cases } = study.options ?? {};
  if (sample) return `Draws of ${names}`;
  if (pareto) return pareto.objectives.join(' against ');
  if (tornado) return tornado === true ? 'Tornado' : `Tornado, ${tornado}%`;
  const files = caseFilesOf(study).map((path) => path.split(/[\\/]/).pop());
  return files.length > 0 ? `Cases of ${files.join(', ')}` : cases ? 'Cases' : `Values of ${names}`;
}
