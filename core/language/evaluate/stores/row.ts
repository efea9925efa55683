import type { Span } from '../../../base/source';
import type { Entity } from '../../resolve/symbols';
import type { Tuple } from '../../sets/set';
import type { ConstraintDeclaration, ObjectiveDeclaration } from '../../syntax/tree';
import type { Context } from '../context';
import { Domain } from '../domain';
import { Entries } from '../entries';
import { lazily, Memo } from '../memo';
import type { Numeric } from '../values';
import type { Attempted, OwnRows, Solved } from './solved';

/** A constraint or an objective. */
export class RowStore {
  readonly domain: Domain;
  solved?: Solved;
  attempted?: Attempted;
  /** The duals that data and `let` have given since the last solve, and those that they gave before the first. */
  given: Entries<number>;
  initial?: Entries<number>;
  /** Of a constraint, whether they are in the current problem or not. The key is the side of `complements`. */
  readonly rows = new Map<'left' | 'right', OwnRows>();
  /** Of a constraint, the dual that its declaration gives. */
  readonly start: (tuple: Tuple, span: Span) => Numeric;
  private readonly bodies: Memo<Numeric>;

  constructor(
    private readonly context: Context,
    readonly entity: Entity<ConstraintDeclaration | ObjectiveDeclaration>,
  ) {
    const { declaration } = entity;
    this.domain = new Domain(context, entity);
    this.given = new Entries(entity.arity);
    const node = declaration.kind === 'objective' ? declaration.body : declaration.start;
    const evaluate = lazily(() => (node ? context.compile.numeric(node) : () => 0));
    this.bodies = new Memo(context, entity, this.domain, evaluate);
    this.start = (tuple, span) => (node ? this.bodies.get(tuple, span) : 0);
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
    this.solved = this.attempted = this.initial = undefined;
    this.given = new Entries(this.entity.arity);
  }

  forget(): void {
    this.rows.clear();
    this.bodies.forget();
  }
}
