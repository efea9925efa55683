import { resultAfter } from '../client/answers';
import type { AnswerMessage, ToPanel } from '../client/protocol';
import { finishPick } from './parts/name-picker';
import { ask, posingOf } from './reconcile';
import { requestReport } from './report';
import { changeScenario } from './scenario';
import { current, update } from './state';
import { viewOf } from './views';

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

export function receive(message: ToPanel): void {
  const { studies, activity, computed } = current();
  switch (message.kind) {
    case 'model':
      return update({ model: message.model, uri: message.model.uri, isRelaxed: message.model.isRelaxed });
    case 'answer':
      return applyAnswer(message);
    case 'study': {
      const view = viewOf(message.request);
      return update({
        studies: { ...studies, [view]: message },
        computed: computed.includes(view) ? computed : [...computed, view],
      });
    }
    case 'activity':
      return update({ activity: { ...activity, [message.queue]: message.activity } });
    case 'show':
      return update({ tab: message.tab, asked: message.run });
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
    case 'showRegions':
      return update({ tab: 'sweep', sweepKind: 'regions', asked: 'regions' });
    case 'exportReport':
      return requestReport();
  }
}
