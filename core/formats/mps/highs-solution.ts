// The solution files of the native HiGHS program.
import type { SolverReply } from '../nl/solution';

const ENDINGS: readonly [RegExp, SolverReply['ending']][] = [
  [/^optimal/i, 'solved'],
  [/^infeasible/i, 'infeasible'],
  [/unbounded/i, 'unbounded'],
  [/limit|interrupt/i, 'limit'],
];

/** The values of each complete list under a heading such as `# Columns 3`. */
function listsIn(text: string, heading: string): Float64Array[] {
  return [...text.matchAll(new RegExp(`^# ${heading} (\\d+)\\r?\\n((?:[^#\\r\\n].*\\r?\\n)*)`, 'gm'))].flatMap(
    ([, count, body]) => {
      const lines = body.split('\n', Number(count) + 1);
      const values = Float64Array.from(lines.slice(0, Number(count)), (line) => Number(line.trim().split(' ').at(-1)));
      return lines.length > Number(count) && !values.some(Number.isNaN) ? [values] : [];
    },
  );
}

/** From its last word, or else from the list of better points that it keeps as it goes. Throws an `Error` if that is cut off. */
export function readHighsSolution(
  final: string | undefined,
  improving: string | undefined,
  variableCount: number,
): (SolverReply & { x?: Float64Array }) | undefined {
  const fits = (x: Float64Array | undefined): x is Float64Array => x !== undefined && x.length >= variableCount;
  if (!final) {
    const x = listsIn(improving ?? '', 'Columns').at(-1);
    return fits(x) ? { ending: 'limit', message: 'It was interrupted.', x } : undefined;
  }
  const [primal, dual = ''] = final.split('# Dual solution values');
  const message = /^Model status\s+(.*)/m.exec(primal)?.[1].trim() ?? '';
  const ending = ENDINGS.find(([pattern]) => pattern.test(message))?.[1] ?? 'failed';
  const [x] = /^Feasible/m.test(primal) ? listsIn(primal, 'Columns') : [];
  if (!message || (ending === 'solved' && !fits(x))) throw new Error('its solution file is cut off');
  return { ending, message, x: fits(x) ? x : undefined, duals: listsIn(dual, 'Rows').at(0) };
}
