import { quoted } from '../../base/wording';
import { OBJECTIVE } from '../../model/body';
import type { Written } from '../draft';
import { NOWHERE } from '../entities';
import { asBound } from '../numbers';
import { DROPPED, type Reading } from './reading';

const UNWRITTEN_ZERO: Written = { value: 0, at: NOWHERE };

/** Reads ROWS, RHS and RANGES, which together give each row its sides. */
export class RowSections {
  /** From OBJNAME. Without it, the first N row is the objective. */
  objectiveName?: string;
  private readonly types: string[] = [];
  private readonly rightSides = new Map<number, Written>();
  private readonly ranges = new Map<number, Written>();

  constructor(private readonly reading: Reading) {}

  readRow(isKept: boolean): void {
    const { reading } = this;
    const { card, draft, notes } = reading;
    const type = card.word(0).toUpperCase();
    const name = card.word(1);
    if (!['N', 'L', 'G', 'E'].includes(type))
      return reading.syntaxError(`A row's type is N, L, G or E, not ${quoted(card.word(0))}.`, 0);
    if (name === '') return reading.syntaxError('The row has no name.');
    reading.expectEnd(2);
    if (reading.findRow(name) !== undefined)
      return notes.error('duplicate-row', `The row ${quoted(name)} is declared twice.`, card.range(1));

    if (type === 'N' && draft.objective.name === '' && name === (this.objectiveName ?? name)) {
      draft.objective = { name, range: card.range(1) };
      reading.otherRows.set(name, OBJECTIVE);
    } else if (type === 'N' || !isKept) {
      reading.otherRows.set(name, DROPPED);
      if (isKept)
        notes.warn(
          'mps-free-row',
          `${quoted(name)} is an N row but not the objective, so it is left out.`,
          card.range(1),
        );
    } else {
      draft.rows.add(name, card.starts[1], card.ends[1]);
      this.types.push(type);
    }
  }

  readValues(section: 'RHS' | 'RANGES'): void {
    const { reading } = this;
    const { card } = reading;
    const hasSetName = reading.isFixed || this.wordsBeforeComment() % 2 === 1;
    const first = hasSetName ? 1 : 0;
    const isUsed = reading.isInFirstSet(section, hasSetName ? 0 : undefined);
    for (let k = first; k === first || (k === first + 2 && !reading.endsAt(k)); k += 2) {
      const row = reading.row(k);
      const value = row === undefined ? NaN : reading.number(k + 1);
      if (row === undefined || Number.isNaN(value)) return;
      if (isUsed && row !== DROPPED) this.record(section, row, { value, at: card.starts[k + 1] }, k);
      if (k > first) reading.expectEnd(k + 2);
    }
  }

  private wordsBeforeComment(): number {
    let count = Math.min(2, this.reading.card.count);
    while (!this.reading.endsAt(count)) count++;
    return count;
  }

  private record(section: 'RHS' | 'RANGES', row: number, written: Written, k: number): void {
    const { reading } = this;
    const { card, notes } = reading;
    const values = section === 'RHS' ? this.rightSides : this.ranges;
    if (values.has(row)) {
      return notes.warn(
        'mps-repeated-entry',
        `${reading.rowName(row)} already has a value in ${section}. The first is kept.`,
        card.range(k),
      );
    }
    values.set(row, written);
    if (row !== OBJECTIVE || written.value === 0) return;
    if (section === 'RANGES') return notes.warn('mps-free-row', 'A range on the objective is ignored.', card.range(k));
    if (!Number.isFinite(written.value)) return reading.syntaxError("The objective's constant must be finite.", k + 1);
    const message = `This gives the objective the constant ${-written.value}, as in CPLEX and HiGHS. GLPK takes the opposite sign.`;
    notes.warn('mps-objective-constant', message, card.range(k + 1));
    reading.draft.constants.push({ value: -written.value, at: written.at });
  }

  finish(): void {
    const { draft } = this.reading;
    this.types.forEach((type, row) => {
      const { value, at } = this.rightSides.get(row) ?? UNWRITTEN_ZERO;
      const rhs = asBound(value);
      if (type !== 'L') draft.rows.setSide(row, 'lower', rhs, at);
      if (type !== 'G') draft.rows.setSide(row, 'upper', rhs, at);
      const range = this.ranges.get(row);
      if (!range || !Number.isFinite(rhs)) return;
      const side = type === 'G' || (type === 'E' && range.value > 0) ? 'upper' : 'lower';
      const width = Math.abs(asBound(range.value));
      const beyond = { value: side === 'upper' ? width : -width, at: range.at };
      draft.setSummedSide(row, side, [{ value, at }, beyond]);
    });
  }
}
