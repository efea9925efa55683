import { STEPS } from '../evaluate/budget';
import { Entries } from '../evaluate/entries';
import type { Interpreter } from '../evaluate/interpreter';
import type { RowStore } from '../evaluate/stores/row';
import type { VariableStore } from '../evaluate/stores/variable';
import { type Datum, plain } from '../evaluate/values';
import { fault } from '../fault';
import { type Entity, isKind } from '../resolve/symbols';
import { type Atom, memberAt, type Tuple } from '../sets/set';
import type { Assignment } from '../syntax/tree';

type Change = (tuple: Tuple) => void;

export function compileAssignment(interpreter: Interpreter, statement: Assignment, isInLoop: boolean): () => undefined {
  const { target, indexing } = statement;
  const entity = interpreter.resolution.symbols.get(target) as Entity;
  const { domain } = interpreter.store(entity);
  const subscripts = interpreter.compile.tuple(target.subscripts);
  const change = compileChange(interpreter, statement, entity, isInLoop || indexing !== undefined);
  const changeTargets = (): void => {
    if (target.subscripts.length === entity.arity) {
      const tuple = subscripts();
      interpreter.budget.step(target.span, STEPS.insertion);
      domain.requireAside(tuple, target.span);
      return change(tuple);
    }
    const { members } = domain;
    interpreter.chargeListing(members, target.span);
    for (let position = 0; position < members.size; position++) change(memberAt(members, position));
  };
  const loop = indexing && interpreter.compile.loop(indexing);
  return () => void (loop ? loop.eachListed(changeTargets) : changeTargets());
}

function compileChange(interpreter: Interpreter, statement: Assignment, entity: Entity, isRepeated: boolean): Change {
  const { value: node, span } = statement;
  if (node && statement.target.suffix) {
    const [key, evaluate] = [`${entity.name.text}.${statement.target.suffix.text}`, interpreter.compile.atom(node)];
    return (tuple) => {
      const values = interpreter.suffixValues.get(key) ?? new Entries<Atom>(entity.arity);
      values.set(tuple, evaluate());
      interpreter.suffixValues.set(key, values);
      interpreter.problemChanged();
    };
  }
  if (isKind(entity, 'var')) return compileVariableChange(interpreter, statement, interpreter.variable(entity));
  if (node && isKind(entity, 'set')) {
    const [store, evaluate] = [interpreter.set(entity), interpreter.compile.set(node)];
    return (tuple) => {
      store.given.set(tuple, { keys: evaluate(), place: () => node.span }, span);
      interpreter.changed(entity);
    };
  }
  if (node && isKind(entity, 'param')) {
    const [store, evaluate] = [interpreter.param(entity), interpreter.compile.value(node)];
    return (tuple) => {
      const position = store.given.keys.indexOf(tuple, 0);
      if (store.pinned.has(position)) return;
      if (position < 0) interpreter.budget.store(tuple.length + 1, span);
      store.given.set(tuple, store.accept(evaluate() as Datum, node.span), node.span);
      store.sharesPlaces ||= isRepeated;
      interpreter.changed(entity);
    };
  }
  const store = interpreter.store(entity) as RowStore;
  return (tuple) => {
    // A `let` here gives a starting dual, which is of no use.
    if (statement.kind === 'let') return;
    if (statement.kind === 'choose') interpreter.environment.objective = { store, tuple };
    interpreter.environment.set(entity, tuple, statement.kind === 'drop');
    interpreter.problemChanged();
  };
}

function compileVariableChange(
  interpreter: Interpreter,
  { kind, target, value: node, span }: Assignment,
  store: VariableStore,
): Change {
  const evaluate = node && interpreter.compile.quantity(node);
  return (tuple) => {
    const value = evaluate?.();
    if (value !== undefined && !Number.isFinite(plain(value)))
      throw fault('undefined-value', "A variable's value must be finite.", span);
    if (value !== undefined) store.given.set(tuple, value, target.span);
    if (kind !== 'let') interpreter.environment.set(store.entity, tuple, kind === 'fix');
    interpreter.problemChanged();
    interpreter.valuesChanged();
  };
}
