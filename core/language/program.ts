import type { Diagnostic } from '../base/diagnostic';
import type { FileReader, SourceFile } from '../base/source';
import { LIMITS, pastLimit } from './limits';
import { resolve } from './resolve/resolve';
import type { Resolution } from './resolve/symbols';
import { parse, type SyntaxTree } from './syntax/parse';
import {
  isDeclaration,
  type Command,
  type DataFile,
  type DataStatement,
  type TableStatement,
  type Tune,
} from './syntax/tree';

/** A model and its data files, resolved, with their statements in the order in which they take effect. */
export interface Program {
  /** The model's first. */
  readonly trees: readonly SyntaxTree[];
  readonly resolution: Resolution;
  readonly reader: FileReader;
  /** All data are in place before any command runs, wherever they stand. */
  readonly data: readonly DataStatement[];
  readonly tables: readonly TableStatement[];
  readonly beforeSolve: readonly Command[];
  readonly afterSolve: readonly Command[];
  readonly tune?: Tune;
  readonly diagnostics: readonly Diagnostic[];
}

export function readProgram(model: SourceFile, dataFiles: readonly SourceFile[], reader: FileReader): Program {
  const notes: Diagnostic[] = [];
  const trees = [parse(model), ...dataFiles.map((file) => parse(file, 'data'))];
  // The list grows as it is read, because a data file may name another.
  for (const { statements } of trees)
    for (const each of statements) if (each.kind === 'data-file') addDataFile(trees, each, reader, notes);
  const resolution = resolve(trees);
  const statements = trees.flatMap((tree) => tree.statements);
  const tunes = statements.filter((each) => each.kind === 'tune');
  for (const { span } of tunes.slice(1))
    notes.push({ severity: 'error', code: 'misplaced', message: "A model has at most one 'tune' statement.", span });
  return {
    trees,
    resolution,
    reader,
    data: statements.filter((each) => each.kind === 'data'),
    tables: statements.filter((each) => each.kind === 'table'),
    ...schedule(trees, resolution, notes),
    tune: tunes[0],
    diagnostics: inOrder(trees, [...trees.flatMap((tree) => tree.diagnostics), ...resolution.diagnostics, ...notes]),
  };
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function addDataFile(trees: SyntaxTree[], { path, span }: DataFile, reader: FileReader, notes: Diagnostic[]): void {
  const baseName = (name: string): string | undefined => name.split(/[\\/]/).at(-1);
  if (trees.length > LIMITS.files)
    return void notes.push({
      severity: 'error',
      code: 'limit',
      message: pastLimit('The number of data files', LIMITS.files),
      span,
    });
  try {
    const file = reader(path, span.file);
    if (!trees.some((tree) => tree.file.path === file.path || tree.file.text === file.text))
      trees.push(parse(file, 'data'));
  } catch (error) {
    if (trees.slice(1).some(({ file }) => baseName(file.path) === baseName(path))) return;
    notes.push({ severity: 'error', code: 'unreadable-file', message: reasonOf(error), span });
  }
}

function schedule(
  trees: readonly SyntaxTree[],
  { effects }: Resolution,
  notes: Diagnostic[],
): Pick<Program, 'beforeSolve' | 'afterSolve'> {
  const commandsByFile = trees.map(({ statements }) =>
    statements.filter((each): each is Command => !isDeclaration(each) && each.kind !== 'data'),
  );
  const all = commandsByFile.flat();
  if (!all.some(({ kind }) => kind === 'solve')) {
    // With no `solve`, it is taken to stand just before the report.
    const lastChange = all.findLastIndex((each) => effects.assigns.has(each));
    const firstReport = all.findIndex((each, k) => k > lastChange && effects.readsResults.has(each));
    return firstReport < 0
      ? { beforeSolve: all, afterSolve: [] }
      : { beforeSolve: all.slice(0, firstReport), afterSolve: all.slice(firstReport) };
  }
  const parts = commandsByFile.map((commands) => {
    const [first = commands.length, second] = commands.flatMap(({ kind }, k) => (kind === 'solve' ? [k] : []));
    if (second !== undefined) {
      const message =
        'Saddle solves a model once, so the commands from here on are not run. To solve many times, sweep a parameter.';
      notes.push({ severity: 'warning', code: 'second-solve', message, span: commands[second].span });
    }
    return { before: commands.slice(0, first), after: commands.slice(first + 1, second) };
  });
  return { beforeSolve: parts.flatMap(({ before }) => before), afterSolve: parts.flatMap(({ after }) => after) };
}

function inOrder(trees: readonly SyntaxTree[], diagnostics: Diagnostic[]): Diagnostic[] {
  const rank = new Map(trees.map(({ file }, k) => [file, k]));
  return diagnostics.sort(
    ({ span: a }, { span: b }) => (rank.get(a.file) ?? 0) - (rank.get(b.file) ?? 0) || a.start - b.start,
  );
}
