import { textOf } from '../../base/source';
import { compileAtom, compileTuple } from '../evaluate/compile';
import { compileSet } from '../evaluate/compile-set';
import { asNumber, predefined } from '../evaluate/references';
import type { Run } from '../evaluate/run';
import { atomOf, numberText, textOfAtom } from '../evaluate/values';
import { PREDEFINED } from '../resolve/builtins';
import { isKind, type Entity } from '../resolve/symbols';
import { atomText, entryName, tupleText } from '../sets/names';
import type { Atom, Tuple, TupleSet } from '../sets/set';
import type { Expression, Indexing, Reference } from '../syntax/tree';
import { eachMember, indicesText, listOf, repeated } from './output';

function valueText(atom: Atom): string {
  return typeof atom === 'number' ? numberText(atom) : atomText(atom);
}

function setLine(run: Run, label: string, set: TupleSet, node: Expression): string {
  const members: string[] = [];
  eachMember(run, set, node, (tuple) => void members.push(` ${tupleText(tuple)}`));
  return `set ${label} :=${members.join('')};`;
}

export function compileDisplay(
  run: Run,
  node: Expression,
  indexing: Indexing | undefined,
  write: (line: string) => void,
): () => void {
  const list = listOf(node);
  if (list) {
    const parts = list.items.map((part) => compileDisplay(run, part, list.indexing ?? indexing, write));
    return repeated(run, list.indexing, () => parts.forEach((part) => part()));
  }
  const symbol = node.kind === 'reference' ? run.resolution.symbols.get(node) : undefined;
  if (node.kind === 'reference' && symbol && symbol.kind !== 'dummy') return compileEntries(run, node, symbol, write);
  if (
    node.kind === 'reference' &&
    !symbol &&
    PREDEFINED.get(node.name.text)?.arity === 1 &&
    node.subscripts.length === 0
  ) {
    return compileNumbered(run, node, write);
  }
  const text = textOf(node.span).replace(/\s+/g, ' ');
  const label = (): string => {
    const indices = symbol ? '' : indicesText(run, indexing);
    return indices ? `${text} (${indices})` : text;
  };
  if (run.resolution.shapes.get(node)?.kind === 'set') {
    const set = compileSet(run, node);
    return () => write(setLine(run, label(), set(), node));
  }
  const atom = compileAtom(run, node);
  return () => write(node.kind === 'string' ? node.value : `${label()} = ${valueText(atom())}`);
}

/** One entry of a declared name, or without subscripts all that have a value. */
function compileEntries(run: Run, node: Reference, entity: Entity, write: (line: string) => void): () => void {
  const suffix = node.suffix ? `.${node.suffix.text}` : entity.kind === 'constraint' ? '.val' : '';
  const lookUp = asNumber(run, entity, node);
  const show = (tuple: Tuple): void => {
    const name = entryName(entity.name.text, tuple);
    write(
      isKind(entity, 'set')
        ? setLine(run, name, run.set(entity).get(tuple, node.span), node)
        : `${name}${suffix} = ${valueText(atomOf(lookUp(tuple)))}`,
    );
  };
  const subscripts = compileTuple(run, node.subscripts);
  if (node.subscripts.length === entity.arity) return () => show(subscripts());
  const store = run.store(entity);
  const isPresent = (tuple: Tuple): boolean =>
    'hasValue' in store ? store.hasValue(tuple) : !('dropped' in store && store.dropped.get(tuple));
  return () => eachMember(run, store.domain.members, node, (tuple) => isPresent(tuple) && show(tuple));
}

/** `_var`, `_conname` and the like, for every variable or constraint. */
function compileNumbered(run: Run, node: Reference, write: (line: string) => void): () => void {
  const lookUp = predefined(run, node);
  const { name, suffix } = node;
  return () => {
    const { variables, rows } = run.results.expansion(node.span).problem;
    const { count } = name.text.includes('var') ? variables : rows;
    for (let k = 1; k <= count; k++)
      write(`${name.text}[${k}]${suffix ? `.${suffix.text}` : ''} = ${textOfAtom(atomOf(lookUp([k])))}`);
  };
}
