import type { Watch } from '../../base/watch';
import type { Problem } from '../../model/problem';
import { type Form, halves, numeral, type Row } from './coefficients';
import { listingOf } from './discrete';
import { linesOf, section, wrapped } from './lines';
import { legalNames, namesOf } from './names';

const KEYWORD =
  /^((min|max)(imi[sz]e|imum)?|st\.?|s\.t\.?|subject(to)?|such|lazy|user|bounds?|free|gen(erals?|cons)?|int(egers?)?|bin(ary|aries)?|semis?|sos[12]?|pwl(obj)?|scenario|end)$/i;
/** HiGHS reads the start of `inflow` or `nancy` as a number, and CPLEX that of `e1`. */
const LIKE_A_NUMBER = /^([\d.,]|inf|nan|e\d|$)/i;

function legalise(name: string): string {
  // GLPK takes only ASCII.
  const plain = name
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replaceAll('[', '(')
    .replaceAll(']', ')')
    .replace(/[^\w!#$%&(),.?@{}|~]/gu, '_');
  return KEYWORD.test(plain) || LIKE_A_NUMBER.test(plain) ? `_${plain}` : plain;
}

/** The lines of the CPLEX LP format. Throws `InputError` before the first. */
export function* writeLp(whole: Problem, title: string, watch: Watch): Generator<string> {
  const { problem, objective, rows: listed, integers, semiContinuous, orderedSets } = listingOf(whole, watch);
  // GLPK refuses a file without rows.
  const given: readonly Row[] =
    listed.length > 0
      ? listed
      : [{ name: 'no_constraint', columns: [], values: [], products: [], lower: 0, upper: Infinity }];
  // Few readers take a double inequality.
  const rows = given.flatMap((row) =>
    row.lower !== row.upper && row.lower > -Infinity && row.upper < Infinity ? halves(row) : [row],
  );
  const labels = legalNames([...rows.map(({ name }) => name), objective.name], legalise);
  const names = legalNames(namesOf(problem.variables), legalise);
  const statement = (label: string, terms: string[], ending: string[]): string => {
    const [first = names.length > 0 ? `0 ${names[0]}` : '', ...rest] = terms;
    return wrapped([` ${label}`, first.replace(/^\+ /, ''), ...rest, ...ending].filter(Boolean));
  };
  const goal = [
    ...linearTerms(objective, names),
    ...unusedTerms([objective, ...rows], names),
    ...bracket(objective, names, 2, '] / 2'),
  ];
  const isBinary = (j: number): boolean => integers.has(j) && problem.lower[j] === 0 && problem.upper[j] === 1;
  const listing = (heading: string, columns: number[]): Iterable<string> =>
    section(
      heading,
      linesOf(columns, (j) => [` ${names[j]}`]),
    );

  yield `\\ ${title.normalize('NFD').replace(/[^ -~]/g, '')}`;
  yield problem.objective.sense === 'maximize' ? 'Maximize' : 'Minimize';
  yield statement(`${labels[rows.length]}:`, goal, []);
  yield 'Subject To';
  for (const [k, row] of rows.entries())
    yield statement(
      row.indicator ? `${labels[k]}: ${names[row.indicator.variable]} = ${row.indicator.value} ->` : `${labels[k]}:`,
      [...linearTerms(row, names), ...bracket(row, names, 1, ']')],
      [relation(row)],
    );
  yield* section(
    'Bounds',
    linesOf(names, (name, j) => (isBinary(j) ? [] : boundLines(name, problem.lower[j], problem.upper[j]))),
  );
  yield* listing(
    'General',
    [...integers].filter((j) => !isBinary(j)),
  );
  yield* listing('Binary', [...integers].filter(isBinary));
  yield* listing('Semi-Continuous', [...semiContinuous]);
  yield* section(
    'SOS',
    orderedSets.map(({ type, variables, weights }, k) =>
      wrapped([` sos_${k + 1}: S${type}::`, ...variables.map((j, place) => `${names[j]}:${numeral(weights[place])}`)]),
    ),
  );
  yield 'End';
}

function term(value: number, name: string): string {
  const size = Math.abs(value) === 1 && name !== '' ? '' : numeral(Math.abs(value));
  return [value < 0 ? '-' : '+', size, name].filter(Boolean).join(' ');
}

function linearTerms({ columns, values }: Form, names: readonly string[]): string[] {
  return columns.map((column, k) => term(values[k], names[column]));
}

/** Only a term declares a variable. */
function unusedTerms(forms: readonly Form[], names: readonly string[]): string[] {
  const isUsed = new Uint8Array(names.length);
  for (const { columns, products } of forms) {
    for (const column of columns) isUsed[column] = 1;
    for (const [i, j] of products) isUsed[i] = isUsed[j] = 1;
  }
  return names.filter((_, column) => !isUsed[column]).map((name) => term(0, name));
}

function bracket({ products }: Form, names: readonly string[], scale: number, close: string): string[] {
  const [first, ...rest] = products.map(([i, j, value]) =>
    term(scale * value, i === j ? `${names[i]}^2` : `${names[i]} * ${names[j]}`),
  );
  return first ? [`+ [ ${first.replace(/^\+ /, '')}`, ...rest, close] : [];
}

function relation({ lower, upper }: Row): string {
  return lower === upper ? `= ${numeral(lower)}` : upper < Infinity ? `<= ${numeral(upper)}` : `>= ${numeral(lower)}`;
}

function boundLines(name: string, lower: number, upper: number): string[] {
  if (lower === -Infinity && upper === Infinity) return [` ${name} free`];
  if (lower === upper) return [` ${name} = ${numeral(lower)}`];
  if (upper === Infinity) return lower === 0 ? [] : [` ${name} >= ${numeral(lower)}`];
  return [` ${lower === -Infinity ? '-inf' : numeral(lower)} <= ${name} <= ${numeral(upper)}`];
}
