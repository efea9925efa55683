import { textOf } from '../../base/source';
import type { Interpreter } from '../evaluate/interpreter';
import type { Quantity } from '../evaluate/values';
import { fault } from '../fault';
import { counted, isKind, type Entity } from '../resolve/symbols';
import { entryName, tupleText } from '../sets/names';
import type { Atom } from '../sets/set';
import type { DataStatement, Name, SetDeclaration } from '../syntax/tree';
import { withIncludes } from './includes';
import { blankTemplate, gapsOf, Items, readGrid, readKeys, type Template } from './items';
import { loadJson } from './json';
import { datumOf, memberReceiver, valueReceiver, type MemberReceiver } from './receivers';

/** Gives the sets and parameters of a statement their data, but for those whose data come from elsewhere. */
export function loadStatement(
  interpreter: Interpreter,
  statement: DataStatement,
  isReplaced: (name: Name) => boolean,
): void {
  const { keyword, names, tabular, keySet, subscripts, fallback } = statement;
  const items = new Items(withIncludes(statement, interpreter.run.folders.read));
  const entities = names.map((name) => entityOf(interpreter, name));
  if (keyword === 'json') return isReplaced(names[0]) ? undefined : loadJson(interpreter, items, entities[0]);
  if (keyword === 'set') {
    const [entity] = entities;
    if (subscripts.length !== entity.arity) {
      throw fault(
        'wrong-subscripts',
        `'${entity.name.text}' takes ${counted(entity.arity, 'subscript')}, but has ${subscripts.length} here.`,
        names[0].span,
      );
    }
    if (isKind(entity, 'set') && !isReplaced(names[0]))
      loadMembers(items, entity, memberReceiver(interpreter, entity, subscripts, names[0].span));
    return;
  }
  const cells = entities.map((entity, k) => cellReader(interpreter, items, entity, isReplaced(names[k])));
  entities.forEach((entity, k) => {
    if (!fallback || isReplaced(names[k])) return;
    const value = datumOf(interpreter, entity, [], fallback.value, fallback.span, textOf);
    if (isKind(entity, 'param')) interpreter.store(entity).fallback = { value, span: fallback.span };
    if (isKind(entity, 'var')) interpreter.store(entity).fallback = value as Quantity;
  });
  if (!tabular) return loadValues(items, entities[0], cells[0]);
  const set = keySet && (entityOf(interpreter, keySet) as Entity<SetDeclaration>);
  const arity = commonArity(interpreter, keySet, names, statement);
  loadColumns(
    items,
    arity,
    set && !isReplaced(keySet) ? memberReceiver(interpreter, set, [], keySet.span) : undefined,
    cells,
  );
}

export function entityOf(interpreter: Interpreter, { text, span }: Name): Entity {
  const entity = interpreter.named(text);
  // A file whose name is worked out is not resolved beforehand.
  if (!entity) throw fault('unknown-name', `Here are data for '${text}', which the model does not declare.`, span);
  return entity;
}

/** How many keys each row has, where one set and several parameters share the rows. */
function commonArity(
  interpreter: Interpreter,
  keySet: Name | undefined,
  names: readonly Name[],
  { span }: Pick<Name, 'span'>,
): number {
  const set = keySet && entityOf(interpreter, keySet);
  const first = keySet ?? names.at(0);
  if (!first) throw fault('bad-data', 'This statement names nothing to receive its data.', span);
  if (set && set.arity > 0)
    throw fault('bad-data', `'${first.text}' is an indexed set, so it cannot take its members from rows.`, first.span);
  const arity = set?.dimension ?? entityOf(interpreter, first).arity;
  const odd = names.find((name) => entityOf(interpreter, name).arity !== arity);
  if (!odd) return arity;
  const other = set
    ? `the members of '${first.text}' have ${counted(arity, 'component')}`
    : `'${first.text}' takes ${arity}`;
  throw fault(
    'bad-data',
    `'${odd.text}' takes ${counted(entityOf(interpreter, odd).arity, 'subscript')}, but ${other}.`,
    odd.span,
  );
}

