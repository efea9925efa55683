// No word of the LP format is reserved, so `gen`, `st` or `bound` may also be a variable or a label.
import { quoted } from '../../base/wording';
import type { Entities } from '../entities';
import type { Notes, Range } from '../notes';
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
const LISTS: readonly Section[] = ['integer', 'binary', 'semi'];
/** `gen`, `bin` and `semi` are the short forms of their headings. */
const LONGEST_SHORT_FORM = 4;

/** Tells headings from names, by what the grammar allows in the present section. */
export class HeadingFinder {
  /** That of the section being read. */
  present?: Heading;
  private lastWarned = -1;

  constructor(
    private readonly notes: Notes,
    private readonly variables: Entities,
  ) {}

  private get text(): string {
    return this.notes.file.text;
  }

  /** The heading that starts with the token. `wantsTerm`: a term of the objective could stand here without a sign. */
  at(token: Token, wantsTerm = false): Heading | undefined {
    const heading = this.match(token);
    if (!heading) return undefined;
    const isSeveralWords = heading.end > token.end && /[\s-]/.test(this.text.slice(heading.start, heading.end - 1));
    if (isSeveralWords || this.text[heading.end - 1] === ':') return heading;
    const after = scan(this.text, heading.end);
    if (!this.present) return after.kind === ':' ? undefined : heading;
    const isName =
      this.isOperand(heading, after, wantsTerm) ||
      (wantsTerm && this.endsObjective(heading, token, after)) ||
      (LISTS.includes(this.present.section) && this.isListed(heading, token, after, this.present));
    return isName ? undefined : heading;
  }

  private match({ kind, start }: Token): Heading | undefined {
    HEADING.lastIndex = start;
    const match = kind === 'name' && HEADING.exec(this.text);
    if (!match) return undefined;
    const [section] = HEADINGS[match.findIndex((group, k) => k > 0 && group !== undefined) - 1];
    return { section, start, end: HEADING.lastIndex };
  }

  private isVariable({ start, end }: Range): boolean {
    return this.variables.find(this.text.slice(start, end)) !== undefined;
  }

  /** Whether what follows the word could not open the section that it would head. */
  private isOperand({ section }: Heading, after: Token, wantsTerm: boolean): boolean {
    const { text } = this;
    const isInObjective = this.present?.section === 'minimize' || this.present?.section === 'maximize';
    const opensRows = section === 'rows' && isInObjective;
    if (opensRows && after.startsLine) return false;
    if (isRelation(after) || ['*', '^', ':'].includes(after.kind)) return true;
    if (!isSign(after))
      return (
        this.present?.section === 'bounds' && !after.startsLine && /^free$/i.test(text.slice(after.start, after.end))
      );
    if (section !== 'bounds') return !opensRows || wantsTerm;
    const number = scan(text, after.end);
    return Number.isNaN(valueOf(text, number)) || !isRelation(scan(text, number.end));
  }

  /** As in `cost: gen`, or `gen` on a line between `Minimize` and `Subject To`. */
  private endsObjective({ section }: Heading, token: Token, after: Token): boolean {
    return token.startsLine
      ? section !== 'end' && this.match(after)?.section === 'rows'
      : after.startsLine && after.kind !== 'end';
  }

  /** In a list of variables the grammar allows both readings, so the layout decides. */
  private isListed(heading: Heading, token: Token, after: Token, present: Heading): boolean {
    if (!this.isVariable(token)) return false;
    if (heading.section === 'end') return after.kind !== 'end';
    if (!token.startsLine || !after.startsLine || heading.section === present.section) return true;
    if (this.indentOf(token) > this.indentOf(present)) return true;
    const isListed = this.styleOf(heading) !== this.styleOf(present);
    if (token.start > this.lastWarned) {
      const word = quoted(this.text.slice(token.start, token.end));
      const [choice, remedy] = isListed ? ['the variable', 'Spell the heading out'] : ['a heading', 'Indent it'];
      const message = `${word} is both a variable and a heading. Here it is read as ${choice}. ${remedy} if that is wrong.`;
      this.notes.warn('lp-heading-or-variable', message, token);
      this.lastWarned = token.start;
    }
    return isListed;
  }

  private indentOf({ start }: Range): number {
    let lineStart = start;
    while (this.text[lineStart - 1] === ' ' || this.text[lineStart - 1] === '\t') lineStart--;
    return start - lineStart;
  }

  /** A writer spells all its headings alike: short or long, and with the same capitals. */
  private styleOf({ start, end }: Range): string {
    const capitals = [...this.text.slice(start, start + 2)].map((letter) => letter < 'a');
    return `${end - start <= LONGEST_SHORT_FORM} ${capitals}`;
  }
}
