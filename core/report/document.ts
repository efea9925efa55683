import { headingOf, type ReportContent, type ReportPlan, type Section } from '../workbench/report';
import type { Result } from '../workbench/answer';
import type { StudyResult, StudyKind } from '../workbench/studies';
import type { Block } from './figure';
import { type Chapter, type Live, reportPage } from './page';
import { gapText } from './gap';
import { cautions, objectiveText, statusText } from './summary';
import { numberColumn, textColumn } from './table';
import { compareView, type Pinned } from './views/compare';
import { convergenceView } from './views/convergence';
import { decisionsView } from './views/decisions';
import { digitsView } from './views/digits';
import { searchView } from './views/findings';
import { geometryView } from './views/geometry';
import { iterationsView } from './views/iterations';
import { regionsView } from './views/regions';
import { sensitivityView } from './views/sensitivity';
import { detailsView, findingsView, picturesView } from './views/solution';
import { sweepView } from './views/sweep';
import { tuneView } from './views/tune';
import { whatIfView } from './views/what-if';

/** What the user has chosen in the panel. */
export interface Choices {
  readonly plotted?: { readonly [Kind in StudyKind]?: string };
  readonly pinned?: Pinned;
}

export interface ReportRequest extends Choices, ReportPlan {
  readonly form?: 'page' | 'live' | 'workbook';
}

/** A reader takes in a table of this many at a glance. */
const FEW_VARIABLES = 30;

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
            ...(parameters.some(({ value, written }) => value !== written)
              ? [numberColumn('In the file', (k) => parameters[k].written)]
              : []),
          ],
        },
      ];
}

export function reportHtml(content: ReportContent, choices?: Choices, live?: Live): string {
  return reportPage(content.name, headingOf(content), chaptersOf(content, choices), live);
}

/** For a study that has been given none. */
function titleOf(study: StudyResult): string {
  switch (study.kind) {
    case 'sweep':
    case 'regions':
      return `As ${study.over.map(({ name }) => name).join(' and ')} ${study.over.length > 1 ? 'vary' : 'varies'}`;
    case 'whatIf':
      return study.summary
        ? 'Random draws'
        : study.tornado
          ? 'What matters most'
          : study.isTradeOff
            ? 'Trade-off'
            : 'Cases';
    case 'tune':
      return 'Best parameters';
    case 'twoStage':
      return 'Deciding first';
    default:
      return study.kind[0].toUpperCase() + study.kind.slice(1);
  }
}

function viewOf(study: StudyResult, plotted: string | undefined, featured: readonly string[]): Block[] {
  switch (study.kind) {
    case 'geometry':
      return geometryView(study);
    case 'sensitivity':
      return sensitivityView(study);
    case 'sweep':
      return sweepView(study, plotted, [], featured);
    case 'whatIf':
      return whatIfView(study);
    case 'regions':
      return regionsView(study);
    case 'tune':
      return tuneView(study);
    case 'digits':
      return digitsView(study);
    case 'alternatives':
    case 'spread':
    case 'twoStage':
      return decisionsView(study);
    case 'convergence':
      return [...convergenceView(study, plotted), ...iterationsView(study.history ?? [])];
  }
}

function noteOf(study: StudyResult): string | undefined {
  return study.kind === 'sensitivity' ? study.notes.join(' ') : study.kind === 'geometry' ? undefined : study.message;
}

function verdictOf(result: Result): string[] {
  const parts = [statusText(result.answer), objectiveText(result), gapText(result)];
  return [`${parts.filter(Boolean).join(', ')}.`, ...cautions(result)];
}

function chapterOf(
  { title, result: own, parts, fault, shortfall }: Section,
  k: number,
  { plotted = {} }: Choices,
  featured: readonly string[],
): Chapter {
  return {
    id: `study-${k + 1}`,
    title: title ?? (parts.length > 0 ? titleOf(parts[0]) : own ? 'Solution' : 'Study'),
    note: [...(own ? verdictOf(own) : []), ...parts.map(noteOf), fault ?? shortfall].filter(Boolean).join(' '),
    blocks: [
      ...(own ? (parts.length > 0 ? findingsView(own) : answerOf(own).first) : []),
      ...(own ? parametersView(own) : []),
      ...parts.flatMap((part) => viewOf(part, plotted[part.kind], featured)),
    ],
  };
}

/** What was chosen comes first. Where nothing was, the usual pictures stand in for it, and a table of the variables that have none. */
function answerOf(result: Result): { first: Block[]; rest: Block[] } {
  const { answer, outline } = result;
  const isChosen = Boolean(answer.charts?.length || answer.tables?.length);
  const [pictures, details] = [picturesView(result), detailsView(result)];
  const unpictured = outline.variables.length - outline.families.reduce((sum, { count }) => sum + count, 0);
  const needsTable =
    pictures.length === 0 ||
    outline.families.length === 0 ||
    (unpictured > 0 && outline.variables.length <= FEW_VARIABLES);
  const isLed = (block: Block): boolean =>
    (block.kind === 'printout' && !block.isProse) ||
    (!isChosen && (pictures.includes(block) || (block === details[0] && needsTable)));
  const all = [...pictures, ...details];
  // A page cannot open a script's other solves, so it does not list them.
  const script = answer.script && { ...answer.script, solves: [] };
  return {
    first: [...findingsView({ outline, answer: { ...answer, script } }), ...all.filter(isLed)],
    rest: all.filter((block) => !isLed(block)),
  };
}

/** The answer, each study in order, and then the details. */
export function chaptersOf({ result, plane, sections }: ReportContent, choices: Choices = {}): Chapter[] {
  const { first, rest } = answerOf(result);
  const { pinned } = choices;
  const featured = (result.answer.charts ?? []).flatMap(({ items }) => items.map(({ name }) => name));
  const studies = sections.map((section, k) => chapterOf(section, k, choices, featured));
  const main = studies.filter((_, k) => sections[k].isMain);
  const chapters: Chapter[] = [
    ...main,
    {
      id: 'solution',
      title: main.length > 0 ? 'If the data as written were certain' : 'Solution',
      note: main.length > 0 ? verdictOf(result).join(' ') : undefined,
      blocks: [...(plane ? geometryView(plane) : []), ...first, ...parametersView(result)],
    },
    ...studies.filter((study) => !main.includes(study)),
    { id: 'comparison', title: 'Comparison', blocks: pinned ? compareView(pinned, result) : [] },
    {
      id: 'details',
      title: main.length > 0 ? 'Details, for the data as written' : 'Details',
      isFolded: true,
      blocks: [...rest, ...(gapText(result) ? searchView(result.answer.search?.progress) : [])],
    },
  ];
  return chapters.filter(({ id, note, blocks }) => id === 'solution' || note || blocks.length > 0);
}
