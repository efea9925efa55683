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
}

/** The .sol file that answers an .nl file. `firstLine` is that file's, whose options are repeated. */
export function writeSol(
  firstLine: string,
  { status, message, rowCount, variableCount, duals, values }: NlAnswer,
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
    '',
  ].join('\n');
}
