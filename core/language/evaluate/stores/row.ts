import type { Span } from '../../../base/source';
import type { Entity } from '../../resolve/symbols';
import type { Tuple } from '../../sets/set';
import type { ConstraintDeclaration, ObjectiveDeclaration } from '../../syntax/tree';
import { compileNumeric } from '../compile';
import { Domain } from '../domain';
import { Entries } from '../entries';
import { lazily, Memo } from '../memo';
import type { Run } from '../run';
import type { Numeric } from '../values';

/** A constraint or an objective. */
export class RowStore {
  readonly domain: Domain;
  readonly dropped: Entries<boolean>;
  private readonly bodies: Memo<Numeric>;

  constructor(
    run: Run,
    readonly entity: Entity<ConstraintDeclaration | ObjectiveDeclaration>,
  ) {
    const { declaration } = entity;
    this.domain = new Domain(run, entity);
    this.dropped = new Entries(entity.arity);
    this.bodies = new Memo(
      run,
      entity,
      this.domain,
      lazily(() => (declaration.kind === 'objective' ? compileNumeric(run, declaration.body) : () => 0)),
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
