import type { StudyKind } from '../core/commands/studies/studies';
import { send } from './host';
import { current } from './state';
import { isFresh } from './reconcile';

/** The report holds the views as they are set up here. The host works out those that have not been opened. */
export function requestReport(): void {
  const state = current();
  const kinds = (Object.keys(state.studies) as StudyKind[]).filter((kind) => isFresh(state, kind));
  const studies = kinds.flatMap((kind) => state.studies[kind]?.study ?? []);
  send({ kind: 'report', scenario: state.scenario, studies, plotted: state.plotted, pinned: state.pinned });
}
