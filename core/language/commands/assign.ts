import { setSuffix } from '../data/receivers';
import { STEPS } from '../evaluate/budget';
import type { Interpreter } from '../evaluate/interpreter';
import { numberedEntries } from '../evaluate/predefined';
import { numberedEntry } from '../evaluate/references';
import type { RowStore } from '../evaluate/stores/row';
import { atomOf, type Datum, numericOf, plain, type Quantity } from '../evaluate/values';
import { type Entity, isKind } from '../resolve/symbols';
import type { Tuple, TupleSet } from '../sets/set';
import type { Assignment, Expression } from '../syntax/tree';
import { childrenOf } from '../syntax/walk';
import { eachMember } from './output';

type Assigned = Datum | TupleSet | undefined;
type Change = (entity: Entity, tuple: Tuple, value: Assigned) => void;

export function compileAssignment(interpreter: Interpreter, statement: Assignment, isInLoop: boolean): () => undefined {
  const { target, indexing, value: node } = statement;
  const { compile, resolution, assignedAt } = interpreter;
  const declared = resolution.symbols.get(target) as Entity | undefined;
  const eachTarget = compileTargets(interpreter, statement, declared);
  const evaluate = node && (declared?.kind === 'set' ? compile.set(node) : (compile.value(node) as () => Datum));
  const change = compileChange(interpreter, statement, isInLoop || indexing !== undefined);
  if (node) assignedAt.set(node.span.file, (assignedAt.get(node.span.file) ?? new Set()).add(node.span.start));
  const loop = indexing && compile.loop(indexing);
  const changed = new Set<Entity>();
  const eachBinding = (action: () => void): undefined => void (loop ? loop.eachListed(action) : action());
  const changeNow = (entity: Entity, tuple: Tuple): void => {
    change(entity, tuple, evaluate?.());
    if (!declared) changed.add(entity);
  };
  const announceAll = (): undefined => {
    if (declared) announce(interpreter, statement, declared);
    else for (const entity of changed) announce(interpreter, statement, entity);
  };
  if (!loop || !readsTarget(interpreter, statement, declared)) {
    const changeAll = (): void => eachTarget(changeNow);
    return () => {
      eachBinding(changeAll);
      return announceAll();
    };
  }
  if (!interpreter.run.isAmpl) {
    return () =>
      eachBinding(() => {
        eachTarget(changeNow);
        announceAll();
      });
  }
  // AMPL works out every value before it assigns any.
  return () => {
    const pending: Parameters<Change>[] = [];
    eachBinding(() => eachTarget((entity, tuple) => pending.push([entity, tuple, evaluate?.()])));
    for (const [entity, tuple, value] of pending) {
      change(entity, tuple, value);
      changed.add(entity);
    }
    return announceAll();
  };
}

/** Whether assigning one entry may change what is assigned to the next. It is ruled out only for data. */
function readsTarget(interpreter: Interpreter, { target, value }: Assignment, entity: Entity | undefined): boolean {
  if (entity?.kind !== 'param' && entity?.kind !== 'set') return true;
  const stale = interpreter.dependentsOf(entity);
  const reads = (node: Expression): boolean => {
    const symbol = interpreter.resolution.symbols.get(node);
    const isSafe = symbol?.kind === 'dummy' || (symbol && !symbol.readsResults && !stale.includes(symbol));
    return (node.kind === 'reference' && !isSafe) || childrenOf(node).some(reads);
  };
  return [...target.subscripts, ...(value ? [value] : [])].some(reads);
}

/** Without subscripts, an indexed name stands for all its entries. */
function compileTargets(
  interpreter: Interpreter,
  { target }: Assignment,
  entity: Entity | undefined,
): (action: (entity: Entity, tuple: Tuple) => unknown) => void {
  const { span } = target;
  const subscripts = interpreter.compile.tuple(target.subscripts);
  if (!entity) {
    return (action) => {
      const list = target.subscripts.length === 0 ? numberedEntries(interpreter, target.name.text, span) : undefined;
      for (let k = 0; k < (list?.count ?? 1); k++) {
        const entry = list?.at(k) ?? numberedEntry(interpreter, target, subscripts());
        action(entry.entity, entry.tuple);
      }
    };
  }
  const { domain } = interpreter.store(entity);
  return (action) => {
    if (target.subscripts.length === entity.arity) {
      const tuple = subscripts();
      interpreter.budget.step(span, STEPS.insertion);
      domain.requireAside(tuple, span);
      return void action(entity, tuple);
    }
    eachMember(interpreter, domain.members, target, (tuple) => action(entity, tuple));
  };
}

function announce(interpreter: Interpreter, { target }: Assignment, entity: Entity): void {
  if (entity.kind === 'set' || entity.kind === 'param') return interpreter.changed(entity);
  interpreter.problemChanged();
  if (entity.kind !== 'objective' || target.suffix) interpreter.valuesChanged();
}

function compileChange(interpreter: Interpreter, statement: Assignment, isRepeated: boolean): Change {
  const { kind, target, span } = statement;
  const place = (statement.value ?? target).span;
  const suffix = target.suffix?.text;
  const quantityOf = (value: Assigned): Quantity => numericOf(value as Datum, place) as Quantity;
  return (entity, tuple, value) => {
    const { environment } = interpreter;
    if (isKind(entity, 'param')) {
      const store = interpreter.store(entity);
      const position = store.given.keys.indexOf(tuple, 0);
      if (store.pinned.has(position)) return;
      if (position < 0) interpreter.budget.store(tuple.length + 1, span);
      store.given.set(tuple, store.accept(value as Datum, place), place);
      store.sharesPlaces ||= isRepeated;
    } else if (isKind(entity, 'set')) {
      interpreter.store(entity).given.set(tuple, { keys: value as TupleSet, place: () => place }, place);
    } else if (suffix && suffix !== (entity.kind === 'var' ? 'val' : 'dual')) {
      setSuffix(interpreter, entity, suffix, tuple, atomOf(value as Datum));
    } else if (isKind(entity, 'var')) {
      if (value !== undefined) interpreter.store(entity).given.set(tuple, quantityOf(value), place);
      if (kind !== 'let') environment.set(entity, tuple, kind === 'fix');
    } else {
      const store = interpreter.store(entity) as RowStore;
      if (kind === 'let') return void store.given.set(tuple, plain(quantityOf(value)), place);
      if (kind === 'choose') environment.objective = { store, tuple };
      environment.set(entity, tuple, kind === 'drop');
    }
  };
}
