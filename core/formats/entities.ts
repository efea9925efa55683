import type { SourceFile, Span } from '../base/source';
import { quoted } from '../base/wording';
import { listCatalogue, type Catalogue, type Side } from '../model/catalogue';
import { LIMITS, TooLarge } from './limits';
import { type Notes, type Range } from './notes';
import { literalAt } from './numbers';

/** In place of an offset, for a number that is not written anywhere. */
export const NOWHERE = -1;

/** The variables of a draft, or its rows. */
export class Entities {
  readonly names: string[] = [];
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  readonly lowerAt: number[] = [];
  readonly upperAt: number[] = [];
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly indexByName = new Map<string, number>();

  constructor(private readonly defaultLower: number) {}

  get count(): number {
    return this.names.length;
  }

  find(name: string): number | undefined {
    return this.indexByName.get(name);
  }

  add(name: string, start: number, end: number): number {
    const index = this.names.length;
    if (index >= LIMITS.names) throw new TooLarge('variables or constraints', LIMITS.names, start);
    this.names.push('');
    this.rename(index, name);
    this.starts.push(start);
    this.ends.push(end);
    this.lower.push(this.defaultLower);
    this.upper.push(Infinity);
    this.lowerAt.push(NOWHERE);
    this.upperAt.push(NOWHERE);
    return index;
  }

  rename(index: number, name: string): void {
    this.names[index] = name;
    if (name !== '') this.indexByName.set(name, index);
  }

  setSide(index: number, side: Side, value: number, at: number): void {
    (side === 'lower' ? this.lower : this.upper)[index] = value;
    (side === 'lower' ? this.lowerAt : this.upperAt)[index] = at;
  }

  range(index: number): Range {
    return { start: this.starts[index], end: this.ends[index] };
  }

  catalogue(file: SourceFile): Catalogue {
    const sideSpan = (index: number, side: Side): Span | undefined => {
      const start = (side === 'lower' ? this.lowerAt : this.upperAt)[index];
      const literal = start === NOWHERE ? undefined : literalAt(file.text, start);
      return literal && { file, start, end: literal.end };
    };
    return listCatalogue(this.names, (index) => ({ file, ...this.range(index) }), sideSpan);
  }
}

/** The bounds that a file's lines give to its variables. */
export class GivenBounds {
  readonly given = { lower: new Set<number>(), upper: new Set<number>() };
  /** Where each negative upper bound is written. */
  readonly negativeUppers = new Map<number, Range>();

  /** `remark` ends the warning for a bound that is given twice. */
  constructor(
    private readonly variables: Entities,
    private readonly notes: Notes,
    private readonly remark: string,
  ) {}

  set(column: number, side: Side, value: number, at: number, place: () => Range): void {
    const { variables } = this;
    const before = variables[side][column];
    if (this.given[side].has(column) && Number.isFinite(before) && before !== value) {
      const message = `${quoted(variables.names[column])} already has the ${side} bound ${before}. ${this.remark}`;
      this.notes.warn('repeated-bound', message, place());
    }
    this.given[side].add(column);
    variables.setSide(column, side, value, at);
  }

  /** The variables that end with a negative upper bound, and were given no lower one. */
  belowZero(): [column: number, place: Range][] {
    return [...this.negativeUppers].filter(([j]) => !this.given.lower.has(j) && this.variables.upper[j] < 0);
  }
}
