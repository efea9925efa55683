/** AMPL's ranges of `solve_result_num`. */
const CODES = { optimal: 0, local: 1, infeasible: 200, unbounded: 300, limit: 400, failed: 500 };

export interface NlAnswer {
  readonly status: keyof typeof CODES;
  readonly message: string;
  readonly rowCount: number;
  readonly variableCount: number;
  /** Both are empty where there is no point to give. */
  readonly duals: readonly number[];
  readonly values: readonly number[];
  /** The reduced cost of each variable, on the side of the bound that it belongs to. */
  readonly boundDuals: Record<'lower' | 'upper', readonly number[]>;
}

/** The kind of a suffix that holds a real number for each variable. */
const REAL_ON_VARIABLES = 4;

/** The modelling tools know the duals of bounds by Ipopt's names for them. */
const BOUND_SUFFIXES = { lower: 'ipopt_zL_out', upper: 'ipopt_zU_out' };

function suffixLines(name: string, values: readonly number[]): string[] {
  const lines = values.map((value, j) => `${j} ${Number.isFinite(value) ? value : 0}`);
  return lines.length === 0
    ? []
    : [`suffix ${REAL_ON_VARIABLES} ${lines.length} ${name.length + 1} 0 0`, name, ...lines];
}

/** The .sol file that answers an .nl file. `firstLine` is that file's, whose options are repeated. */
export function writeSol(
  firstLine: string,
  { status, message, rowCount, variableCount, duals, values, boundDuals }: NlAnswer,
): string {
  const [count = 0, ...options] = firstLine.slice(1).replace(/#.*/s, '').trim().split(/\s+/).map(Number);
  // A second option of 3 announces a tolerance after the counts, which we have no use for.
  const repeated = options.slice(0, count).map((option, k) => (k === 1 && option === 3 ? 1 : option));
  const numbers = [count, ...repeated, rowCount, duals.length, variableCount, values.length];
  const finite = (value: number): number => (Number.isFinite(value) ? value : 0);
  return [
    message.replace(/\n\s*/g, '\n'),
    '',
    'Options',
    ...numbers,
    ...duals.map(finite),
    ...values,
    `objno 0 ${CODES[status]}`,
    ...suffixLines(BOUND_SUFFIXES.lower, boundDuals.lower),
    ...suffixLines(BOUND_SUFFIXES.upper, boundDuals.upper),
    '',
  ].join('\n');
}

export interface SolverReply {
  readonly ending: 'solved' | 'infeasible' | 'unbounded' | 'limit' | 'failed';
  readonly message: string;
  readonly duals?: Float64Array;
}

/** By the hundreds of `solve_result_num`. The second is "solved, but an error is likely", which the check will show. */
const ENDINGS = ['solved', 'solved', 'infeasible', 'unbounded', 'limit'] as const;

/** A solver's `.sol` file, as text. Its values are in the order of the `.nl` file. Throws an `Error` that says what is wrong with it. */
export function readSol(text: string, variableCount: number): SolverReply & { readonly values?: Float64Array } {
  const [, message, body, code] = /^([^]*?)^Options\s([^]*?)^objno \d+ (-?\d+)/m.exec(text) ?? [];
  if (body === undefined) throw new Error('its .sol file is cut off, or is no such file');
  const numbers = Float64Array.from(body.trim().split(/\s+/), Number);
  // With a second option of 3, the count of options is two too many, and a tolerance follows the sizes.
  const hasTolerance = numbers[2] === 3;
  const sizes = 1 + numbers[0] - (hasTolerance ? 2 : 0);
  const [, dualCount, , valueCount] = numbers.subarray(sizes);
  const first = sizes + 4 + Number(hasTolerance);
  if (numbers.length !== first + dualCount + valueCount || ![0, variableCount].includes(valueCount))
    throw new Error('its .sol file does not fit the model');
  const values = numbers.slice(first + dualCount);
  return {
    ending: ENDINGS[Math.floor(Number(code) / 100)] ?? 'failed',
    message: message.replace(/[\s\b]+/g, ' ').trim(),
    duals: dualCount > 0 ? numbers.slice(first, first + dualCount) : undefined,
    values: valueCount > 0 && values.every(Number.isFinite) ? values : undefined,
  };
}
