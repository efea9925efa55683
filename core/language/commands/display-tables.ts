import { type IndexLoop, valuesOf } from '../evaluate/context';
import { groupBy } from '../../base/group';
import { textOf } from '../../base/source';
import { Entries } from '../evaluate/entries';
import { type Interpreter } from '../evaluate/interpreter';
import { numberedEntries } from '../evaluate/predefined';
import { asNumber, predefined } from '../evaluate/references';
import { atomOf } from '../evaluate/values';
import { PREDEFINED } from '../resolve/builtins';
import { dummiesOf, entityAt, isOrdered } from '../resolve/symbols';
import { entryName } from '../sets/names';
import { type Atom, RangeSet } from '../sets/set';
import type { Expression, Indexing, Print } from '../syntax/tree';
import { listOf } from '../syntax/walk';
import { compileDisplay } from './display';
import { eachMember, repeated } from './output';
import { type Column, TableLayout } from './display-layout';

// `display` in a script: values with the same number of subscripts share a table, as in AMPL.

function orderOf({ resolution }: Interpreter, indexing: Indexing | undefined): boolean[] {
  return dummiesOf(resolution, indexing).map((dummy) => isOrdered(resolution, dummy));
}

/** The loops around an item, outermost first. */
type Loops = readonly { readonly indexing: Indexing; readonly loop: IndexLoop }[];

function compileItem(interpreter: Interpreter, node: Expression, loops: Loops): (() => Column | string)[] {
  const { compile, resolution } = interpreter;
  const list = listOf(node);
  if (list) {
    const inner = list.indexing ? [...loops, { indexing: list.indexing, loop: compile.loop(list.indexing) }] : loops;
    return list.items.flatMap((item) => compileItem(interpreter, item, inner));
  }
  const label = textOf(node.span).replace(/\s+/g, ' ');
  const symbol = resolution.symbols.get(node);
  const entity = entityAt(resolution, node);
  const eachBinding = (action: () => void, depth = 0): void =>
    depth === loops.length ? action() : void loops[depth].loop.each(() => eachBinding(action, depth + 1));
  if (resolution.shapes.get(node)?.kind === 'set') {
    let lines: string[] = [];
    const show = compileDisplay(interpreter, node, undefined, (line) => lines.push(`${line}\n\n`));
    return [
      () => {
        lines = [];
        eachBinding(show);
        return lines.join('');
      },
    ];
  }

  const reference = node.kind === 'reference' ? node : undefined;
  const lookUp =
    reference &&
    (entity ? asNumber(interpreter, entity, reference) : symbol ? undefined : predefined(interpreter, reference));
  const arity = entity?.arity ?? (reference && !symbol ? PREDEFINED.get(reference.name.text)?.arity : 0) ?? 0;
  const isWhole = reference !== undefined && reference.subscripts.length < arity;
  const subscripts = compile.tuple(reference?.subscripts ?? []);
  const atom = lookUp ? () => atomOf(lookUp(subscripts())) : compile.atom(node);
  const cells = loops.flatMap(({ loop }) => loop.cells);
  return [
    () => {
      const entries = new Entries<Atom>(isWhole ? arity : cells.length);
      if (!isWhole || !lookUp) {
        eachBinding(() => entries.set(valuesOf(cells), atom()));
        const own =
          entity && reference && cells.length === 0
            ? entryName(entity.name.text, subscripts()) + (reference.suffix ? `.${reference.suffix.text}` : '')
            : label;
        return { label: own, entries, isOrdered: loops.flatMap(({ indexing }) => orderOf(interpreter, indexing)) };
      }
      const store = entity && interpreter.store(entity);
      const count = store ? 0 : (numberedEntries(interpreter, reference.name.text, node.span)?.count ?? 0);
      eachMember(interpreter, store?.domain.members ?? new RangeSet(1, count, 1), node, (tuple) => {
        if (!store || !('hasValue' in store) || store.hasValue(tuple)) entries.set(tuple, atomOf(lookUp(tuple)));
      });
      return { label, entries, isOrdered: entity ? orderOf(interpreter, entity.declaration.indexing) : [true] };
    },
  ];
}

export function compileTables(
  interpreter: Interpreter,
  { indexing, args, variant }: Print,
  write: (text: string) => void,
): () => undefined {
  const items = args.flatMap((arg) => compileItem(interpreter, arg, []));
  return repeated(interpreter, indexing, () => {
    const layout = new TableLayout(interpreter.settings);
    const results = items.map((item) => item());
    const groups = groupBy(results, (each) => (typeof each === 'string' ? each : `${each.entries.keys.dimension}`));
    for (const group of groups) {
      const columns = group as Column[];
      write(
        typeof group[0] === 'string' ? group[0] : variant ? layout.csvOf(columns, variant) : layout.textOf(columns),
      );
    }
  });
}
