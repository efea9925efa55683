import { resultAfter } from '../client/answers';
import type { Activity, AnswerMessage, ToPanel } from '../client/protocol';
import type { SearchProgress } from '../core/solve/solution';
import { finishPick } from './parts/name-picker';
import { noteAnswer } from './pictures';
import { ask, posingOf } from './reconcile';
import { requestReport } from './report';
import { changeScenario } from './scenario';
import { current, update } from './state';
import { viewOf } from './views';

/** A plot has no pixels for more. */
const MOST_MOMENTS = 1000;

/** Drops the sliders and moves that the model, as it now stands, has no use for. */
function applyAnswer(message: AnswerMessage): void {
  const { revision, scenario: answered } = message;
  const { result: before, scenario } = current();
  const result = resultAfter(message, before);
  if (!result) return;
  // An answer to an older case says nothing of what this one has.
  if (posingOf(answered) !== posingOf(scenario)) return update({ result: { ...result, revision, scenario: answered } });
  const written = new Map(result.answer.parameters.map((each) => [each.name, each.written]));
  const added = scenario.added.filter((name) => written.has(name) || !answered.added.includes(name));
  const moves = scenario.moves.filter(
    (move) => written.get(move.name) === move.written || (added.includes(move.name) && !written.has(move.name)),
  );
  const isPruned = added.length < scenario.added.length || moves.length < scenario.moves.length;
  update({
    result: { ...result, revision, scenario: answered },
    scenario: isPruned ? { ...scenario, added, moves } : scenario,
  });
}

/** A search whose clock has gone back is a new one. */
function searchAfter(search: readonly SearchProgress[], activity: Activity): readonly SearchProgress[] {
  const moment = activity.state === 'busy' && activity.progress?.search;
  if (!moment) return [];
  if (moment.seconds < (search.at(-1)?.seconds ?? 0)) return [moment];
  return [...(search.length < MOST_MOMENTS ? search : search.filter((_, k) => k % 2 === 0)), moment];
}

export function receive(message: ToPanel): void {
  const { studies, activity, computed, search } = current();
  switch (message.kind) {
    case 'model':
      return update({
        model: message.model,
        uri: message.model.uri,
        isRelaxed: message.model.isRelaxed,
        studyFile: message.model.studyFile,
      });
    case 'answer':
      applyAnswer(message);
      return noteAnswer();
    case 'study': {
      const view = viewOf(message.request);
      return update({
        studies: { ...studies, [view]: message },
        computed: computed.includes(view) ? computed : [...computed, view],
      });
    }
    case 'activity':
      return update({
        activity: { ...activity, [message.queue]: message.activity },
        search: { ...search, [message.queue]: searchAfter(search[message.queue], message.activity) },
      });
    case 'show':
      return update({ tab: message.view, asked: message.runs ? message.view : undefined });
    case 'picked':
      return finishPick(message.name);
    case 'pickedCases':
      return ask({ command: 'sweep', options: { cases: message.paths } });
    case 'question':
      update({ tab: 'solution' });
      return changeScenario(message.change);
    case 'openedStudy':
      return update({
        scenario: message.scenario,
        listed: message.studies,
        tab: message.studies.length > 0 ? 'studies' : 'solution',
      });
    case 'exportReport':
      return requestReport();
  }
}
