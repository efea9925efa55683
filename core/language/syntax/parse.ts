import type { Diagnostic } from '../../base/diagnostic';
import type { Dialect, SourceFile, Span } from '../../base/source';
import { isAmplOnly, statedDialect } from '../dialect';
import { endCommand, parseAssignment, parseCheck, parsePrint, parseTune, SENSES } from './commands';
import { parseConstraint } from './constraints';
import { Cursor, is } from './cursor';
import { parseData, parseItems } from './data';
import { parseObjective, parseParam, parseSet, parseVar } from './declarations';
import { parseExpression, parseIndexing } from './expressions';
import { parsePath } from './file-names';
import { isJsonData, parseJsonData } from './json';
import type { Mode, Token } from './scanner';
import { SCRIPT_COMMANDS } from './script-commands';
import { parseTable } from './tables';
import {
  type DataStatement,
  type Expression,
  type Include,
  isDeclaration,
  type LoopTest,
  type Statement,
} from './tree';
import { blockOf } from './walk';

export interface SyntaxTree {
  readonly file: SourceFile;
  readonly statements: readonly Statement[];
  /** The statements with a syntax error. Each holds what was read before it. */
  readonly broken: ReadonlySet<Statement>;
  /** What unsupported statements declare. A use of one needs no second message. */
  readonly refusedNames: ReadonlySet<string>;
  /** Whether it was read as AMPL, because it was said to be or has a statement that only AMPL has. */
  readonly isAmpl: boolean;
  readonly diagnostics: readonly Diagnostic[];
}

/** Never throws. A `.dat` or `.json` file is read in the mode `data`. */
export function parse(file: SourceFile, mode: Mode = 'model', dialect = statedDialect(file)): SyntaxTree {
  if (mode === 'data' && isJsonData(file))
    return { file, broken: new Set(), refusedNames: new Set(), isAmpl: false, ...parseJsonData(file) };
  return new Parser(new Cursor(file), mode, dialect).parseFile();
}

/** The items of a file that a data statement includes. */
export function parseIncludedItems(
  file: SourceFile,
): Pick<DataStatement, 'items' | 'places' | 'includes'> & Pick<SyntaxTree, 'diagnostics'> {
  const cursor = new Cursor(file);
  cursor.isAmpl = true;
  cursor.setMode('data');
  const items = parseItems(cursor);
  if (cursor.token.kind !== 'end') cursor.unsupported('further statements in a file that a data statement includes');
  return { ...items, diagnostics: cursor.diagnostics };
}

/** The tokens and comments in order, as the parser sees them. They stop at `end;`, and after too many errors. */
export function tokenize(file: SourceFile, mode: Mode = 'model'): Token[] {
  const tokens: Token[] = [];
  new Parser(new Cursor(file, tokens), mode, statedDialect(file)).parseFile();
  return tokens;
}

export function parseLoneExpression(file: SourceFile): { expression: Expression; diagnostics: readonly Diagnostic[] } {
  const cursor = new Cursor(file);
  const expression = parseExpression(cursor);
  if (cursor.token.kind !== 'end') cursor.expected("an operator such as '*'");
  return { expression, diagnostics: cursor.diagnostics };
}

const UNSUPPORTED = ['function', 'call', 'reload', 'solution', 'defaultsym', 'nodefaultsym'];

