import type { Option } from './tree';
import type { Span } from '../../base/source';
import { endCommand, optionalIndexing, parseBareText, parseFileName, skipStatement } from './commands';
import { type Cursor } from './cursor';
import { parseExpression, parseList, parseReference, parseRepeatedItem } from './expressions';
import type { Command, Name, ProblemItem } from './tree';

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

function parseOption(cursor: Cursor, span: Span): Command {
  const settings: Option['settings'][number][] = [];
  while (cursor.token.kind === 'name') {
    let name = cursor.next().text;
    // `option Master.solver …` names a problem's own option. Here all problems share them.
    while (cursor.token.start === cursor.end && cursor.accept('.')) name = cursor.next().text;
    if (!cursor.at(';') && !cursor.at(','))
      settings.push({ name, value: cursor.at('(') ? parseExpression(cursor) : parseBareText(cursor, true) });
    if (!cursor.accept(',')) break;
  }
  if (!cursor.at('}')) skipStatement(cursor);
  return { kind: 'option', span, settings };
}

function parseProblem(cursor: Cursor, span: Span): Command {
  if (cursor.accept(';')) return { kind: 'ignored', span };
  const problem = parseReference(cursor);
  const indexing = optionalIndexing(cursor);
  if (!cursor.accept(':')) return ended(cursor, { kind: 'choose-problem', span, problem });
  const items: ProblemItem[] = [];
  do {
    const own = optionalIndexing(cursor);
    const isGroup = cursor.accept('(');
    do items.push({ indexing: own, target: parseReference(cursor) });
    while (isGroup && cursor.accept(','));
    if (isGroup) cursor.expect(')');
  } while (cursor.accept(','));
  return ended(cursor, { kind: 'problem', span, name: problem.name, indexing, items });
}

function parseRead(cursor: Cursor, span: Span): Command {
  if (cursor.accept('table')) return ended(cursor, { kind: 'read-table', span, name: cursor.name("a table's name") });
  const args = parseList(cursor, parseRepeatedItem);
  cursor.expect('<', "and a file's name, since a script has no keyboard to read");
  return ended(cursor, { kind: 'read', span, args, file: parseFileName(cursor) });
}

function parseReset(cursor: Cursor, span: Span): Command {
  if (cursor.accept('data')) return ended(cursor, { kind: 'reset-data', span, names: parseNames(cursor) });
  if (cursor.at(';') || cursor.at('}')) return ended(cursor, { kind: 'reset', span });
  skipStatement(cursor);
  return { kind: 'ignored', span };
}

/** A command that is read and left out, with a word on why. */
function skipped(message: string | undefined): CommandParser {
  return (cursor, span) => {
    skipStatement(cursor);
    if (message)
      cursor.report({ severity: 'warning', code: 'command-skipped', message, span: cursor.spanFrom(span.start) });
    return { kind: 'ignored', span };
  };
}

function parseInclude(cursor: Cursor, span: Span): Command {
  const path = parseBareText(cursor);
  if (path.value.startsWith('('))
    cursor.unsupported('a model or script whose name is worked out', 'Write its name.', path.span);
  if (path.value === '') cursor.expected("a file's name");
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
    model: parseInclude,
    solve: (cursor, span) =>
      ended(cursor, {
        kind: 'solve',
        span,
        problem: cursor.token.kind === 'name' && !cursor.token.startsLine ? parseReference(cursor) : undefined,
      }),
    update(cursor, span) {
      cursor.expect('data');
      return ended(cursor, { kind: 'update-data', span, names: parseNames(cursor) });
    },
    write(cursor, span) {
      if (cursor.accept('table'))
        return ended(cursor, { kind: 'write-table', span, name: cursor.name("a table's name") });
      return skipped("'write' is skipped. To write the problem to a file, use export.")(cursor, span);
    },
    close: (cursor, span) =>
      ended(cursor, { kind: 'close', span, file: cursor.at(';') ? undefined : parseFileName(cursor) }),
    suffix(cursor, span) {
      const name = cursor.name('a name for the suffix');
      skipStatement(cursor);
      return { kind: 'suffix', span, name };
    },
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
    shell: skipped("Saddle never runs a command, so this 'shell' is skipped."),
    remove: skipped("Saddle never deletes a file, so this 'remove' is skipped."),
    xref: skipped("'xref' is skipped. In the editor, use Find All References."),
  }),
);
