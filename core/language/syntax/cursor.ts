import { isError, type Diagnostic } from '../../base/diagnostic';
import { overlongLine } from '../../base/line-limit';
import type { SourceFile, Span } from '../../base/source';
import { LIMITS, pastLimit } from '../limits';
import { scan, type Mode, type Token } from './scanner';
import type { Declaration, Name } from './tree';

export const RESERVED_WORDS: ReadonlySet<string> = new Set(
  'and by cross diff div else if in Infinity inter less mod not or symdiff then union within'.split(' '),
);
/** Operators that AMPL lets a model use as names too. No operand can follow an operand, so the two uses never clash. */
const REDEFINABLE = new Set(['cross', 'diff', 'div', 'inter', 'less', 'mod', 'symdiff']);

export function isReserved(word: string): boolean {
  return RESERVED_WORDS.has(word) && !REDEFINABLE.has(word);
}

const DECLARING_WORDS = new Set('set param var minimize maximize minimise maximise subject subj s.t.'.split(' '));
const COMMAND_WORDS = new Set('solve display print printf check for let fix option table data end tune'.split(' '));

/**
 * The parser's place in a file. After a syntax error it shows nothing but the end of the file, so that every rule returns
 * what it has so far; `recover` then finds the next statement.
 */
export class Cursor {
  readonly diagnostics: Diagnostic[] = [];
  token: Token;
  /** Where the last token that was taken ends. */
  end = 0;
  /** Whether the file is known by now to be AMPL. */
  isAmpl = false;
  /** What this file has declared so far. */
  readonly declared = new Map<string, Declaration>();
  private mode: Mode = 'model';
  /** The real next token, while a failed statement unwinds. */
  private held?: Token;
  private depth = 0;
  private readonly taken = { model: 0, data: 0 };
  private errorCount = 0;
  private abandoned = false;

  /** `record` receives every token, comments too. */
  constructor(
    readonly file: SourceFile,
    private readonly record?: Token[],
  ) {
    const overlong = overlongLine(file);
    if (overlong) this.diagnostics.push(overlong);
    this.token = this.scanFrom(overlong ? file.text.length : 0);
  }

  get failed(): boolean {
    return this.held !== undefined;
  }

  /** The token after another, without moving. */
  peek(after: Token = this.token): Token {
    let token = scan(this.file.text, after.end, this.mode);
    while (token.kind === 'comment') token = scan(this.file.text, token.end, this.mode);
    return token;
  }

  /** The tokens from one on to the end of the statement, without moving. */
  *ahead(from = this.token): Generator<Token> {
    for (let token = from; token.kind !== 'end' && !is(token, ';'); token = this.peek(token)) yield token;
  }

  setMode(mode: Mode): void {
    if (mode === this.mode) return;
    this.mode = mode;
    if (!this.failed)
      this.token = { ...scan(this.file.text, this.token.start, mode), startsLine: this.token.startsLine };
  }

  next(): Token {
    const { token } = this;
    if (token.kind === 'end') return token;
    this.record?.push(token);
    this.end = token.end;
    this.token = this.scanFrom(token.end);
    const limit = this.mode === 'data' ? LIMITS.dataItems : LIMITS.tokens;
    if ((this.mode === 'data' ? ++this.taken.data : ++this.taken.model) > limit)
      this.abandon(pastLimit(`The number of words and signs of ${this.mode} in this file`, limit));
    return token;
  }

  at(text: string): boolean {
    return is(this.token, text);
  }

  accept(text: string): boolean {
    if (!this.at(text)) return false;
    this.next();
    return true;
  }

  expect(text: string, where = ''): void {
    if (!this.accept(text)) this.expected(`'${text}'${where && ` ${where}`}`);
  }

  name(what: string): Name {
    const { token } = this;
    if (token.kind === 'name' && !isReserved(token.text) && !this.atDeclaration()) {
      return { text: this.next().text, span: this.spanOf(token) };
    }
    if (token.kind === 'name' && isReserved(token.text))
      this.fail(`'${token.text}' is a reserved word, so it cannot be a name.`);
    else this.expected(what);
    return { text: '', span: this.spanFrom(this.end) };
  }

  spanOf({ start, end }: Token): Span {
    return { file: this.file, start, end };
  }

  spanFrom(start: number): Span {
    return { file: this.file, start, end: Math.max(start, this.end) };
  }

