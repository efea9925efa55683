import { STEPS } from '../evaluate/budget';
import { compileQuantity, compileTuple, compileValue } from '../evaluate/compile';
import { compileSet } from '../evaluate/compile-set';
import { Loop } from '../evaluate/loop';
import type { Run } from '../evaluate/run';
import type { RowStore } from '../evaluate/stores/row';
import type { VariableStore } from '../evaluate/stores/variable';
import { plain, type Datum } from '../evaluate/values';
import { fault } from '../fault';
import { isKind, type Entity } from '../resolve/symbols';
import { memberAt, type Tuple } from '../sets/set';
import type { Assignment } from '../syntax/tree';

type Change = (tuple: Tuple) => void;

export function compileAssignment(run: Run, statement: Assignment, isInLoop: boolean): () => undefined {
  const { target, indexing } = statement;
  const entity = run.resolution.symbols.get(target) as Entity;
  const { domain } = run.store(entity);
  const subscripts = compileTuple(run, target.subscripts);
  const change = compileChange(run, statement, entity, isInLoop || indexing !== undefined);
  const changeTargets = (): void => {
    if (target.subscripts.length === entity.arity) {
      const tuple = subscripts();
      run.budget.step(target.span, STEPS.insertion);
      domain.requireAside(tuple, target.span);
      return change(tuple);
    }
    const { members } = domain;
    run.willList(members, target.span);
    for (let position = 0; position < members.size; position++) change(memberAt(members, position));
  };
  const loop = indexing && new Loop(run, indexing);
  return () => void (loop ? loop.eachListed(changeTargets) : changeTargets());
}

function compileChange(run: Run, statement: Assignment, entity: Entity, isRepeated: boolean): Change {
  const { value: node, span } = statement;
  if (isKind(entity, 'var')) return compileVariableChange(run, statement, run.variable(entity));
  if (node && isKind(entity, 'set')) {
    const [store, evaluate] = [run.set(entity), compileSet(run, node)];
    return (tuple) => {
      store.given.set(tuple, { keys: evaluate(), place: () => node.span }, span);
      run.changed(entity);
    };
  }
  if (node && isKind(entity, 'param')) {
    const [store, evaluate] = [run.param(entity), compileValue(run, node)];
    return (tuple) => {
      const position = store.given.keys.indexOf(tuple, 0);
      if (store.pinned.has(position)) return;
      if (position < 0) run.budget.store(tuple.length + 1, span);
      store.given.set(tuple, store.accept(evaluate() as Datum, node.span), node.span);
      store.sharesPlaces ||= isRepeated;
      run.changed(entity);
    };
  }
  const store = run.store(entity) as RowStore;
  return (tuple) => {
    // A `let` here gives a starting dual, which is of no use.
    if (run.results.isSolved || statement.kind === 'let') return;
    if (statement.kind === 'choose') run.results.objective = { store, tuple };
    store.dropped.set(tuple, statement.kind === 'drop');
    run.results.forgetProblem();
  };
}

function compileVariableChange(
  run: Run,
  { kind, target, value: node, span }: Assignment,
  store: VariableStore,
): Change {
  const { results } = run;
  const evaluate = node && compileQuantity(run, node);
  return (tuple) => {
    const value = evaluate?.();
    if (value !== undefined && !Number.isFinite(plain(value)))
      throw fault('undefined-value', "A variable's value must be finite.", span);
    run.epoch++;
    if (results.solution) {
      if (value !== undefined && !store.entity.isDefined)
        results.solution.x[store.indexOf(tuple, target.span)] = plain(value);
      return;
    }
    if (value !== undefined) store.given.set(tuple, value, target.span);
    if (kind !== 'let') store.fixed.set(tuple, kind === 'fix', span);
    results.forgetProblem();
  };
}
