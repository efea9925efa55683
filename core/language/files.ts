import type { FileReader } from '../base/source';
import { type Diagnostic, Unfetched } from '../base/diagnostic';
import type { SourceFile, Span } from '../base/source';
import { reasonOf } from './fault';
import { LIMITS, pastLimit } from './limits';
import { parse, type SyntaxTree } from './syntax/parse';
import type { DataFile, Include, Statement } from './syntax/tree';
import { allStatements } from './syntax/walk';

export interface Files {
  readonly trees: SyntaxTree[];
  /** The tree that stands in the place of a statement. A model's data files are not among them, since their place does not matter. */
  readonly included: Map<Statement, SyntaxTree>;
  readonly notes: Diagnostic[];
}

function baseName(path: string): string | undefined {
  return path.split(/[\\/]/).at(-1);
}

/** Reads the files that some trees name, and those that these name. A fault is noted, not thrown. */
export function readFiles(given: readonly SyntaxTree[], reader: FileReader, isScript: boolean): Files {
  const files: Files = { trees: [...given], included: new Map(), notes: [] };
  const { trees, included, notes } = files;
  const reportFault = (code: string, message: string, span: Span): undefined =>
    void notes.push({ severity: 'error', code, message, span });

  const open = (statement: Include | DataFile, around: readonly SourceFile[]): SyntaxTree | undefined => {
    const { kind, path, span } = statement;
    if (trees.length > LIMITS.files) return reportFault('limit', pastLimit('The number of files', LIMITS.files), span);
    if (around.length > LIMITS.includes)
      return reportFault('limit', pastLimit('The depth of files that name files', LIMITS.includes), span);
    const isInPlace = isScript || kind === 'include';
    let file: SourceFile;
    try {
      file = reader(path, span.file);
    } catch (error) {
      if (error instanceof Unfetched) throw error;
      // A model may name a data file that was given beside it from another folder.
      const isGiven = !isInPlace && given.slice(1).some((tree) => baseName(tree.file.path) === baseName(path));
      return isGiven ? undefined : reportFault('unreadable-file', reasonOf(error), span);
    }
    const isSame = (other: SourceFile): boolean => other.path === file.path || other.text === file.text;
    if (!isInPlace && trees.some((tree) => isSame(tree.file))) return undefined;
    if (around.some(isSame))
      return reportFault('circular-definition', `${path} would include itself without end.`, span);
    const tree = parse(file, kind === 'data-file' || /\.dat$/i.test(path) ? 'data' : 'model');
    trees.push(tree);
    if (isInPlace) included.set(statement, tree);
    return tree;
  };

  const follow = ({ file, statements }: SyntaxTree, around: readonly SourceFile[]): void => {
    for (const { statement } of allStatements(statements)) {
      if (statement.kind === 'data-file' && statement.computed && !isScript)
        reportFault(
          'misplaced',
          'Only a script can work out the name of a data file. Run this file as one.',
          statement.span,
        );
      if (statement.kind !== 'include' && (statement.kind !== 'data-file' || statement.computed)) continue;
      const tree = open(statement, [...around, file]);
      if (tree) follow(tree, [...around, file]);
    }
  };
  for (const tree of given) follow(tree, []);
  return files;
}
