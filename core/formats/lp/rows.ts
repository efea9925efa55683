import { quoted } from '../../base/wording';
import type { Side } from '../../model/catalogue';
import type { Written } from '../draft';
import { asBound } from '../numbers';
import type { Cursor } from './cursor';
import { isRelation, isSign, type Token } from './scanner';
import type { TermReader } from './terms';

export interface Limit {
  readonly sides: readonly Side[];
  readonly number: Written;
}

/** Reads `5 <=` before a sum or a variable, if it stands here. */
export function leadingLimit(cursor: Cursor): Limit | undefined {
  const relation = afterNumber(cursor, cursor.token);
  if (!relation || !isRelation(relation)) return undefined;
  // `0 >= -1` on a line of its own is a whole constraint.
  if (afterNumber(cursor, cursor.peek(relation))?.startsLine) return undefined;
  const number = cursor.number();
  return { number, sides: sidesOf(cursor.next(), 'lower', 'upper') };
}

/** The token after the signed number that starts at `token`, if one does. */
function afterNumber(cursor: Cursor, token: Token): Token | undefined {
  while (isSign(token)) token = cursor.peek(token);
  return Number.isNaN(cursor.valueOf(token)) ? undefined : cursor.peek(token);
}

/** Reads `<= 5` after a sum or a variable. */
export function trailingLimit(cursor: Cursor, leading?: Limit): Limit {
  if (!isRelation(cursor.token)) cursor.expected("'<=', '>=' or '='");
  const sides = sidesOf(cursor.token, 'upper', 'lower');
  if (leading?.sides.some((side) => sides.includes(side)))
    cursor.fail("A double inequality needs '<=' twice or '>=' twice.");
  cursor.next();
  return { sides, number: cursor.number() };
}

function sidesOf({ kind }: Token, ifLess: Side, ifGreater: Side): Side[] {
  return kind === '=' ? ['lower', 'upper'] : [kind === '<=' ? ifLess : ifGreater];
}

/** Reads the constraints. */
export class RowReader {
  /** By row, for those that have no label of their own. */
  private readonly wantedNames = new Map<number, string>();

  constructor(
    private readonly cursor: Cursor,
    private readonly terms: TermReader,
  ) {}

  read(): void {
    const { cursor, terms } = this;
    const row = this.addRow();
    this.readIndicator(row);
    const leading = leadingLimit(cursor);
    terms.read(row);
    const limits = leading ? [leading] : [];
    if (!leading && !isRelation(cursor.token)) cursor.expected("'+', '-', '<=', '>=' or '='");
    if (isRelation(cursor.token)) limits.push(trailingLimit(cursor, leading));
    this.expectEnd();

    const constants = terms.constants.filter(({ value }) => value !== 0);
    if (terms.hasVariables && constants.length > 0) {
      const message = 'This constant is moved to the right side. Some readers refuse it, and some ignore it.';
      cursor.notes.warn('lp-left-constant', message, cursor.peek({ ...cursor.token, end: constants[0].at }));
    }
    const moved = constants.map(({ value, at }) => ({ value: -value, at }));
    for (const { sides, number } of limits) {
      const value = asBound(number.value);
      for (const side of sides) {
        if (moved.length > 0) cursor.draft.setSummedSide(row, side, [{ ...number, value }, ...moved]);
        else cursor.draft.rows.setSide(row, side, value, number.at);
      }
    }
  }

  private addRow(): number {
    const { cursor } = this;
    const { rows } = cursor.draft;
    const label = cursor.acceptLabel();
    if (!label) cursor.accept(':');
    const name = label ? cursor.textOf(label) : '';
    const isTaken = rows.find(name) !== undefined;
    const place = label ?? cursor.token;
    if (isTaken)
      cursor.notes.warn(
        'lp-repeated-label',
        `Another constraint is named ${quoted(name)}, so this one gets a number after its name.`,
        place,
      );
    const row = rows.add(isTaken ? '' : name, place.start, place.end);
    if (!label || isTaken) this.wantedNames.set(row, name || `c${row + 1}`);
    return row;
  }

  /** Reads `b = 1 ->` or `b = 1 <->` before a constraint, if it stands here. */
  private readIndicator(row: number): void {
    const { cursor } = this;
    const range = cursor.token;
    const equals = cursor.peek();
    if (!cursor.at('name') || equals.kind !== '=') return;
    const number = cursor.peek(equals);
    const { start } = cursor.peek(number);
    const arrow = /^<?->/.exec(cursor.textOf({ start, end: start + 3 }))?.[0];
    if (!arrow) return;
    const value = cursor.valueOf(number);
    if (value !== 0 && value !== 1) return cursor.fail("An indicator's variable is compared with 0 or 1.", number);
    const variable = cursor.variable();
    cursor.draft.discrete.indicators.set(row, { variable, value, isEquivalence: arrow === '<->', range });
    cursor.moveTo(start + arrow.length);
  }

  private expectEnd(): void {
    const { cursor } = this;
    if (cursor.at('-') && cursor.peek().kind === '>=')
      cursor.fail("An indicator constraint is written as 'b = 1 -> x + y <= 4', where b is binary.");
    if (cursor.token.startsLine || cursor.isAtSectionEnd || cursor.label()) return;
    const hint = cursor.at('other') ? '' : ' The right side is one number: move all variables to the left.';
    cursor.fail(`Expected the end of the constraint, but found ${quoted(cursor.textOf())}.${hint}`);
  }

  /** Only now are all the labels known that a made-up name must avoid. */
  finish(): void {
    const { rows } = this.cursor.draft;
    const copies = new Map<string, number>();
    for (const [row, wanted] of this.wantedNames) {
      let name = wanted;
      while (rows.find(name) !== undefined) {
        copies.set(wanted, (copies.get(wanted) ?? 1) + 1);
        name = `${wanted}~${copies.get(wanted)}`;
      }
      rows.rename(row, name);
    }
  }
}
