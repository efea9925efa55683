// The parameters that a model allows, where that is more than a box.
import { evaluator } from '../../model/expression/evaluate';
import { type Expr, variable, withArgs } from '../../model/expression/expression';
import { rangeFinder } from '../../model/expression/interval';
import { folder } from '../../model/expression/walk';
import type { Requirement } from '../../model/model';

const NO_VARIABLES = new Float64Array(0);

function inVariables(): (root: Expr) => Expr {
  return folder<Expr>((node, args) => (node.op === 'parameter' ? variable(node.index) : withArgs(node, args)));
}

export function meets(requirements: readonly Requirement[], values: readonly number[]): boolean {
  const valueOf = evaluator(NO_VARIABLES, values);
  return requirements.every(({ low, high, isStrict }) =>
    isStrict ? valueOf(low) < valueOf(high) : valueOf(low) <= valueOf(high),
  );
}

/** Without the fixed limits of single parameters, which a box holds. */
export function beyondBox(requirements: readonly Requirement[]): Requirement[] {
  const varying = inVariables();
  return requirements.filter(
    ({ low, high, limits }) => !limits || (varying(low).degree > 0 && varying(high).degree > 0),
  );
}

/** Narrows the box to the declared limits. One that depends on other parameters counts where it is widest. */
export function narrowToLimits(box: Record<'lower' | 'upper', number[]>, requirements: readonly Requirement[]): void {
  const varying = inVariables();
  // A declaration refers only to those before it, so a chain of limits is no longer than the parameters are many.
  for (let pass = 0, hasMoved = true; hasMoved && pass < box.lower.length; pass++) {
    const rangeOf = rangeFinder([...box.lower], [...box.upper], []);
    hasMoved = false;
    for (const { low, high, limits } of requirements) {
      if (!limits) continue;
      const { index, side } = limits;
      const end = side === 'lower' ? rangeOf(varying(low)).lo : rangeOf(varying(high)).hi;
      if (!(side === 'lower' ? end > box.lower[index] : end < box.upper[index])) continue;
      box[side][index] = end;
      hasMoved = true;
    }
  }
}
