// Any cost, right side or bound of a flat problem can stand as a parameter, under a name such as `x.cost`.
import { InputError } from '../../base/diagnostic';
import type { Span } from '../../base/source';
import { didYouMean, nearest } from '../../base/suggest';
import type { Catalogue, Side } from '../catalogue';
import { constant, parameter, sum, type Constant, type Expr } from '../expression/expression';
import { withParameters } from './parameters';
import { parameterValues, type Link, type LinkTarget, type LiveParameter, type Problem } from '../problem';

const HANDLE_NAME = /^(.+)\.(rhs|cost|lb|ub)$/s;

/** One number of a problem. */
interface Slot {
  readonly target: Exclude<LinkTarget, 'matrix' | 'constant'>;
  readonly index: number;
}

interface Handle {
  readonly name: string;
  /** The first gives the handle its value. A second is the other side of a row, which keeps its distance. */
  readonly slots: readonly Slot[];
  readonly span: Span;
  readonly valueSpan?: Span;
}

export function isHandleName(name: string): boolean {
  return HANDLE_NAME.test(name);
}

/**
 * The problem with some handles given other values, and some made live parameters, after those that it has.
 * An indexed name stands for all its entries. A live handle whose number has a formula adds its own change to it,
 * so that the parameters in the formula keep their effect. Throws `InputError`.
 */
export function withHandles(
  problem: Problem,
  set: ReadonlyMap<string, number | string>,
  live: readonly string[],
): Problem {
  return withLiveHandles(withSetHandles(problem, set), live);
}

function withSetHandles(problem: Problem, set: ReadonlyMap<string, number | string>): Problem {
  if (set.size === 0) return problem;
  const bySlot = linksBySlot(problem);
  const formulaOf = (slot: Slot): Expr => bySlot.get(keyOf(slot))?.formula ?? constant(numberIn(problem, slot));
  for (const [name, given] of set) {
    const value = valueOf(name, given);
    for (const { slots } of handlesNamed(problem, name)) {
      const [first] = slots;
      for (const slot of slots.toReversed()) {
        const isLevel = numberIn(problem, first) === numberIn(problem, slot);
        const formula = isLevel ? value : sum([formulaOf(slot), formulaOf(first), value], [1, -1, 1]);
        bySlot.set(keyOf(slot), { ...slot, formula });
      }
    }
  }
  const links = [...bySlot.values()];
  const moved = withParameters({ ...problem, links }, parameterValues(problem));
  return { ...moved, links: links.filter(({ formula }) => formula.op !== 'constant' || formula.text !== undefined) };
}

function withLiveHandles(problem: Problem, live: readonly string[]): Problem {
  if (live.length === 0) return problem;
  const bySlot = linksBySlot(problem);
  const parameters: LiveParameter[] = [...problem.parameters];
  const taken = new Set(parameters.map(({ name }) => name));
  for (const { name, slots, span, valueSpan } of live.flatMap((each) => handlesNamed(problem, each))) {
    if (taken.has(name)) continue;
    taken.add(name);
    const value = numberIn(problem, slots[0]);
    const node = parameter(parameters.length);
    const isPlain = !bySlot.has(keyOf(slots[0]));
    parameters.push({
      name,
      value,
      lower: -Infinity,
      upper: Infinity,
      role: 'numeric',
      span,
      valueSpan: isPlain ? valueSpan : undefined,
    });
    for (const slot of slots) {
      const [number, own] = [numberIn(problem, slot), bySlot.get(keyOf(slot))?.formula];
      const isItself = number === value && (!own || !Number.isFinite(value));
      const formula = isItself ? node : sum([own ?? constant(number), constant(value), node], [1, -1, 1]);
      bySlot.set(keyOf(slot), { ...slot, formula });
    }
  }
  return { ...problem, parameters, links: [...bySlot.values()] };
}

function linksBySlot({ links }: Problem): Map<string, Link> {
  return new Map(links.map((link) => [keyOf(link), link]));
}

function keyOf({ target, index }: Pick<Link, 'target' | 'index'>): string {
  return `${target} ${index}`;
}

