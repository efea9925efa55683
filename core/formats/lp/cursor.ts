import type { SourceFile } from '../../base/source';
import { quoted } from '../../base/wording';
import { Draft, type Written } from '../draft';
import { Notes, type Range } from '../notes';
import { HeadingFinder, type Heading } from './headings';
import { isSign, scan, valueOf, type Token } from './scanner';

/** At the start of a line a label may be any word, such as `2a` or `x-limit`. */
const LOOSE_LABEL = /[^\s:<>=\\]+(?=[ \t]*:)/y;

/** Ends the reading of one statement. The error has been noted. */
export class Abandoned extends Error {}

/** What the readers of an LP file's sections share. */
export class Cursor {
  readonly draft: Draft;
  readonly notes: Notes;
  readonly headings: HeadingFinder;
  token: Token;
  private readonly text: string;

  constructor(file: SourceFile) {
    this.draft = new Draft(file);
    this.notes = new Notes(file);
    this.headings = new HeadingFinder(this.notes, this.draft.variables);
    this.text = file.text;
    this.token = scan(file.text, 0);
  }

  /** Moves on, and returns the token that it leaves. */
  next(): Token {
    const { token } = this;
    this.moveTo(token.end);
    return token;
  }

  moveTo(offset: number): void {
    this.token = scan(this.text, offset);
  }

  peek(after: Range = this.token): Token {
    return scan(this.text, after.end);
  }

  at(kind: Token['kind']): boolean {
    return this.token.kind === kind;
  }

  accept(kind: Token['kind']): boolean {
    return this.at(kind) && Boolean(this.next());
  }

  textOf({ start, end }: Range = this.token): string {
    return this.text.slice(start, end);
  }

  valueOf(token = this.token): number {
    return valueOf(this.text, token);
  }

  heading(): Heading | undefined {
    return this.headings.at(this.token);
  }

  /** The name before a colon, if one stands here. */
  label(): Range | undefined {
    const { kind, start, end, startsLine } = this.token;
    LOOSE_LABEL.lastIndex = start;
    if (startsLine && LOOSE_LABEL.test(this.text)) return { start, end: LOOSE_LABEL.lastIndex };
    return kind === 'name' && this.peek().kind === ':' ? { start, end } : undefined;
  }

  acceptLabel(): Range | undefined {
    const label = this.label();
    if (label) this.moveTo(scan(this.text, label.end).end);
    return label;
  }

  get isAtSectionEnd(): boolean {
    return this.at('end') || this.heading() !== undefined;
  }

  /** Reads any signs, and gives their product. */
  signs(): 1 | -1 {
    let isNegative = false;
    while (isSign(this.token)) isNegative = isNegative !== (this.next().kind === '-');
    return isNegative ? -1 : 1;
  }

  /** Reads a number with its sign. It may be infinite. */
  number(): Written {
    const { start } = this.token;
    const sign = this.signs();
    const size = this.valueOf();
    if (Number.isNaN(size)) this.expected('a number');
    const digits = this.next();
    const hasOneSign = /^[+\-−]\s*$/.test(this.text.slice(start, digits.start));
    return { value: sign * size + 0, at: hasOneSign ? start : digits.start };
  }

  /** Reads a variable's name, which declares it. */
  variable(): number {
    if (!this.at('name')) this.expected('a variable');
    const { variables } = this.draft;
    const name = this.textOf();
    const { start, end } = this.next();
    return variables.find(name) ?? variables.add(name, start, end);
  }

  /** The same outside the objective and the constraints, where a new name is likely to be misspelt. */
  listedVariable(): number {
    if (this.at('name') && this.draft.variables.find(this.textOf()) === undefined) {
      const message = `${quoted(this.textOf())} is in neither the objective nor any constraint.`;
      this.notes.warn('lp-stray-variable', message, this.token);
    }
    return this.variable();
  }

  expected(what: string): never {
    this.fail(`Expected ${what}, but ${this.at('end') ? 'the file ends' : `found ${quoted(this.textOf())}`}.`);
  }

  fail(message: string, range: Range = this.token, code = 'lp-syntax'): never {
    this.notes.error(code, message, range);
    throw new Abandoned();
  }
}
