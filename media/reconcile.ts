// Keeps the host's work in step with what the panel shows.
import type { QueueName, Origin, PanelRequest } from '../client/protocol';
import { nearOf, questionOf } from '../core/commands/question';
import type { Study } from '../core/commands/study';
import type { Scenario } from '../core/workbench/answer';
import { isSmall, kindOf } from '../core/workbench/studies';
import { hasOptimum } from '../core/solve/solution';
import { unadopted } from './decisions';
import { send } from './host';
import { requestOf, sweepOver } from './requests';
import { current, type State, update } from './state';
import { isView, variedBy, type View, viewOf } from './views';

/** A study that took less than this is recomputed automatically. */
const QUICK_SECONDS = 1;
/** On a small model these start as soon as their tab opens. */
export const EAGER: readonly View[] = ['geometry', 'convergence', 'sensitivity', 'sweep', 'regions'];

const sent: Record<QueueName, string> = { foreground: '', background: '' };
let sentScenario = JSON.stringify(current().scenario);
let sentList: State['listed'] | undefined;

/** Stands for the model that a scenario's sliders move. */
export function posingOf(scenario: Scenario): string {
  return JSON.stringify([scenario.case, scenario.set]);
}

export function queueOf(view: View): QueueName {
  return ['geometry', 'convergence', 'sensitivity', 'digits'].includes(view) ? 'foreground' : 'background';
}

/** Choosing one of a study's own points does not change the study. */
function scenarioFor(scenario: Scenario, request: Study): Scenario {
  const view = viewOf(request);
  if (view === 'cases') return { ...scenario, case: undefined };
  if (view === 'alternatives' || view === 'spread') return unadopted(scenario);
  if (view === 'twoStage') return { ...unadopted(scenario), case: undefined };
  return view === 'tradeOff' ? { ...scenario, noWorseThan: undefined, objective: undefined } : scenario;
}

/** All that a study depends on. That excludes the parameters that it varies itself. */
function dependencies({ revision, scenario: whole }: Origin, request: Study): string {
  const scenario = scenarioFor(whole, request);
  const varied = variedBy(request);
  const moves = scenario.moves.filter(({ name }) => !varied.includes(name) && !varied.includes(name.split('[')[0]));
  return JSON.stringify([
    revision,
    moves,
    questionOf({ ...scenario, near: undefined }),
    posingOf(scenario),
    ['whatIf', 'twoStage'].includes(kindOf(request)) && scenario.show,
    request.command === 'geometry' && scenario.tau,
    kindOf(request) === 'sensitivity' && scenario.added,
    request,
  ]);
}

export function isFresh(state: State, view: View): boolean {
  const { model, scenario } = state;
  const studied = state.studies[view];
  const request = requestOf(state, view);
  return (
    !!model &&
    !!studied &&
    !!request &&
    dependencies(studied, studied.request) === dependencies({ revision: model.revision, scenario }, request)
  );
}

/** Whether a view keeps itself up to date. */
export function isAutomatic({ result, studies }: State, view: View): boolean {
  const studied = studies[view];
  if (result && isSmall(result) && EAGER.includes(view) && (!studied || queueOf(view) === 'foreground')) return true;
  return !!studied && !studied.isPartial && studied.seconds < QUICK_SECONDS;
}

export function setUp(request: Study, asked?: View): void {
  const { requests, result, tuneStatement } = current();
  if (asked) sent[queueOf(asked)] = '';
  const statement = request.command === 'tune' ? JSON.stringify(result?.outline.tune) : tuneStatement;
  // Regions share their ranges with the sweep.
  const own = request.command === 'regions' ? sweepOver(request) : request;
  update({ requests: { ...requests, [viewOf(own)]: own }, asked, tuneStatement: statement });
}

/** Sets a view up, and computes it however long that takes. */
export function ask(request: Study): void {
  setUp(request, viewOf(request));
}

export function askAgain(view: View): void {
  sent[queueOf(view)] = '';
  update({ asked: view });
}

function wantedRequest(state: State): Study | undefined {
  const { tab: view, asked, result, model, studies, computed } = state;
  if (!isView(view) || !result || result.revision !== model?.revision) return undefined;
  const isLost = computed.includes(view) && !studies[view];
  const isWanted = asked === view || isLost || (isAutomatic(state, view) && !isFresh(state, view));
  const request = isWanted ? requestOf(state, view) : undefined;
  if (request?.command === 'sweep' && request.options?.cases?.length === 0) return undefined;
  if (request?.command === 'solve' && request.options?.decideFirst?.length === 0) return undefined;
  if (request?.command === 'tune' && request.options?.over?.length === 0) return undefined;
  return (view === 'sensitivity' || view === 'digits') && !hasOptimum(result.answer) ? undefined : request;
}

function sendRequest(queue: QueueName, panelRequest: PanelRequest): void {
  if (queue === 'foreground') sentScenario = JSON.stringify(panelRequest.scenario);
  send({ kind: 'request', queue, panelRequest });
}

/** Sends each request once. One that fails or is cancelled is not repeated until the state changes. */
export function reconcile(): void {
  const state = current();
  const { scenario, model, listed } = state;
  if (listed !== sentList) send({ kind: 'listed', studies: (sentList = listed) });
  const request = wantedRequest(state);
  const queue = request && queueOf(viewOf(request));
  const key = request && model && dependencies({ revision: model.revision, scenario }, request);
  const isNew = !!queue && !!key && key !== sent[queue];
  if (isNew) sent[queue] = key;
  if (JSON.stringify(scenario) !== sentScenario || (isNew && queue === 'foreground')) {
    if (queue !== 'foreground') sent.foreground = '';
    sendRequest('foreground', { scenario, request: queue === 'foreground' ? request : undefined });
  }
  if (isNew && queue === 'background') {
    // That worker has not followed the sliders.
    const near = state.result && scenario.tau === undefined ? nearOf(state.result.answer) : undefined;
    sendRequest('background', { scenario: { ...scenarioFor(scenario, request), near }, request });
  }
  if (isNew)
    update({ asked: undefined, backgroundStudy: queue === 'background' ? viewOf(request) : state.backgroundStudy });
}
