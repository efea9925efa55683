import { InputError } from '../base/diagnostic';
import { grouped } from '../base/grouped';
import type { Problem } from '../model/problem';

/** A solve takes about 1 kB for each variable and row, so much more would outgrow Node's heap and WebAssembly's 4 GB. */
const MOST = { entries: 5e6, coefficients: 2e7 } as const;

export const BEYOND_OUR_SIZE = "To take the model to another solver, see 'Larger models' in docs/solvers.md.";

/** Before any work on it. Throws `InputError`. */
export function refuseTooLarge({ variables, rows, matrix }: Problem): void {
  const sizes = [
    ['variables and constraints', variables.count + rows.count, MOST.entries],
    ['linear terms', matrix.start[matrix.rowCount], MOST.coefficients],
  ] as const;
  for (const [what, count, most] of sizes)
    if (count > most)
      throw new InputError(
        `The model has ${grouped(count)} ${what}, and Saddle solves up to ${grouped(most)}. ${BEYOND_OUR_SIZE}`,
      );
}
