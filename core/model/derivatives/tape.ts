import { Machine } from './machine';
import { BLOCK_FIELDS } from './steps';
import type { Structure } from './structure';

/** What the parameters decide. */
export interface Numbers {
  /** By step, for those that have no variables. */
  readonly given: Float64Array;
  /** On the pattern of the slopes, and by row. */
  readonly linear: Float64Array;
  readonly offsets: Float64Array;
  /** By term. */
  readonly quadratic: Float64Array;
  readonly curved: Float64Array;
  /** By variable. */
  readonly isFixed: Int8Array;
}

type Result = 'value' | 'x' | 'y' | 'rowValues' | 'slopes' | 'objectiveGradient' | 'hessian';

/** Takes the first `count` of `fresh` into `held`, and says whether any differed. */
function renew(held: Float64Array, fresh: Float64Array, count: number): boolean {
  let k = 0;
  while (k < count && Object.is(held[k], fresh[k])) k++;
  if (k < count) held.set(fresh.length === count ? fresh : fresh.subarray(0, count));
  return k < count;
}

/** Exact values and derivatives of a problem's functions, worked out in WebAssembly. A pass whose input has not changed is not repeated. */
export class Tape {
  private readonly x: Float64Array;
  private readonly y: Float64Array;
  /** The machine's count of loads when this tape was loaded, and what has been found since. Each says whether that is finite. */
  private load = -1;
  private hasValues?: boolean;
  private hasSlopes?: boolean;
  private hasHessian?: boolean;
  private address = 0;
  private results!: Record<Result, Float64Array>;

  constructor(
    private readonly structure: Structure,
    private numbers: Numbers,
  ) {
    this.x = new Float64Array(structure.variableCount);
    this.y = new Float64Array(structure.objectiveRow + 1);
  }

  update(numbers: Numbers): void {
    this.numbers = numbers;
    this.load = -1;
  }

  /** A view that holds until the next call on any tape. */
  read(name: Result): Float64Array {
    this.findValues();
    return this.results[name];
  }

  evaluate(x: Float64Array): boolean {
    const { variableCount, layout } = this.structure;
    if (renew(this.x, x, Math.min(x.length, variableCount - layout.lifts.length))) this.hasValues = undefined;
    return this.findValues();
  }

  /** The Hessian is that of objectiveWeight·f − y·c. */
  differentiate(y: Float64Array, objectiveWeight: number): boolean {
    const { objectiveRow, layout } = this.structure;
    const hasSlopes = this.findSlopes();
    const isNew = renew(this.y, y, Math.min(y.length, objectiveRow - layout.lifts.length));
    if (isNew || this.y[objectiveRow] !== -objectiveWeight || this.hasHessian === undefined) {
      this.y[objectiveRow] = -objectiveWeight;
      this.results.y.set(this.y);
      this.hasHessian = Machine.current.passes.findHessian(this.address) !== 0;
    }
    return hasSlopes && this.hasHessian;
  }

  findSlopes(): boolean {
    this.findValues();
    return (this.hasSlopes ??= Machine.current.passes.findSlopes(this.address) !== 0);
  }

  private findValues(): boolean {
    if (this.load !== Machine.loads) this.loadIntoMachine();
    if (this.hasValues !== undefined) return this.hasValues;
    this.hasSlopes = this.hasHessian = undefined;
    this.results.x.set(this.x);
    return (this.hasValues = Machine.current.passes.findValues(this.address) !== 0);
  }

  /** The order is that of the fields of assembly/tape.ts. */
  private loadIntoMachine(): void {
    const { structure, numbers } = this;
    const { layout, slopes, variableCount, objectiveRow } = structure;
    const steps = layout.kinds.length;
    const sizes = {
      value: steps,
      first: layout.args.length,
      second: 3 * steps,
      gradient: layout.support.length,
      adjoint: steps,
      pinned: Math.ceil(steps / 8),
      x: variableCount,
      y: objectiveRow + 1,
      rowValues: objectiveRow + 1,
      slopes: slopes.index.length,
      objectiveGradient: variableCount,
      hessian: structure.hessian.index.length,
    };
    const machine = Machine.emptied();
    const { arena } = machine;
    const counts = [
      ...[
        steps,
        layout.blocks.length / BLOCK_FIELDS,
        layout.lifts.length,
        numbers.quadratic.length,
        numbers.curved.length,
      ],
      ...[variableCount, objectiveRow, sizes.hessian, Number(numbers.isFixed.includes(1))],
    ];
    const patterns = [
      ...[layout.kinds, layout.argStart, layout.args, layout.supportStart, layout.support, layout.scatter],
      ...[layout.blocks, layout.lifts, layout.rootSteps, structure.curvedRow, structure.quadraticRow],
      ...[
        structure.quadraticI,
        structure.quadraticJ,
        slopes.start,
        slopes.index,
        structure.varyingPlace,
        structure.hessianPlace,
      ],
    ].map((list) => arena.putInts(list));
    const given = [numbers.linear, numbers.offsets, numbers.quadratic, numbers.curved].map((list) => arena.put(list));
    given.push(arena.putBytes(numbers.isFixed));
    const rooms = Object.values(sizes).map((size) => arena.room(size));
    this.address = arena.putInts(new Int32Array([...counts, ...patterns, ...given, ...rooms]));

    const views = Object.fromEntries(
      Object.entries(sizes).map(([name, size], k) => [name, arena.floats.subarray(rooms[k] / 8, rooms[k] / 8 + size)]),
    ) as Record<keyof typeof sizes, Float64Array<ArrayBuffer>>;
    views.value.set(numbers.given);
    views.first.set(layout.weights);
    views.second.fill(0);
    machine.local = { first: views.first, second: views.second };
    this.results = views;
    this.load = Machine.loads;
    this.hasValues = undefined;
  }
}
