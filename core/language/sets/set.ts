export type Atom = number | string;
export type Tuple = readonly Atom[];

/** Distinct tuples, in order. */
export interface TupleSet {
  readonly dimension: number;
  /** It can be far too large to list, or infinite. */
  readonly size: number;
  component(position: number, index: number): Atom;
  /** The position of the member whose components stand in `tuple` from `offset` on, or −1. */
  indexOf(tuple: Tuple, offset: number): number;
}

export function memberAt(set: TupleSet, position: number): Atom[] {
  const tuple = new Array<Atom>(set.dimension);
  for (let index = 0; index < tuple.length; index++) tuple[index] = set.component(position, index);
  return tuple;
}

export function* membersOf(set: TupleSet, most = Infinity): Generator<Atom[]> {
  for (let position = 0; position < set.size && position < most; position++) yield memberAt(set, position);
}

export function has(set: TupleSet, tuple: Tuple): boolean {
  return set.indexOf(tuple, 0) >= 0;
}

export class RangeSet implements TupleSet {
  readonly dimension = 1;
  readonly size: number;

  constructor(
    private readonly from: number,
    to: number,
    private readonly step: number,
  ) {
    this.size = Math.max(0, Math.floor((to - from) / step) + 1);
  }

  component(position: number): Atom {
    return this.from + position * this.step;
  }

  indexOf(tuple: Tuple, offset: number): number {
    const value = tuple[offset];
    if (typeof value !== 'number') return -1;
    const position = Math.round((value - this.from) / this.step);
    return position >= 0 && position < this.size && this.from + position * this.step === value
      ? Math.abs(position)
      : -1;
  }
}

/** A set that can be tested but not listed, such as `interval (0, 1]`. */
export class EndlessSet implements TupleSet {
  readonly size = Infinity;

  constructor(
    readonly dimension: number,
    private readonly holds: (tuple: Tuple) => boolean,
  ) {}

  component(): Atom {
    return NaN;
  }

  indexOf(tuple: Tuple, offset: number): number {
    return this.holds(tuple.slice(offset, offset + this.dimension)) ? 0 : -1;
  }
}

/** Every combination of its factors' members, the last varying fastest. Nothing is stored for each. */
export class ProductSet implements TupleSet {
  readonly dimension: number;
  readonly size: number;
  private readonly parts: { readonly set: TupleSet; readonly index: number; readonly stride: number }[] = [];

  constructor(readonly factors: readonly TupleSet[]) {
    let stride = 1;
    for (const set of factors.toReversed()) {
      for (let index = set.dimension - 1; index >= 0; index--) this.parts.unshift({ set, index, stride });
      stride *= set.size;
    }
    this.dimension = this.parts.length;
    this.size = stride || 0;
  }

  component(position: number, index: number): Atom {
    const part = this.parts[index];
    return part.set.component(Math.floor(position / part.stride) % part.set.size, part.index);
  }

  indexOf(tuple: Tuple, offset: number): number {
    let position = 0;
    for (let k = 0; k < this.factors.length; k++) {
      const factor = this.factors[k];
      const own = factor.indexOf(tuple, offset);
      if (own < 0) return -1;
      position = position === 0 ? own : position * factor.size + own;
      offset += factor.dimension;
    }
    return position;
  }
}

/** The domain of something without subscripts: it has one member, the empty tuple. */
export const SCALAR: TupleSet = new ProductSet([]);
