import { InputError } from '../core/base/diagnostic';
import type { Watch } from '../core/base/watch';
import type { LoadedModel } from '../core/commands/load';
import type { ReadStudyFile } from '../core/commands/study-file';
import { report, type ReportOptions, type ReportResult, studiesIn } from '../core/workbench/report';
import { scenarioOf } from '../core/workbench/answer';
import { reportHtml } from '../core/report/document';
import { reportWorkbook } from '../core/report/workbook';
import { liveOf } from './live-report';

/** Throws `InputError` and `Stopped`. */
export function writeReport(
  model: LoadedModel,
  options: ReportOptions & { studyFile?: ReadStudyFile },
  watch: Watch,
): ReportResult {
  if (options.interactive && options.decideFirst !== undefined)
    throw new InputError(
      'The sliders of a live report cannot move a decision that is made first. Leave one of them out.',
    );
  const listed = [...(options.studyFile?.studies ?? []), ...studiesIn(options)];
  const live = options.interactive ? liveOf(model, options, { scenario: scenarioOf(options), listed }) : undefined;
  const { content, ...result } = report(model, options, watch);
  return { ...result, html: reportHtml(content, {}, live) };
}

/** Throws as `writeReport`. */
export function writeWorkbook(
  model: LoadedModel,
  options: ReportOptions,
  watch: Watch,
): { result: ReportResult; bytes: Uint8Array } {
  if (options.interactive) throw new InputError('A workbook has no sliders. For a live report, write an .html file.');
  const { content, ...result } = report(model, options, watch);
  return { result: { ...result, html: '' }, bytes: reportWorkbook(content) };
}
