import type { Activity, QueueName, ModelInfo, Origin, StudyMessage } from '../client/protocol';
import type { SearchProgress } from '../core/solve/solution';
import type { Result } from '../core/workbench/answer';
import type { StudyOf } from '../core/workbench/studies';
import { savedState, saveState } from './host';
import { restoredState, type SavedState } from './saved-state';
import type { KindOf, View } from './views';

export interface State extends SavedState {
  readonly model?: ModelInfo;
  readonly result?: Result & Origin;
  readonly studies: { readonly [Own in View]?: StudyMessage<StudyOf<KindOf<Own>>> };
  readonly activity: Readonly<Record<QueueName, Activity>>;
  /** How the search that a queue is now running has gone so far. */
  readonly search: Readonly<Record<QueueName, readonly SearchProgress[]>>;
  /** A study that runs only on request, and has been requested. */
  readonly asked?: View;
  /** The study that was last sent to the background queue. */
  readonly backgroundStudy?: View;
}

/** A larger pinned result is kept only until the window closes: VS Code stores the state anew at each change. */
const MOST_PERSISTED_VALUES = 20_000;
/** While the pointer is down, as in a drag, it is saved only at a pause. */
const SAVE_DELAY_MS = 250;
const PERSISTED_KEYS: readonly (keyof SavedState)[] = [
  'version',
  'listed',
  'uri',
  'isRelaxed',
  'studyFile',
  'scenario',
  'tab',
  'requests',
  'plotted',
  'pinned',
  'computed',
  'tuneStatement',
];

let state: State = {
  ...restoredState(savedState()),
  studies: {},
  search: { foreground: [], background: [] },
  activity: { foreground: { state: 'busy' }, background: { state: 'idle' } },
};
const listeners: (() => void)[] = [];
let saved: State | undefined;
let saveTimer: number | undefined;

export function current(): State {
  return state;
}

export function subscribe(listener: () => void): void {
  listeners.push(listener);
}

export function update(change: Partial<State>): void {
  state = { ...state, ...change };
  window.clearTimeout(saveTimer);
  if (PERSISTED_KEYS.some((key) => state[key] !== saved?.[key])) {
    if (document.querySelector(':active')) saveTimer = window.setTimeout(save, SAVE_DELAY_MS);
    else save();
  }
  for (const listener of listeners) listener();
}

function save(): void {
  saved = state;
  const { pinned } = state;
  const size = pinned ? pinned.parameters.names.length + pinned.variables.names.length + pinned.duals.names.length : 0;
  saveState({
    ...Object.fromEntries(PERSISTED_KEYS.map((key) => [key, state[key]])),
    pinned: size <= MOST_PERSISTED_VALUES ? pinned : undefined,
  });
}
