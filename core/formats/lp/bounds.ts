import { quoted } from '../../base/wording';
import { NOWHERE } from '../entities';
import type { Range } from '../notes';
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
  private readonly given = { lower: new Set<number>(), upper: new Set<number>() };
  private readonly negativeUppers = new Map<number, Range>();
  private readonly binaries: number[] = [];

  constructor(private readonly cursor: Cursor) {}

  read(): void {
    const { cursor } = this;
    const leading = leadingLimit(cursor);
    const name = cursor.token;
    const column = cursor.listedVariable();
    const limits = leading ? [leading] : [];
    if (!leading && /^free$/i.test(cursor.textOf()) && cursor.next()) limits.push(...FREE);
    else if (!leading || isRelation(cursor.token)) limits.push(trailingLimit(cursor, leading));
    for (const limit of limits) this.apply(column, limit, name);
  }

  readListed(kind: 'integer' | 'binary' | 'semi'): void {
    const { integers, semiContinuous } = this.cursor.draft.discrete;
    const column = this.cursor.listedVariable();
    (kind === 'semi' ? semiContinuous : integers).add(column);
    if (kind === 'binary') this.binaries.push(column);
  }

  private apply(column: number, { sides, number }: Limit, name: Range): void {
    const {
      draft: { variables },
      notes,
    } = this.cursor;
    const value = asBound(number.value);
    for (const side of sides) {
      const before = variables[side][column];
      if (this.given[side].has(column) && Number.isFinite(before) && before !== value) {
        notes.warn(
          'repeated-bound',
          `${quoted(variables.names[column])} already has the ${side} bound ${before}. The last is kept.`,
          name,
        );
      }
      this.given[side].add(column);
      variables.setSide(column, side, value, number.at);
      if (side === 'upper' && value < 0) this.negativeUppers.set(column, name);
    }
  }

  finish(): void {
    const {
      draft: { variables },
      notes,
    } = this.cursor;
    for (const [column, range] of this.negativeUppers) {
      if (this.given.lower.has(column) || variables.upper[column] >= 0) continue;
      const name = variables.names[column];
      notes.warn(
        'lp-negative-upper',
        `${quoted(name)} keeps its lower bound of 0, which is above this one. To free it, put '-inf <=' before it.`,
        range,
      );
    }
    for (const column of this.binaries) {
      if (variables.lower[column] < 0) variables.setSide(column, 'lower', 0, NOWHERE);
      if (variables.upper[column] > 1) variables.setSide(column, 'upper', 1, NOWHERE);
    }
  }
}
