import type { Span } from '../../base/source';
import type { Expr } from '../../model/expression/expression';
import type { Link, Problem } from '../../model/problem';
import type { Interpreter } from '../evaluate/interpreter';
import type { OwnRows } from '../evaluate/stores/solved';
import type { Quantity } from '../evaluate/values';
import { limitFault } from '../fault';
import { LIMITS } from '../limits';
import type { Entity } from '../resolve/symbols';
import { ListSet } from '../sets/list';
import { membersOf, type TupleSet } from '../sets/set';
import type { ConstraintDeclaration, Expression, Inequality } from '../syntax/tree';
import { catalogueOf, type SidedBlock } from './catalogue';
import { addColumnTerms } from './column-terms';
import { Form } from './form';
import { compileAdder, varies } from './linear';
import { forEachEntry, linked } from './numbers';

/** lower ≤ body − subtracted ≤ upper. A bound of `zero` stands where both sides hold variables. */
export interface Outline {
  readonly body: Expression;
  readonly subtracted?: Expression;
  readonly lower?: Expression | 'zero';
  readonly upper?: Expression | 'zero';
}

type Rows = Pick<Problem, 'rows' | 'rowLower' | 'rowUpper' | 'matrix' | 'nonlinear'> & {
  readonly blocks: readonly SidedBlock[];
};

const FIRST_CAPACITY = 256;

/** A row for each constraint, and for each defined variable that has bounds. */
export function expandRows(interpreter: Interpreter, form: Form, links: Link[]): Rows {
  const plans: { block: SidedBlock; outline: Outline }[] = [];
  let count = 0;
  for (const entity of interpreter.entities) {
    const outline = outlineOf(interpreter, entity);
    if (!outline) continue;
    const members = keptMembers(interpreter, entity);
    const spanOf = (bound: Outline['lower']): Span | undefined => (bound === 'zero' ? undefined : bound?.span);
    plans.push({
      outline,
      block: { entity, first: count, members, sides: { lower: spanOf(outline.lower), upper: spanOf(outline.upper) } },
    });
    count += members.size;
    if (count > LIMITS.members) throw limitFault('The number of constraints', LIMITS.members, entity.name.span);
  }
  const writer = new RowWriter(interpreter, form, links, count);
  for (const { block, outline } of plans) writer.write(block, outline);
  const blocks = plans.map(({ block }) => block);
  return { ...writer.finish(), rows: catalogueOf(blocks), blocks };
}

/** All the rows of one constraint, or of one side of its `complements`, whether the current problem holds them or not. */
export function expandOwnRows(interpreter: Interpreter, entity: Entity, part: 'left' | 'right'): OwnRows {
  const declaration = entity.declaration as ConstraintDeclaration;
  const block = { entity, first: 0, members: interpreter.store(entity).domain.members, sides: {} };
  const form = new Form(interpreter, interpreter.layout.settle().count, declaration.span);
  const writer = new RowWriter(interpreter, form, [], block.members.size);
  writer.write(block, constraintOutline(interpreter, (part === 'right' && declaration.complement) || declaration));
  return { ...block, ...writer.finish() };
}

function outlineOf(interpreter: Interpreter, { declaration, isDefined }: Entity): Outline | undefined {
  if (declaration.kind === 'constraint')
    return declaration.condition || declaration.complement ? undefined : constraintOutline(interpreter, declaration);
  if (declaration.kind !== 'var' || !isDefined || !declaration.formula || !(declaration.lower ?? declaration.upper))
    return undefined;
  return { body: declaration.formula, lower: declaration.lower, upper: declaration.upper };
}

export function constraintOutline(interpreter: Interpreter, { sides, relation }: Inequality): Outline {
  const [left, right, third] = sides;
  if (sides.length === 1) return { body: left };
  if (sides.length === 3)
    return relation === '<=' ? { lower: left, body: right, upper: third } : { upper: left, body: right, lower: third };
  const bounded = (bound: Expression | 'zero', above: '<=' | '>='): Pick<Outline, 'lower' | 'upper'> =>
    relation === '=' ? { lower: bound, upper: bound } : relation === above ? { upper: bound } : { lower: bound };
  if (!varies(interpreter, right)) return { body: left, ...bounded(right, '<=') };
  return varies(interpreter, left)
    ? { body: left, subtracted: right, ...bounded('zero', '<=') }
    : { body: right, ...bounded(left, '>=') };
}

