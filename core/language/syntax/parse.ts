import type { Diagnostic } from '../../base/diagnostic';
import type { SourceFile, Span } from '../../base/source';
import {
  endCommand,
  parseAssignment,
  parseCheck,
  parsePath,
  parsePrint,
  parseTable,
  parseTune,
  SENSES,
  skipStatement,
} from './commands';
import { Cursor, is } from './cursor';
import { parseData } from './data';
import { parseConstraint, parseObjective, parseParam, parseSet, parseVar } from './declarations';
import { parseExpression, parseIndexing } from './expressions';
import type { Mode, Token } from './scanner';
import { isDeclaration, type Expression, type Statement } from './tree';

export interface SyntaxTree {
  readonly file: SourceFile;
  readonly statements: readonly Statement[];
  /** The statements with a syntax error. Each holds what was read before it. */
  readonly broken: ReadonlySet<Statement>;
  /** What unsupported statements declare. A use of one needs no second message. */
  readonly refusedNames: ReadonlySet<string>;
  readonly diagnostics: readonly Diagnostic[];
}

/** Never throws. A `.dat` file is read in the mode `data`. */
export function parse(file: SourceFile, mode: Mode = 'model'): SyntaxTree {
  return new Parser(new Cursor(file), mode).parseFile();
}

/** The tokens and comments in order, as the parser sees them. They stop at `end;`, and after too many errors. */
export function tokenize(file: SourceFile, mode: Mode = 'model'): Token[] {
  const tokens: Token[] = [];
  new Parser(new Cursor(file, tokens), mode).parseFile();
  return tokens;
}

export function parseLoneExpression(file: SourceFile): { expression: Expression; diagnostics: readonly Diagnostic[] } {
  const cursor = new Cursor(file);
  const expression = parseExpression(cursor);
  if (cursor.token.kind !== 'end') cursor.expected("an operator such as '*'");
  return { expression, diagnostics: cursor.diagnostics };
}

const UNSUPPORTED = new Map<string, readonly [what: string, advice?: string]>([
  ['repeat', ["'repeat' loops", "Use 'for', or sweep a parameter to solve many times."]],
  ['function', ["imported functions ('function')"]],
  ['load', ["imported functions ('load')"]],
  ['node', ["network declarations ('node')", 'Write the balance at each node as a constraint.']],
  ['arc', ["network declarations ('arc')", 'Declare the flow on each arc as a variable.']],
  ['include', ["'include'", "Put the model in one file. 'data FILE;' reads a data file."]],
  ['shell', ["'shell'", 'A model never runs a command.']],
  ['write', ["'write'", 'A model never writes a file.']],
  ...'call cd close commands delete environ expand problem purge read redeclare reload remove reset show solexpand solution suffix unload update xref'
    .split(' ')
    .map((word) => [word, [`the '${word}' statement`]] as const),
]);

