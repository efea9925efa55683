import { InputError, isError } from '../base/diagnostic';
import { UNWATCHED, type Watch } from '../base/watch';
import { writeLp } from '../formats/write/lp';
import { writeMps } from '../formats/write/mps';
import { writeSaddle } from '../formats/write/saddle';
import { writeTex } from '../formats/write/tex';
import { parse } from '../language/syntax/parse';
import { isDeclarative, writeAlgebraicTex } from '../language/tex/model';
import { isHandleName } from '../model/handles';
import type { LiveParameter, Problem } from '../model/problem';
import { smoothForm } from '../reformulate/smooth-form';
import type { LoadedModel } from './load';
import type { ExportFormat, ExportOptions } from './options';
import type { ExportResult } from './results';
import { CommandContext } from './context';

const WRITERS: Record<ExportFormat, (problem: Problem, title: string, watch: Watch) => string> = {
  saddle: writeSaddle,
  // These hold abs, min and max only as further variables and rows.
  mps: (problem, ...rest) => writeMps(smoothForm(problem).problem, ...rest),
  lp: (problem, ...rest) => writeLp(smoothForm(problem).problem, ...rest),
  tex: writeTex,
};

/** The model in another format. Throws `InputError`, also where that format cannot hold it, and `Stopped`. */
export function exportModel(model: LoadedModel, options: ExportOptions, watch: Watch = UNWATCHED): ExportResult {
  const { to } = options;
  if (!Object.hasOwn(WRITERS, to))
    throw new InputError(`The format to export to is one of ${Object.keys(WRITERS).join(', ')}; not '${to}'.`);
  const context = new CommandContext(model, options, watch);
  const title = titleOf(model.file.path);
  const algebraic = to === 'tex' && model.format === 'saddle' ? algebraicTex(context, title) : undefined;
  const text =
    algebraic ??
    WRITERS[to](context.instantiate({ liveScalars: to === 'saddle' || to === 'tex' }), title, context.watch);
  return { format: to, text, diagnostics: context.diagnostics() };
}

/** Undefined where the declarations do not show all that has been changed. */
function algebraicTex(context: CommandContext, title: string): string | undefined {
  const {
    model,
    instanceOptions: { set, relax },
  } = context;
  if (model.diagnostics.some(isError)) throw new InputError(model.diagnostics);
  const { statements } = parse(model.file);
  const changed = [...(set?.keys() ?? [])];
  if (!isDeclarative(statements) || changed.some((name) => isHandleName(name) || name.endsWith(']'))) return undefined;
  let parameters: readonly LiveParameter[] = [];
  try {
    ({ parameters } = context.instantiate({ liveScalars: true, relax: true }));
  } catch (error) {
    // The formulas need no data.
    const lacksOnlyData = error instanceof InputError && error.diagnostics.find(isError)?.code === 'missing-data';
    if (!lacksOnlyData || changed.length > 0) throw error;
  }
  return writeAlgebraicTex(statements, title, new Map(parameters.map(({ name, value }) => [name, value])), relax);
}

/** The file's name without its folder or extension, fit for a comment. */
function titleOf(path: string): string {
  const name = path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  return name.replace(/(\.[a-z]+)?(\.gz)?$/i, '').replace(/[^\p{L}\p{M}\p{N} ._-]/gu, '_') || 'model';
}
