import type { Restored } from '../client/protocol';
import type { Study } from '../core/commands/study';
import type { Pinned } from '../core/report/views/compare';
import { AS_WRITTEN } from '../core/workbench/answer';
import type { StudyKind } from '../core/workbench/studies';
import { type FirstState, migrated } from './first-state';
import type { StudyIn, Tab, View } from './views';

/** What survives a reload of the window. */
export interface SavedState extends Restored {
  readonly version: 2;
  readonly tab: Tab;
  /** How each view was last set up. */
  readonly requests: { readonly [Own in View]?: StudyIn<Own> };
  /** The value that each view plots, where it offers a choice. */
  readonly plotted: { readonly [Kind in StudyKind]?: string };
  readonly pinned?: Pinned;
  /** The model's `tune` statement when the Tune view was last set up. */
  readonly tuneStatement?: string;
  /** The views that have a result, and so are computed again after a reload. */
  readonly computed: readonly View[];
  /** The titled studies, as a study file holds them but with whole paths. */
  readonly listed: readonly Study[];
}

const FRESH: SavedState = {
  version: 2,
  uri: '',
  isRelaxed: false,
  scenario: AS_WRITTEN,
  tab: 'solution',
  requests: {},
  plotted: {},
  computed: [],
  listed: [],
};

export function restoredState(saved: SavedState | FirstState | undefined): SavedState {
  return { ...FRESH, ...(!saved || saved.version ? saved : migrated(saved)) };
}
