import { quoted } from '../../base/wording';
import { OBJECTIVE } from '../../model/body';
import { Entries, type Written } from '../draft';
import { NOWHERE } from '../entities';
import { LIMITS, TooLarge } from '../limits';
import type { Cursor } from './cursor';
import { isSign } from './scanner';

/** Reads sums of terms into the objective and the rows. */
export class TermReader {
  /** The terms without a variable in the last sum. */
  constants: Written[] = [];
  hasVariables = false;
  private readonly lastOwners: number[] = [];

  constructor(private readonly cursor: Cursor) {}

  /** Reads to the first place where a sign should stand and does not. There may be no term at all. */
  read(owner: number): void {
    const { cursor } = this;
    this.constants = [];
    this.hasVariables = false;
    if (cursor.at('number') || cursor.at('[') || this.isAtVariable(owner)) this.readTerm(owner);
    while (isSign(cursor.token)) this.readTerm(owner);
  }

  private isAtVariable(owner: number): boolean {
    const { cursor } = this;
    return cursor.at('name') && !cursor.headings.at(cursor.token, owner === OBJECTIVE) && !cursor.label();
  }

  private readTerm(owner: number): void {
    const { cursor } = this;
    const { value, at } = this.readCoefficient();
    if (cursor.at('[')) return this.readBracket(owner, value);
    const isConstant = at !== NOWHERE && (!cursor.at('name') || (cursor.token.startsLine && !this.isAtVariable(owner)));
    if (this.constants.length >= LIMITS.names) throw new TooLarge('constants in one sum', LIMITS.names, at);
    if (isConstant) return void this.constants.push({ value, at });

    const name = cursor.token;
    if (name.startsLine && (cursor.at('end') || cursor.headings.at(name, owner === OBJECTIVE)))
      cursor.expected('a term after the sign');
    const column = cursor.variable();
    this.hasVariables = true;
    if (cursor.at('*') || cursor.at('^') || cursor.at('²'))
      cursor.fail('Quadratic terms go in square brackets, as in [ x^2 + 2 x * y ].');
    if (this.lastOwners[column] === owner && value !== 0) {
      cursor.notes.warn(
        'lp-repeated-term',
        `${quoted(cursor.textOf(name))} is already in this sum. Its terms are added up; some readers refuse them.`,
        name,
      );
    }
    if (value !== 0) this.lastOwners[column] = owner;
    cursor.draft.addTerm(owner, column, value, at);
  }

  private readCoefficient(): Written {
    const { cursor } = this;
    const sign = cursor.signs();
    if (!cursor.at('number')) return { value: sign, at: NOWHERE };
    const size = cursor.valueOf();
    if (size === Infinity) cursor.fail('A coefficient must be finite.');
    const { start } = cursor.next();
    if (cursor.accept('*') && !cursor.at('[') && !cursor.at('name')) cursor.expected('a variable');
    return { value: sign * size, at: start };
  }

  private readBracket(owner: number, factor: number): void {
    const { cursor } = this;
    const { start } = cursor.next();
    const entries = new Entries();
    while (!cursor.at(']')) {
      if (entries.values.length > 0 && !isSign(cursor.token)) cursor.expected("'+', '-' or ']'");
      const { value, at } = this.readCoefficient();
      const first = cursor.variable();
      entries.add(first, this.readSecondFactor(first), value, at);
    }
    const range = { start, end: cursor.next().end };
    const isHalved = cursor.accept('/');
    if (isHalved && cursor.valueOf() !== 2) cursor.expected("'2' after '/'");
    if (isHalved) cursor.next();
    else if (owner < 0)
      cursor.notes.warn(
        'lp-unhalved',
        "These terms lack '/ 2', and are used as written. Some readers refuse or halve them.",
        range,
      );
    const scale = isHalved ? factor / 2 : factor;
    cursor.draft.quadratics.push({ owner, entries, diagonalScale: scale, scale, range });
    this.hasVariables = true;
  }

  private readSecondFactor(first: number): number {
    const { cursor } = this;
    if (cursor.accept('*')) return cursor.variable();
    if (cursor.accept('²')) return first;
    if (!cursor.accept('^')) cursor.expected("'^ 2' or '*', since each term in brackets is quadratic");
    if (cursor.valueOf() !== 2) cursor.expected("the exponent '2'");
    cursor.next();
    return first;
  }
}
