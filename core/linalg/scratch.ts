// Runs a loop in WebAssembly on copies of ordinary arrays. With the copying, that is still several times faster than JavaScript.
import { UNWATCHED, type Watch } from '../base/watch';
import { Arena, FIRST_ADDRESS, MAX_KEPT_BYTES } from './arena';
import { KERNELS_BASE64 } from './kernels.generated';
import { instantiate } from './module';

/** Below this many entries the calls cost more than the loop. */
export const WORTH_COPYING = 96;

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
  | 'findSideSteps'
  | 'beginWork'
  | 'orderGreedily'
  | 'findElimination'
  | 'listEdges'
  | 'describePanels'
  | 'findPattern'
  | 'transpose'
  | 'balanceMeans'
  | 'raiseToLargest'
  | 'scaleEntries'
  | 'addRowTerms'
  | 'addCurvatureTerms'
  | 'addColumnProducts';

/** The functions of assembly/, which take each array by its address. */
type Loops = Record<LoopName, (...args: number[]) => number> & { readonly memory: WebAssembly.Memory };

export class Scratch extends Arena {
  private static shared: Scratch | undefined;
  private static watch = UNWATCHED;
  private kept = FIRST_ADDRESS;

  private constructor(readonly loops = instantiate(KERNELS_BASE64, { check: () => Scratch.watch.check() }) as Loops) {
    super(loops.memory);
  }

  /** An empty scratch space. Addresses from before no longer hold, so other work before the last `take` goes through `keeping`. */
  static open(): Scratch {
    const scratch = (Scratch.shared ??= new Scratch());
    scratch.used = scratch.kept;
    return scratch;
  }

  /** Lets go of a large memory. */
  static trim(): void {
    if (Scratch.shared && Scratch.shared.size > MAX_KEPT_BYTES) Scratch.shared = undefined;
  }

  /** Lets a watch stop the long loops that the work runs. */
  static watching(watch: Watch, work: () => void): void {
    Scratch.watch = watch;
    try {
      work();
    } finally {
      Scratch.watch = UNWATCHED;
    }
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

type List = Float64Array | Int32Array;

/** Calls a loop with copies of the `results` and then of the `inputs`, and copies the results back. */
export function runLoop(name: LoopName, results: readonly List[], ...inputs: (List | number)[]): number {
  const scratch = Scratch.open();
  const put = (list: List): number => (list instanceof Float64Array ? scratch.put(list) : scratch.putInts(list));
  const args: number[] = [];
  for (const list of results) args.push(args[results.indexOf(list)] ?? put(list));
  for (const input of inputs) args.push(typeof input === 'number' ? input : put(input));
  scratch.loops.beginWork(scratch.used);
  const outcome = scratch.loops[name](...args);
  results.forEach((list, k) =>
    list instanceof Float64Array ? scratch.take(args[k], list) : scratch.takeInts(args[k], list),
  );
  return outcome;
}
