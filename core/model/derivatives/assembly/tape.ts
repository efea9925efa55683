import { Floats, Ints, Slice } from '../../../linalg/assembly/arrays';

/** The counts and the addresses, in the order in which `Tape.loadIntoMachine` lists them. The objective is the last row. */
@unmanaged
export class Tape {
  stepCount: i32;
  blockCount: i32;
  liftCount: i32;
  quadraticCount: i32;
  curvedCount: i32;
  variableCount: i32;
  objectiveRow: i32;
  hessianCount: i32;
  anyFixed: i32;

  kinds!: Ints;
  argStart!: Ints;
  args!: Ints;
  supportStart!: Ints;
  support!: Ints;
  scatter!: Ints;
  blocks!: Ints;
  lifts!: Ints;
  rootSteps!: Ints;
  curvedRow!: Ints;
  quadraticRow!: Ints;
  quadraticI!: Ints;
  quadraticJ!: Ints;
  slopeStart!: Ints;
  slopeIndex!: Ints;
  varyingPlace!: Ints;
  hessianPlace!: Ints;

  linear!: Floats;
  offsets!: Floats;
  quadratic!: Floats;
  curved!: Floats;
  isFixed!: Slice<i8>;

  /** By step. `first` has one entry for each argument, and `second` three for each step. */
  value!: Floats;
  first!: Floats;
  second!: Floats;
  /** Parallel to `support`. */
  gradient!: Floats;
  adjoint!: Floats;
  /** Steps that only fixed variables can change. An infinite slope there, as of x·log(x) with x fixed at 0, harms nothing. */
  pinned!: Slice<i8>;

  x!: Floats;
  y!: Floats;
  rowValues!: Floats;
  slopes!: Floats;
  objectiveGradient!: Floats;
  hessian!: Floats;
}

export function clear(values: Floats, count: i32): void {
  memory.fill(values.at(0), 0, (count as usize) << 3);
}

export function areFinite(values: Floats, count: i32): bool {
  let total = 0.0;
  for (let k = 0; k < count; k++) total += abs(values[k]);
  return isFinite(total);
}
