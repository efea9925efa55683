import type { Span } from '../../../base/source';
import type { Entity } from '../../resolve/symbols';
import type { Tuple } from '../../sets/set';
import type { ConstraintDeclaration, ObjectiveDeclaration } from '../../syntax/tree';
import type { Context } from '../context';
import { Domain } from '../domain';
import { lazily, Memo } from '../memo';
import type { Numeric } from '../values';
import type { Solved } from './solved';

/** A constraint or an objective. */
export class RowStore {
  readonly domain: Domain;
  solved?: Solved;
  private readonly bodies: Memo<Numeric>;

  constructor(
    private readonly context: Context,
    readonly entity: Entity<ConstraintDeclaration | ObjectiveDeclaration>,
  ) {
    const { declaration } = entity;
    this.domain = new Domain(context, entity);
    this.bodies = new Memo(
      context,
      entity,
      this.domain,
      lazily(() => (declaration.kind === 'objective' ? context.compile.numeric(declaration.body) : () => 0)),
    );
  }

  /** Of an objective, as an expression. */
  body(tuple: Tuple, span: Span): Numeric {
    const { context, entity } = this;
    if (entity.contributors.size === 0) return this.bodies.get(tuple, span);
    // Variables that are declared later may have added terms.
    this.forget();
    const own = this.bodies.get(tuple, span);
    return entity.hasPlaceholder ? own : context.arithmetic.add(own, context.columnTerms(entity, tuple), 1, span);
  }

  clear(): void {
    this.solved = undefined;
  }

  forget(): void {
    this.bodies.forget();
  }
}
