import type { SourceFile, Span } from '../../base/source';
import { ListSet } from '../sets/list';
import type { Tuple } from '../sets/set';

const NO_PLACES = new Int32Array(0);

/** Values by their subscripts, each with the place where it is given. There can be millions, so places are kept flat. */
export class Entries<T> {
  readonly keys: ListSet;
  readonly values: T[] = [];
  private readonly files: SourceFile[] = [];
  /** Three numbers for each entry: its file counted from 1, its start and its end. */
  private places = NO_PLACES;

  constructor(arity: number) {
    this.keys = new ListSet(arity);
  }

  get size(): number {
    return this.keys.size;
  }

  get(tuple: Tuple): T | undefined {
    const position = this.keys.indexOf(tuple, 0);
    return position < 0 ? undefined : this.values[position];
  }

  /** For a tuple that is known to be new. */
  append(tuple: Tuple, value: T, place?: Span): number {
    return this.put(this.keys.append(tuple), value, place);
  }

  /** Returns the entry's position. Without a place, it keeps the one it had. */
  set(tuple: Tuple, value: T, place?: Span): number {
    return this.put(this.keys.add(tuple), value, place);
  }

  place(position: number): Span | undefined {
    const { places } = this;
    const at = 3 * position;
    return places[at] > 0
      ? { file: this.files[places[at] - 1], start: places[at + 1], end: places[at + 2] }
      : undefined;
  }

  private put(position: number, value: T, place?: Span): number {
    const { files } = this;
    const at = 3 * position;
    this.values[position] = value;
    if (!place) return position;
    if (at >= this.places.length) {
      const longer = new Int32Array(2 * at + 3);
      longer.set(this.places);
      this.places = longer;
    }
    this.places[at] = files.indexOf(place.file) + 1 || files.push(place.file);
    this.places[at + 1] = place.start;
    this.places[at + 2] = place.end;
    return position;
  }
}
