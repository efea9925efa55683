import type { Watch } from '../../base/watch';
import { hasOptimum, type Status } from '../../solve/solution';
import type { Result, Scenario } from '../answer';
import type { Block } from '../figure';
import { type Chapter, reportPage } from '../page';
import { numberColumn, textColumn } from '../table';
import { compareView, type Pinned } from '../views/compare';
import { convergenceView } from '../views/convergence';
import { digitsView } from '../views/digits';
import { geometryView } from '../views/geometry';
import { iterationsView } from '../views/iterations';
import { sensitivityView } from '../views/sensitivity';
import { solutionView } from '../views/solution';
import { sweepView } from '../views/sweep';
import { tuneView } from '../views/tune';
import { excusing } from './smoothing';
import { isSmall, type Study, type StudyKind, type StudyOf, type StudyRequest } from './studies';
import type { Workbench } from './workbench';

export interface ReportRequest {
  readonly scenario: Scenario;
  /** Those that are at hand. On a small model, the others that need no setting up are worked out. */
  readonly studies: readonly Study[];
  readonly plotted?: { readonly [Kind in StudyKind]?: string };
  readonly pinned?: Pinned;
}

function parametersView({ answer: { parameters } }: Result): Block[] {
  return parameters.length === 0
    ? []
    : [
        {
          kind: 'table',
          title: 'Parameters',
          caption: 'The values that this result is for.',
          count: parameters.length,
          columns: [
            textColumn('Name', (k) => parameters[k].name),
            numberColumn('Value', (k) => parameters[k].value),
            numberColumn('In the file', (k) => parameters[k].written),
          ],
        },
      ];
}

function usualStudies(result: Result): StudyRequest[] {
  const {
    outline: { variables },
    answer,
  } = result;
  if (!isSmall(result) || !answer.point) return [];
  const requests: StudyRequest[] = variables.length >= 2 ? [{ kind: 'geometry' }] : [];
  return hasOptimum(answer) ? [...requests, { kind: 'sensitivity' }, { kind: 'convergence' }] : requests;
}

/** Every view of a model as one HTML page. `wanted` are studies to work out whatever the model's size. */
export function writeReport(
  workbench: Workbench,
  request: ReportRequest,
  watch: Watch,
  wanted: readonly StudyRequest[] = [],
): { html: string; status: Status } {
  const { scenario, plotted = {}, pinned } = request;
  const result = workbench.answer(scenario, watch);
  const studies = [...request.studies];
  const missing = usualStudies(result).filter(({ kind }) => !studies.some((study) => study.kind === kind));
  const shortfall = excusing(() =>
    [...missing, ...wanted].forEach((each) => {
      studies.push(workbench.study(scenario, each, watch));
      watch.check();
    }),
  );
  const chapter = <Kind extends StudyKind>(
    title: string,
    kind: Kind,
    view: (study: StudyOf<Kind>, plotted?: string) => Block[],
  ): Chapter => {
    const study = studies.find((each): each is StudyOf<Kind> => each.kind === kind);
    return { title, note: study && noteOf(study), blocks: study ? view(study, plotted[kind]) : [] };
  };
  const convergence = chapter('Convergence', 'convergence', convergenceView);
  const history = studies.find((study) => study.kind === 'convergence')?.history ?? result.answer.history;
  const chapters: Chapter[] = [
    {
      title: 'Solution',
      note: shortfall && `${shortfall} Some views may be missing.`,
      blocks: [...parametersView(result), ...solutionView(result)],
    },
    chapter('Geometry', 'geometry', geometryView),
    chapter('Sensitivity', 'sensitivity', sensitivityView),
    chapter('Sweep', 'sweep', sweepView),
    chapter('Tune', 'tune', tuneView),
    { title: 'Comparison', blocks: pinned ? compareView(pinned, result) : [] },
    { ...convergence, blocks: [...convergence.blocks, ...iterationsView(history)] },
    chapter('Digits', 'digits', digitsView),
  ];
  const name = workbench.model.file.path.split(/[\\/]/).pop() ?? '';
  const html = reportPage(
    name,
    result,
    chapters.filter(({ note, blocks }) => note || blocks.length > 0),
  );
  return { html, status: shortfall ? 'limit' : result.answer.status };
}

function noteOf(study: Study): string | undefined {
  return study.kind === 'sensitivity' ? study.notes.join(' ') : study.kind === 'geometry' ? undefined : study.message;
}
