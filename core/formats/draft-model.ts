import { InputError, isError, type Diagnostic } from '../base/diagnostic';
import { getOrInsert } from '../base/group';
import { quoted } from '../base/wording';
import { matrixOf } from '../linalg/sparse';
import { OBJECTIVE } from '../model/body';
import { product, sum, variable, type Expr } from '../model/expression/expression';
import type { Instance, InstanceOptions, Model } from '../model/model';
import type { Problem } from '../model/problem';
import type { Draft } from './draft';
import { exactLinks, longLiteral } from './exact';
import { splitIndicators } from './indicators';

export function draftModel(draft: Draft, diagnostics: readonly Diagnostic[]): Model {
  return flatModel((exact) => problemOf(draft, exact), diagnostics);
}

/** The model of a file that declares no parameters. */
export function flatModel(build: (exact: boolean) => Problem, diagnostics: readonly Diagnostic[]): Model {
  let rounded: Problem | undefined;
  return {
    diagnostics,
    get mayBeDiscrete() {
      return !diagnostics.some(isError) && (rounded ??= build(false)).discrete !== undefined;
    },
    instantiate(options: InstanceOptions = {}): Instance {
      if (diagnostics.some(isError)) throw new InputError(diagnostics);
      refuseParameters([...(options.set?.keys() ?? []), ...(options.live ?? [])]);
      const whole = options.exact ? build(true) : (rounded ??= build(false));
      const problem = options.relax && whole.discrete ? { ...whole, discrete: undefined } : whole;
      return { problem, diagnostics: [], output: () => '' };
    },
  };
}

function refuseParameters(names: readonly string[]): void {
  if (names.length === 0) return;
  const hint =
    'In an MPS, LP or .nl file, name a right side (ROW.rhs), a cost (VARIABLE.cost) or a bound (VARIABLE.lb, VARIABLE.ub).';
  throw new InputError(`There is no parameter ${quoted(names[0])}. ${hint}`);
}

function problemOf(draft: Draft, exact: boolean): Problem {
  const { problem, logic } = splitIndicators(continuousPart(draft, exact), draft.discrete.indicators);
  const discrete = draft.discrete.build(draft.file, logic);
  return discrete ? { ...problem, discrete } : problem;
}

function continuousPart(draft: Draft, exact: boolean): Problem {
  const { variables, rows, matrix: entries, costs, file } = draft;
  const matrix = matrixOf(rows.count, variables.count, entries.rows, entries.columns, entries.values);
  const cost = new Float64Array(variables.count);
  costs.columns.forEach((column, k) => (cost[column] += costs.values[k]));
  const nonlinear = quadraticParts(draft, exact);
  const quadraticObjective = nonlinear.get(OBJECTIVE);
  nonlinear.delete(OBJECTIVE);
  return {
    variables: variables.catalogue(file),
    lower: new Float64Array(variables.lower),
    upper: new Float64Array(variables.upper),
    start: new Float64Array(variables.count).fill(NaN),
    rows: rows.catalogue(file),
    rowLower: new Float64Array(rows.lower),
    rowUpper: new Float64Array(rows.upper),
    matrix,
    nonlinear,
    objective: {
      name: draft.objective.name,
      span: { file, ...draft.objective.range },
      sense: draft.sense,
      constant: draft.constants.reduce((total, { value }) => total + value, 0),
      cost,
      nonlinear: quadraticObjective,
    },
    parameters: [],
    links: exact ? exactLinks(draft, matrix) : [],
  };
}

function quadraticParts({ quadratics, variables, file }: Draft, exact: boolean): Map<number, Expr> {
  const nodes = new Array<Expr | undefined>(quadratics.length > 0 ? variables.count : 0);
  const node = (index: number): Expr => (nodes[index] ??= variable(index));
  const parts = new Map<number, { args: Expr[]; weights: number[]; start: number; end: number }>();
  for (const { owner, entries, scale, diagonalScale, range } of quadratics) {
    entries.values.forEach((value, k) => {
      if (value === 0) return;
      const part = getOrInsert(parts, owner, () => ({ args: [], weights: [], ...range }));
      const term = product(node(entries.rows[k]), node(entries.columns[k]));
      const factor = entries.rows[k] === entries.columns[k] ? diagonalScale : scale;
      const literal = exact ? longLiteral(file.text, { value, at: entries.at[k] }) : undefined;
      part.args.push(literal ? product(literal, term) : term);
      part.weights.push(literal ? factor : factor * value);
    });
  }
  return new Map(
    [...parts].map(([owner, { args, weights, start, end }]) => [owner, sum(args, weights, { file, start, end })]),
  );
}
