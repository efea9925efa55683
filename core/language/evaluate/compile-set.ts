import type { Span } from '../../base/source';
import { fault } from '../fault';
import { LIMITS } from '../limits';
import { isKind } from '../resolve/symbols';
import { GrownSet } from '../sets/grown';
import { ListSet } from '../sets/list';
import { EndlessSet, has, memberAt, ProductSet, RangeSet, type Atom, type Tuple, type TupleSet } from '../sets/set';
import type { Binary, Expression, Indexing, Interval, Iterated, Range, Reference, SetOperator } from '../syntax/tree';
import { STEPS, storedSizeOf } from './budget';
import { drawsIn, freeDummies } from './dependence';
import type { Interpreter } from './interpreter';
import { Loop } from './loop';
import { declaredNames } from './predefined';

const PREDEFINED_SETS: Record<string, TupleSet> = {
  Integers: new EndlessSet(1, ([atom]) => Number.isInteger(atom)),
  Reals: new EndlessSet(1, ([atom]) => typeof atom === 'number'),
  ASCII: new EndlessSet(1, ([atom]) => typeof atom === 'string'),
  Display: new EndlessSet(1, () => true),
};

/** Whether the result has a member, given whether each side has it. */
const KEEPS: Record<Exclude<SetOperator, 'cross'>, (inA: boolean, inB: boolean) => boolean> = {
  union: (inA, inB) => inA || inB,
  inter: (inA, inB) => inA && inB,
  diff: (inA, inB) => inA && !inB,
  symdiff: (inA, inB) => inA !== inB,
};

export function compileSet(interpreter: Interpreter, node: Expression): () => TupleSet {
  const evaluate = compileUncachedSet(interpreter, node);
  return node.kind === 'reference' || node.kind === 'if' ? evaluate : cached(interpreter, node, evaluate);
}

export function compileUncachedSet(interpreter: Interpreter, node: Expression): () => TupleSet {
  if (node.kind === 'reference') return compileReference(interpreter, node);
  if (node.kind !== 'if') return compileOperation(interpreter, node);
  const { test, set } = interpreter.compile;
  const [holds, then, otherwise] = [test(node.condition), set(node.then), set(node.otherwise ?? node.then)];
  return () => (holds() ? then() : otherwise());
}

/** Keeps the last value for as long as the indices that it depends on stay the same. */
export function cached<T>(interpreter: Interpreter, node: Expression, evaluate: () => T): () => T {
  const { resolution, run } = interpreter;
  const cells = [...freeDummies(resolution, node)].map((dummy) => interpreter.cell(dummy));
  if (resolution.draws.size > 0 && drawsIn(resolution, node)) cells.push(run.draws.clock);
  let last: { value: T; epoch: number; indices: Atom[] } | undefined;
  return () => {
    let isFresh = last?.epoch === interpreter.epoch;
    for (let k = 0; isFresh && k < cells.length; k++) isFresh = last?.indices[k] === cells[k].value;
    if (last && isFresh) return last.value;
    const indices = cells.map((cell) => cell.value);
    const value = evaluate();
    interpreter.budget.store(storedSizeOf(value) - storedSizeOf(last?.value), node.span);
    last = { value, epoch: interpreter.epoch, indices };
    return value;
  };
}

function compileReference(interpreter: Interpreter, node: Reference): () => TupleSet {
  const entity = interpreter.resolution.symbols.get(node);
  if (!isKind(entity, 'set'))
    return () => PREDEFINED_SETS[node.name.text] ?? declaredNames(interpreter, node.name.text);
  const store = interpreter.store(entity);
  const subscripts = interpreter.compile.tuple(node.subscripts);
  return () => store.get(subscripts(), node.span);
}

function compileOperation(interpreter: Interpreter, node: Expression): () => TupleSet {
  const shape = interpreter.resolution.shapes.get(node);
  const dimension = shape?.kind === 'set' ? shape.dimension : 1;
  switch (node.kind) {
    case 'range':
      return compileRange(interpreter, node);
    case 'interval':
      return compileInterval(interpreter, node);
    case 'indexing':
      return compileBraces(interpreter, node, dimension);
    case 'iterated':
      return compileIterated(interpreter, node, dimension);
    default: {
      const { operator, left, right, span } = node as Binary;
      const [a, b] = [compileSet(interpreter, left), compileSet(interpreter, right)];
      return () => (operator === 'cross' ? new ProductSet([a(), b()]) : combine(interpreter, operator, a(), b(), span));
    }
  }
}

