import type { Range } from '../notes';
import { numberAt } from '../numbers';

/** Where the six fields of a fixed-format line start and end, counted from 0. */
const FIELD_STARTS = [1, 4, 14, 24, 39, 49];
const FIELD_ENDS = [3, 12, 22, 36, 47, 61];
/** No line has a use for more: the rest is a comment, or a mistake. */
const MAX_WORDS = 7;

const [LINE_FEED, CARRIAGE_RETURN, SPACE, STAR, DOLLAR, NO_BREAK_SPACE] = [...'\n\r *$\u00A0'].map((each) =>
  each.charCodeAt(0),
);

function isBlank(code: number): boolean {
  return code <= SPACE || code === NO_BREAK_SPACE;
}

/** A cursor over the lines of an MPS file, which holds the words of the present one. It makes no strings until asked. */
export class Card {
  count = 0;
  readonly starts = new Int32Array(MAX_WORDS);
  readonly ends = new Int32Array(MAX_WORDS);
  private lineStart = 0;
  private lineEnd = -1;

  constructor(private readonly text: string) {}

  /** Moves to the next line that is neither empty nor a comment, and splits it at blanks. */
  next(): boolean {
    const { text, starts, ends } = this;
    while (this.lineEnd < text.length) {
      let k = (this.lineStart = this.lineEnd + 1);
      let count = 0;
      for (; k < text.length; k++) {
        const code = text.charCodeAt(k);
        if (code === LINE_FEED || code === CARRIAGE_RETURN) break;
        if (isBlank(code) || count === MAX_WORDS) continue;
        starts[count] = k;
        while (k + 1 < text.length && !isBlank(text.charCodeAt(k + 1))) k++;
        ends[count++] = k + 1;
      }
      this.lineEnd = k;
      this.count = count;
      if (count > 0 && text.charCodeAt(this.lineStart) !== STAR) return true;
    }
    return false;
  }

  /**
   * Splits the line by column instead, from the given field on, so that a name may be empty or hold spaces.
   * Returns false, and changes nothing, if the line does not keep to the columns.
   */
  splitFixed(firstField: number): boolean {
    const fields: Range[] = [];
    let gapStart = this.lineStart;
    for (let field = firstField; field < FIELD_STARTS.length; field++) {
      const start = Math.min(this.lineStart + FIELD_STARTS[field], this.lineEnd);
      const gap = this.trimmed(gapStart, start);
      if (gap.start < gap.end && !this.isCommentAt(gap.start)) return false;
      if (gap.start < gap.end) break;
      gapStart = Math.min(this.lineStart + FIELD_ENDS[field], this.lineEnd);
      // A number may overrun its field.
      if (field === 3 || field === 5) while (gapStart < this.lineEnd && !this.isBreakAt(gapStart)) gapStart++;
      const range = this.trimmed(start, gapStart);
      if ((field === 2 || field === 4) && this.text.charCodeAt(range.start) === DOLLAR) break;
      fields.push(range);
    }
    this.count = fields.findLastIndex(({ start, end }) => start < end) + 1;
    fields.forEach(({ start, end }, k) => ([this.starts[k], this.ends[k]] = [start, end]));
    return true;
  }

  get isIndented(): boolean {
    return this.starts[0] > this.lineStart;
  }

  word(k: number): string {
    return k < this.count ? this.text.slice(this.starts[k], this.ends[k]) : '';
  }

  /** From a word to the end of the line. */
  rest(k: number): string {
    return k < this.count ? this.text.slice(this.starts[k], this.lineEnd).trim() : '';
  }

  is(k: number, word: string): boolean {
    return (
      k < this.count && this.ends[k] - this.starts[k] === word.length && this.text.startsWith(word, this.starts[k])
    );
  }

  number(k: number): number {
    return k < this.count ? numberAt(this.text, this.starts[k], this.ends[k]) : NaN;
  }

  /** Whether the word could open a comment. A name can look the same. */
  opensComment(k: number): boolean {
    return k < this.count && this.isCommentAt(this.starts[k]);
  }

  /** Of a word; past the last one, of the whole line. */
  range(k = this.count): Range {
    return k < this.count ? { start: this.starts[k], end: this.ends[k] } : this.trimmed(this.lineStart, this.lineEnd);
  }

  private isCommentAt(offset: number): boolean {
    const code = this.text.charCodeAt(offset);
    return code === DOLLAR || code === STAR;
  }

  private isBreakAt(offset: number): boolean {
    return isBlank(this.text.charCodeAt(offset)) || isBlank(this.text.charCodeAt(offset - 1));
  }

  private trimmed(start: number, end: number): Range {
    while (start < end && isBlank(this.text.charCodeAt(start))) start++;
    while (end > start && isBlank(this.text.charCodeAt(end - 1))) end--;
    return { start, end: Math.max(start, end) };
  }
}
