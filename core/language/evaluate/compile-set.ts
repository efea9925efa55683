import type { Span } from '../../base/source';
import { fault } from '../fault';
import { LIMITS } from '../limits';
import { isKind } from '../resolve/symbols';
import { ListSet } from '../sets/list';
import { EndlessSet, has, memberAt, ProductSet, RangeSet, type Atom, type Tuple, type TupleSet } from '../sets/set';
import type { Binary, Expression, Indexing, Interval, Iterated, Range, Reference } from '../syntax/tree';
import { STEPS, weightOf } from './budget';
import { compileMember, compileNumber, compileTest, compileTuple } from './compile';
import { freeDummies } from './dependence';
import { Loop } from './loop';
import type { Run } from './run';

const PREDEFINED_SETS: Record<string, TupleSet> = {
  Integers: new EndlessSet(1, ([atom]) => Number.isInteger(atom)),
  Reals: new EndlessSet(1, ([atom]) => typeof atom === 'number'),
  ASCII: new EndlessSet(1, ([atom]) => typeof atom === 'string'),
};

export function compileSet(run: Run, node: Expression): () => TupleSet {
  const evaluate = compileUnkeptSet(run, node);
  return node.kind === 'reference' || node.kind === 'if' ? evaluate : remembered(run, node, evaluate);
}

/** For a caller that keeps the result itself. */
export function compileUnkeptSet(run: Run, node: Expression): () => TupleSet {
  if (node.kind === 'reference') return compileReference(run, node);
  if (node.kind !== 'if') return compileOperation(run, node);
  const [test, then, otherwise] = [
    compileTest(run, node.condition),
    compileSet(run, node.then),
    compileSet(run, node.otherwise ?? node.then),
  ];
  return () => (test() ? then() : otherwise());
}

/** Keeps the last value for as long as the indices that it depends on stay the same. */
export function remembered<T>(run: Run, node: Expression, evaluate: () => T): () => T {
  const cells = [...freeDummies(run.resolution, node)].map((dummy) => run.cell(dummy));
  let last: { value: T; epoch: number; indices: Atom[] } | undefined;
  return () => {
    let isFresh = last?.epoch === run.epoch;
    for (let k = 0; isFresh && k < cells.length; k++) isFresh = last?.indices[k] === cells[k].value;
    if (last && isFresh) return last.value;
    const value = evaluate();
    run.budget.store(weightOf(value) - weightOf(last?.value), node.span);
    last = { value, epoch: run.epoch, indices: cells.map((cell) => cell.value) };
    return value;
  };
}

function compileReference(run: Run, node: Reference): () => TupleSet {
  const entity = run.resolution.symbols.get(node);
  if (!isKind(entity, 'set')) return () => PREDEFINED_SETS[node.name.text];
  const store = run.set(entity);
  const subscripts = compileTuple(run, node.subscripts);
  return () => store.get(subscripts(), node.span);
}

function compileOperation(run: Run, node: Expression): () => TupleSet {
  const shape = run.resolution.shapes.get(node);
  const dimension = shape?.kind === 'set' ? shape.dimension : 1;
  switch (node.kind) {
    case 'range':
      return compileRange(run, node);
    case 'interval':
      return compileInterval(run, node);
    case 'indexing':
      return compileBraces(run, node, dimension);
    case 'iterated':
      return compileIterated(run, node, dimension);
    default: {
      const { operator, left, right, span } = node as Binary;
      const [a, b] = [compileSet(run, left), compileSet(run, right)];
      return () => (operator === 'cross' ? new ProductSet([a(), b()]) : combine(run, operator, a(), b(), span));
    }
  }
}

