import { basename } from 'pathe';
import type { FileReader, SourceFile, Span } from '../base/source';
import { type Diagnostic, Unfetched } from '../base/diagnostic';
import { statedDialect } from './dialect';
import { reasonOf } from './fault';
import { Folders } from './folders';
import { LIMITS, pastLimit } from './limits';
import { parse, type SyntaxTree } from './syntax/parse';
import type { DataFile, Expression, Include, Statement } from './syntax/tree';
import { allStatements } from './syntax/walk';

export interface Files {
  readonly trees: SyntaxTree[];
  /**
   * The tree that stands in the place of a statement. A model's data files are not among them, since their place does
   * not matter, nor those that only the run can find.
   */
  readonly included: Map<Statement, SyntaxTree>;
  readonly notes: Diagnostic[];
}

function literalOf(node: Expression | undefined): string | undefined {
  return node?.kind === 'string' ? node.value : undefined;
}

/** Reads the files that some trees name, and those that these name. A fault is noted, not thrown. */
export function readFiles(given: readonly SyntaxTree[], reader: FileReader, isScript: boolean): Files {
  const files: Files = { trees: [...given], included: new Map(), notes: [] };
  const { trees, included, notes } = files;
  const dialect = statedDialect(given[0].file) ?? (given[0].isAmpl ? 'ampl' : undefined);
  const folders = new Folders(reader, given[0].file, dialect);
  /** After a `cd` that is repeated, conditional or worked out. */
  let isFolderUnknown = false;
  /** After a command that may write a file, which a later one may read as data. */
  let mayHaveWritten = false;
  const reportFault = (code: string, message: string, span: Span): undefined =>
    void notes.push({ severity: 'error', code, message, span });

  const open = (statement: Include | DataFile, around: readonly SourceFile[]): SyntaxTree | undefined => {
    const { kind, path, span } = statement;
    if (trees.length > LIMITS.files) return reportFault('limit', pastLimit('The number of files', LIMITS.files), span);
    if (around.length > LIMITS.includes)
      return reportFault('limit', pastLimit('The depth of files that name files', LIMITS.includes), span);
    const isInPlace = isScript || kind === 'include';
    const isData = kind === 'data-file' || statement.isInData || /\.dat$/i.test(path);
    let file: SourceFile;
    try {
      file = folders.read(path, span.file);
    } catch (error) {
      if (error instanceof Unfetched) throw error;
      if (isScript && isData && mayHaveWritten) return undefined;
      // A model may name a data file that was given beside it from another folder.
      const isGiven = !isInPlace && given.slice(1).some((tree) => basename(tree.file.path) === basename(path));
      return isGiven ? undefined : reportFault('unreadable-file', reasonOf(error), span);
    }
    const isSame = (other: SourceFile): boolean => other.path === file.path || other.text === file.text;
    if (!isInPlace && trees.some((tree) => isSame(tree.file))) return undefined;
    if (around.some(isSame))
      return reportFault('circular-definition', `${path} would include itself without end.`, span);
    const tree = parse(file, isData ? 'data' : 'model', dialect);
    trees.push(tree);
    if (isInPlace) included.set(statement, tree);
    return tree;
  };

  const follow = ({ file, statements }: SyntaxTree, around: readonly SourceFile[], isNested: boolean): void => {
    for (const { statement, depth } of allStatements(statements)) {
      const { kind, span } = statement;
      if (!isScript && (kind === 'cd' || (kind === 'data-file' && statement.computed)))
        reportFault('misplaced', 'Only a script can work out where a file lies. Run this file as one.', span);
      mayHaveWritten ||= 'redirection' in statement && statement.redirection !== undefined;
      const changes = (part: Statement): boolean => part.kind === 'cd' && part.folder !== undefined;
      if (kind === 'cd' && statement.folder) {
        const folder = literalOf(statement.folder);
        if (folder === undefined || isNested) isFolderUnknown = true;
        else folders.change(folder);
      } else if (depth === 0)
        isFolderUnknown ||= [...allStatements([statement])].some((each) => changes(each.statement));
      for (const { name, values } of kind === 'option' ? statement.settings : [])
        if (literalOf(name) === 'ampl_include') folders.search(values.map(literalOf).join(''));
      if (kind === 'include' && isFolderUnknown)
        reportFault('unsupported', "Saddle does not support a model or script in a folder that 'cd' works out.", span);
      if ((kind !== 'include' && (kind !== 'data-file' || statement.computed)) || isFolderUnknown) continue;
      const tree = open(statement, [...around, file]);
      if (tree) follow(tree, [...around, file], isNested || depth > 0);
    }
  };
  for (const tree of given) follow(tree, [], false);
  return files;
}
