import type { Span } from '../../../base/source';
import type { Entity } from '../../resolve/symbols';
import type { Tuple } from '../../sets/set';
import type { ConstraintDeclaration, ObjectiveDeclaration } from '../../syntax/tree';
import type { Context } from '../context';
import { Domain } from '../domain';
import { Entries } from '../entries';
import { lazily, Memo } from '../memo';
import type { Numeric } from '../values';

/** A constraint or an objective. */
export class RowStore {
  readonly domain: Domain;
  readonly dropped: Entries<boolean>;
  private readonly bodies: Memo<Numeric>;

  constructor(
    context: Context,
    readonly entity: Entity<ConstraintDeclaration | ObjectiveDeclaration>,
  ) {
    const { declaration } = entity;
    this.domain = new Domain(context, entity);
    this.dropped = new Entries(entity.arity);
    this.bodies = new Memo(
      context,
      entity,
      this.domain,
      lazily(() => (declaration.kind === 'objective' ? context.compile.numeric(declaration.body) : () => 0)),
    );
  }

  /** Of an objective, as an expression. */
  body(tuple: Tuple, span: Span): Numeric {
    return this.bodies.get(tuple, span);
  }

  forget(): void {
    this.bodies.forget();
  }
}
