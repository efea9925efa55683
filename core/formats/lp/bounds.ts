import { quoted } from '../../base/wording';
import { GivenBounds, NOWHERE } from '../entities';
import { asBound } from '../numbers';
import type { Cursor } from './cursor';
import { leadingLimit, trailingLimit, type Limit } from './rows';
import { isRelation } from './scanner';

const FREE: readonly Limit[] = [
  { sides: ['lower'], number: { value: -Infinity, at: NOWHERE } },
  { sides: ['upper'], number: { value: Infinity, at: NOWHERE } },
];

/** Reads the bounds, and the lists of variables that are not continuous. */
export class BoundReader {
  private readonly bounds: GivenBounds;
  private readonly binaries: number[] = [];

  constructor(private readonly cursor: Cursor) {
    this.bounds = new GivenBounds(cursor.draft.variables, cursor.notes, 'The last is kept.');
  }

  read(): void {
    const { cursor } = this;
    const leading = leadingLimit(cursor);
    const name = cursor.token;
    const column = cursor.listedVariable();
    const limits = leading ? [leading] : [];
    if (!leading && /^free$/i.test(cursor.textOf()) && cursor.next()) limits.push(...FREE);
    else if (!leading || isRelation(cursor.token)) limits.push(trailingLimit(cursor, leading));
    for (const { sides, number } of limits) {
      for (const side of sides) this.bounds.set(column, side, asBound(number.value), number.at, () => name);
      if (sides.includes('upper') && number.value < 0) this.bounds.negativeUppers.set(column, name);
    }
  }

  readListed(kind: 'integer' | 'binary' | 'semi'): void {
    const { integers, semiContinuous } = this.cursor.draft.discrete;
    const column = this.cursor.listedVariable();
    (kind === 'semi' ? semiContinuous : integers).add(column);
    if (kind === 'binary') this.binaries.push(column);
  }

  finish(): void {
    const { variables } = this.cursor.draft;
    for (const [column, range] of this.bounds.belowZero()) {
      const message = `${quoted(variables.names[column])} keeps its lower bound of 0, which is above this one. To free it, put '-inf <=' before it.`;
      this.cursor.notes.warn('lp-negative-upper', message, range);
    }
    for (const column of this.binaries) {
      if (variables.lower[column] < 0) variables.setSide(column, 'lower', 0, NOWHERE);
      if (variables.upper[column] > 1) variables.setSide(column, 'upper', 1, NOWHERE);
    }
  }
}
