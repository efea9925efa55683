import { textOf } from '../../base/source';
import type { Interpreter } from '../evaluate/interpreter';
import { numberedEntries } from '../evaluate/predefined';
import { asNumber, predefined } from '../evaluate/references';
import { atomOf, numberText, textOfAtom } from '../evaluate/values';
import { PREDEFINED } from '../resolve/builtins';
import { type Entity, entityAt, isKind } from '../resolve/symbols';
import { atomText, entryName, tupleText } from '../sets/names';
import type { Atom, Tuple, TupleSet } from '../sets/set';
import type { Expression, Indexing, Reference } from '../syntax/tree';
import { listOf } from '../syntax/walk';
import { eachMember, indicesText, repeated } from './output';

function valueText(atom: Atom): string {
  return typeof atom === 'number' ? numberText(atom) : atomText(atom);
}

function setLine(interpreter: Interpreter, label: string, set: TupleSet, node: Expression): string {
  const members: string[] = [];
  eachMember(interpreter, set, node, (tuple) => void members.push(` ${tupleText(tuple)}`));
  return `set ${label} :=${members.join('')};`;
}

export function compileDisplay(
  interpreter: Interpreter,
  node: Expression,
  indexing: Indexing | undefined,
  write: (line: string) => void,
): () => void {
  const list = listOf(node);
  if (list) {
    const parts = list.items.map((part) => compileDisplay(interpreter, part, list.indexing ?? indexing, write));
    return repeated(interpreter, list.indexing, () => parts.forEach((part) => part()));
  }
  const [symbol, entity] = [interpreter.resolution.symbols.get(node), entityAt(interpreter.resolution, node)];
  if (node.kind === 'reference') {
    if (entity) return compileEntries(interpreter, node, entity, write);
    if (!symbol && PREDEFINED.get(node.name.text)?.arity === 1 && node.subscripts.length === 0)
      return compileNumbered(interpreter, node, write);
  }
  const text = textOf(node.span).replace(/\s+/g, ' ');
  const label = (): string => {
    const indices = symbol ? '' : indicesText(interpreter, indexing);
    return indices ? `${text} (${indices})` : text;
  };
  if (interpreter.resolution.shapes.get(node)?.kind === 'set') {
    const set = interpreter.compile.set(node);
    return () => write(setLine(interpreter, label(), set(), node));
  }
  const atom = interpreter.compile.atom(node);
  return () => write(node.kind === 'string' ? node.value : `${label()} = ${valueText(atom())}`);
}

/** One entry of a declared name, or without subscripts all that have a value. */
function compileEntries(
  interpreter: Interpreter,
  node: Reference,
  entity: Entity,
  write: (line: string) => void,
): () => void {
  const unwritten = entity.kind === 'constraint' && !interpreter.run.isAmpl ? '.val' : '';
  const suffix = node.suffix ? `.${node.suffix.text}` : unwritten;
  const lookUp = asNumber(interpreter, entity, node);
  const show = (tuple: Tuple): void => {
    const name = entryName(entity.name.text, tuple);
    write(
      isKind(entity, 'set')
        ? setLine(interpreter, name, interpreter.store(entity).get(tuple, node.span), node)
        : `${name}${suffix} = ${valueText(atomOf(lookUp(tuple)))}`,
    );
  };
  const subscripts = interpreter.compile.tuple(node.subscripts);
  if (node.subscripts.length === entity.arity) return () => show(subscripts());
  const store = interpreter.store(entity);
  const isPresent = (tuple: Tuple): boolean =>
    'hasValue' in store
      ? store.hasValue(tuple)
      : !(entity.kind !== 'var' && interpreter.environment.isOff(entity, tuple));
  return () => eachMember(interpreter, store.domain.members, node, (tuple) => isPresent(tuple) && show(tuple));
}

/** `_var`, `_conname` and the like, for every variable or constraint. */
function compileNumbered(interpreter: Interpreter, node: Reference, write: (line: string) => void): () => void {
  const lookUp = predefined(interpreter, node);
  const { name, suffix } = node;
  return () => {
    const count = numberedEntries(interpreter, name.text, node.span)?.count ?? 0;
    for (let k = 1; k <= count; k++)
      write(`${name.text}[${k}]${suffix ? `.${suffix.text}` : ''} = ${textOfAtom(atomOf(lookUp([k])))}`);
  };
}
