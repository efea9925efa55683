import type { SourceFile } from '../../base/source';
import { quoted } from '../../base/wording';
import { OBJECTIVE } from '../../model/body';
import { Draft } from '../draft';
import { Notes } from '../notes';
import { Card } from './card';

/** In place of the index of a row that is declared, but is no part of the problem. */
export const DROPPED = -2;

/** What the readers of an MPS file's sections share. A method that returns `undefined` or NaN has reported why. */
export class Reading {
  readonly card: Card;
  readonly draft: Draft;
  readonly notes: Notes;
  /** The objective and the dropped rows. */
  readonly otherRows = new Map<string, number>();
  /** The present line was split by column, so a word may be empty. */
  isFixed = false;
  private readonly firstSets = new Map<string, string>();

  constructor(file: SourceFile) {
    this.card = new Card(file.text);
    this.draft = new Draft(file);
    this.notes = new Notes(file);
  }

  findRow(name: string): number | undefined {
    return this.draft.rows.find(name) ?? this.otherRows.get(name);
  }

  row(k: number): number | undefined {
    const row = this.findRow(this.card.word(k));
    if (row !== undefined) return row;
    if (k >= this.card.count) this.syntaxError('A row name and a number are missing.', k);
    else
      this.notes.error(
        'mps-unknown-row',
        `The row ${quoted(this.card.word(k))} is not declared under ROWS.`,
        this.card.range(k),
      );
    return undefined;
  }

  rowName(row: number): string {
    return quoted(row === OBJECTIVE ? this.draft.objective.name : this.draft.rows.names[row]);
  }

  /** Some writers leave a variable out of COLUMNS when it has no linear terms. */
  column(k: number): number {
    const { card, draft } = this;
    const name = card.word(k);
    const column = draft.variables.find(name);
    if (column !== undefined) return column;
    if (name === '') this.syntaxError('A column name is missing.', k);
    const message = `${quoted(name)} is not under COLUMNS. It is taken as a new variable; some readers refuse or ignore it.`;
    this.notes.warn('mps-undeclared-column', message, card.range(k));
    return draft.variables.add(name, card.starts[k], card.ends[k]);
  }

  number(k: number): number {
    const value = this.card.number(k);
    if (!Number.isNaN(value)) return value;
    this.syntaxError(
      this.card.word(k) === '' ? 'A number is missing.' : `Expected a number, but found ${quoted(this.card.word(k))}.`,
      k,
    );
    return NaN;
  }

  coefficient(k: number): number {
    const value = this.number(k);
    if (Math.abs(value) !== Infinity) return value;
    this.syntaxError('A coefficient must be finite.', k);
    return NaN;
  }

  /** Whether the line holds no row name from this word on, only a comment at most. */
  endsAt(k: number): boolean {
    return k >= this.card.count || (this.card.opensComment(k) && this.findRow(this.card.word(k)) === undefined);
  }

  expectEnd(k: number): boolean {
    if (k >= this.card.count || this.card.opensComment(k)) return true;
    this.syntaxError(`Expected the end of the line, but found ${quoted(this.card.word(k))}.`, k);
    return false;
  }

  /** A section may hold several named sets, of which only the first counts. A line without a name continues the one before. */
  isInFirstSet(section: string, k: number | undefined): boolean {
    const name = (k === undefined ? '' : this.card.word(k)) || (this.firstSets.get(`last ${section}`) ?? '');
    this.firstSets.set(`last ${section}`, name);
    const first = this.firstSets.get(section) || name;
    this.firstSets.set(section, first);
    if (name === first) return true;
    const message = `Only the first ${section} set, ${quoted(first)}, is used, so this line is ignored. Some readers merge the sets.`;
    this.notes.warn('mps-extra-set', message, this.card.range(k));
    return false;
  }

  syntaxError(message: string, k?: number): void {
    this.notes.error('mps-syntax', message, this.card.range(k));
  }
}