type CellReader = (tuple: Atom[]) => void;

function cellReader(interpreter: Interpreter, items: Items, entity: Entity, isReplaced: boolean): CellReader {
  const receive = isReplaced ? undefined : valueReceiver(interpreter, entity);
  return (tuple) => {
    if (items.accept('.')) return;
    const atom = items.atom(() => `a value for ${entryName(entity.name.text, tuple)}`);
    receive?.(tuple, atom, items.span(), textOf);
  };
}

function loadValues(items: Items, { name, arity }: Entity, readCell: CellReader): void {
  const explain = (count: number): string =>
    `'${name.text}' takes ${counted(arity, 'subscript')}, but this has ${count}.`;
  loadRecords(items, arity, explain, readCell, (template) => {
    const [gaps, tuple] = [gapsOf(template), [...template] as Atom[]];
    do {
      readKeys(items, gaps, tuple);
      readCell(tuple);
      if (arity === 0 && !items.isDone)
        throw items.expected(`';', because '${name.text}' has one value and no subscripts`);
    } while (items.atAtom);
  });
}

/** Reads patterns, and the tables and plain records that fill them. `takeWhole` takes a pattern that has no gaps. */
function loadRecords(
  items: Items,
  dimension: number,
  explain: (count: number) => string,
  readCell: CellReader,
  readRecords: (template: Template) => void,
  takeWhole?: MemberReceiver,
): void {
  let template = blankTemplate(dimension);
  let transposed = false;
  while (!items.isDone) {
    if (items.accept(':=')) continue;
    const first = items.position;
    const next = items.template(dimension, explain);
    if (next && takeWhole && !next.includes(undefined)) {
      takeWhole(next as Atom[], items.span(first, items.position - 1));
      template = blankTemplate(dimension);
    } else if (next) [template, transposed] = [next, false];
    else if (items.at('(tr)') || items.at(':'))
      readGrid(items, template, (transposed = items.accept('(tr)') || transposed), readCell);
    else readRecords(template);
  }
}

function loadColumns(
  items: Items,
  arity: number,
  addMember: MemberReceiver | undefined,
  cells: readonly CellReader[],
): void {
  let [gaps, tuple] = [gapsOf(blankTemplate(arity)), [] as Atom[]];
  while (!items.isDone) {
    if (items.accept(':=')) continue;
    const first = items.position;
    const template = items.template(
      arity,
      (count) => `Each row here has ${counted(arity, 'key')}, but this has ${count}.`,
    );
    if (template) [gaps, tuple] = [gapsOf(template), [...template] as Atom[]];
    if (template && gaps.length > 0) continue;
    readKeys(items, gaps, tuple);
    if (items.position === first && cells.length === 0) throw items.expected("';'");
    addMember?.(tuple, items.span(first, Math.max(first, items.position - 1)));
    for (const readCell of cells) readCell(tuple);
  }
}

function loadMembers(items: Items, { name, dimension }: Entity, addMember: MemberReceiver): void {
  const explain = (count: number): string =>
    `The members of '${name.text}' have ${counted(dimension, 'component')}, but this has ${count}. Should it be declared with 'dimen ${count}'?`;
  const readMark = (tuple: Atom[]): void => {
    const mark = items.atom(() => `'+' or '-' for ${tupleText(tuple)}`);
    if (mark === '+') addMember(tuple, items.span());
    else if (mark !== '-')
      throw fault(
        'bad-data',
        `Expected '+' or '-' for ${tupleText(tuple)}, but found ${tupleText([mark])}.`,
        items.span(),
      );
  };
  const readMember = (template: Template): void => {
    const [first, tuple] = [items.position, [...template] as Atom[]];
    readKeys(items, gapsOf(template), tuple);
    addMember(tuple, items.span(first, items.position - 1));
  };
  loadRecords(items, dimension, explain, readMark, readMember, addMember);
}
