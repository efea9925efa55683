import { InputError } from '../base/diagnostic';
import type { Watch } from '../base/watch';
import type { LoadedModel } from './load';
import type { SolveOptions } from './options';
import type { SweepAxis } from './parametric-options';
import type { ReportedDiagnostic } from './results';
import { CommandContext } from './context';
import { checkedTolerance } from './solve';
import { hasOptimum, type Status } from '../solve/solution';
import { AS_WRITTEN, type Outline, type Result, type Scenario } from './studies/answer';
import { reasonForStop } from './studies/smoothing';
import { isSmall, type Study, type StudyRequest } from './studies/studies';
import { Workbench } from './studies/workbench';

export interface ReportOptions extends Omit<SolveOptions, 'sensitivity' | 'wrt' | 'digits'> {
  /** Add a sweep over one parameter or two. */
  over?: readonly SweepAxis[];
  /** Add the result of the model's `tune` statement. */
  tune?: boolean;
}

export interface ReportResult {
  /** `limit` also where only a study was cut short. */
  status: Status;
  html: string;
  diagnostics: ReportedDiagnostic[];
}

/** All that a report shows. */
export interface ReportContent {
  /** Of the model's file. */
  readonly name: string;
  readonly result: Result;
  readonly studies: readonly Study[];
  /** Why some studies are missing. */
  readonly shortfall?: string;
}

function checkOptions(model: LoadedModel, { over = [], tune }: ReportOptions): void {
  if (over.length > 2)
    throw new InputError('A report can draw a sweep of one parameter or two. For more, use saddle sweep.');
  if (tune && !model.tune)
    throw new InputError('The model has no tune statement. Add one, such as `tune over p, q maximize profit;`.');
}

function requestsOf({ tune: statement }: Outline, { over = [], tune }: ReportOptions): StudyRequest[] {
  const requests: StudyRequest[] = over.length > 0 ? [{ kind: 'sweep', over, smoothed: true }] : [];
  if (tune && statement) requests.push({ kind: 'tune', ...statement, ranges: [] });
  return requests;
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

/** To the studies in `known` it adds the `wanted` ones, and on a small model those that need no setting up. */
export function reportContent(
  workbench: Workbench,
  { scenario, studies: known }: { readonly scenario: Scenario; readonly studies: readonly Study[] },
  watch: Watch,
  wanted: readonly StudyRequest[] = [],
): ReportContent {
  const result = workbench.answer(scenario, watch);
  const studies = [...known];
  const missing = usualStudies(result).filter(({ kind }) => !known.some((study) => study.kind === kind));
  const shortfall = reasonForStop(() => {
    for (const request of [...missing, ...wanted]) {
      studies.push(workbench.study(scenario, request, watch));
      watch.check();
    }
  });
  return { name: workbench.model.file.path.split(/[\\/]/).pop() ?? '', result, studies, shortfall };
}

/** `saddle report`. Throws `InputError`, and `Stopped` if the time is up before the model has been read. */
export function report(
  model: LoadedModel,
  options: ReportOptions,
  outer: Watch,
  render: (content: ReportContent) => string,
): ReportResult {
  checkOptions(model, options);
  const context = new CommandContext(model, options, outer);
  const workbench = new Workbench(model, {
    set: options.set,
    relax: options.relax,
    tolerance: checkedTolerance(options.tolerance),
  });
  try {
    const requests = requestsOf(workbench.answer(AS_WRITTEN, context.watch).outline, options);
    const content = reportContent(workbench, { scenario: AS_WRITTEN, studies: [] }, context.watch, requests);
    const status = content.shortfall ? 'limit' : content.result.answer.status;
    return { status, html: render(content), diagnostics: context.diagnostics() };
  } finally {
    workbench.release();
  }
}
