// The cases side by side in one problem, sharing the variables that are decided first.
import { matrixOf } from '../linalg/sparse';
import type { Catalogue } from '../model/catalogue';
import { type Condition, type Discrete, discreteOf, NO_DECISIONS, termsOf } from '../model/discrete/discrete';
import { constant, type Expr, sum, variable, withArgs } from '../model/expression/expression';
import { folder, variablesOf } from '../model/expression/walk';
import { withBoundsAsRows } from '../model/formula-rows';
import { SIDES } from '../model/members';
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
  /** A formula of each case in the shared variables. Undefined unless the first decision alone settles it. */
  settled(rootOf: (c: number) => Expr): Expr | undefined;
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

/** The variables, rows or conditions of all the cases, each by its case and its index there. What comes again under one key is kept once. */
class SharedList {
  readonly owners: WeightedCase[] = [];
  readonly indices: number[] = [];
  private readonly places = new Map<string, number>();
  private readonly uses = new Map<number, number>();

  constructor(private readonly caseCount: number) {}

  get count(): number {
    return this.indices.length;
  }

  add(owner: WeightedCase, index: number, key?: string): number {
    const place = (key === undefined ? key : this.places.get(key)) ?? this.count;
    if (place === this.count) {
      this.owners.push(owner);
      this.indices.push(index);
    }
    if (key === undefined) return place;
    this.places.set(key, place);
    this.uses.set(place, (this.uses.get(place) ?? 0) + 1);
    return place;
  }

  /** With the name of its case, unless all have it. */
  qualified(place: number, name: string): string {
    return (this.uses.get(place) ?? 0) >= this.caseCount ? name : `${name}@${this.owners[place].name}`;
  }

  /** `sourceOf` gives a case's own. Only the first `declared` are listed, and those keep their plain names. */
  catalogue(declared: number, sourceOf: (problem: Problem) => Catalogue): Catalogue {
    const { count, owners, indices } = this;
    const name = (k: number): string => {
      const own = sourceOf(owners[k].problem).name(indices[k]);
      return k < declared ? own : this.qualified(k, own);
    };
    let places: Map<string, number> | undefined;
    return {
      count,
      declared,
      isAbridged: true,
      families: [],
      name,
      find: (wanted) => (places ??= new Map(indices.map((_, k) => [name(k), k]))).get(wanted) ?? -1,
      span: (k) => sourceOf(owners[k].problem).span(indices[k]),
      sideSpan: () => undefined,
    };
  }
}

/** The first variables, then those of each case. A first one has the widest of its bounds. */
function sharedColumns(cases: readonly WeightedCase[]) {
  const columns = new SharedList(cases.length);
  const places = cases.map((own) => {
    const { variables } = own.problem;
    const at = new Int32Array(variables.count).fill(-1);
    for (const j of own.first) at[j] = columns.add(own, j, variables.name(j));
    return at;
  });
  const firstCount = columns.count;
  places.forEach((at, c) => {
    for (let j = 0; j < at.length; j++) if (at[j] < 0) at[j] = columns.add(cases[c], j);
  });
  const [lower, upper, cost, start] = [Infinity, -Infinity, 0, NaN].map((value) =>
    new Float64Array(columns.count).fill(value),
  );
  cases.forEach(({ problem, probability }, c) => {
    const at = places[c];
    for (let j = 0; j < at.length; j++) {
      lower[at[j]] = Math.min(lower[at[j]], problem.lower[j]);
      upper[at[j]] = Math.max(upper[at[j]], problem.upper[j]);
      cost[at[j]] += probability * problem.objective.cost[j];
      start[at[j]] = problem.start[j];
    }
  });
  return {
    variables: columns.catalogue(firstCount, (own) => own.variables),
    firstCount,
    places,
    lower,
    upper,
    cost,
    start,
  };
}

