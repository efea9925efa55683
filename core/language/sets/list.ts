import type { Atom, Tuple, TupleSet } from './set';

/** Up to this size a search is quicker than a table, and a model can hold millions of such sets. */
const MOST_SEARCHED = 8;
const EMPTY = -1;

const float = new Float64Array(1);
const floatWords = new Int32Array(float.buffer);

/** A set that stores its members. Its hash table is made when it is first needed. */
export class ListSet implements TupleSet {
  size = 0;
  private readonly atoms: Atom[] = [];
  private table?: Int32Array;
  private textCodes?: Map<string, number>;
  /** Members are mostly asked for in their own order, or many times running, which needs no hashing. */
  private lastFound = 0;
  /** While each member has come after the one before, as in a table read row by row, a later tuple is plainly new. */
  private isAscending = true;
  /** The code of each component of the last member, where that is a text. */
  private lastCodes?: number[];
  private lastText?: string;
  private lastCode = 0;

  constructor(readonly dimension: number) {}

  component(position: number, index: number): Atom {
    return this.atoms[position * this.dimension + index];
  }

  indexOf(tuple: Tuple, offset: number): number {
    const { lastFound, size } = this;
    if (size <= MOST_SEARCHED) {
      for (let position = 0; position < size; position++) if (this.isAt(position, tuple, offset)) return position;
      return -1;
    }
    if (this.isAt(lastFound, tuple, offset)) return lastFound;
    if (lastFound + 1 < size && this.isAt(lastFound + 1, tuple, offset)) return ++this.lastFound;
    if (this.isAscending && !this.table && this.comesLast(size - 1, tuple, offset)) return -1;
    const table = this.table ?? this.rehash();
    const mask = table.length - 1;
    for (let slot = this.hash(tuple, offset, false) & mask; table[slot] !== EMPTY; slot = (slot + 1) & mask) {
      if (this.isAt(table[slot], tuple, offset)) return (this.lastFound = table[slot]);
    }
    return -1;
  }

  /** Adds a tuple that is known to be new, and returns its position. */
  append(tuple: Tuple): number {
    for (let index = 0; index < this.dimension; index++) this.atoms.push(tuple[index]);
    const position = this.size++;
    if (this.isAscending && !this.table && position >= MOST_SEARCHED) {
      for (let each = position === MOST_SEARCHED ? 0 : position; each <= position; each++) this.noteOrder(each);
    }
    if (this.table && 2 * this.size > this.table.length) this.rehash();
    else if (this.table) this.enter(this.table, position);
    return position;
  }

  /** The position of a tuple, which is added if it is new. */
  add(tuple: Tuple): number {
    const position = this.indexOf(tuple, 0);
    return position >= 0 ? position : this.append(tuple);
  }

  private isAt(position: number, tuple: Tuple, offset: number): boolean {
    const { atoms, dimension } = this;
    const start = position * dimension;
    for (let index = dimension - 1; index >= 0; index--)
      if (atoms[start + index] !== tuple[offset + index]) return false;
    return true;
  }

  private noteOrder(position: number): void {
    const { atoms, dimension } = this;
    this.isAscending &&= position === 0 || this.comesLast(position - 1, atoms, position * dimension);
    const codes = (this.lastCodes ??= []);
    for (let index = 0, at = position * dimension; index < dimension; index++, at++) {
      const atom = atoms[at];
      if (typeof atom === 'string' && (position === 0 || atom !== atoms[at - dimension]))
        codes[index] = this.textCode(atom, true);
    }
  }

  /** After the last member whose order was noted. Numbers go by size, and texts by when they first came. */
  private comesLast(last: number, tuple: Tuple, offset: number): boolean {
    for (let index = 0; index < this.dimension; index++) {
      const own = this.atoms[last * this.dimension + index];
      const other = tuple[offset + index];
      if (typeof own === 'string' && typeof other === 'string') {
        if (own !== other) return this.textCode(other, false) > (this.lastCodes?.[index] ?? Infinity);
      } else if (own !== other) return typeof own === typeof other && other > own;
    }
    return false;
  }

  private rehash(): Int32Array {
    const table = new Int32Array(2 ** Math.ceil(Math.log2(3 * this.size))).fill(EMPTY);
    for (let position = 0; position < this.size; position++) this.enter(table, position);
    return (this.table = table);
  }

  private enter(table: Int32Array, position: number): void {
    const mask = table.length - 1;
    let slot = this.hash(this.atoms, position * this.dimension, true) & mask;
    while (table[slot] !== EMPTY) slot = (slot + 1) & mask;
    table[slot] = position;
  }

  private hash(atoms: Tuple, offset: number, isMember: boolean): number {
    let hash = 0;
    for (let index = 0; index < this.dimension; index++) {
      const atom = atoms[offset + index];
      hash = mix(hash + (typeof atom === 'number' ? numberCode(atom) : ~this.textCode(atom, isMember)));
    }
    return hash;
  }

  /** Counts the distinct texts from 0. One that is in no member has the next number. */
  private textCode(text: string, isMember: boolean): number {
    if (text === this.lastText) return this.lastCode;
    const codes = (this.textCodes ??= new Map<string, number>());
    const code = codes.get(text);
    if (code === undefined && !isMember) return codes.size;
    this.lastText = text;
    return (this.lastCode = code ?? codes.set(text, codes.size).size - 1);
  }
}

export function numberCode(value: number): number {
  if ((value | 0) === value) return value | 0;
  float[0] = value;
  return mix(floatWords[0]) ^ floatWords[1];
}

/** Scrambles 32 bits. */
export function mix(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return ((twice ^ (twice >>> 16)) + 0x9e3779b9) | 0;
}
