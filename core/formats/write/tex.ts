import { indices } from '../../base/sequences';
import type { Catalogue } from '../../model/catalogue';
import { NO_DECISIONS } from '../../model/discrete/discrete';
import type { Expr } from '../../model/expression/expression';
import type { Problem } from '../../model/problem';
import { conditionText, type LogicWords, namedConditions } from './discrete';
import { type Notation, Printer } from './formula';
import { namesOf } from './names';
import { type Limited, statementsOf } from './statements';
import { texDisplay, texList } from './tex-layout';
import { texBracket, texCall, texName, texNumber, texText, texTimes } from './tex-notation';

const LOGIC_WORDS: LogicWords = {
  relations: { '<': '<', '<=': '\\le', '=': '=', '!=': '\\ne', '>=': '\\ge', '>': '>' },
  and: '\\land',
  or: '\\lor',
  not: '\\lnot',
  implies: '\\Rightarrow',
  otherwise: '\\text{ else }',
  alldiff: '\\operatorname{alldiff}',
};

/** The problem with every row written out. */
export function writeTex(problem: Problem, title: string): string {
  const statements = statementsOf(problem);
  const parameters = problem.parameters.map(({ name }) => texName(name));
  const symbols = symbolsOf(problem.variables);
  const printer = new Printer(notationOf(symbols, parameters), statements.formulas);
  const relation = ({ body, lower, upper }: Limited): string[] => {
    const { terms } = printer.print(body);
    const [low, high] = [lower, upper].map((side) => side && printer.print(side).text);
    if (low && lower === upper) return [...terms, `= ${low}`];
    if (low && high) return [`${low} \\le`, ...terms, `\\le ${high}`];
    return [...terms, low ? `\\ge ${low}` : `\\le ${high ?? '\\infty'}`];
  };
  const objective = { terms: printer.print(statements.objective).terms };
  const rows = indices(problem.rows.count).map((k) => ({
    terms: relation(statements.row(k)),
    label: problem.rows.name(k),
  }));
  const bounds = indices(problem.variables.count)
    .map(statements.variable)
    .filter(({ lower, upper }) => lower ?? upper)
    .map((each) => relation(each).join(' '));
  const { integers, domains, complementarities } = problem.discrete ?? NO_DECISIONS;
  const own = (node: Expr): string => printer.print(statements.fixed(node)).text;
  for (const { name, condition } of namedConditions(problem.discrete ?? NO_DECISIONS))
    rows.push({ terms: [conditionText(condition, own, LOGIC_WORDS)], label: name });
  for (const { name, other, ...bounded } of complementarities)
    rows.push({ terms: [...relation(bounded), `\\perp ${own(other)}`], label: name });
  for (const j of integers) bounds.push(`${symbols[j]} \\in \\mathbb{Z}`);
  for (const { variable, intervals } of domains) {
    const parts = intervals.map(([from, to]) =>
      from === to ? `\\{${texNumber(from)}\\}` : `[${texNumber(from)}, ${texNumber(to)}]`,
    );
    bounds.push(`${symbols[variable]} \\in ${parts.join(' \\cup ')}`);
  }
  const values = statements.parameters.map((k) => `${parameters[k]} = ${texNumber(problem.parameters[k].value)}`);
  const parts = printer.parts.map(({ name, formula }) => ({ terms: [`${name} =`, ...formula.terms] }));
  return texDisplay(title, [
    [problem.objective.sense, [objective]],
    ['subject to', [...rows, ...texList(bounds)]],
    ['where', [...parts, ...texList(values)]],
  ]);
}

function symbolsOf(catalogue: Catalogue): string[] {
  const symbols = namesOf(catalogue).map((name) => texName(name));
  const indexOf = (item: string | number): string => (typeof item === 'number' ? texNumber(item) : texText(item));
  for (const family of catalogue.families) {
    for (let k = 0; k < family.count; k++)
      symbols[family.first + k] = texName(family.name, family.subscript(k).map(indexOf));
  }
  return symbols;
}

function notationOf(variables: readonly string[], parameters: readonly string[]): Notation {
  return {
    number: texNumber,
    variable: (index) => variables[index],
    parameter: (index) => parameters[index],
    part: (k) => `\\mathcal{E}_{${k + 1}}`,
    bracket: texBracket,
    times: texTimes,
    fraction: (top, bottom) => `\\frac{${top}}{${bottom}}`,
    power: (base, exponent) => `${base}^{${exponent}}`,
    call: texCall,
  };
}
