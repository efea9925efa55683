import type { Watch } from '../../base/watch';
import { checkedFarkas } from '../../certificate/certificates';
import { type Candidate, KktResiduals } from '../../certificate/residuals';
import { clamp } from '../../linalg/vector';
import type { Functions } from '../../model/functions';
import type { PrimalDual } from '../../model/point';
import { QuadraticFunctions, type QuadraticProgram } from '../../model/quadratic-program';
import { presolve, type Presolved } from '../../reformulate/presolve/presolve';
import type { Strategy } from './strategy';

function isHuge(bound: number, other: number, sign: number, asGoodAsInfinite: number): boolean {
  return sign * bound >= asGoodAsInfinite && Number.isFinite(bound) && bound !== other;
}

function sidesOf({
  lower,
  upper,
  rowLower,
  rowUpper,
}: QuadraticProgram): [bounds: Float64Array, others: Float64Array, sign: number][] {
  return [
    [lower, upper, -1],
    [upper, lower, 1],
    [rowLower, rowUpper, -1],
    [rowUpper, rowLower, 1],
  ];
}

export function hasHugeBounds(program: QuadraticProgram, asGoodAsInfinite: number): boolean {
  return sidesOf(program).some(([bounds, others, sign]) =>
    bounds.some((bound, k) => isHuge(bound, others[k], sign, asGoodAsInfinite)),
  );
}

function withoutHugeBounds(program: QuadraticProgram, asGoodAsInfinite: number): QuadraticProgram {
  const [lower, upper, rowLower, rowUpper] = sidesOf(program).map(([bounds, others, sign]) => {
    const opened = bounds.slice();
    for (let k = 0; k < opened.length; k++)
      if (isHuge(bounds[k], others[k], sign, asGoodAsInfinite)) opened[k] = sign * Infinity;
    return opened;
  });
  return { ...program, lower, upper, rowLower, rowUpper };
}

function unreduced(program: QuadraticProgram): Presolved {
  return { program, restore: ({ x, y }) => ({ x: x.slice(), y: y.slice() }), restoreFarkas: (weights) => weights };
}

/** The program that is iterated on, and the checks of what is found there against the program as given. */
export class Reduction {
  readonly program: QuadraticProgram;
  readonly kktResiduals: KktResiduals;
  /** Set if presolve alone has proved that no point is feasible. */
  readonly farkas?: Float64Array;
  private readonly presolved: Presolved;

  constructor(original: QuadraticProgram, { presolves, asGoodAsInfinite }: Strategy, watch: Watch) {
    const opened = withoutHugeBounds(original, asGoodAsInfinite);
    this.presolved = presolves ? presolve(opened, watch) : unreduced(opened);
    this.program = this.presolved.program;
    this.kktResiduals = new KktResiduals(new QuadraticFunctions(original));
    this.farkas = this.presolved.farkas && this.checked(this.presolved.farkas);
  }

  /** Presolve met a conflict, proved or not, so `program` has no solution. */
  get hasConflict(): boolean {
    return this.presolved.farkas !== undefined;
  }

  /** Leaves the judge at the restored point. */
  candidateFrom(point: PrimalDual): Candidate {
    const restored = this.presolved.restore(point);
    return { ...restored, residuals: this.kktResiduals.measure(restored) };
  }

  farkasFrom(weights: Float64Array): Float64Array | undefined {
    return this.checked(this.presolved.restoreFarkas(weights));
  }

  private checked(weights: Float64Array): Float64Array | undefined {
    return checkedLinearFarkas(this.kktResiduals.functions, weights);
  }
}

/** Linear rows are their own tangents at any point, and the one nearest the origin brings the least rounding error. */
export function checkedLinearFarkas(functions: Functions, weights: Float64Array): Float64Array | undefined {
  const { lower, upper } = functions.bounds;
  const x = lower.map((bound, j) => clamp(0, bound, upper[j]));
  functions.evaluate(x);
  return checkedFarkas(functions, x, weights);
}