export function twoStage(written: readonly WeightedCase[]): TwoStage {
  const { variables, firstCount, places: columnsOf, lower, upper, cost, start } = sharedColumns(written);
  const isFirst = (k: number): boolean => k < firstCount;
  // A bound that only some cases have is a row of theirs, so that a conflict names them.
  const cases = written.map((own, c) => {
    const tighter = own.first.flatMap((index) =>
      SIDES.filter((kind) => own.problem[kind][index] !== { lower, upper }[kind][columnsOf[c][index]]).map((kind) => ({
        kind,
        index,
      })),
    );
    return { ...own, problem: withBoundsAsRows(own.problem, tighter) };
  });
  const places = cases.map(({ problem }, c) => ({ columns: columnsOf[c], rows: new Int32Array(problem.rows.count) }));
  const [rows, logic] = [new SharedList(cases.length), new SharedList(cases.length)];
  const entries = { rows: [] as number[], columns: [] as number[], values: [] as number[] };
  const nonlinear = new Map<number, Expr>();
  const others = new Map<WeightedCase, Discrete>();
  const soft: Map<string, Soft>[] = [];
  const numberOf = expressionNumberer();
  const mappers = cases.map((own, c) => {
    const { problem, probability } = own;
    const { matrix, rowLower, rowUpper } = problem;
    const at = columnsOf[c];
    const mapped = folder<Expr>((node, args) => {
      if (node.op === 'parameter') return constant(problem.parameters[node.index].value);
      return node.op === 'variable' ? variable(at[node.index]) : withArgs(node, args);
    });
    for (let i = 0; i < problem.rows.count; i++) {
      const [from, to] = [matrix.start[i], matrix.start[i + 1]];
      const curved = problem.nonlinear.get(i);
      const root = curved && mapped(curved);
      let p = from;
      while (p < to && isFirst(at[matrix.index[p]])) p++;
      const isShared = p === to && (!root || variablesOf(root).every(isFirst));
      const key = isShared
        ? [
            problem.rows.name(i),
            rowLower[i],
            rowUpper[i],
            matrix.index.subarray(from, to).map((j) => at[j]),
            matrix.value.subarray(from, to),
            root && numberOf(root),
          ].join(' ')
        : undefined;
      const { count } = rows;
      if ((places[c].rows[i] = rows.add(own, i, key)) < count) continue;
      for (p = from; p < to; p++) {
        entries.rows.push(count);
        entries.columns.push(at[matrix.index[p]]);
        entries.values.push(matrix.value[p]);
      }
      if (root) nonlinear.set(count, root);
    }

    const discrete = mappedDiscrete(problem.discrete ?? NO_DECISIONS, at, mapped);
    others.set(own, discrete);
    const conditions = discrete.logic.map(({ name, condition }, index) => {
      const terms = termsOf([condition]);
      const isShared = terms.every((term) => variablesOf(term).every(isFirst));
      const shape = (_: string, part: unknown): unknown =>
        terms.includes(part as Expr) ? numberOf(part as Expr) : part;
      return logic.add(own, index, isShared ? name + JSON.stringify(condition, shape) : undefined);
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
  const all = [...others.values()];
  const inCases = <Part extends { name: string }>(partsOf: (discrete: Discrete) => readonly Part[]): Part[] =>
    all.flatMap((each, c) => partsOf(each).map((part) => ({ ...part, name: `${part.name}@${cases[c].name}` })));
  const domains = new Map(all.flatMap((each) => each.domains).map((domain) => [JSON.stringify(domain), domain]));
  const sidesOf = (side: 'rowLower' | 'rowUpper'): Float64Array =>
    Float64Array.from(rows.indices, (i, k) => rows.owners[k].problem[side][i]);
  const {
    objective,
    variables: { families },
  } = cases[0].problem;
  const isWhollyFirst = ({ first, count }: { first: number; count: number }): boolean =>
    count > 0 && places[0].columns.subarray(first, first + count).every(isFirst);
  const held = new Set(cases.flatMap(({ problem }, c) => (problem.held ?? []).map((i) => places[c].rows[i])));
  const problem: Problem = {
    variables: {
      ...variables,
      families: families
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
    start,
    rows: rows.catalogue(0, (own) => own.rows),
    rowLower: sidesOf('rowLower'),
    rowUpper: sidesOf('rowUpper'),
    matrix: matrixOf(rows.count, variables.count, entries.rows, entries.columns, entries.values),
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
      integers: [...new Set(all.flatMap((each) => each.integers))].sort((a, b) => a - b),
      domains: [...domains.values()],
      orderedSets: inCases((each) => each.orderedSets),
      logic: logic.owners.map((own, k) => {
        const each = (others.get(own) as Discrete).logic[logic.indices[k]];
        return { ...each, name: logic.qualified(k, each.name) };
      }),
      complementarities: inCases((each) => each.complementarities),
    }),
    parameters: [],
    links: [],
    ...(held.size > 0 && { held: [...held] }),
    ...(soft.length > 0 && { soft: soft.map((level) => [...level.values()]) }),
  };
  const goals = cases[0].goals.map((goal, k) => ({ ...goal, root: expected((own) => own.goals[k].root) }));
  const settled: TwoStage['settled'] = (rootOf) => {
    const roots = cases.map((_, c) => mappers[c](rootOf(c)));
    const isSame = roots.every((root) => numberOf(root) === numberOf(roots[0]));
    return isSame && variablesOf(roots[0]).every(isFirst) ? roots[0] : undefined;
  };
  return { problem, goals, places, settled };
}
