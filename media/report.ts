import type { Study } from '../core/commands/study';
import type { Section } from '../core/workbench/report';
import { send } from './host';
import { isSameStudy, unlisted } from './listed';
import { EAGER, isFresh } from './reconcile';
import { requestOf } from './requests';
import { current } from './state';

/** The report holds the list, and the host offers every other view that was computed. It works out those that are not up to date. */
export function requestReport(): void {
  const state = current();
  const { scenario, plotted, pinned, computed, requests, tab } = state;
  const views = computed.flatMap((view) => {
    const request = requestOf(state, view);
    return request && isFresh(state, view) ? { request, known: state.studies[view]?.study } : [];
  });
  const withResult = (study: Study): Study | Section => {
    const known = views.find(({ request }) => isSameStudy(request, study))?.known;
    return known ? { title: study.title, study, parts: [known] } : study;
  };
  const offered = computed.flatMap((view) =>
    unlisted(state, view).map((study) => ({
      study: withResult(study),
      // A view that started by itself has only been looked at.
      isTicked: view === tab || view in requests || !EAGER.includes(view),
    })),
  );
  send({ kind: 'report', scenario, listed: state.listed.map(withResult), offered, plotted, pinned });
}
