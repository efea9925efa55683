// The cases side by side in one problem, sharing the variables that are decided first.
import type { Span } from '../base/source';
import { matrixOf } from '../linalg/sparse';
import type { Catalogue } from '../model/catalogue';
import { type Condition, type Discrete, discreteOf, expressionsIn, NO_DECISIONS } from '../model/discrete/discrete';
import { constant, type Expr, sum, variable, withArgs } from '../model/expression/expression';
import { folder, variablesOf } from '../model/expression/walk';
import { variablesOfRow } from '../model/members';
import type { Problem, Soft } from '../model/problem';
import type { Goal } from '../model/script-host';

export interface WeightedCase {
  readonly name: string;
  readonly probability: number;
  readonly problem: Problem;
  readonly goals: readonly Goal[];
  /** Its variables that are decided first. Those of one name are one variable. */
  readonly first: readonly number[];
}

export interface TwoStage {
  /** Its objective is the expected one. It declares only the first variables; the others are named as `sell@low`. */
  readonly problem: Problem;
  readonly goals: readonly Goal[];
  /** For each case, where its variables and its rows are. A row that several cases share is there once. */
  readonly places: readonly { readonly columns: Int32Array; readonly rows: Int32Array }[];
}

/** Numbers expressions so that equal ones have equal numbers. */
function expressionNumberer(): (root: Expr) => number {
  const numbers = new Map<string, number>();
  return folder<number>((node, args) => {
    const key = JSON.stringify({ ...node, args, walk: undefined, span: undefined });
    return numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
  });
}

function mappedDiscrete(discrete: Discrete, columns: Int32Array, mapped: (root: Expr) => Expr): Discrete {
  const known = new Map<Condition, Condition>();
  const rewritten = (own: Condition): Condition => {
    if (own.op === 'compare') return { ...own, left: mapped(own.left), right: mapped(own.right) };
    if (own.op === 'alldiff') return { ...own, terms: own.terms.map(mapped) };
    if (own.op === 'not') return { ...own, arg: conditionOf(own.arg) };
    if (own.op !== 'implies') return { ...own, args: own.args.map(conditionOf) };
    const [premise, then] = [own.premise, own.then].map(conditionOf);
    return { ...own, premise, then, otherwise: own.otherwise && conditionOf(own.otherwise) };
  };
  const conditionOf = (own: Condition): Condition =>
    known.get(own) ?? (known.set(own, rewritten(own)).get(own) as Condition);
  return {
    integers: discrete.integers.map((j) => columns[j]),
    domains: discrete.domains.map((domain) => ({ ...domain, variable: columns[domain.variable] })),
    orderedSets: discrete.orderedSets.map((set) => ({ ...set, variables: set.variables.map((j) => columns[j]) })),
    logic: discrete.logic.map((each) => ({ ...each, condition: conditionOf(each.condition) })),
    complementarities: discrete.complementarities.map(({ lower, body, upper, other, ...owner }) => ({
      ...owner,
      lower: lower && mapped(lower),
      body: mapped(body),
      upper: upper && mapped(upper),
      other: mapped(other),
    })),
  };
}

/** A list to which the cases add in turn. What comes again under the same key is kept once. */
class SharedList<Item> {
  readonly items: Item[] = [];
  private readonly owners: WeightedCase[] = [];
  private readonly uses: number[] = [];
  private readonly places = new Map<string, number>();

  constructor(private readonly caseCount: number) {}

  add(owner: WeightedCase, item: Item, key?: string): number {
    const place = (key === undefined ? key : this.places.get(key)) ?? this.items.push(item) - 1;
    if (key !== undefined) this.places.set(key, place);
    this.owners[place] ??= owner;
    this.uses[place] = (this.uses[place] ?? 0) + 1;
    return place;
  }

  /** With the name of its case, unless all have it. */
  qualified(place: number, name: string): string {
    return this.uses[place] >= this.caseCount ? name : `${name}@${this.owners[place].name}`;
  }
}

