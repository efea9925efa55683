// Expressions read declarations, and declarations hold expressions. These interfaces let each use the other.
import type { Span } from '../../base/source';
import type { Dummy, Entity, Resolution } from '../resolve/symbols';
import type { Atom, Tuple, TupleSet } from '../sets/set';
import type { Expression, Indexing } from '../syntax/tree';
import type { Arithmetic } from './arithmetic';
import type { Budget } from './budget';
import type { Numeric, Quantity, Value } from './values';

/** Holds the present value of an index. */
export interface Cell {
  value: Atom;
}

export function valuesOf(cells: readonly Cell[]): Atom[] {
  return cells.map((cell) => cell.value);
}

export function assign(cells: readonly Cell[], values: Tuple): void {
  for (let k = 0; k < cells.length; k++) cells[k].value = values[k];
}

/** Why a tuple is outside an indexing: it lacks a member of a set, or else fails the condition. */
export interface Miss {
  readonly node: Expression;
  readonly set?: TupleSet;
  readonly member?: Tuple;
}

/** Returns true to leave the loop. */
export type LoopBody = () => unknown;

/** A compiled indexing. */
export interface IndexLoop {
  /** Of its own indices, in order. */
  readonly cells: readonly Cell[];
  /** Whether its members are all combinations of its sets, so that they need not be listed. */
  readonly isProduct: boolean;
  /** Calls the body with the indices bound to each member in turn, and says whether it left early. */
  each(body: LoopBody): boolean;
  /** The same, for a body that may change what the indexing depends on: its members are listed first. */
  eachListed(body: LoopBody): void;
  toSet(): TupleSet;
  /** Gives the indices the values of a tuple, and says what keeps it out of the indexing, if anything. */
  bind(tuple: Tuple): Miss | undefined;
}

/** An expression is compiled once, to a closure that gives its value for the indices as they are then bound. */
export interface Compiler {
  value(node: Expression): () => Value;
  numeric(node: Expression): () => Numeric;
  /** For an expression without variables. */
  quantity(node: Expression): () => Quantity;
  number(node: Expression): () => number;
  atom(node: Expression): () => Atom;
  tuple(items: readonly Expression[]): () => Tuple;
  member(node: Expression): () => Tuple;
  test(node: Expression): () => boolean;
  set(node: Expression): () => TupleSet;
  /** For a caller that keeps the result itself. */
  uncachedSet(node: Expression): () => TupleSet;
  loop(node: Indexing): IndexLoop;
}

/** How deep the evaluation of entries has gone. */
export interface Recursion {
  depth: number;
  /** The entries that wait for others. */
  unfinished: number;
}

/** The part of the interpreter that evaluation needs. */
export interface Context {
  readonly resolution: Resolution;
  readonly run: {
    readonly isAmpl: boolean;
    readonly draws: { next(): number; saltOf(owner: Entity | undefined): number };
  };
  readonly compile: Compiler;
  readonly budget: Budget;
  readonly arithmetic: Arithmetic;
  readonly recursion: Recursion;
  /** Grows whenever a value changes, so that a cached one can tell that it is stale. */
  readonly epoch: number;
  cell(dummy: Dummy): Cell;
  /** The sum of the terms that variables' declarations give to an entry of a constraint or an objective. */
  columnTerms(entity: Entity, tuple: Tuple): Numeric;
  /** Counts a pass over all of a set's members against the budget. */
  chargeListing(set: TupleSet, span: Span): void;
}