function compileRange(interpreter: Interpreter, { from, to, step, span }: Range): () => TupleSet {
  const [first, last, stride = () => 1] = (step ? [from, to, step] : [from, to]).map(interpreter.compile.number);
  return () => {
    const [a, b, by] = [first(), last(), stride()];
    if (by === 0 || !Number.isFinite(by))
      throw fault('undefined-value', `A range cannot go by steps of ${by}.`, step?.span ?? span);
    if (!Number.isFinite(a)) throw fault('undefined-value', 'A range must begin at a finite number.', from.span);
    return new RangeSet(a, b, by);
  };
}

/** The least and the greatest whole number of an interval that has these ends. */
export function wholeEnds({ open }: Interval, a: number, b: number): [number, number] {
  return [open[0] ? Math.floor(a) + 1 : Math.ceil(a), open[1] ? Math.ceil(b) - 1 : Math.floor(b)];
}

function compileInterval(interpreter: Interpreter, node: Interval): () => TupleSet {
  const { from, to, open, whole } = node;
  const [lower, upper] = [interpreter.compile.number(from), interpreter.compile.number(to)];
  return () => {
    const [a, b] = [lower(), upper()];
    if (whole && Number.isFinite(a)) return new RangeSet(...wholeEnds(node, a, b), 1);
    const isInside = (x: number): boolean => (open[0] ? x > a : x >= a) && (open[1] ? x < b : x <= b);
    return new EndlessSet(
      1,
      ([atom]) => typeof atom === 'number' && isInside(atom) && (!whole || Number.isInteger(atom)),
    );
  };
}

function compileBraces(interpreter: Interpreter, node: Indexing, dimension: number): () => TupleSet {
  if (interpreter.resolution.generators.has(node)) {
    const loop = new Loop(interpreter, node);
    return () => loop.toSet();
  }
  const members = node.entries.map(({ set }) => interpreter.compile.member(set));
  return () => {
    const set = new ListSet(dimension);
    interpreter.budget.step(node.span, members.length);
    for (const member of members) set.add(member());
    return set;
  };
}

function compileIterated(
  interpreter: Interpreter,
  { operator, indexing, body, span }: Iterated,
  dimension: number,
): () => TupleSet {
  const loop = new Loop(interpreter, indexing);
  if (operator === 'inter') {
    const operand = compileSet(interpreter, body);
    return () => {
      let common: TupleSet | undefined;
      loop.each(() => void (common = common ? combine(interpreter, 'inter', common, operand(), span) : operand()));
      if (!common) throw fault('undefined-value', 'This is an intersection of no sets.', span);
      return common;
    };
  }
  const member = operator === 'setof' ? interpreter.compile.member(body) : undefined;
  const operand = member ? undefined : compileSet(interpreter, body);
  return () => {
    const set = new ListSet(dimension);
    if (member) loop.each(() => include(interpreter, set, member(), span));
    if (operand) loop.each(() => includeAll(interpreter, set, operand(), () => true, span));
    return set;
  };
}

function include({ budget }: Interpreter, set: ListSet, tuple: Tuple, span: Span): void {
  set.add(tuple);
  budget.step(span, STEPS.insertion);
  budget.requireRoom(set, span);
}

function includeAll(
  interpreter: Interpreter,
  target: ListSet,
  source: TupleSet,
  accepts: (tuple: Tuple) => boolean,
  span: Span,
): void {
  interpreter.chargeListing(source, span);
  for (let position = 0; position < source.size; position++) {
    const tuple = memberAt(source, position);
    if (accepts(tuple)) include(interpreter, target, tuple, span);
  }
}

function combine(interpreter: Interpreter, operator: string, a: TupleSet, b: TupleSet, span: Span): TupleSet {
  if (b.size === 0) return operator === 'inter' ? b : a;
  if (a.size === 0) return operator === 'inter' || operator === 'diff' ? a : b;
  const keeps = KEEPS[operator as keyof typeof KEEPS];
  const lists =
    operator === 'inter' && a.size > LIMITS.members ? [b] : operator === 'inter' || operator === 'diff' ? [a] : [a, b];
  const accepts = (tuple: Tuple): boolean => keeps(has(a, tuple), has(b, tuple));
  if (lists.some(({ size }) => size === Infinity)) return new EndlessSet(a.dimension, accepts);
  // Only the members of b are looked at, so that `let S := S union {i}` takes no longer as S grows.
  const grown = operator === 'union' && a instanceof GrownSet ? a.extensible : undefined;
  const result = grown ?? new ListSet(a.dimension);
  for (const source of grown ? [b] : lists) includeAll(interpreter, result, source, accepts, span);
  return operator === 'union' ? new GrownSet(result) : result;
}
