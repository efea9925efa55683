// An item that results are to show: a name, or a formula in which indexed names may stand without subscripts,
// or with `*` for some of them.
import { InputError } from '../base/diagnostic';
import { indices } from '../base/sequences';
import { textOf } from '../base/source';
import type { Expr } from '../model/expression/expression';
import type { Series } from '../model/model';
import type { Interpreter } from './evaluate/interpreter';
import { atomOf, exprOf } from './evaluate/values';
import { resolveGoal } from './resolve/resolve';
import { type Entity, isKind, type Resolution } from './resolve/symbols';
import { type Atom, has, memberAt, type Tuple } from './sets/set';
import { parseLoneExpression } from './syntax/parse';
import type { Expression, Indexing, Reference } from './syntax/tree';
import { childrenOf } from './syntax/walk';

function parsed(interpreter: Interpreter, text: string, isResolved: boolean): Expression {
  const { expression, diagnostics } = parseLoneExpression({ path: 'expression', text });
  const faults = diagnostics.length > 0 || !isResolved ? diagnostics : resolveGoal(interpreter.resolution, expression);
  if (faults.length > 0) throw new InputError(faults);
  return expression;
}

/** A fault in the text is given with the text, since it is in no file. */
function quoting<T>(text: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError) || error.diagnostics[0]?.span.file.path !== 'expression') throw error;
    throw new InputError(`In '${text}': ${error.diagnostics[0].message}`);
  }
}

export function parseExpression(interpreter: Interpreter, text: string): Expression {
  return quoting(text, () => parsed(interpreter, text, true));
}

export function readExpression(interpreter: Interpreter, text: string): Expr {
  return quoting(text, () => exprOf(interpreter.compile.numeric(parsed(interpreter, text, true))()));
}

/** The k-th open subscript of every name in an item is this index. */
const dummyName = (k: number): string => `index_${k}_`;

function dummyIn(node: Expression): number {
  return node.kind === 'reference' ? Number(/^index_(\d+)_$/.exec(node.name.text)?.[1] ?? -1) : -1;
}

function indexedNames(
  resolution: Resolution,
  node: Expression,
  found: [Reference, Entity][] = [],
): [Reference, Entity][] {
  const entity = node.kind === 'reference' ? resolution.entities.get(node.name.text) : undefined;
  if (node.kind === 'reference' && entity && entity.arity > 0 && entity.kind !== 'set') found.push([node, entity]);
  for (const child of childrenOf(node)) indexedNames(resolution, child, found);
  return found;
}

/** Each `*` of a slice becomes an index. A shell takes the quotes from `gen['coal',*]`, so an unknown word is a member. */
function withStarsNamed({ entities }: Resolution, text: string): string {
  return text.replace(/"[^"]*"|'[^']*'|\[((?:"[^"]*"|'[^']*'|[^[\]"'])*)\]/g, (whole, inner = '') => {
    const parts = (inner.match(/(?:"[^"]*"|'[^']*'|\([^()]*\)|[^,])+/g) ?? []).map((part: string) => part.trim());
    if (!parts.includes('*')) return whole;
    let stars = 0;
    const isMember = (part: string): boolean => /^\p{L}[\p{L}\w ]*$/u.test(part) && !entities.has(part.split(' ')[0]);
    return `[${parts.map((part: string) => (part === '*' ? dummyName(stars++) : isMember(part) ? `'${part}'` : part))}]`;
  });
}

/** The text with an index in each open subscript, and how many the first name with any has. */
function withIndices(interpreter: Interpreter, text: string): [text: string, count: number] {
  const sliced = withStarsNamed(interpreter.resolution, text);
  const open = indexedNames(interpreter.resolution, parsed(interpreter, sliced, false)).flatMap(
    ([{ name, subscripts }, { arity }]) => {
      const count = subscripts.length === 0 ? arity : subscripts.filter((each) => dummyIn(each) >= 0).length;
      return count > 0 ? { name, count, isBare: subscripts.length === 0 } : [];
    },
  );
  const odd = open.find(({ count }) => count !== open[0].count);
  if (odd)
    throw new InputError(
      `In '${text}': ${open[0].name.text} and ${odd.name.text} differ in their numbers of open subscripts. Write the indices out, as in '{i in I, j in J} a[i] * x[i,j]'.`,
    );
  const count = open.at(0)?.count ?? 0;
  const filled = open
    .flatMap(({ name, isBare }) => (isBare ? name.span.end : []))
    .sort((a, b) => b - a)
    .reduce((done, at) => `${done.slice(0, at)}[${indices(count).map(dummyName)}]${done.slice(at)}`, sliced);
  return [filled, count];
}

/** For each component of a set's members, the plain set that it comes from, as far as the declarations say. */
function componentsOf(
  resolution: Resolution,
  set: Expression,
  seen: Expression[],
): readonly Omit<Series['axes'][number], 'name'>[] {
  if (set.kind === 'range') return [{ isOrdered: true }];
  if (set.kind === 'indexing') return axesIn(resolution, set, seen);
  if (set.kind === 'binary' && set.operator === 'cross')
    return [set.left, set.right].flatMap((side) => componentsOf(resolution, side, seen));
  const symbol = set.kind === 'reference' ? resolution.symbols.get(set) : undefined;
  if (!isKind(symbol, 'set')) return [];
  const { order, restrictions, formula } = symbol.declaration;
  if (symbol.dimension === 1)
    return [{ set: symbol.name.text, isOrdered: order !== undefined || formula?.kind === 'range' }];
  const source = restrictions.find(({ operator }) => operator === 'within')?.value ?? formula;
  return source && !seen.includes(source) ? componentsOf(resolution, source, [...seen, source]) : [];
}

