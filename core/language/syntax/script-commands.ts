import type { Span } from '../../base/source';
import { endCommand, parsePrint, skipStatement } from './commands';
import { type Cursor, is } from './cursor';
import {
  LEVEL,
  optionalIndexing,
  parseExpression,
  parseList,
  parseOptionValue,
  parseReference,
  parseRepeatedItem,
} from './expressions';
import { parseFileName, parsePath, parseRedirection, parseWord } from './file-names';
import type { Command, Expression, Name, OptionSetting, ProblemItem, Reference, TableAccess } from './tree';
import { repeatedItem } from './walk';

// The commands that only scripts have much use for.

type CommandParser = (cursor: Cursor, span: Span) => Command;

function ended<T extends Command>(cursor: Cursor, command: T): T {
  endCommand(cursor);
  return command;
}

function parseNames(cursor: Cursor): Name[] {
  const names: Name[] = [];
  while (cursor.token.kind === 'name' && !cursor.failed) {
    names.push(cursor.name('a name'));
    cursor.accept(',');
  }
  return names;
}

function atEnd(cursor: Cursor): boolean {
  return cursor.token.kind === 'end' || [';', '}', '>', '>>'].some((text) => cursor.at(text));
}

function parseOptionPart(cursor: Cursor): Expression {
  if (cursor.at('$') || cursor.at('$$')) return parseOptionValue(cursor);
  if (!cursor.accept('(')) return parseWord(cursor);
  const value = parseExpression(cursor);
  cursor.expect(')');
  return value;
}

function parseOptionName(cursor: Cursor): Expression {
  if (cursor.at('(')) return parseOptionPart(cursor);
  const { start } = cursor.token;
  let value = '';
  const isPart = (): boolean => cursor.token.kind === 'name' || cursor.at('*');
  while (isPart() && (value === '' || cursor.token.start === cursor.end)) value += cursor.next().text;
  if (value === '') cursor.expected("an option's name");
  return { kind: 'string', span: cursor.spanFrom(start), value };
}

function parseSetting(cursor: Cursor): OptionSetting {
  const dot = cursor.peek();
  const owner = is(dot, '.') && dot.start === cursor.token.end ? cursor.name("a problem's name") : undefined;
  if (owner) cursor.next();
  const name = parseOptionName(cursor);
  const values: Expression[] = [];
  // A word on the next line begins a statement, after one that lacks its semicolon.
  const isNextStatement = (): boolean => values.length > 0 && cursor.token.startsLine && cursor.token.kind === 'name';
  while (!atEnd(cursor) && !cursor.at(',') && !isNextStatement()) values.push(parseOptionPart(cursor));
  return { owner, name, values };
}

function parseOption(cursor: Cursor, span: Span): Command {
  const settings: OptionSetting[] = [];
  if (atEnd(cursor)) settings.push({ name: { kind: 'string', span, value: '*' }, values: [] });
  else
    do settings.push(parseSetting(cursor));
    while (cursor.accept(',') && !atEnd(cursor));
  return ended(cursor, { kind: 'option', span, settings, redirection: parseRedirection(cursor) });
}

function optionalProblem(cursor: Cursor): Reference | undefined {
  return cursor.token.kind === 'name' && !cursor.token.startsLine ? parseReference(cursor) : undefined;
}

function parseProblem(cursor: Cursor, span: Span): Command {
  if (atEnd(cursor)) return ended(cursor, { kind: 'choose-problem', span, redirection: parseRedirection(cursor) });
  const problem = parseReference(cursor);
  const indexing = optionalIndexing(cursor);
  const environ = cursor.accept('environ') ? cursor.name("an environment's name") : undefined;
  if (cursor.at('suffix')) cursor.unsupported("suffixes in a problem's declaration");
  if (!cursor.accept(':') && !indexing && !environ) return ended(cursor, { kind: 'choose-problem', span, problem });
  const items: ProblemItem[] = [];
  while (!atEnd(cursor) && (items.length === 0 || cursor.accept(',')) && !atEnd(cursor)) {
    const own = optionalIndexing(cursor);
    const isGroup = cursor.accept('(');
    do items.push({ indexing: own, target: parseReference(cursor) });
    while (isGroup && cursor.accept(','));
    if (isGroup) cursor.expect(')');
  }
  return ended(cursor, { kind: 'problem', span, name: problem.name, indexing, environ, items });
}

function parseTableAccess(cursor: Cursor, kind: TableAccess['kind'], span: Span): Command {
  return ended(cursor, { kind, span, indexing: optionalIndexing(cursor), table: parseReference(cursor) });
}

function parseRead(cursor: Cursor, span: Span): Command {
  if (cursor.accept('table')) return parseTableAccess(cursor, 'read-table', span);
  const first = optionalIndexing(cursor);
  const indexing = cursor.accept(':') ? first : undefined;
  const args = parseList(cursor, parseRepeatedItem);
  if (first && !indexing) args[0] = repeatedItem(first, args[0]);
  if (!cursor.accept('<') || (cursor.at('-') && is(cursor.peek(), ';')))
    cursor.unsupported('reading from the keyboard or from the script itself', "Name a file, as in 'read n < n.txt;'.");
  return ended(cursor, { kind: 'read', span, indexing, args, file: parseFileName(cursor) });
}

function parseReset(cursor: Cursor, span: Span): Command {
  if (cursor.accept('data')) return ended(cursor, { kind: 'reset-data', span, names: parseNames(cursor) });
  if (cursor.accept('suffix')) return ended(cursor, { kind: 'reset-suffix', span, names: parseNames(cursor) });
  if (cursor.accept('problem')) return ended(cursor, { kind: 'reset-problem', span, problem: optionalProblem(cursor) });
  const kind = cursor.accept('options') || cursor.accept('option') ? 'reset-options' : 'reset';
  return ended(cursor, { kind, span });
}

