import { InputError } from '../../base/diagnostic';
import type { FileReader, SourceFile } from '../../base/source';
import { didYouMean, nearest } from '../../base/suggest';
import type { Interpreter } from '../evaluate/interpreter';
import { type Datum, exactLiteral } from '../evaluate/values';
import { aKind, counted, type Entity, isKind, type Resolution } from '../resolve/symbols';
import { numberIn, parseEntryName } from '../sets/names';
import { memberAt, type Tuple } from '../sets/set';
import type { SyntaxTree } from '../syntax/parse';
import type { DataStatement, Name, ParamDeclaration, TableStatement } from '../syntax/tree';
import { loadStatement } from './statements';
import { loadTable } from './table';
import { eachTable } from './table-columns';

/** Gives a run the data of the model, of its data files and of its tables, and then the caller's own values. */
export function loadData(
  interpreter: Interpreter,
  { trees, reader }: { trees: readonly SyntaxTree[]; reader: FileReader },
  statements: readonly (DataStatement | TableStatement)[],
): void {
  const data = statements.filter((each) => each.kind === 'data');
  const isInModel = ({ span }: DataStatement): boolean => span.file === trees[0].file;
  const namesOf = ({ names, keySet }: DataStatement): readonly Name[] => (keySet ? [keySet, ...names] : names);
  const filesOf = (own: readonly DataStatement[]): Map<string, SourceFile> =>
    new Map(own.flatMap(namesOf).map(({ text, span }) => [text, span.file]));
  const inDataFiles = filesOf(data.filter((each) => !isInModel(each)));
  const inCase = filesOf(data.filter(({ span }) => span.file.isCase));
  const isInCase = ({ text, span }: Name): boolean => !span.file.isCase && inCase.has(text);
  for (const statement of data) {
    const replaced = isInModel(statement) ? namesOf(statement).filter(({ text }) => inDataFiles.has(text)) : [];
    for (const { text, span } of replaced) {
      interpreter.notes.push({
        severity: 'info',
        code: 'data-replaced',
        message: `The data for '${text}' come from ${inDataFiles.get(text)?.path} instead.`,
        span,
      });
    }
    loadStatement(interpreter, statement, (name) => replaced.includes(name) || isInCase(name));
  }
  // A table's file may be named by a parameter that the caller sets, and the caller's values also replace the table's.
  const namesFile = (written: string): boolean =>
    namedEntry(interpreter.resolution, written).entity.declaration.symbolic && !written.includes('[');
  const overrides = [...(interpreter.options.set ?? [])];
  for (const [name, value] of overrides) if (namesFile(name)) override(interpreter, name, value);
  for (const table of statements)
    if (table.kind === 'table')
      eachTable(interpreter, table, undefined, () => loadTable(interpreter, table, reader, { isReplaced: isInCase }));
  for (const [name, value] of overrides) override(interpreter, name, value);
  interpreter.forgetAll();
}

/** Checks that every value that was given has a place in its declaration, and keeps to its limits. */
export function validateData(interpreter: Interpreter): void {
  for (const entity of interpreter.entities) {
    if (isKind(entity, 'set')) interpreter.store(entity).validate();
    else if (isKind(entity, 'param')) interpreter.store(entity).validate();
    else if (isKind(entity, 'var')) {
      const { given, domain } = interpreter.store(entity);
      for (let k = 0; k < given.size; k++) domain.require(memberAt(given.keys, k), given.place(k) ?? entity.name.span);
    }
  }
}

/** The parameter that a caller means by `cost` or `cost[rice]`. The tuple is empty where the name stands alone. */
export function namedEntry(
  { entities }: Resolution,
  written: string,
): { entity: Entity<ParamDeclaration>; tuple: Tuple } {
  const { name = written, tuple = [] } = parseEntryName(written) ?? {};
  const entity = entities.get(name);
  if (!entity) {
    const parameters = [...entities.values()].filter(({ kind }) => kind === 'param').map((each) => each.name.text);
    throw new InputError(`There is no parameter '${name}'.${didYouMean(nearest(name, parameters))}`);
  }
  if (!isKind(entity, 'param')) {
    const handles =
      entity.kind === 'var'
        ? `${written}.lb, ${written}.ub or ${written}.cost`
        : entity.kind === 'constraint'
          ? `${written}.rhs`
          : '';
    throw new InputError(
      `'${name}' is ${aKind(entity.kind)}, not a parameter.${handles && ` Did you mean ${handles}?`}`,
    );
  }
  if (tuple.length > 0 && tuple.length !== entity.arity)
    throw new InputError(`'${name}' takes ${counted(entity.arity, 'subscript')}, but ${written} has ${tuple.length}.`);
  return { entity, tuple };
}

export function override(interpreter: Interpreter, written: string, value: number | string): void {
  const { entity, tuple } = namedEntry(interpreter.resolution, written);
  if (tuple.length !== entity.arity)
    throw new InputError(`'${written}' is indexed, so say which entry to set, as in ${written}[…].`);
  const number = typeof value === 'number' ? value : numberIn(value);
  if (Number.isNaN(number) || (number === undefined && !entity.declaration.symbolic))
    throw new InputError(`${written} takes a number, not '${value}'.`);
  const isExactText = typeof value === 'string' && interpreter.arithmetic.exact && !entity.declaration.symbolic;
  const datum: Datum = number === undefined ? value : isExactText ? exactLiteral(number, value.trim()) : number;
  const { given, pinned } = interpreter.store(entity);
  pinned.add(given.set(tuple, datum));
}
