import { type Diagnostic, InputError, isError } from '../base/diagnostic';
import { chunksOf, wholeText } from '../base/pieces';
import { UNWATCHED, type Watch } from '../base/watch';
import { writeNl } from '../formats/nl/write';
import { indicatorOf, isSemiContinuous } from '../formats/write/discrete';
import { writeLp } from '../formats/write/lp';
import { writeMps } from '../formats/write/mps';
import { writeSaddle } from '../formats/write/saddle';
import { writeTex } from '../formats/write/tex';
import { parse } from '../language/syntax/parse';
import { isDeclarative, writeAlgebraicTex } from '../language/tex/model';
import { discreteOf, type Domain, NO_DECISIONS } from '../model/discrete/discrete';
import { isHandleName } from '../model/parameters/handles';
import type { LiveParameter, Problem } from '../model/problem';
import { kinksAsBinaries } from '../reformulate/kink-binaries';
import { logicAsBinaries } from '../reformulate/logic';
import { smoothForm } from '../reformulate/smooth-form';
import { CommandContext } from './context';
import type { LoadedModel } from './load';
import type { ExportFormat, ExportOptions } from './options';
import type { ExportResult } from './results';

/** What LP and MPS files have no form for becomes further variables and rows: abs, min, max, and most logic. */
function listable(problem: Problem, watch: Watch): Problem {
  const discrete = problem.discrete ?? NO_DECISIONS;
  const logic = discrete.logic.filter((each) => indicatorOf(problem, each));
  const isListed = (domain: Domain): boolean => isSemiContinuous(domain) && problem.lower[domain.variable] <= 0;
  const others = discreteOf({
    ...discrete,
    orderedSets: [],
    domains: discrete.domains.filter((each) => !isListed(each)),
    logic: discrete.logic.filter((each) => !logic.includes(each)),
  });
  let written: Problem = { ...problem, discrete: others };
  for (const rewrite of [logicAsBinaries, kinksAsBinaries]) written = rewrite(written, watch)?.problem ?? written;
  const {
    integers,
    domains: [unbounded],
    orderedSets,
  } = written.discrete ?? NO_DECISIONS;
  if (unbounded) {
    const message = `This format can hold the set of '${problem.variables.name(unbounded.variable)}' only if the variable has both bounds.`;
    throw new InputError([
      { severity: 'error', code: 'not-exportable', message, span: problem.variables.span(unbounded.variable) },
    ]);
  }
  const kept = discreteOf({
    integers,
    logic,
    domains: discrete.domains.filter(isListed),
    orderedSets: [...discrete.orderedSets, ...orderedSets],
  });
  return { ...smoothForm(written).problem, discrete: kept };
}

/** Where no form is read alike by GLPK, HiGHS and SCIP. */
function portabilityWarnings(problem: Problem, to: ExportFormat): Diagnostic[] {
  const { domains, orderedSets, logic, complementarities } = problem.discrete ?? NO_DECISIONS;
  const messages = [
    to === 'mps' &&
      problem.objective.sense === 'maximize' &&
      'GLPK does not read the OBJSENSE section, which says that this file maximises. For glpsol, export to LP.',
    domains.some(isSemiContinuous) && 'GLPK does not read semi-continuous variables. HiGHS and SCIP do.',
    (orderedSets.length + complementarities.length > 0 || logic.some((each) => indicatorOf(problem, each))) &&
      'GLPK and HiGHS read neither SOS nor indicator constraints. SCIP does.',
  ];
  if (to !== 'lp' && to !== 'mps') return [];
  return messages.flatMap((message) =>
    message ? [{ severity: 'warning', code: 'not-portable', message, span: problem.objective.span }] : [],
  );
}

export function mpsLines(problem: Problem, title: string, watch: Watch): Iterable<string> {
  return writeMps(listable(problem, watch), title, watch);
}

export function nlProblem(problem: Problem, watch: Watch): Problem {
  return logicAsBinaries(problem, watch)?.problem ?? problem;
}

/** Each gives lines without their ends. */
const WRITERS: Record<ExportFormat, (problem: Problem, title: string, watch: Watch) => Iterable<string>> = {
  saddle: writeSaddle,
  mps: mpsLines,
  lp: (problem, title, watch) => writeLp(listable(problem, watch), title, watch),
  nl: (problem, title, watch) => writeNl(nlProblem(problem, watch), title, watch),
  tex: (problem, title) => [writeTex(problem, title).trimEnd()],
};

/** The model in another format. Throws `InputError`, also where that format cannot hold it, and `Stopped`. */
export function exportModel(model: LoadedModel, options: ExportOptions, watch: Watch = UNWATCHED): ExportResult {
  const { format, chunks, diagnostics } = exportInChunks(model, options, watch);
  return { format, text: wholeText(chunks), diagnostics };
}

export interface ChunkedExport extends Omit<ExportResult, 'text'> {
  /** Made as they are taken, once. A refusal of the format is thrown before the first. */
  readonly chunks: Iterable<string>;
}

/** As `exportModel`, without ever holding the whole text. */
export function exportInChunks(model: LoadedModel, options: ExportOptions, watch: Watch): ChunkedExport {
  const { to } = options;
  if (!Object.hasOwn(WRITERS, to))
    throw new InputError(`The format to export to is one of ${Object.keys(WRITERS).join(', ')}; not '${to}'.`);
  const context = new CommandContext(model, options, watch);
  const title = titleOf(model.file.path);
  const algebraic = to === 'tex' && model.format === 'saddle' ? algebraicTex(context, title) : undefined;
  if (algebraic) return { format: to, chunks: [algebraic], diagnostics: context.diagnostics() };
  const problem = context.instantiate({ liveScalars: to === 'saddle' || to === 'tex', forExport: true });
  context.requireOneObjective('Exports');
  return {
    format: to,
    chunks: chunksOf(WRITERS[to](problem, title, context.watch), '\n'),
    diagnostics: context.diagnostics(portabilityWarnings(problem, to)),
  };
}

/** Undefined where the declarations do not show all that has been changed. */
function algebraicTex(context: CommandContext, title: string): string | undefined {
  const {
    model,
    instanceOptions: { set, relax, fix, plan, objective = [], noWorseThan },
  } = context;
  if (model.diagnostics.some(isError)) throw new InputError(model.diagnostics);
  const { statements } = parse(model.file);
  const changed = [...(set?.keys() ?? [])];
  const isAskedAnew = fix || plan || noWorseThan || objective.length > 0;
  if (isAskedAnew || !isDeclarative(statements) || changed.some((name) => isHandleName(name) || name.endsWith(']')))
    return undefined;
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