class Parser {
  private readonly broken = new Set<Statement>();
  private readonly refusedNames = new Set<string>();
  /** In AMPL a command ends a data section, so declarations may follow it. */
  private afterCommand = false;
  private inData: boolean;
  private blockDepth = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly mode: Mode,
    private readonly dialect: Dialect | undefined,
  ) {
    cursor.isAmpl = dialect === 'ampl';
    this.inData = mode === 'data';
  }

  parseFile(): SyntaxTree {
    const { cursor, broken, refusedNames } = this;
    const statements: Statement[] = [];
    while (cursor.token.kind !== 'end' && !['end', 'quit'].includes(statements.at(-1)?.kind ?? '')) {
      if (!cursor.accept(';')) statements.push(this.parseStatement());
    }
    const { file, isAmpl, diagnostics } = cursor;
    return { file, statements, broken, refusedNames, isAmpl, diagnostics };
  }

  private parseStatement(): Statement {
    const { cursor } = this;
    const { start } = cursor.token;
    const depth = cursor.descend();
    const read = this.dispatch(cursor.spanOf(cursor.token));
    const { failed } = cursor;
    cursor.ascend(depth);
    cursor.recover(start, this.blockDepth > 0);
    cursor.setMode('model');
    const statement = Object.assign(read, { span: cursor.spanFrom(start) });
    if (failed) this.broken.add(statement);
    if (!this.dialect && !failed && isAmplOnly(statement)) cursor.isAmpl = true;
    if (isDeclaration(statement)) cursor.declared.set(statement.name.text, statement);
    else if (statement.kind !== 'data' && statement.kind !== 'include')
      this.afterCommand = statement.kind !== 'data-section';
    return statement;
  }

  private dispatch(span: Span): Statement {
    const { cursor } = this;
    const { text, kind } = cursor.token;
    if (cursor.accept('s.t.')) return parseConstraint(cursor);
    if (cursor.at('{')) return blockOf(this.parseBlock(), span);
    if (kind !== 'name') {
      cursor.expected("a statement, such as 'var', 'param', 'minimize' or 'subject to'");
      return { kind: 'ignored', span };
    }
    if ((text === 'set' || text === 'param' || text === 'var') && this.atData()) {
      cursor.setMode('data');
      cursor.next();
      return parseData(cursor, text);
    }
    // As commands, these words may be followed by a colon too.
    const isCommand =
      ['check', 'display', 'csvdisplay', '_display', 'printf', 'for', 'param'].includes(text) ||
      (['print', 'read', 'expand'].includes(text) && !this.atRelation());
    if (!isCommand && this.atConstraint()) return parseConstraint(cursor);
    cursor.next();
    return this.parseDeclaration(text) ?? this.parseCommand(text, span) ?? this.refuse(text, span);
  }

  private atData(): boolean {
    if (!this.inData) return false;
    const name = this.cursor.peek();
    if (is(this.cursor.peek(name), '{') && name.kind === 'name') return false;
    return this.atDataMode || name.kind !== 'name' || name.text === 'default' || this.cursor.declared.has(name.text);
  }

  /** `subject to` may be left out, and the words that begin statements are not reserved: `fix{i in I}: …` is a constraint. */
  private atConstraint(): boolean {
    const { cursor } = this;
    let token = cursor.peek();
    if (token.kind === 'string') token = cursor.peek(token);
    let open = 0;
    for (const each of cursor.ahead(token)) {
      if (open <= 0 && !is(each, '{')) return is(each, ':') && !SENSES.has(cursor.token.text);
      open += Number(is(each, '{')) - Number(is(each, '}'));
    }
    return false;
  }

  /** Whether the statement compares, which `print` cannot do. */
  private atRelation(): boolean {
    const { cursor } = this;
    let open = 0;
    for (const token of cursor.ahead()) {
      if (is(token, 'if')) break;
      if (token.kind === 'symbol') open += Number('([{'.includes(token.text)) - Number(')]}'.includes(token.text));
      if (open === 0 && ['<=', '>=', '='].some((text) => is(token, text))) return true;
    }
    return false;
  }

  private parseDeclaration(word: string): Statement | undefined {
    const { cursor } = this;
    const sense = SENSES.get(word);
    if (sense) return parseObjective(cursor, sense);
    if (word === 'set') return parseSet(cursor);
    if (word === 'param' && cursor.at(':')) cursor.fail("This is a data statement, so it needs 'data;' before it.");
    if (word === 'param') return parseParam(cursor);
    if (word === 'var' || word === 'arc') return parseVar(cursor);
    if (word === 'node') return parseConstraint(cursor, true);
    if (word !== 'subject' && word !== 'subj') return undefined;
    cursor.expect('to');
    return parseConstraint(cursor);
  }

  private parseCommand(word: string, span: Span): Statement | undefined {
    const { cursor } = this;
    switch (word) {
      case 'let':
      case 'fix':
      case 'unfix':
      case 'drop':
      case 'restore':
        return parseAssignment(cursor, word, span);
      case 'objective':
        return parseAssignment(cursor, 'choose', span);
      case 'display':
      case 'print':
      case 'printf':
      case 'expand':
      case 'show':
        return parsePrint(cursor, word, span);
      case 'solexpand':
        return parsePrint(cursor, 'expand', span);
      case 'check':
        return parseCheck(cursor, span);
      case 'table':
        return parseTable(cursor, span);
      case 'tune':
        return parseTune(cursor, span);
      case 'for':
        return {
          kind: 'for',
          span,
          label: this.parseLabel(),
          indexing: parseIndexing(cursor),
          body: this.parseBlock(),
        };
      case 'redeclare':
        return this.parseRedeclaration(span);
      case 'include':
        return { ...(SCRIPT_COMMANDS.get(word)?.(cursor, span) as Include), isInData: this.atDataMode };
      case 'repeat':
        return this.parseRepeat(span);
      case 'if':
        return this.parseBranch(span);
      case 'data':
      case 'model':
        return this.parseSection(word, span);
      case 'break':
      case 'continue': {
        const label = cursor.token.kind === 'name' && !cursor.token.startsLine ? cursor.next().text : undefined;
        if (label === 'commands') cursor.unsupported("'break commands'");
        endCommand(cursor);
        return label === 'all' ? { kind: 'quit', span } : { kind: word, span, label };
      }
      case 'end':
        cursor.accept(';');
        return { kind: 'end', span };
      default:
        return SCRIPT_COMMANDS.get(word)?.(cursor, span);
    }
  }

  private get atDataMode(): boolean {
    return this.inData && (!this.afterCommand || this.mode === 'data');
  }

  private parseRedeclaration(span: Span): Statement {
    this.inData = false;
    const statement = this.dispatch(span);
    if (isDeclaration(statement)) return { ...statement, replaces: true };
    if (statement.kind === 'problem') return statement;
    this.cursor.unsupported("'redeclare' of this kind of statement", '', span);
    return statement;
  }

  private parseSection(word: 'data' | 'model', span: Span): Statement {
    const { cursor } = this;
    if (cursor.at(';') || cursor.token.startsLine || cursor.token.kind === 'end') {
      this.inData = word === 'data';
      cursor.accept(';');
      return { kind: `${word}-section`, span };
    }
    if (word === 'model') {
      this.inData = false;
      return this.parseCommand('include', span) as Statement;
    }
    const computed = cursor.at('(') ? parseExpression(cursor) : undefined;
    const path = computed ? '' : parsePath(cursor).value;
    // It stands for `data; include FILE`, and so needs no semicolon.
    cursor.accept(';');
    return { kind: 'data-file', span, path, computed };
  }

  private parseLabel(): string | undefined {
    const { cursor } = this;
    return cursor.token.kind === 'name' && !cursor.at('while') && !cursor.at('until') ? cursor.next().text : undefined;
  }

  private parseLoopTest(): LoopTest | undefined {
    const word = (['while', 'until'] as const).find((each) => this.cursor.accept(each));
    return word && { word, condition: parseExpression(this.cursor) };
  }

  private parseRepeat(span: Span): Statement {
    const [label, before, body, after] = [
      this.parseLabel(),
      this.parseLoopTest(),
      this.parseBlock(),
      this.parseLoopTest(),
    ];
    if (after) endCommand(this.cursor);
    return { kind: 'repeat', span, label, before, body, after };
  }

  private parseBranch(span: Span): Statement {
    const { cursor } = this;
    const condition = parseExpression(cursor);
    cursor.expect('then');
    const then = this.parseBlock();
    if (cursor.at(';') && is(cursor.peek(), 'else')) cursor.next();
    return { kind: 'branch', span, condition, then, otherwise: cursor.accept('else') ? this.parseBlock() : [] };
  }

  private parseBlock(): Statement[] {
    const { cursor } = this;
    cursor.accept(':');
    if (cursor.failed || cursor.accept(';')) return [];
    if (!cursor.accept('{')) return [this.parseStatement()];
    const statements: Statement[] = [];
    this.blockDepth++;
    while (cursor.token.kind !== 'end' && !cursor.at('}'))
      if (!cursor.accept(';')) statements.push(this.parseStatement());
    this.blockDepth--;
    cursor.expect('}');
    return statements;
  }

  private refuse(word: string, span: Span): Statement {
    const { cursor } = this;
    if (UNSUPPORTED.includes(word)) {
      if (word === 'function') this.refusedNames.add(cursor.token.text);
      cursor.unsupported(word === 'function' ? "imported functions ('function')" : `the '${word}' statement`, '', span);
    } else if (/^(var|param|set|m(in|ax)imi[sz]e|subject|solve|display|data)$/.test(word.toLowerCase())) {
      const text = word.toLowerCase();
      cursor.fail(`Keywords are in lower case: write '${text}'.`, 'syntax', span, [
        { title: `Change it to '${text}'`, edits: [{ span, text }] },
      ]);
    } else {
      cursor.fail(
        `'${word}' begins no statement. Expected 'var', 'param', 'set', 'minimize', 'subject to' or the like.`,
        'syntax',
        span,
      );
    }
    return { kind: 'ignored', span };
  }
}
