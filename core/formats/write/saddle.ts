import { NO_DECISIONS } from '../../model/discrete/discrete';
import type { Expr } from '../../model/expression/expression';
import type { LiveParameter, Problem } from '../../model/problem';
import { ELEMENTARY } from '../../numeric/elementary';
import { conditionText, type LogicWords, namedConditions } from './discrete';
import { type NamedPart, type Notation, PLAIN_NOTATION, Printer } from './formula';
import { linesOf, section, wrapped } from './lines';
import { legalNames, namesOf } from './names';
import { type Limited, statementsOf } from './statements';

/** The language reserves only some of these, but a name that is another could mislead a person, or AMPL. */
const RESERVED = new Set([
  ...'and by cross diff div else if in Infinity inter less mod not or symdiff then union within'.split(' '),
  ...'set param var minimize maximize minimise maximise subject subj to solve display printf check for let fix option table data end tune'.split(
    ' ',
  ),
  ...'sum prod min max setof forall exists integer binary default atan2 alldiff atleast atmost exactly numberof'.split(
    ' ',
  ),
  ...Object.keys(ELEMENTARY),
  ...'node arc product complements from obj coeff cover suffix'.split(' '),
]);

const LOGIC_WORDS: LogicWords = {
  relations: { '<': '<', '<=': '<=', '=': '=', '!=': '<>', '>=': '>=', '>': '>' },
  and: 'and',
  or: 'or',
  not: 'not',
  implies: '==>',
  otherwise: 'else',
  alldiff: 'alldiff',
};

function legalise(name: string): string {
  const plain = name
    .normalize()
    .replace(/[\])]$/, '')
    .replace(/[^\p{L}\p{M}\p{Nd}_]/gu, '_');
  return RESERVED.has(plain) || !/^[\p{L}_]/u.test(plain) ? `_${plain}` : plain;
}

/** The lines of a model in the scalar part of the language, with its live parameters still in it. */
export function* writeSaddle(problem: Problem, title: string): Generator<string> {
  const statements = statementsOf(problem);
  const { integers, domains, complementarities } = problem.discrete ?? NO_DECISIONS;
  const conditions = namedConditions(problem.discrete ?? NO_DECISIONS);
  const isWhole = new Set(integers);
  const allowed = new Map(
    domains.map(({ variable, intervals }) => [
      variable,
      intervals.map(([from, to]) => (from === to ? `{${from}}` : `interval[${from}, ${to}]`)),
    ]),
  );
  const groups = [
    namesOf(problem.variables),
    [...namesOf(problem.rows), ...[...conditions, ...complementarities].map(({ name }) => name)],
    problem.parameters.map(({ name }) => name),
    [problem.objective.name || 'objective'],
  ];
  // All of them share one scope.
  const all = legalNames(groups.flat(), legalise);
  let partPrefix = 'part';
  while (all.some((name) => name.startsWith(partPrefix))) partPrefix += '_';
  const [variableNames, rowNames, parameterNames, [objectiveName]] = groups.map((group) => all.splice(0, group.length));

  const notation: Notation = {
    ...PLAIN_NOTATION,
    variable: (index) => variableNames[index],
    parameter: (index) => parameterNames[index],
    part: (k) => `${partPrefix}${k + 1}`,
  };
  const printer = new Printer(notation, statements.formulas);
  const text = (node: Expr): string => printer.print(node).text;
  // Parts are declared before their uses, so all must be known by then.
  statements.formulas.forEach(text);
  const variables = linesOf(variableNames, (name, k) => {
    const { lower, upper } = statements.variable(k);
    const start = problem.start[k];
    const attributes = [
      isWhole.has(k) && 'integer',
      allowed.has(k) && `in ${allowed.get(k)?.join(' union ')}`,
      lower && `>= ${text(lower)}`,
      upper && `<= ${text(upper)}`,
      Number.isFinite(start) && `:= ${start}`,
    ];
    return [`var ${name} ${attributes.filter(Boolean).join(', ')}`];
  });
  const objective = `${problem.objective.sense} ${objectiveName}: ${text(statements.objective)}`;
  const own = (node: Expr): string => text(statements.fixed(node));
  const logic = [
    ...conditions.map(({ condition }) => conditionText(condition, own, LOGIC_WORDS)),
    ...complementarities.map(
      ({ lower, body, upper, other }) =>
        `${lower ? own(lower) : '-Infinity'} <= ${own(body)} <= ${upper ? own(upper) : 'Infinity'} complements ${own(other)}`,
    ),
  ];
  const { count } = problem.rows;
  const rows = linesOf(rowNames, (name, k) => [
    `subject to ${name}: ${k < count ? relation(statements.row(k), text) : logic[k - count]}`,
  ]);
  const parameters = statements.parameters.map((k) => declaration(parameterNames[k], problem.parameters[k]));
  const parts = (hasVariables: boolean): string[] =>
    printer.parts.filter((part) => part.hasVariables === hasVariables).map(definition);

  yield `# ${title}`;
  yield* paragraph(parameters, parts(false));
  yield* paragraph(variables, parts(true));
  yield* paragraph([objective]);
  yield* paragraph(rows);
}

function paragraph(...lists: Iterable<string>[]): Iterable<string> {
  const ended = (text: string): string[] => [`${wrapped(text.trimEnd().split(/ (?=[-+] )/))};`];
  return section(
    '',
    linesOf(lists, (statements) => linesOf(statements, ended)),
  );
}

function declaration(name: string, { value, lower, upper }: LiveParameter): string {
  return `param ${name} default ${value}${lower > -Infinity ? `, >= ${lower}` : ''}${upper < Infinity ? `, <= ${upper}` : ''}`;
}

function definition({ name, formula, hasVariables }: NamedPart): string {
  return hasVariables ? `var ${name} = ${formula.text}` : `param ${name} := ${formula.text}`;
}

function relation({ body, lower, upper }: Limited, text: (node: Expr) => string): string {
  if (lower && lower === upper) return `${text(body)} = ${text(lower)}`;
  if (lower && upper) return `${text(lower)} <= ${text(body)} <= ${text(upper)}`;
  return lower ? `${text(body)} >= ${text(lower)}` : `${text(body)} <= ${upper ? text(upper) : 'Infinity'}`;
}
