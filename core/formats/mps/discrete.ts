import { quoted } from '../../base/wording';
import type { DraftSet } from '../draft-discrete';
import type { Reading } from './reading';

/** Reads SOS or SETS. A line opens a set, as `S2 name` or `S2 SOS name priority`, or lists members of the last. */
export class SetSection {
  private set?: DraftSet;

  constructor(private readonly reading: Reading) {}

  readLine(): void {
    const { reading } = this;
    const { card, draft } = reading;
    const isMember = draft.variables.find(card.word(0)) !== undefined && !Number.isNaN(card.number(1));
    if (/^S[12]$/i.test(card.word(0)) && !isMember) {
      const name = card.word(card.is(1, 'SOS') && card.count > 2 ? 2 : 1);
      this.set = draft.discrete.addSet(name, card.word(0).endsWith('1') ? 1 : 2, card.range());
    } else if (!this.set) {
      reading.syntaxError(`A set opens with S1 or S2, not ${quoted(card.word(0))}.`, 0);
    } else {
      // Some writers put the set's name before each member.
      const first = card.count > 1 && Number.isNaN(card.number(1)) && !card.opensComment(1) ? 1 : 0;
      for (let k = first; k === first || (k < card.count && !card.opensComment(k)); k += 2)
        this.readMember(this.set, k);
    }
  }

  /** As `x 1`, `x:1` or `x`. */
  private readMember(set: DraftSet, k: number): void {
    const { reading } = this;
    const { card, draft, notes } = reading;
    const word = card.word(k);
    const joined = draft.variables.find(word) === undefined ? /^(.+):([-+]?[\d.]+(?:e[-+]?\d+)?)$/i.exec(word) : null;
    const variable = draft.variables.find(joined?.[1] ?? word);
    if (variable === undefined) return reading.syntaxError(`${quoted(word)} is not under COLUMNS.`, k);
    const hasWeight = k + 1 < card.count && !card.opensComment(k + 1);
    const weight = hasWeight ? reading.coefficient(k + 1) : joined ? Number(joined[2]) : undefined;
    if (!Number.isNaN(weight)) draft.discrete.addMember(set, variable, weight, card.range(k), notes);
    else if (!hasWeight) reading.syntaxError('The weight is not a number.', k);
  }
}

/** Reads a line of INDICATORS: `IF row variable value`. */
export function readIndicator(reading: Reading): void {
  const { card, draft } = reading;
  const value = card.number(3);
  if (card.word(0).toUpperCase() !== 'IF' || (value !== 0 && value !== 1))
    return reading.syntaxError("An indicator is written as 'IF', a row, a binary column, and 0 or 1.");
  const row = reading.row(1);
  const variable = draft.variables.find(card.word(2));
  if (row === undefined || !reading.expectEnd(4)) return;
  if (row < 0) return reading.syntaxError(`${quoted(card.word(1))} is not a constraint.`, 1);
  if (variable === undefined) return reading.syntaxError(`${quoted(card.word(2))} is not under COLUMNS.`, 2);
  if (draft.discrete.indicators.has(row))
    return reading.syntaxError(`${reading.rowName(row)} already has an indicator.`, 1);
  draft.discrete.indicators.set(row, { variable, value, isEquivalence: false, range: card.range(2) });
}