class Parser {
  private readonly broken = new Set<Statement>();
  private readonly refusedNames = new Set<string>();
  private readonly declared = new Set<string>();
  /** In AMPL a command ends a data section, so declarations may follow it. */
  private afterCommand = false;
  private inData: boolean;
  private blockDepth = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly mode: Mode,
  ) {
    this.inData = mode === 'data';
  }

  parseFile(): SyntaxTree {
    const { cursor, broken, refusedNames } = this;
    const statements: Statement[] = [];
    while (cursor.token.kind !== 'end' && statements.at(-1)?.kind !== 'end') {
      if (!cursor.accept(';')) statements.push(this.parseStatement());
    }
    return { file: cursor.file, statements, broken, refusedNames, diagnostics: cursor.diagnostics };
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
    const statement = { ...read, span: cursor.spanFrom(start) };
    if (failed) this.broken.add(statement);
    if (isDeclaration(statement)) this.declared.add(statement.name.text);
    else if (statement.kind !== 'data') this.afterCommand = statement.kind !== 'data-section';
    return statement;
  }

  private dispatch(span: Span): Statement {
    const { cursor } = this;
    const { text, kind } = cursor.token;
    if (cursor.accept('s.t.')) return parseConstraint(cursor);
    if (kind !== 'name') {
      cursor.expected("a statement, such as 'var', 'param', 'minimize' or 'subject to'");
      return { kind: 'ignored', span };
    }
    if ((text === 'set' || text === 'param' || text === 'var') && this.atData()) {
      cursor.setMode('data');
      cursor.next();
      return parseData(cursor, text);
    }
    if (!['check', 'display', 'print', 'printf', 'for', 'param'].includes(text) && this.atConstraint())
      return parseConstraint(cursor);
    cursor.next();
    return this.parseDeclaration(text) ?? this.parseCommand(text, span) ?? this.refuse(text, span);
  }

  private atData(): boolean {
    if (!this.inData) return false;
    const name = this.cursor.peek();
    if (is(this.cursor.peek(name), '{') && name.kind === 'name') return false;
    return (
      !this.afterCommand ||
      this.mode === 'data' ||
      name.kind !== 'name' ||
      name.text === 'default' ||
      this.declared.has(name.text)
    );
  }

  /** `subject to` may be left out, and the words that begin statements are not reserved: `fix{i in I}: …` is a constraint. */
  private atConstraint(): boolean {
    const { cursor } = this;
    let token = cursor.peek();
    if (token.kind === 'string') token = cursor.peek(token);
    for (
      let open = 0;
      (open > 0 || is(token, '{')) && token.kind !== 'end' && !is(token, ';');
      token = cursor.peek(token)
    ) {
      open += Number(is(token, '{')) - Number(is(token, '}'));
    }
    return is(token, ':') && !SENSES.has(cursor.token.text);
  }

  private parseDeclaration(word: string): Statement | undefined {
    const { cursor } = this;
    const sense = SENSES.get(word);
    if (sense) return parseObjective(cursor, sense);
    if (word === 'set') return parseSet(cursor);
    if (word === 'param' && cursor.at(':')) cursor.fail("This is a data statement, so it needs 'data;' before it.");
    if (word === 'param') return parseParam(cursor);
    if (word === 'var') return parseVar(cursor);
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
        return parsePrint(cursor, word, span);
      case 'check':
        return parseCheck(cursor, span);
      case 'table':
        return parseTable(cursor, span);
      case 'tune':
        return parseTune(cursor, span);
      case 'for':
        return { kind: 'for', span, indexing: parseIndexing(cursor), body: this.parseBlock() };
      case 'if':
        return this.parseBranch(span);
      case 'data':
      case 'model':
        return this.parseSection(word, span);
      case 'solve':
      case 'break':
      case 'continue':
        endCommand(cursor);
        return { kind: word, span };
      case 'end':
      case 'quit':
      case 'exit':
        cursor.accept(';');
        return { kind: 'end', span };
      case 'option':
      case 'options':
        skipStatement(cursor);
        cursor.report({
          severity: 'info',
          code: 'option-ignored',
          message: "Saddle ignores 'option'.",
          span: cursor.spanFrom(span.start),
        });
        return { kind: 'ignored', span };
      default:
        return undefined;
    }
  }

  private parseSection(word: 'data' | 'model', span: Span): Statement {
    const { cursor } = this;
    if (cursor.at(';') || cursor.token.startsLine || cursor.token.kind === 'end') {
      this.inData = word === 'data';
      cursor.endStatement();
      return { kind: `${word}-section`, span };
    }
    if (word === 'data') return { kind: 'data-file', span, path: parsePath(cursor) };
    cursor.unsupported("'model FILE;'", 'Open that file itself.', span);
    return { kind: 'ignored', span };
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
    if (cursor.failed) return [];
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
    // A table is read where it is declared, and `reset;` at the top of a file has nothing to forget.
    const harmless =
      ((word === 'read' || word === 'write') && cursor.at('table')) || (word === 'reset' && this.declared.size === 0);
    const [what, advice] = UNSUPPORTED.get(word) ?? [];
    if (harmless) skipStatement(cursor);
    else if (what) {
      if (word === 'repeat') this.skipBlock();
      if (['function', 'node', 'arc', 'problem'].includes(word)) this.refusedNames.add(cursor.token.text);
      cursor.unsupported(what, advice, span);
    } else {
      cursor.fail(
        `'${word}' begins no statement. Expected 'var', 'param', 'set', 'minimize', 'subject to' or the like.`,
        'syntax',
        span,
      );
    }
    return { kind: 'ignored', span };
  }

  /** So that the statements inside an unsupported loop add no messages of their own. */
  private skipBlock(): void {
    const { cursor } = this;
    for (
      let open = 0;
      cursor.token.kind !== 'end' && (open > 0 || !cursor.at(';')) && !cursor.atDeclaration();
      cursor.next()
    ) {
      open += Number(cursor.at('{')) - Number(cursor.at('}'));
      if (open === 0 && cursor.at('}') && cursor.peek().startsLine) return;
    }
  }
}
