// Every message between the extension host and the panel.
import type { Progress } from '../core/base/watch';
import type { Place } from '../core/commands/results';
import type { AnswerView, Entity, Outline, Scenario } from '../core/workbench/answer';
import type { StudyKind, StudyResult } from '../core/workbench/studies';
import type { Question } from '../core/commands/question';
import type { Study } from '../core/commands/study';
import type { Section } from '../core/workbench/report';
import type { ReportRequest } from '../core/report/document';

/** The views that a command opens. */
export type CommandView = Exclude<StudyKind, 'whatIf'>;

/** The foreground queue follows the sliders. The background queue runs a sweep or a tune at the same time. */
export type QueueName = 'foreground' | 'background';

export interface ModelInfo {
  readonly uri: string;
  /** Its path within the workspace. */
  readonly label: string;
  /** Counts the times that its files have been read. */
  readonly revision: number;
  /** One of its files has changed since that revision was read. */
  readonly hasChanged: boolean;
  readonly isRelaxed: boolean;
  /** The setting `saddle.relax` is what relaxes it. */
  readonly isAlwaysRelaxed: boolean;
  readonly solveOnEdit: boolean;
  /** The name of a study file that lies beside it, until one is opened or saved. */
  readonly studyBeside?: string;
  /** The URI of the study file that was last opened or saved. */
  readonly studyFile?: string;
}

export interface Fault {
  readonly message: string;
  readonly code?: string;
  readonly place?: Place;
}

export type Activity =
  | { readonly state: 'idle' | 'cancelled' }
  | { readonly state: 'busy'; readonly progress?: Progress }
  /** With `study`, the solve succeeded and only that study failed. */
  | { readonly state: 'failed'; readonly faults: readonly Fault[]; readonly study?: StudyResult['kind'] };

/** What a result was computed from. */
export interface Origin {
  readonly revision: number;
  readonly scenario: Scenario;
}

/** The outline, if it is left out, and the `kept` fields of the answer are those of the result before. */
export interface ResultChange {
  readonly outline?: Outline;
  readonly answer: Partial<AnswerView>;
  readonly kept: readonly (keyof AnswerView)[];
}

export interface AnswerMessage extends Origin, ResultChange {
  readonly kind: 'answer';
}

export interface StudyMessage<Content extends StudyResult = StudyResult> extends Origin {
  readonly kind: 'study';
  readonly request: Study;
  readonly study: Content;
  readonly seconds: number;
  /** The study is still running, or was cancelled. */
  readonly isPartial?: boolean;
}

export type ToPanel =
  | AnswerMessage
  | StudyMessage
  | { readonly kind: 'model'; readonly model: ModelInfo }
  | { readonly kind: 'activity'; readonly queue: QueueName; readonly activity: Activity }
  | { readonly kind: 'show'; readonly view: CommandView; readonly runs: boolean }
  | { readonly kind: 'picked'; readonly name?: string }
  | { readonly kind: 'pickedCases'; readonly paths: readonly string[] }
  | { readonly kind: 'question'; readonly change: Question }
  | { readonly kind: 'openedStudy'; readonly scenario: Scenario; readonly studies: readonly Study[] }
  | { readonly kind: 'exportReport' };

/** What the panel wants computed: the answer in a scenario, and perhaps a study of it. */
export interface PanelRequest {
  readonly scenario: Scenario;
  readonly request?: Study;
  /** The user has asked for a script to be run, so it may write files. */
  readonly writesFiles?: boolean;
  /** The last solve was stopped only to make way for this request, so its best point is not the answer. */
  readonly resumes?: boolean;
}

export type ToHost =
  /** The page has loaded, and has no results yet. */
  | { readonly kind: 'ready' }
  | { readonly kind: 'request'; readonly queue: QueueName; readonly panelRequest: PanelRequest }
  | { readonly kind: 'solve' }
  | { readonly kind: 'unrelax' }
  | { readonly kind: 'cancel' }
  | { readonly kind: 'chooseData' }
  | { readonly kind: 'pickCases' }
  | { readonly kind: 'pickPlan' }
  | { readonly kind: 'saveStudy'; readonly scenario: Scenario; readonly studies: readonly Study[] }
  /** The file beside the model, or else one that the user picks. */
  | { readonly kind: 'openStudy'; readonly isBeside?: boolean }
  /** The user has chosen other pictures. */
  | { readonly kind: 'pictures'; readonly plot?: readonly string[] }
  | { readonly kind: 'listed'; readonly studies: readonly Study[] }
  | { readonly kind: 'setSolveOnEdit'; readonly value: boolean }
  | { readonly kind: 'reveal'; readonly entity: Entity; readonly name: string }
  | { readonly kind: 'open'; readonly place: Place }
  | { readonly kind: 'write'; readonly name: string; readonly value: number }
  | { readonly kind: 'pick'; readonly title: string; readonly names: readonly string[] }
  | { readonly kind: 'copy'; readonly text: string }
  | {
      readonly kind: 'save';
      readonly title: string;
      readonly extension: string;
      readonly content: string | Uint8Array;
      /** It is from a study that was computed before the last change. */
      readonly isOutdated?: boolean;
    }
  | ({ readonly kind: 'report'; readonly offered: readonly OfferedStudy[] } & ReportRequest);

/** A view that has been computed and is not in the list of studies. The user says whether a report is to hold it. */
export interface OfferedStudy {
  readonly study: Study | Section;
  readonly isTicked: boolean;
}

/** The part of the panel's saved state that the host needs after a window reload. */
export interface Restored {
  readonly uri: string;
  readonly isRelaxed: boolean;
  readonly scenario: Scenario;
  readonly studyFile?: string;
}