  /** Goes one level deeper into the tree, and returns the level to go back to. */
  descend(): number {
    if (this.depth >= LIMITS.nesting) this.fail(pastLimit('The nesting here', LIMITS.nesting), 'limit');
    return this.depth++;
  }

  ascend(depth: number): void {
    this.depth = depth;
  }

  report(diagnostic: Diagnostic): void {
    if (this.failed || this.abandoned) return;
    this.diagnostics.push(diagnostic);
    if (isError(diagnostic)) this.errorCount++;
  }

  fail(message: string, code = 'syntax', span = this.spanOf(this.token), fixes?: Diagnostic['fixes']): void {
    if (this.failed) return;
    this.report({ severity: 'error', code, message, span, fixes });
    this.held = this.token;
    this.token = { ...this.token, kind: 'end', text: '' };
  }

  unsupported(what: string, advice = '', span?: Span): void {
    this.fail(`Saddle does not support ${what}.${advice && ` ${advice}`}`, 'unsupported', span);
  }

  expected(what: string): void {
    const { token } = this;
    if (token.kind === 'invalid') return this.fail(describeInvalid(token.text));
    if (token.kind === 'end')
      return this.fail(`Expected ${what}, but the file ends.`, 'syntax', this.spanFrom(this.end));
    const written = this.file.text.slice(token.start, Math.min(token.end, token.start + 40));
    this.fail(`Expected ${what}, but found ${token.kind === 'string' ? written : `'${written}'`}.`);
  }

  /** Whether a new declaration plainly begins here, so that the statement before it was left unfinished. */
  atDeclaration(): boolean {
    if (!this.token.startsLine || this.token.kind === 'string' || !DECLARING_WORDS.has(this.token.text)) return false;
    const after = this.peek();
    return after.kind === 'name' && !after.startsLine && !RESERVED_WORDS.has(after.text);
  }

  /** Whether a line begins here with the first word of a statement. */
  atKeyword(): boolean {
    const { startsLine, kind, text } = this.token;
    return startsLine && kind !== 'string' && (DECLARING_WORDS.has(text) || COMMAND_WORDS.has(text));
  }

  endStatement(): void {
    if (this.accept(';')) return;
    const { token } = this;
    // In AMPL, the semicolon of `model FILE;` ends the file's last statement.
    if (token.kind === 'end' && this.isAmpl) return;
    if (token.kind !== 'end' && !(token.startsLine && (token.kind === 'name' || this.at('s.t.') || this.at('}')))) {
      const juxtaposed = this.mode === 'model' && (token.kind === 'name' || token.kind === 'number' || this.at('('));
      return this.expected(juxtaposed ? "';' or an operator such as '*'" : "';'");
    }
    const span = this.spanFrom(this.end);
    this.fail("Expected ';' at the end of the statement.", 'syntax', span, [
      { title: "Insert ';'", edits: [{ span, text: ';' }] },
    ]);
  }

  /** After a failure, skips to the end of the statement that began at `start`, or to a line that begins another. */
  recover(start: number, inBlock: boolean): void {
    if (!this.held) return;
    if (this.abandoned || this.errorCount >= LIMITS.errors) return void (this.abandoned = true);
    this.token = this.held;
    this.held = undefined;
    if (this.token.start === start && this.next().text === ';') return;
    while (this.token.kind !== 'end' && !this.accept(';')) {
      if (this.atKeyword() || (inBlock && this.token.startsLine && this.at('}'))) return;
      this.next();
    }
  }

  private abandon(message: string): void {
    this.fail(message, 'limit');
    this.abandoned = true;
  }

  private scanFrom(offset: number): Token {
    let token = scan(this.file.text, offset, this.mode);
    while (token.kind === 'comment') {
      this.record?.push(token);
      const { startsLine } = token;
      token = scan(this.file.text, token.end, this.mode);
      if (startsLine) token = { ...token, startsLine };
    }
    return token;
  }
}

/** Whether a token is this word or sign. A string that spells it is not. */
export function is(token: Token, text: string): boolean {
  return token.text === text && token.kind !== 'string' && token.kind !== 'invalid';
}

function describeInvalid(text: string): string {
  if (text === '"') return 'This string has no closing quote on its line.';
  if (text === '/*') return "This comment has no closing '*/'.";
  const code = `U+${(text.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
  return /\p{C}/u.test(text) ? `Unexpected character ${code}.` : `Unexpected character '${text}'.`;
}