function numberIn(problem: Problem, { target, index }: Slot): number {
  return (target === 'cost' ? problem.objective.cost : problem[target])[index];
}

function valueOf(name: string, given: number | string): Constant {
  const text = String(given)
    .trim()
    .replaceAll('−', '-')
    .replace(/^([+-]?)(inf|infinity|∞)$/i, '$1Infinity');
  const value = /^[+-]?((\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?|Infinity)$/.test(text) ? Number(text) : NaN;
  if (Number.isNaN(value)) throw new InputError(`${name} must be a number, not '${given}'.`);
  const mayBeInfinite = name.endsWith(value > 0 ? '.ub' : '.lb');
  if (!Number.isFinite(value) && !mayBeInfinite) throw new InputError(`${name} cannot be ${value}.`);
  return constant(value, text === String(value) || !Number.isFinite(value) ? undefined : text);
}

function handlesNamed(problem: Problem, name: string): Handle[] {
  const [, owner, suffix] = HANDLE_NAME.exec(name) ?? [];
  const variables = entriesNamed(problem.variables, owner);
  const rows = entriesNamed(problem.rows, owner);
  if (suffix !== 'rhs' && variables) return variables.map((index) => variableHandle(problem, index, suffix));
  if (suffix !== 'cost' && rows) return rows.map((index) => rowHandle(problem, index, suffix));
  if (variables) throw new InputError(`There is no ${name}: '${owner}' is a variable, which has .cost, .lb and .ub.`);
  if (rows) throw new InputError(`There is no ${name}: '${owner}' is a constraint, which has .rhs, .lb and .ub.`);
  const owners =
    suffix === 'rhs' ? [problem.rows] : suffix === 'cost' ? [problem.variables] : [problem.variables, problem.rows];
  const meant = nearest(owner, namesIn(owners));
  const missing = `the model has no ${suffix === 'rhs' ? 'constraint' : 'variable'} '${owner}'`;
  throw new InputError(`There is no ${name}: ${missing}.${didYouMean(meant && `${meant}.${suffix}`)}`);
}

function* namesIn(catalogues: readonly Catalogue[]): Generator<string> {
  for (const { families } of catalogues) yield* families.map(({ name }) => name);
  for (const catalogue of catalogues) for (let index = 0; index < catalogue.count; index++) yield catalogue.name(index);
}

function entriesNamed(catalogue: Catalogue, name: string): number[] | undefined {
  const family = catalogue.families.find((each) => each.name === name);
  if (family) return Array.from({ length: family.count }, (_, k) => family.first + k);
  const index = catalogue.find(name);
  return index < 0 ? undefined : [index];
}

function variableHandle({ variables }: Problem, index: number, suffix: string): Handle {
  const target = suffix === 'cost' ? 'cost' : suffix === 'lb' ? 'lower' : 'upper';
  const valueSpan = target === 'cost' ? undefined : variables.sideSpan(index, target);
  return {
    name: `${variables.name(index)}.${suffix}`,
    slots: [{ target, index }],
    span: variables.span(index),
    valueSpan,
  };
}

function rowHandle(problem: Problem, index: number, suffix: string): Handle {
  const { rows } = problem;
  const name = `${rows.name(index)}.${suffix}`;
  const sides: Side[] = suffix === 'rhs' ? rightSides(problem, index) : [suffix === 'lb' ? 'lower' : 'upper'];
  const slots = sides.map((side): Slot => ({ target: side === 'lower' ? 'rowLower' : 'rowUpper', index }));
  return { name, slots, span: rows.span(index), valueSpan: rows.sideSpan(index, sides[0]) };
}

/** The finite sides of a row. Of two, the one written as its right side comes first: in MPS the other is only implied by a range. */
function rightSides({ rows, rowLower, rowUpper }: Problem, index: number): Side[] {
  if (rowLower[index] === -Infinity) return ['upper'];
  if (rowUpper[index] === Infinity) return ['lower'];
  const isLowerWritten = rows.sideSpan(index, 'lower') !== undefined || rowLower[index] === 0;
  return isLowerWritten && !rows.sideSpan(index, 'upper') ? ['lower', 'upper'] : ['upper', 'lower'];
}
