import { Total } from '../evaluate/arithmetic';
import { Entries } from '../evaluate/entries';
import { type Interpreter } from '../evaluate/interpreter';
import type { Entity } from '../resolve/symbols';
import { type Form } from './form';

/** The terms that variables' declarations give to each entry of a constraint or an objective. */
export function gatherColumnTerms(interpreter: Interpreter, row: Entity): Entries<Total> {
  const { arithmetic, compile, layout } = interpreter;
  const totals = new Entries<Total>(row.arity);
  for (const entity of row.contributors) {
    if (!interpreter.entities.includes(entity)) continue;
    const store = interpreter.store(entity);
    for (const { indexing, target, coefficient, sign } of entity.declaration.columnTerms) {
      if (interpreter.resolution.symbols.get(target) !== row) continue;
      const { span } = target;
      const [subscripts, factor] = [compile.tuple(target.subscripts), coefficient && compile.quantity(coefficient)];
      const loop = indexing && compile.loop(indexing);
      layout.settle();
      for (let position = 0, { members } = store.domain; position < members.size; position++) {
        const add = (): void => {
          const tuple = subscripts();
          interpreter.store(row).domain.requireAside(tuple, span);
          const total = totals.get(tuple) ?? new Total(arithmetic, span);
          totals.set(tuple, total);
          total.add(arithmetic.times(factor?.() ?? 1, layout.node(store.first + position), span), sign);
        };
        store.domain.enter(members, position);
        if (loop) loop.each(add);
        else add();
      }
    }
  }
  return totals;
}

/** For a declaration that does not say where those terms go. Its indices must be bound to the entry. */
export function addColumnTerms(interpreter: Interpreter, form: Form, entity: Entity, weight = 1): void {
  if (entity.contributors.size > 0 && !entity.hasPlaceholder)
    form.add(interpreter.columnTerms(entity, interpreter.store(entity).domain.entered), weight);
}