function parseEnviron(cursor: Cursor, span: Span): Command {
  const name = cursor.at('{') ? undefined : cursor.name("an environment's name");
  if (!name || cursor.at('{') || cursor.at('[')) cursor.unsupported('indexed environments');
  const source = cursor.accept(':=') ? cursor.name("an environment's name") : undefined;
  return name ? ended(cursor, { kind: 'environ', span, name, source }) : { kind: 'ignored', span };
}

function parseSuffix(cursor: Cursor, span: Span): Command {
  const name = cursor.name('a name for the suffix');
  let isOutput = false;
  if (cursor.token.kind === 'string') cursor.next();
  for (;;) {
    if (cursor.accept('OUT')) isOutput = true;
    else if (cursor.accept('>=') || cursor.accept('<=')) parseExpression(cursor, LEVEL.sum);
    else if (![',', 'binary', 'integer', 'symbolic', 'IN', 'INOUT', 'LOCAL'].some((word) => cursor.accept(word)))
      return ended(cursor, { kind: 'suffix', span, name, isOutput });
  }
}

function deletion(kind: 'delete' | 'purge'): CommandParser {
  return (cursor, span) => {
    if (cursor.at('check')) cursor.unsupported("'delete check'");
    return ended(cursor, { kind, span, names: parseNames(cursor) });
  };
}

function parseQuit(cursor: Cursor, span: Span): Command {
  const status = atEnd(cursor) || cursor.token.startsLine ? undefined : parseExpression(cursor);
  cursor.accept(';');
  return { kind: 'quit', span, status };
}

function noteSkipped(cursor: Cursor, { start }: Span, message: string): void {
  cursor.report({ severity: 'warning', code: 'command-skipped', message, span: cursor.spanFrom(start) });
}

function parseShell(cursor: Cursor, span: Span): Command {
  const parts: Expression[] = [];
  while (!atEnd(cursor) && !cursor.failed && !cursor.accept(',')) parts.push(parseOptionPart(cursor));
  const redirection = parseRedirection(cursor);
  if (redirection) parts.push({ kind: 'string', span: redirection.span, value: '>' }, redirection.file);
  endCommand(cursor);
  noteSkipped(cursor, span, "Saddle never runs a command, so this 'shell' is skipped.");
  return { kind: 'shell', span, parts };
}

/** A command that is read and left out, with a word on why. */
function skipped(message: string | undefined): CommandParser {
  return (cursor, span) => {
    skipStatement(cursor);
    if (message) noteSkipped(cursor, span, message);
    return { kind: 'ignored', span };
  };
}

function parseInclude(cursor: Cursor, span: Span): Command {
  if (cursor.at('(')) cursor.unsupported('a model or script whose name is worked out', 'Write its name.');
  const path = parsePath(cursor);
  // `include` is a directive in AMPL, and needs no semicolon.
  cursor.accept(';');
  return { kind: 'include', span, path: path.value };
}

export const SCRIPT_COMMANDS: ReadonlyMap<string, CommandParser> = new Map(
  Object.entries<CommandParser>({
    option: parseOption,
    options: parseOption,
    problem: parseProblem,
    read: parseRead,
    reset: parseReset,
    include: parseInclude,
    commands: parseInclude,
    environ: parseEnviron,
    delete: deletion('delete'),
    purge: deletion('purge'),
    quit: parseQuit,
    exit: parseQuit,
    csvdisplay: (cursor, span) => ({ ...parsePrint(cursor, 'display', span), variant: 'csvdisplay' }),
    _display: (cursor, span) => ({ ...parsePrint(cursor, 'display', span), variant: '_display' }),
    cd: (cursor, span) =>
      ended(cursor, {
        kind: 'cd',
        span,
        folder: atEnd(cursor) ? undefined : cursor.at('(') ? parseFileName(cursor) : parsePath(cursor),
      }),
    solve: (cursor, span) =>
      ended(cursor, { kind: 'solve', span, problem: optionalProblem(cursor), redirection: parseRedirection(cursor) }),
    update(cursor, span) {
      cursor.expect('data');
      return ended(cursor, { kind: 'update-data', span, names: parseNames(cursor) });
    },
    write(cursor, span) {
      if (cursor.accept('table')) return parseTableAccess(cursor, 'write-table', span);
      return skipped("'write' is skipped. To write the problem to a file, use export.")(cursor, span);
    },
    close: (cursor, span) =>
      ended(cursor, { kind: 'close', span, files: atEnd(cursor) ? [] : parseList(cursor, parseFileName) }),
    suffix: parseSuffix,
    load(cursor, span) {
      const isTableDriver = /^\s*["']?(ampl(csv|xl|tabl)|ampltabl)\b/i.test(
        cursor.file.text.slice(cursor.end, cursor.end + 40),
      );
      return skipped(isTableDriver ? undefined : "Saddle never loads a native library, so this 'load' is skipped.")(
        cursor,
        span,
      );
    },
    unload: skipped(undefined),
    shell: parseShell,
    remove(cursor, span) {
      const files = parseList(cursor, parseFileName);
      endCommand(cursor);
      noteSkipped(cursor, span, 'Saddle never deletes a file. What the script writes to this one later replaces it.');
      return { kind: 'remove', span, files };
    },
    xref: skipped("'xref' is skipped. In the editor, use Find All References."),
  }),
);