export function keptMembers(interpreter: Interpreter, entity: Entity): TupleSet {
  const { environment } = interpreter;
  const kept = new ListSet(entity.arity);
  if (entity.kind === 'constraint' && environment.isAllOff(entity)) return kept;
  const { members } = interpreter.store(entity).domain;
  if (entity.kind !== 'constraint' || environment.isAllOn(entity)) return members;
  for (const tuple of membersOf(members)) if (!environment.isOff(entity, tuple)) kept.append(tuple);
  return kept;
}

class RowWriter {
  private readonly rowLower: Float64Array;
  private readonly rowUpper: Float64Array;
  private readonly start: Int32Array;
  private index = new Int32Array(FIRST_CAPACITY);
  private value = new Float64Array(FIRST_CAPACITY);
  private size = 0;
  private readonly nonlinear = new Map<number, Expr>();

  constructor(
    private readonly interpreter: Interpreter,
    private readonly form: Form,
    private readonly links: Link[],
    count: number,
  ) {
    this.rowLower = new Float64Array(count).fill(-Infinity);
    this.rowUpper = new Float64Array(count).fill(Infinity);
    this.start = new Int32Array(count + 1);
  }

  write({ entity, first, members }: SidedBlock, { body, subtracted, lower, upper }: Outline): void {
    const { interpreter, form, links } = this;
    const span = subtracted ? { ...body.span, end: subtracted.span.end } : body.span;
    const addBody = compileAdder(interpreter, form, body);
    const addOther = subtracted && compileAdder(interpreter, form, subtracted);
    const [low, high] = [lower, upper].map((bound) =>
      bound === 'zero' ? () => 0 : bound && interpreter.compile.quantity(bound),
    );
    const moved = (side: Quantity, constant: Quantity): Quantity =>
      constant === 0 ? side : interpreter.arithmetic.add(side, constant, -1, span);
    const take = (column: number, coefficient: Quantity): void =>
      this.append(column, linked(links, 'matrix', this.size, coefficient, span), span);
    form.span = span;
    forEachEntry(interpreter, entity, members, (position) => {
      const row = first + position;
      addBody(1);
      addOther?.(-1);
      addColumnTerms(interpreter, form, entity);
      const { constant, nonlinear } = form.finish(take);
      this.start[row + 1] = this.size;
      if (nonlinear) this.nonlinear.set(row, nonlinear);
      const least = low && moved(low(), constant);
      const most = lower === upper ? least : high && moved(high(), constant);
      if (least !== undefined)
        this.rowLower[row] = linked(links, 'rowLower', row, least, typeof lower === 'object' ? lower.span : span);
      if (most !== undefined)
        this.rowUpper[row] = linked(links, 'rowUpper', row, most, typeof upper === 'object' ? upper.span : span);
    });
  }

  finish(): Omit<Rows, 'rows' | 'blocks'> {
    const { rowLower, rowUpper, start, index, value, size, nonlinear } = this;
    const shape = { rowCount: rowLower.length, columnCount: this.interpreter.layout.settle().count };
    return {
      rowLower,
      rowUpper,
      nonlinear,
      matrix: { ...shape, start, index: index.slice(0, size), value: value.slice(0, size) },
    };
  }

  private append(column: number, coefficient: number, span: Span): void {
    if (this.size === this.index.length) {
      if (this.size >= LIMITS.coefficients) throw limitFault('The number of linear terms', LIMITS.coefficients, span);
      const capacity = Math.min(2 * this.size, LIMITS.coefficients);
      const [index, value] = [new Int32Array(capacity), new Float64Array(capacity)];
      index.set(this.index);
      value.set(this.value);
      [this.index, this.value] = [index, value];
    }
    this.index[this.size] = column;
    this.value[this.size++] = coefficient;
  }
}