function axesIn(resolution: Resolution, indexing: Indexing | undefined, seen: Expression[] = []): Series['axes'] {
  return ((indexing && resolution.generators.get(indexing)) ?? []).flatMap(({ set, components }) => {
    const dummies = components.filter(({ kind }) => kind === 'dummy');
    const written = set.kind === 'reference' ? set.name.text : undefined;
    const own = indexing?.entries.find((entry) => entry.set === set)?.pattern ?? [];
    const sources = componentsOf(resolution, set, seen);
    return dummies.map((dummy, k) => ({
      name:
        (dummies.length === 1 && written) ||
        (own[k] ? textOf(own[k].span) : `${written ?? 'index'}${dummies.length > 1 ? k + 1 : ''}`),
      ...(sources.length === components.length ? sources[components.indexOf(dummy)] : { isOrdered: false }),
    }));
  });
}

export function axesOf({ resolution }: Interpreter, indexing: Indexing | undefined): Series['axes'] {
  return axesIn(resolution, indexing);
}

export function indexedParameters({ resolution }: Interpreter): { name: string; sets: string[] }[] {
  return [...resolution.entities.values()]
    .filter((entity) => isKind(entity, 'param') && entity.arity > 0 && !entity.declaration.symbolic)
    .map(({ name, declaration }) => ({
      name: name.text,
      sets: axesIn(resolution, declaration.indexing).map(({ set = '' }) => set),
    }));
}

/** Where a leading indexing ends, or 0. */
function indexingEnd(text: string): number {
  for (let at = 0, depth = 0; text[0] === '{' && at < text.length; at++) {
    depth += Number(text[at] === '{') - Number(text[at] === '}');
    if (depth === 0) return at + 1;
  }
  return 0;
}

/** Visits the subscripts of the first open name, with the indices set, wherever every open name has an entry. */
function eachOpenEntry(
  interpreter: Interpreter,
  open: readonly [Reference, Entity][],
  cells: readonly { value: Atom }[],
  visit: (subscript: Tuple) => void,
): void {
  const names = open.map(([{ subscripts }, entity]) => {
    const parts = subscripts.map((each) => interpreter.compile.value(each));
    const isWhole = subscripts.every((each, k) => dummyIn(each) === k);
    return { store: interpreter.store(entity), isWhole, tuple: () => parts.map((part) => atomOf(part())) };
  });
  const [first] = names;
  const { members } = first.store.domain;
  const places = open[0][0].subscripts.flatMap((each, k) => (dummyIn(each) >= 0 ? k : []));
  const doubtful = names.filter(
    ({ store, isWhole }) => 'hasValue' in store || !isWhole || store.domain.members !== members,
  );
  for (let position = 0; position < members.size; position++) {
    const member = memberAt(members, position);
    const subscript = first.isWhole ? member : places.map((k) => member[k]);
    for (let k = 0; k < subscript.length; k++) cells[k].value = subscript[k];
    if (!first.isWhole && first.tuple().some((atom, k) => atom !== member[k])) continue;
    const isThere = doubtful.every(({ store, tuple }) => {
      const own = tuple();
      return has(store.domain.members, own) && (!('hasValue' in store) || store.hasValue(own));
    });
    if (isThere) visit(subscript);
  }
}

export function readSeries(interpreter: Interpreter, text: string): Series {
  const set = interpreter.resolution.entities.get(text);
  // A plain set stands for its own members, as in `height against TIME`.
  if (isKind(set, 'set') && set.arity === 0 && set.dimension === 1)
    return readSeries(interpreter, `{${dummyName(0)} in ${text}} ${dummyName(0)}`);
  return quoting(text, () => {
    const end = indexingEnd(text);
    const [body, count] = end > 0 ? [text.slice(end), 0] : withIndices(interpreter, text);
    const head = text.slice(0, end) || `{${indices(count).map((k) => `${dummyName(k)} in {0}`)}}`;
    const node = parsed(interpreter, end > 0 || count > 0 ? `sum${head} (${body})` : text, true);
    const isIndexed = node.kind === 'iterated' && (end > 0 || count > 0);
    const value = interpreter.compile.value(isIndexed ? node.body : node);
    const subscripts: Tuple[] = [];
    const values: (Expr | string)[] = [];
    const add = (tuple: Tuple): void => {
      const found = value();
      subscripts.push(tuple);
      values.push(typeof found === 'string' ? found : exprOf(found));
    };
    if (!isIndexed) {
      add([]);
      return { axes: [], subscripts, values };
    }
    const loop = interpreter.compile.loop(node.indexing);
    if (count === 0) {
      loop.each(() => add(loop.cells.map((cell) => cell.value)));
      return { axes: axesOf(interpreter, node.indexing), subscripts, values };
    }
    const isOpen = (each: Expression): boolean => dummyIn(each) >= 0;
    const open = indexedNames(interpreter.resolution, node.body).filter(([{ subscripts }]) => subscripts.some(isOpen));
    eachOpenEntry(interpreter, open, loop.cells, add);
    const [[first, { declaration }]] = open;
    const isYesNo = first === node.body && declaration.kind === 'param' && declaration.integrality?.kind === 'binary';
    if (subscripts.length === 0 && !first.subscripts.every(isOpen))
      throw new InputError(
        `In '${text}': ${first.name.text} has no entry in this slice. Check the spelling of its members.`,
      );
    return {
      axes: axesOf(interpreter, declaration.indexing).filter((_, k) => isOpen(first.subscripts[k])),
      subscripts,
      values,
      isYesNo,
    };
  });
}
