import { InputError } from '../../base/diagnostic';
import { type Span, textOf } from '../../base/source';
import type { Interpreter } from '../evaluate/interpreter';
import { counted, type Entity, isKind } from '../resolve/symbols';
import { entryName, numberIn } from '../sets/names';
import type { Atom } from '../sets/set';
import { JSON_MARKS } from '../syntax/json';
import type { Items } from './items';
import { memberReceiver, valueReceiver } from './receivers';

/** A subscript, and the text that it may be instead, where that is a key such as "1". */
interface Subscript {
  readonly atom: Atom;
  readonly text?: string;
}

const { array, arrayEnd, object, objectEnd } = JSON_MARKS;

function subscriptOf(key: string): Subscript {
  const number = numberIn(key);
  return number === undefined ? { atom: key } : { atom: number, text: key };
}

/** The number, unless only the text is in the declaration's sets. Where those are not known yet, it is the number. */
function tupleReader(interpreter: Interpreter, entity: Entity): (subscripts: readonly Subscript[]) => Atom[] {
  const { domain } = interpreter.store(entity);
  let canAsk = true;
  return (subscripts) => {
    const tuples = [subscripts.map(({ atom }) => atom)];
    try {
      if (!canAsk || subscripts.every(({ text }) => text === undefined) || !domain.whyNot(tuples[0])) return tuples[0];
      subscripts.forEach(
        ({ text }, k) => text !== undefined && tuples.push(...tuples.map((each) => each.with(k, text))),
      );
      return tuples.find((each) => !domain.whyNot(each)) ?? tuples[0];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      canAsk = false;
      interpreter.forgetAll();
      return tuples[0];
    }
  };
}

/** Reads a JSON value as the data of a set or a parameter: objects nested by subscript, or rows. `null` is no value. */
export function loadJson(interpreter: Interpreter, items: Items, entity: Entity): void {
  const { arity, dimension } = entity;
  const name = entity.name.text;
  const tupleOf = tupleReader(interpreter, entity);
  const receive = isKind(entity, 'set') ? undefined : valueReceiver(interpreter, entity);
  const atomsIn = (count: number, what: () => string): Atom[] => {
    if (!items.accept(array.mark)) throw items.expected(what());
    return Array.from({ length: count }, () => items.atom(what));
  };
  const close = (what: () => string): void => {
    if (!items.accept(arrayEnd.mark)) throw items.expected(what());
  };

  const readEntry = (tuple: Atom[]): void => {
    if (items.accept(JSON_MARKS.null.mark)) return;
    const entry = (): string => entryName(name, tuple);
    if (!isKind(entity, 'set')) {
      const atom = items.atom(() => `one value for ${entry()}`);
      const literal = (place: Span): string => (/^[tf]/.test(textOf(place)) ? String(atom) : textOf(place));
      return receive?.(tuple, atom, items.span(), literal);
    }
    if (!items.accept(array.mark)) throw items.expected(`an array of the members of ${entry()}`);
    const add = memberReceiver(interpreter, entity, tuple, items.span());
    const member = (): string => `a member of ${entry()}${dimension > 1 ? `, which is an array of ${dimension}` : ''}`;
    while (!items.accept(arrayEnd.mark)) {
      const first = items.position;
      const isBare = dimension === 1 && items.atAtom;
      const atoms = isBare ? [items.atom(member)] : atomsIn(dimension, member);
      if (!isBare) close(() => `the end of ${member()}`);
      add(atoms, items.span(first, items.position - 1));
    }
  };

  const read = (subscripts: readonly Subscript[]): void => {
    const left = arity - subscripts.length;
    if (left === 0) return readEntry(tupleOf(subscripts));
    const place = (): string =>
      subscripts.length > 0 ? ` under ${subscripts.map(({ atom }) => atom).join(', ')}` : '';
    const row = (): string => `a row of ${counted(left, 'subscript')} and a value for '${name}'${place()}`;
    if (items.accept(object.mark)) {
      while (!items.accept(objectEnd.mark)) read([...subscripts, subscriptOf(items.atom(String) as string)]);
    } else if (items.accept(array.mark)) {
      while (!items.accept(arrayEnd.mark)) {
        readEntry(tupleOf([...subscripts, ...atomsIn(left, row).map((atom) => ({ atom }))]));
        close(() => `the end of ${row()}`);
      }
    } else if (!items.accept(JSON_MARKS.null.mark)) {
      throw items.expected(`an object or rows${place()}, because '${name}' takes ${counted(arity, 'subscript')}`);
    }
  };
  read([]);
}