function catalogueOf(count: number, declared: number, name: Catalogue['name'], span: (k: number) => Span): Catalogue {
  let places: Map<string, number> | undefined;
  const find = (wanted: string): number =>
    (places ??= new Map(Array.from({ length: count }, (_, k) => [name(k), k]))).get(wanted) ?? -1;
  return { count, declared, isAbridged: true, families: [], name, find, span, sideSpan: () => undefined };
}

interface Column {
  readonly problem: Problem;
  readonly j: number;
}

/** A row of a case, or else the bounds that it gives to a first variable, where those are tighter than another case's. */
interface Row {
  readonly name: () => string;
  readonly span: () => Span;
  readonly lower: number;
  readonly upper: number;
}

export function twoStage(cases: readonly WeightedCase[]): TwoStage {
  const columns = new SharedList<Column>(cases.length);
  const places = cases.map(({ problem }) => ({
    columns: new Int32Array(problem.variables.count).fill(-1),
    rows: new Int32Array(problem.rows.count),
  }));
  cases.forEach((own, c) => {
    const { problem, first } = own;
    for (const j of first) places[c].columns[j] = columns.add(own, { problem, j }, problem.variables.name(j));
  });
  const firstCount = columns.items.length;
  cases.forEach((own, c) =>
    places[c].columns.forEach((k, j, all) => k < 0 && (all[j] = columns.add(own, { problem: own.problem, j }))),
  );
  const n = columns.items.length;
  const [lower, upper, cost] = [Infinity, -Infinity, 0].map((value) => new Float64Array(n).fill(value));
  cases.forEach(({ problem, probability }, c) =>
    places[c].columns.forEach((k, j) => {
      lower[k] = Math.min(lower[k], problem.lower[j]);
      upper[k] = Math.max(upper[k], problem.upper[j]);
      cost[k] += probability * problem.objective.cost[j];
    }),
  );

  const rows = new SharedList<Row>(cases.length);
  const entries = { rows: [] as number[], columns: [] as number[], values: [] as number[] };
  const nonlinear = new Map<number, Expr>();
  const logic = new SharedList<Discrete['logic'][number]>(cases.length);
  const others: Discrete[] = [];
  const soft: Map<string, Soft>[] = [];
  const numberOf = expressionNumberer();
  const isFirst = (k: number): boolean => k < firstCount;
  const mappers = cases.map((own, c) => {
    const { problem, probability } = own;
    const { matrix, rowLower, rowUpper, variables } = problem;
    const at = places[c].columns;
    const mapped = folder<Expr>((node, args) => {
      if (node.op === 'parameter') return constant(problem.parameters[node.index].value);
      return node.op === 'variable' ? variable(at[node.index]) : withArgs(node, args);
    });
    const addRow = (row: Row, terms: [number, number][], root?: Expr, isShared = true): number => {
      const key = isShared ? `${row.name()} ${row.lower} ${row.upper} ${terms} ${root && numberOf(root)}` : undefined;
      const count = rows.items.length;
      const place = rows.add(own, row, key);
      if (place < count) return place;
      for (const [k, value] of terms) {
        entries.rows.push(place);
        entries.columns.push(k);
        entries.values.push(value);
      }
      if (root) nonlinear.set(place, root);
      return place;
    };
    for (let i = 0; i < problem.rows.count; i++) {
      const terms: [number, number][] = [];
      for (let p = matrix.start[i]; p < matrix.start[i + 1]; p++) terms.push([at[matrix.index[p]], matrix.value[p]]);
      const root = problem.nonlinear.get(i);
      const row = { name: () => problem.rows.name(i), span: () => problem.rows.span(i) };
      const isShared = variablesOfRow(problem, i).every((j) => isFirst(at[j]));
      places[c].rows[i] = addRow(
        { ...row, lower: rowLower[i], upper: rowUpper[i] },
        terms,
        root && mapped(root),
        isShared,
      );
    }
    for (const j of own.first) {
      const bound = (suffix: string, least: number, most: number): number =>
        addRow({ name: () => variables.name(j) + suffix, span: () => variables.span(j), lower: least, upper: most }, [
          [at[j], 1],
        ]);
      if (problem.lower[j] > lower[at[j]]) bound('.lb', problem.lower[j], Infinity);
      if (problem.upper[j] < upper[at[j]]) bound('.ub', -Infinity, problem.upper[j]);
    }

    const discrete = mappedDiscrete(problem.discrete ?? NO_DECISIONS, at, mapped);
    others.push(discrete);
    const conditions = discrete.logic.map((each) => {
      const terms = expressionsIn({ ...NO_DECISIONS, logic: [each] });
      const isShared = terms.every((term) => variablesOf(term).every(isFirst));
      const shape = (_: string, part: unknown): unknown =>
        terms.includes(part as Expr) ? numberOf(part as Expr) : part;
      return logic.add(own, each, isShared ? each.name + JSON.stringify(each.condition, shape) : undefined);
    });
    problem.soft?.forEach((level, k) => {
      for (const { kind, index: before, weight } of level) {
        const index = (kind === 'row' ? places[c].rows : conditions)[before];
        const earlier = (soft[k] ??= new Map()).get(kind + index)?.weight ?? 0;
        soft[k].set(kind + index, { kind, index, weight: earlier + probability * weight });
      }
    });
    return mapped;
  });

  const expected = (rootOf: (own: WeightedCase) => Expr | undefined): Expr =>
    sum(
      cases.map((own, c) => mappers[c](rootOf(own) ?? constant(0))),
      cases.map(({ probability }) => probability),
    );
  const inCases = <Part extends { name: string }>(partsOf: (discrete: Discrete) => readonly Part[]): Part[] =>
    others.flatMap((each, c) => partsOf(each).map((part) => ({ ...part, name: `${part.name}@${cases[c].name}` })));
  const domains = new Map(others.flatMap((each) => each.domains).map((domain) => [JSON.stringify(domain), domain]));
  const { objective, variables: written } = cases[0].problem;
  const variables = catalogueOf(
    n,
    firstCount,
    (k) => {
      const name = columns.items[k].problem.variables.name(columns.items[k].j);
      return isFirst(k) ? name : columns.qualified(k, name);
    },
    (k) => columns.items[k].problem.variables.span(columns.items[k].j),
  );
  const isWhollyFirst = ({ first, count }: { first: number; count: number }): boolean =>
    count > 0 && places[0].columns.subarray(first, first + count).every(isFirst);
  const held = new Set(cases.flatMap(({ problem }, c) => (problem.held ?? []).map((i) => places[c].rows[i])));
  const problem: Problem = {
    variables: {
      ...variables,
      families: written.families
        .filter(isWhollyFirst)
        .map((family) => ({
          name: family.name,
          first: places[0].columns[family.first],
          count: family.count,
          subscript: (k) => family.subscript(k),
        })),
    },
    lower,
    upper,
    start: Float64Array.from(columns.items, (each) => each.problem.start[each.j]),
    rows: catalogueOf(
      rows.items.length,
      0,
      (i) => rows.qualified(i, rows.items[i].name()),
      (i) => rows.items[i].span(),
    ),
    rowLower: Float64Array.from(rows.items, (row) => row.lower),
    rowUpper: Float64Array.from(rows.items, (row) => row.upper),
    matrix: matrixOf(rows.items.length, n, entries.rows, entries.columns, entries.values),
    nonlinear,
    objective: {
      ...objective,
      cost,
      constant: cases.reduce((total, each) => total + each.probability * each.problem.objective.constant, 0),
      nonlinear: cases.some((own) => own.problem.objective.nonlinear)
        ? expected((own) => own.problem.objective.nonlinear)
        : undefined,
    },
    discrete: discreteOf({
      integers: [...new Set(others.flatMap((each) => each.integers))].sort((a, b) => a - b),
      domains: [...domains.values()],
      orderedSets: inCases((each) => each.orderedSets),
      logic: logic.items.map((each, k) => ({ ...each, name: logic.qualified(k, each.name) })),
      complementarities: inCases((each) => each.complementarities),
    }),
    parameters: [],
    links: [],
    ...(held.size > 0 && { held: [...held] }),
    ...(soft.length > 0 && { soft: soft.map((level) => [...level.values()]) }),
  };
  const goals = cases[0].goals.map((goal, k) => ({ ...goal, root: expected((own) => own.goals[k].root) }));
  return { problem, goals, places };
}
