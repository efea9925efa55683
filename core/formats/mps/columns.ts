import { type Side } from '../../model/catalogue';
import { quoted } from '../../base/wording';
import { GivenBounds, NOWHERE } from '../entities';
import type { DraftSet } from '../draft-discrete';
import { asBound } from '../numbers';
import { DROPPED, type Reading } from './reading';

const TYPES_WITH_VALUE = ['UP', 'LO', 'FX', 'UI', 'LI'];
const BOUND_TYPES = [...TYPES_WITH_VALUE, 'FR', 'MI', 'PL', 'BV', 'SC', 'SI'];
const INTEGER_TYPES = ['UI', 'LI', 'BV', 'SI'];

/** Reads COLUMNS and BOUNDS, which together give the variables. */
export class ColumnSections {
  private column = -1;
  private isBetweenMarkers = false;
  private readonly marked: number[] = [];
  /** Between the markers SOSORG and SOSEND. */
  private openSet?: DraftSet;
  /** By row + 1, so that the objective has a place. */
  private lastColumnOfRow = new Int32Array(0);
  private readonly bounds: GivenBounds;

  constructor(private readonly reading: Reading) {
    const remark = 'The last is kept; some readers keep the first.';
    this.bounds = new GivenBounds(reading.draft.variables, reading.notes, remark);
  }

  readColumn(): void {
    const { reading } = this;
    const { card } = reading;
    if (card.is(1, "'MARKER'") || card.is(2, "'MARKER'") || (card.is(1, 'MARKER') && /INT(ORG|END)/.test(card.rest(2))))
      return this.readMarker();
    const continues = this.column >= 0 && (card.is(0, reading.draft.variables.names[this.column]) || card.is(0, ''));
    if (!continues) this.startColumn();
    if (card.count === 1 || !this.readEntry(1) || reading.endsAt(3)) return;
    if (this.readEntry(3)) reading.expectEnd(5);
  }

  private readMarker(): void {
    const { card, draft } = this.reading;
    const kind = /INTORG|INTEND|SOSORG|SOSEND/.exec(card.rest(1))?.[0];
    const hasType = /^S[12]$/.test(card.word(0)) && card.is(2, "'MARKER'");
    if (!kind) this.reading.syntaxError("A marker is 'INTORG' or 'INTEND'.");
    else if (kind.startsWith('INT')) this.isBetweenMarkers = kind === 'INTORG';
    else if (kind === 'SOSEND') this.openSet = undefined;
    else this.openSet = draft.discrete.addSet(card.word(hasType ? 1 : 0), card.is(0, 'S2') ? 2 : 1, card.range());
  }

  private startColumn(): void {
    const { card, draft } = this.reading;
    const name = card.word(0);
    if (name === '') this.reading.syntaxError('A column name is missing.');
    if (this.lastColumnOfRow.length <= draft.rows.count)
      this.lastColumnOfRow = new Int32Array(2 * draft.rows.count + 1).fill(-1);
    const known = draft.variables.find(name);
    this.column = known ?? draft.variables.add(name, card.starts[0], card.ends[0]);
    if (known !== undefined) {
      const message = `The lines of ${quoted(name)} are not together. They are joined; some readers refuse them or make two variables.`;
      this.reading.notes.warn('mps-split-column', message, card.range(0));
    }
    if (this.openSet) draft.discrete.addMember(this.openSet, this.column, undefined, card.range(0), this.reading.notes);
    if (!this.isBetweenMarkers) return;
    this.marked.push(this.column);
    draft.discrete.integers.add(this.column);
  }

  private readEntry(k: number): boolean {
    const { reading, column } = this;
    const row = reading.row(k);
    const value = row === undefined ? NaN : reading.coefficient(k + 1);
    if (row === undefined || Number.isNaN(value)) return false;
    if (row === DROPPED || value === 0) return true;
    if (this.lastColumnOfRow[row + 1] === column) {
      const message = `This column already has an entry in ${reading.rowName(row)}. The first is kept; some readers add them up.`;
      reading.notes.warn('mps-repeated-entry', message, reading.card.range(k));
    } else {
      this.lastColumnOfRow[row + 1] = column;
      reading.draft.addTerm(row, column, value, reading.card.starts[k + 1]);
    }
    return true;
  }

  readBound(): void {
    const { reading } = this;
    const { card } = reading;
    const type = card.word(0).toUpperCase();
    if (!BOUND_TYPES.includes(type))
      return reading.syntaxError(`A bound's type is one of ${BOUND_TYPES.join(', ')}; not ${quoted(card.word(0))}.`, 0);
    const k = this.hasSetName(type) ? 2 : 1;
    if (k >= card.count) return reading.syntaxError('A column name is missing.');
    const hasValue = TYPES_WITH_VALUE.includes(type) || (k + 1 < card.count && !card.opensComment(k + 1));
    const value = hasValue ? asBound(reading.number(k + 1)) : Infinity;
    if (Number.isNaN(value) || (hasValue && !reading.expectEnd(k + 2))) return;
    if (!reading.isInFirstSet('BOUNDS', k === 2 ? 1 : undefined)) return;
    const column = reading.column(k);
    this.applyBound(type, column, value, hasValue ? card.starts[k + 1] : NOWHERE);
    if (INTEGER_TYPES.includes(type)) reading.draft.discrete.integers.add(column);
  }

  private hasSetName(type: string): boolean {
    const { card, draft, isFixed } = this.reading;
    const isColumn = (k: number): boolean => draft.variables.find(card.word(k)) !== undefined;
    if (isFixed || (card.count > 3 && !card.opensComment(3))) return true;
    if (card.count < 3) return false;
    if (TYPES_WITH_VALUE.includes(type)) return Number.isNaN(card.number(2)) || (isColumn(2) && !isColumn(1));
    return isColumn(2) || !isColumn(1);
  }

  private applyBound(type: string, column: number, value: number, at: number): void {
    const { card, draft } = this.reading;
    const set = (side: Side, bound: number, written = NOWHERE): void =>
      this.bounds.set(column, side, bound, written, () => card.range());
    if (type === 'LO' || type === 'LI' || type === 'FX') set('lower', value, at);
    if (type === 'MI' || type === 'FR' || type === 'BV') set('lower', type === 'BV' ? 0 : -Infinity);
    if (type === 'PL' || type === 'FR' || type === 'BV') set('upper', type === 'BV' ? 1 : Infinity);
    if (['UP', 'UI', 'FX', 'SC', 'SI'].includes(type)) set('upper', value, at);
    if (type === 'SC' || type === 'SI') draft.discrete.semiContinuous.add(column);
    if ((type === 'UP' || type === 'UI') && value < 0) this.bounds.negativeUppers.set(column, card.range());
  }

  finish(): void {
    const { draft, notes } = this.reading;
    const { variables } = draft;
    for (const [column, range] of this.bounds.belowZero()) {
      variables.lower[column] = -Infinity;
      const message = `${quoted(variables.names[column])} has a negative upper bound and no lower one, so it is free below. Some readers keep 0.`;
      notes.warn('mps-negative-upper', message, range);
    }
    const { lower, upper } = this.bounds.given;
    const unbounded = this.marked.filter((column) => !lower.has(column) && !upper.has(column));
    for (const column of unbounded) variables.upper[column] = 1;
    if (unbounded.length > 0) {
      const message =
        'An integer column with no bounds, such as this one, is taken to lie between 0 and 1. Some readers give it no upper bound.';
      notes.warn('mps-integer-bounds', message, variables.range(unbounded[0]));
    }
  }
}
