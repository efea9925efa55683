import type { Section } from '../core/workbench/report';
import { send } from './host';
import { isSameStudy, unlisted } from './listed';
import { isFresh } from './reconcile';
import { requestOf } from './requests';
import { current } from './state';

/** The report holds the list, and every other view that was computed. The host works out those that are not up to date. */
export function requestReport(): void {
  const state = current();
  const { scenario, plotted, pinned } = state;
  const views = state.computed.flatMap((view) => {
    const request = requestOf(state, view);
    return request && isFresh(state, view) ? { request, known: state.studies[view]?.study } : [];
  });
  const listed = [...state.listed, ...state.computed.flatMap((view) => unlisted(state, view))].map(
    (study): typeof study | Section => {
      const known = views.find(({ request }) => isSameStudy(request, study))?.known;
      return known ? { title: study.title, parts: [known] } : study;
    },
  );
  send({ kind: 'report', scenario, listed, plotted, pinned });
}