function compileRange(run: Run, { from, to, step, span }: Range): () => TupleSet {
  const [first, last, stride] = [
    compileNumber(run, from),
    compileNumber(run, to),
    step ? compileNumber(run, step) : () => 1,
  ];
  return () => {
    const [a, b, by] = [first(), last(), stride()];
    if (by === 0 || !Number.isFinite(by))
      throw fault('undefined-value', `A range cannot go by steps of ${by}.`, step?.span ?? span);
    if (!Number.isFinite(a)) throw fault('undefined-value', 'A range must begin at a finite number.', from.span);
    return new RangeSet(a, b, by);
  };
}

function compileInterval(run: Run, { from, to, open, whole }: Interval): () => TupleSet {
  const [lower, upper] = [compileNumber(run, from), compileNumber(run, to)];
  return () => {
    const [a, b] = [lower(), upper()];
    if (whole && Number.isFinite(a))
      return new RangeSet(open[0] ? Math.floor(a) + 1 : Math.ceil(a), open[1] ? Math.ceil(b) - 1 : b, 1);
    const isInside = (x: number): boolean => (open[0] ? x > a : x >= a) && (open[1] ? x < b : x <= b);
    return new EndlessSet(
      1,
      ([atom]) => typeof atom === 'number' && isInside(atom) && (!whole || Number.isInteger(atom)),
    );
  };
}

function compileBraces(run: Run, node: Indexing, dimension: number): () => TupleSet {
  if (run.resolution.generators.has(node)) {
    const loop = new Loop(run, node);
    return () => loop.toSet();
  }
  const members = node.entries.map(({ set }) => compileMember(run, set));
  return () => {
    const set = new ListSet(dimension);
    run.budget.step(node.span, members.length);
    for (const member of members) set.add(member());
    return set;
  };
}

function compileIterated(run: Run, { operator, indexing, body, span }: Iterated, dimension: number): () => TupleSet {
  const loop = new Loop(run, indexing);
  if (operator === 'inter') {
    const operand = compileSet(run, body);
    return () => {
      let common: TupleSet | undefined;
      loop.each(() => void (common = common ? combine(run, 'inter', common, operand(), span) : operand()));
      if (!common) throw fault('undefined-value', 'This is an intersection of no sets.', span);
      return common;
    };
  }
  const member = operator === 'setof' ? compileMember(run, body) : undefined;
  const operand = member ? undefined : compileSet(run, body);
  return () => {
    const set = new ListSet(dimension);
    if (member) loop.each(() => include(run, set, member(), span));
    if (operand) loop.each(() => includeAll(run, set, operand(), () => true, span));
    return set;
  };
}

function include({ budget }: Run, set: ListSet, tuple: Tuple, span: Span): void {
  set.add(tuple);
  budget.step(span, STEPS.insertion);
  budget.requireRoom(set, span);
}

function includeAll(run: Run, target: ListSet, source: TupleSet, accepts: (tuple: Tuple) => boolean, span: Span): void {
  run.willList(source, span);
  for (let position = 0; position < source.size; position++) {
    const tuple = memberAt(source, position);
    if (accepts(tuple)) include(run, target, tuple, span);
  }
}

function combine(run: Run, operator: Binary['operator'], a: TupleSet, b: TupleSet, span: Span): TupleSet {
  if (b.size === 0) return operator === 'inter' ? b : a;
  if (a.size === 0) return operator === 'inter' || operator === 'diff' ? a : b;
  const keeps = (inA: boolean, inB: boolean): boolean =>
    operator === 'union'
      ? inA || inB
      : operator === 'inter'
        ? inA && inB
        : operator === 'diff'
          ? inA && !inB
          : inA !== inB;
  const lists =
    operator === 'inter' && a.size > LIMITS.members ? [b] : operator === 'inter' || operator === 'diff' ? [a] : [a, b];
  const accepts = (tuple: Tuple): boolean => keeps(has(a, tuple), has(b, tuple));
  if (lists.some(({ size }) => size === Infinity)) return new EndlessSet(a.dimension, accepts);
  const result = new ListSet(a.dimension);
  for (const source of lists) includeAll(run, result, source, accepts, span);
  return result;
}
