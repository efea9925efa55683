import { InputError } from '../base/diagnostic';
import type { Watch } from '../base/watch';
import type { LoadedModel } from '../commands/load';
import type { SolveOptions } from '../commands/options';
import type { SweepAxis } from '../commands/parametric-options';
import type { ReportedDiagnostic } from '../commands/results';
import { CommandContext } from '../commands/context';
import { checkedTolerance } from '../commands/solve';
import type { Status } from '../solve/solution';
import { AS_WRITTEN, type Outline } from './answer';
import { writeReport } from './study/report';
import type { StudyRequest } from './study/studies';
import { Workbench } from './study/workbench';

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

/** `saddle report`. Throws `InputError`, and `Stopped` if the time is up before the model has been read. */
export function report(model: LoadedModel, options: ReportOptions, outer: Watch): ReportResult {
  checkOptions(model, options);
  const context = new CommandContext(model, options, outer);
  const workbench = new Workbench(model, {
    set: options.set,
    relax: options.relax,
    tolerance: checkedTolerance(options.tolerance),
  });
  try {
    const requests = requestsOf(workbench.answer(AS_WRITTEN, context.watch).outline, options);
    const { html, status } = writeReport(workbench, { scenario: AS_WRITTEN, studies: [] }, context.watch, requests);
    return { status, html, diagnostics: context.diagnostics() };
  } finally {
    workbench.release();
  }
}
