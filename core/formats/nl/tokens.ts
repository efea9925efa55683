// The numbers of an .nl file, which has the same structure as text and in binary (Gay, "Writing .nl Files", 2005).
import { fault } from '../../base/diagnostic';
import type { SourceFile, Span } from '../../base/source';
import { quoted } from '../../base/wording';

const WORD = /[ \t]*([^\s#]*)/y;

/** A binary file's text holds one byte in each character. Throws `InputError`. */
export class Tokens {
  at = 0;
  /** Where the last token began. */
  private start = 0;
  private binary?: { readonly view: DataView; readonly isLittleEndian: boolean };

  constructor(readonly file: SourceFile) {}

  get span(): Span {
    // A binary file has no lines to point at, beyond its header.
    return this.binary ? { file: this.file, start: 0, end: 1 } : { file: this.file, start: this.start, end: this.at };
  }

  fail(message: string, code = 'nl-syntax'): never {
    const place = this.binary ? `At byte ${this.start}: ` : '';
    throw fault(code, place + message, this.span);
  }

  /** The numbers on a line of the header. Those that it leaves out are 0. */
  headerLine(): number[] {
    const { text } = this.file;
    const end = text.indexOf('\n', (this.start = this.at));
    if (end < 0) this.fail('The header of an .nl file has ten lines, and this one is cut off.');
    const numbers = text.slice(this.at, end).replace(/#.*/s, '').trim().split(/\s+/).map(Number);
    this.at = end + 1;
    return [...numbers, 0, 0, 0, 0, 0];
  }

  useBinary(isLittleEndian: boolean): void {
    const { text } = this.file;
    this.binary = {
      view: new DataView(new Uint8Array(text.length).map((_, k) => text.charCodeAt(k)).buffer),
      isLittleEndian,
    };
  }

  /** The character that opens a segment, an operand or a bound. Empty at the end of the file. */
  letter(): string {
    if (!this.binary) this.skipGap();
    return this.file.text.charAt((this.start = this.at++));
  }

  whole(below = Infinity, least = 0): number {
    const value = this.binary ? this.bytes(4, 'getInt32') : this.real();
    if (Number.isInteger(value) && value >= least && value < below) return value;
    return this.fail(
      `Expected a whole number from ${least}${below < Infinity ? ` to ${below - 1}` : ' up'}, but found ${value}.`,
    );
  }

  short(): number {
    return this.binary ? this.bytes(2, 'getInt16') : this.real();
  }

  real(): number {
    const word = this.binary ? '' : this.word();
    const value = this.binary ? this.bytes(8, 'getFloat64') : Number(word.replace(/inf(inity)?/i, 'Infinity') || NaN);
    return Number.isNaN(value) ? this.fail(`Expected a number, but found ${word ? quoted(word) : 'none'}.`) : value;
  }

  word(): string {
    if (this.binary) {
      const length = this.whole(this.file.text.length);
      return this.file.text.slice(this.at, (this.at += length));
    }
    this.skipGap();
    WORD.lastIndex = this.start = this.at;
    const [, word = ''] = WORD.exec(this.file.text) ?? [];
    this.at += word.length;
    return word;
  }

  private skipGap(): void {
    for (let isComment = false; this.at < this.file.text.length; this.at++) {
      const character = this.file.text[this.at];
      isComment = character === '#' || (isComment && character !== '\n');
      if (!isComment && character > ' ') return;
    }
  }

  private bytes(count: number, read: 'getInt16' | 'getInt32' | 'getFloat64'): number {
    this.start = this.at;
    if ((this.at += count) > this.file.text.length || !this.binary) return this.fail('The file is cut off.');
    return this.binary.view[read](this.start, this.binary.isLittleEndian);
  }
}
