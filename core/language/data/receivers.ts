import { getOrInsert } from '../../base/group';
import type { Span } from '../../base/source';
import { Entries } from '../evaluate/entries';
import type { Interpreter } from '../evaluate/interpreter';
import { exactLiteral, type Datum } from '../evaluate/values';
import { fault, limitFault } from '../fault';
import { LIMITS } from '../limits';
import { isKind, type Entity } from '../resolve/symbols';
import { atomText, entryName, numberIn, tupleText } from '../sets/names';
import type { Atom, Tuple } from '../sets/set';
import type { SetDeclaration } from '../syntax/tree';

/** `literal` gives a number's text, which only exact arithmetic asks for. */
export type ValueReceiver = (tuple: Tuple, atom: Atom, place: Span, literal: (place: Span) => string) => void;
export type MemberReceiver = (tuple: Tuple, place: Span) => void;

export function givenTwice(what: string, place: Span, earlier: Span | undefined): Error {
  return fault('duplicate-value', `${what} is given twice.`, place, {
    related: earlier && [{ span: earlier, message: 'It is first given here.' }],
  });
}

function enter<T>(
  interpreter: Interpreter,
  entries: Entries<T>,
  tuple: Tuple,
  value: T,
  place: Span,
  describe: () => string,
  owner?: Entity,
): void {
  const { size } = entries;
  if (size >= LIMITS.members) throw limitFault('The number of entries here', LIMITS.members, place);
  const earlier = entries.keys.indexOf(tuple, 0);
  if (earlier >= 0 && owner) {
    // What the caller has set stays as it is.
    if (isKind(owner, 'param') && interpreter.store(owner).pinned.has(earlier)) return;
    const before = entries.place(earlier);
    const isAssigned = !before || interpreter.assignedAt.get(before.file)?.has(before.start);
    if (isAssigned || interpreter.updatable.has(owner)) return void entries.set(tuple, value, place);
  }
  if (earlier >= 0) throw givenTwice(describe(), place, entries.place(earlier));
  entries.append(tuple, value, place);
  interpreter.budget.store(tuple.length + 1, place);
  interpreter.budget.step(place);
}

export function isSymbolic({ declaration }: Entity): boolean {
  return declaration.kind === 'param' && declaration.symbolic;
}

export function datumOf(
  interpreter: Interpreter,
  entity: Entity,
  tuple: Tuple,
  atom: Atom,
  place: Span,
  literal: (place: Span) => string,
): Datum {
  if (isSymbolic(entity)) return atom;
  if (typeof atom === 'number') return interpreter.arithmetic.exact ? exactLiteral(atom, literal(place)) : atom;
  const number = numberIn(atom);
  if (number !== undefined) return number;
  const advice =
    entity.arity === 0
      ? "To hold text, it must be declared 'symbolic'."
      : 'Is a value missing before it, or does a name with a space lack its quotes?';
  throw fault(
    'bad-data',
    `Expected a number for ${entryName(entity.name.text, tuple)}, but found ${atomText(atom)}. ${advice}`,
    place,
  );
}

/** Takes a parameter's values, a variable's starts or a constraint's duals. */
export function valueReceiver(interpreter: Interpreter, entity: Entity): ValueReceiver {
  const entries = interpreter.store(entity).given as Entries<Datum>;
  return (tuple, atom, place, literal) => {
    const value = datumOf(interpreter, entity, tuple, atom, place, literal);
    enter(interpreter, entries, tuple, value, place, () => entryName(entity.name.text, tuple), entity);
  };
}

export function setSuffix(
  { suffixValues }: Interpreter,
  entity: Entity,
  suffix: string,
  tuple: Tuple,
  value: Atom,
): void {
  const key = `${entity.name.text}.${suffix}`;
  getOrInsert(suffixValues, key, () => new Entries(entity.arity)).set(tuple, value);
}

export function memberReceiver(
  interpreter: Interpreter,
  entity: Entity<SetDeclaration>,
  subscripts: Tuple,
  place: Span,
): MemberReceiver {
  const name = entryName(entity.name.text, subscripts);
  const members = new Entries<true>(entity.dimension);
  enter(interpreter, interpreter.store(entity).given, subscripts, members, place, () => `The set ${name}`, entity);
  return (tuple, memberPlace) =>
    enter(interpreter, members, tuple, true, memberPlace, () => `The member ${tupleText(tuple)} of ${name}`);
}
