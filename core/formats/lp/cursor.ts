import type { SourceFile } from '../../base/source';
import { Draft, type Written } from '../draft';
import { Notes, quoted, type Range } from '../notes';
import { isRelation, isSign, scan, valueOf, type Token } from './scanner';

export type Section =
  'minimize' | 'maximize' | 'rows' | 'cuts' | 'bounds' | 'integer' | 'binary' | 'semi' | 'sos' | 'unsupported' | 'end';

export interface Heading extends Range {
  readonly section: Section;
}

const HEADINGS = Object.entries({
  unsupported: 'general\\s+constraints?|gen\\s?cons|pwlobj|pwl|scenario\\s+\\S+|(?:min|max)\\w*\\s+multi-objectives',
  minimize: 'min(?:imi[sz]e|imum)?',
  maximize: 'max(?:imi[sz]e|imum)?',
  rows: '(?:subject\\s*to|such\\s+that|lazy\\s+constraints|s\\.t\\.?)[ \\t]*:?|st\\.?',
  cuts: 'user\\s+cuts',
  bounds: 'bounds?',
  integer: 'gen(?:erals?)?|int(?:egers?)?',
  binary: 'bin(?:ary|aries)?',
  semi: 'semi-continuous|semis?',
  sos: 'sos[12]?',
  end: 'end',
} satisfies Record<Section, string>) as [Section, string][];
const HEADING = new RegExp(`(?:${HEADINGS.map(([, words]) => `(${words})`).join('|')})(?![^\\s\\\\+\\-[:\\x1A])`, 'iy');
/** These may have a sign after them on their line. After any other word, a sign shows it to be a variable. */
const BEFORE_TERMS: readonly Section[] = ['minimize', 'maximize', 'rows', 'bounds'];
/** At the start of a line a label may be any word, such as `2a` or `x-limit`. */
const LOOSE_LABEL = /[^\s:<>=\\]+(?=[ \t]*:)/y;

/** Ends the reading of one statement. The error has been noted. */
export class Abandoned extends Error {}

/** What the readers of an LP file's sections share. */
export class Cursor {
  readonly draft: Draft;
  readonly notes: Notes;
  token: Token;
  private readonly text: string;

  constructor(file: SourceFile) {
    this.draft = new Draft(file);
    this.notes = new Notes(file);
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

  peek(after = this.token): Token {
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

  /** The heading that stands here. No word is reserved, so `gen` or `st` may also be a variable or a label. */
  heading(): Heading | undefined {
    const { kind, start, startsLine } = this.token;
    HEADING.lastIndex = start;
    const match = kind === 'name' && HEADING.exec(this.text);
    if (!match) return undefined;
    const [section] = HEADINGS[match.findIndex((group, k) => k > 0 && group !== undefined) - 1];
    const heading = { section, start, end: HEADING.lastIndex };
    const after = scan(this.text, heading.end);
    if (heading.end > this.token.end || (startsLine && after.startsLine)) return heading;
    if (this.draft.variables.find(this.textOf()) !== undefined) return undefined;
    const isInFormula = isRelation(after) || ['*', '^', ':'].includes(after.kind) || /^free$/i.test(this.textOf(after));
    return after.startsLine || !(isInFormula || (isSign(after) && !BEFORE_TERMS.includes(section)))
      ? heading
      : undefined;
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

  expected(what: string): never {
    this.fail(`Expected ${what}, but ${this.at('end') ? 'the file ends' : `found ${quoted(this.textOf())}`}.`);
  }

  fail(message: string, range: Range = this.token, code = 'lp-syntax'): never {
    this.notes.error(code, message, range);
    throw new Abandoned();
  }
}
