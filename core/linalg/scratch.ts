// Runs a loop in WebAssembly on copies of ordinary arrays. With the copying, that is still several times faster than JavaScript.
import { Arena, FIRST_ADDRESS, MAX_KEPT_BYTES } from './arena';
import { KERNELS_BASE64 } from './kernels.generated';
import { instantiate } from './module';

/** Below this many entries the calls cost more than the loop. */
export const WORTH_COPYING = 96;
const SMALL_CALLS_BEFORE_DROP = 10_000;

type LoopName =
  | 'dot'
  | 'maxNorm'
  | 'addMultiple'
  | 'multiply'
  | 'addTransposeProduct'
  | 'addSymmetricProduct'
  | 'balance'
  | 'steepestFall'
  | 'largestBeside'
  | 'sumOfProducts'
  | 'subtractProducts'
  | 'pullProducts'
  | 'bindSides'
  | 'measureSides'
  | 'subtractBoundForces'
  | 'sumStiffness'
  | 'setVariableDiagonal'
  | 'setRowDiagonal'
  | 'negate'
  | 'addSidePulls'
  | 'findSideSteps';

/** The functions of assembly/{vectors,pairs,sides}.ts, which take each array by its address. */
type Loops = Record<LoopName, (...args: number[]) => number> & { readonly memory: WebAssembly.Memory };

export class Scratch extends Arena {
  private static shared: Scratch | undefined;
  private kept = FIRST_ADDRESS;
  private smallCalls = 0;

  private constructor(readonly loops = instantiate(KERNELS_BASE64, { check() {} }) as Loops) {
    super(loops.memory);
  }

  /** An empty scratch space. Addresses from before no longer hold, so other work before the last `take` goes through `keeping`. */
  static open(): Scratch {
    let scratch = Scratch.shared;
    if (scratch && scratch.size > MAX_KEPT_BYTES)
      scratch.smallCalls = scratch.used < MAX_KEPT_BYTES / 2 ? scratch.smallCalls + 1 : 0;
    if (!scratch || scratch.smallCalls > SMALL_CALLS_BEFORE_DROP) scratch = Scratch.shared = new Scratch();
    scratch.used = scratch.kept;
    return scratch;
  }

  /** Does work that may open the scratch space itself, and leaves what is there now untouched. */
  keeping<Result>(work: () => Result): Result {
    const { kept, used } = this;
    this.kept = used;
    try {
      return work();
    } finally {
      this.kept = kept;
      this.used = used;
    }
  }
}
