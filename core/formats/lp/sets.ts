import type { DraftSet } from '../draft-discrete';
import type { Cursor } from './cursor';
import type { Token } from './scanner';

/** Reads special ordered sets, as in `name: S2:: x:1 y:2 z:3`. */
export class SetReader {
  private set?: DraftSet;

  constructor(private readonly cursor: Cursor) {}

  /** Reads the opening of a set, or one member. */
  read(): void {
    const { cursor } = this;
    const label = this.isType(cursor.token) ? undefined : cursor.label();
    const type = label ? cursor.peek(cursor.peek(label)) : cursor.token;
    if (this.isType(type)) {
      const name = label ? cursor.textOf(label) : '';
      const { start, end } = label ?? type;
      this.set = cursor.draft.discrete.addSet(name, cursor.textOf(type).endsWith('1') ? 1 : 2, { start, end });
      return cursor.moveTo(cursor.peek(type).end);
    }
    if (!this.set) return cursor.expected("'S1::' or 'S2::', which opens a set");
    const name = cursor.token;
    const variable = cursor.listedVariable();
    if (!cursor.accept(':')) cursor.expected("':' and a weight");
    const { value } = cursor.number();
    if (!Number.isFinite(value)) cursor.fail('A weight must be finite.', name);
    cursor.draft.discrete.addMember(this.set, variable, value, name, cursor.notes);
  }

  private isType(token: Token): boolean {
    const { cursor } = this;
    return /^S[12]$/i.test(cursor.textOf(token)) && cursor.textOf(cursor.peek(token)) === '::';
  }
}
