import { type Diagnostic, fault } from '../../base/diagnostic';
import { getOrInsert } from '../../base/group';
import type { Span } from '../../base/source';
import { maxNorm } from '../../linalg/vector';
import { bodyOf } from '../../model/body';
import { operate } from '../../model/expression/evaluate';
import { type Expr, sum } from '../../model/expression/expression';
import { formulaFinder, type Problem, senseSign } from '../../model/problem';
import type { Goal, SolveOutcome } from '../../model/script-host';
import { folder } from '../../model/expression/walk';
import type { Entity } from '../resolve/symbols';
import { entryName } from '../sets/names';
import { type Atom, memberAt, type Tuple } from '../sets/set';
import { Rounding } from '../text/decimal';
import type { Context } from './context';
import { Entries } from './entries';
import { type Environment } from './environment';
import type { RowStore } from './stores/row';
import { type Block, indexIn, type OwnRows, type Rows } from './stores/solved';
import type { Layout, VariableStore } from './stores/variable';
import { outcomeSuffix, pairSlack, type Standing, suffixValue } from './suffixes';
import { isQuantity, type Numeric, plain } from './values';

export interface Expansion {
  readonly problem: Problem;
  readonly rows: ReadonlyMap<Entity, Block>;
  /** The names of the objectives that it optimises. */
  readonly objectives: readonly string[];
  /** As `SolveRequest.goals`. */
  readonly goals?: readonly Goal[];
  readonly notes: readonly Diagnostic[];
}

/** Expands one constraint, or one side of its `complements`. */
export type RowSource = (constraint: Entity, part: 'left' | 'right') => OwnRows;

/** Reports test `if x[i] > 0`, so a value below both of these (the second times the largest value) is 0 to them. */
const NOISE = { absolute: 1e-9, relative: 1e-11 };

/** Only the first `count` are the model's own, and set the scale. */
function withoutNoise(values: Float64Array, count?: number): Float64Array {
  const threshold = Math.min(NOISE.absolute, NOISE.relative * maxNorm(values.subarray(0, count)));
  return values.map((value) => (Math.abs(value) < threshold ? 0 : value));
}

/** The numbers that variables, constraints and objectives stand for in commands: their starts, and after `solve` the solution. */
export class Results {
  /** Of the last solve. */
  outcome?: SolveOutcome;
  /** Of each objective's last solve, by its name. */
  readonly outcomes = new Map<string, SolveOutcome>();
  private expanded?: Expansion | 'under way';
  private evaluator?: { readonly epoch: number; readonly evaluate: (expr: Expr) => number };

  constructor(
    private readonly context: Context & {
      readonly layout: Layout;
      readonly environment: Environment;
      readonly parameterValues: readonly number[];
    },
    private readonly expand: () => Expansion,
    private readonly rowsOf: RowSource,
  ) {}

  /** Makes the outcome's point the variables' values. `expansion` is the problem that was solved. */
  accept(outcome: SolveOutcome, { problem, rows, objectives }: Expansion, storeOf: (entity: Entity) => RowStore): void {
    const { environment, layout } = this.context;
    this.outcome = environment.outcome = outcome;
    for (const name of objectives) this.outcomes.set(name, outcome);
    const rounding = new Rounding(environment.settings, 'solution');
    const tidy = (values: Float64Array, count?: number): Float64Array =>
      rounding.isExact
        ? withoutNoise(values, count)
        : withoutNoise(values, count).map((value) => rounding.value(value));
    const point = outcome.point && {
      ...outcome.point,
      x: tidy(outcome.point.x, problem.variables.count),
      duals: tidy(outcome.point.duals),
      reducedCosts: withoutNoise(outcome.point.reducedCosts),
    };
    const keep = (store: VariableStore | RowStore, block: Block): void => {
      if (!environment.isAllOff(block.entity)) store.attempted = { ...block, problem, outcome };
      if (!point) return;
      store.solved = { ...block, problem, point, outcome };
      store.initial ??= store.given as Entries<number>;
      store.given = new Entries<number>(block.entity.arity);
    };
    for (const store of layout.settle().stores) {
      const { entity, first, domain, given } = store;
      keep(store, { entity, first, members: domain.members });
      // The problem cannot hold such a value, so a variable that it leaves out gets it back.
      given.values.forEach((value, position) => {
        const tuple = Number.isFinite(plain(value)) ? undefined : memberAt(given.keys, position);
        if (tuple && environment.isOff(entity, tuple)) store.given.set(tuple, value);
      });
    }
    for (const [entity, block] of rows)
      if (entity.kind === 'constraint' && block.members.size > 0) keep(storeOf(entity), block);
  }

  expansion(span: Span): Expansion {
    if (this.expanded === 'under way')
      throw fault('circular-definition', 'This has no value until the whole model is expanded.', span);
    if (this.expanded) return this.expanded;
    this.expanded = 'under way';
    try {
      return (this.expanded = this.expand());
    } catch (error) {
      this.expanded = undefined;
      throw error;
    }
  }

  forgetProblem(): void {
    this.expanded = undefined;
  }

  valueOf(value: Numeric): number {
    if (isQuantity(value)) return plain(value);
    const { epoch, parameterValues } = this.context;
    if (this.evaluator?.epoch !== epoch) {
      const evaluate = folder<number>((node, args) => {
        if (node.op === 'variable') return this.variableAt(node.index);
        return node.op === 'parameter' ? parameterValues[node.index] : operate(node, args);
      });
      this.evaluator = { epoch, evaluate };
    }
    return this.evaluator.evaluate(value);
  }

  variable(store: VariableStore, tuple: Tuple, suffix: string, span: Span): Atom {
    const declared = (name: 'lower' | 'upper' | 'start' | 'formula'): number | undefined => {
      const value = store.attribute(name, tuple, span);
      return value === undefined ? undefined : this.valueOf(value);
    };
    if (suffix === 'init0' || (suffix === 'init' && !this.context.run.isAmpl))
      return this.valueOf((store.initial ?? store.given).get(tuple) ?? store.fallback ?? declared('start') ?? 0);
    const { solved, entity } = store;
    const { integrality, formula } = entity.declaration;
    const index = solved && indexIn(solved, tuple);
    if (index === undefined) store.domain.requireAside(tuple, span);
    const fixedValue = (): number | undefined => (formula && !entity.isDefined ? declared('formula') : undefined);
    const standing: Standing = {
      value: () =>
        (formula ? declared('formula') : undefined) ?? this.valueOf(store.current(tuple) ?? declared('start') ?? 0),
      lower: () =>
        fixedValue() ?? Math.max(declared('lower') ?? -Infinity, integrality?.kind === 'binary' ? 0 : -Infinity),
      upper: () =>
        fixedValue() ?? Math.min(declared('upper') ?? Infinity, integrality?.kind === 'binary' ? 1 : Infinity),
      dual: () => solved?.point.reducedCosts[index ?? -1] ?? 0,
    };
    return (
      outcomeSuffix(suffix, store, tuple, span) ?? suffixValue(suffix, standing, solved ? senseSign(solved.problem) : 1)
    );
  }

  rowIndex({ entity, domain }: RowStore, tuple: Tuple, span: Span): number {
    const block = this.expansion(span).rows.get(entity);
    const position = block?.members.indexOf(tuple, 0) ?? -1;
    if (block && position >= 0) return block.first + position;
    domain.requireAside(tuple, span);
    throw fault(
      'out-of-domain',
      `${entryName(entity.name.text, tuple)} is no row of the current problem: it is dropped, or logical.`,
      span,
    );
  }

  /** Its dual is that of its last solve. All else is at the present values, whether the problem holds the row or not. */
  row(store: RowStore, tuple: Tuple, suffix: string, span: Span): Atom {
    const { solved, entity, given, initial } = store;
    const last = solved && indexIn(solved, tuple);
    if (last === undefined) store.domain.requireAside(tuple, span);
    const start = (): number => this.valueOf(store.start(tuple, span));
    if (suffix === 'dinit0') return (initial ?? given).get(tuple) ?? start();
    const dual = (): number => given.get(tuple) ?? solved?.point.duals[last ?? -1] ?? start();
    const standing = (part: 'left' | 'right'): Standing => {
      const at = (read: (rows: Rows, index: number) => number) => () => read(...this.place(store, part, tuple, span));
      return {
        value: at((rows, index) => this.rowValue(rows, index, span)),
        lower: at(({ rowLower }, index) => rowLower[index]),
        upper: at(({ rowUpper }, index) => rowUpper[index]),
        dual,
      };
    };
    const isPair = entity.declaration.kind === 'constraint' && entity.declaration.complement !== undefined;
    const [, side, own] = /^([LR]?)(.*)/.exec(suffix) ?? [];
    if (side && !isPair) throw fault('wrong-type', `Only a constraint with 'complements' has '.${suffix}'.`, span);
    if (isPair && suffix === 'slack') return pairSlack(standing('left'), standing('right'));
    return (
      outcomeSuffix(suffix, store, tuple, span) ??
      suffixValue(own, standing(side === 'R' ? 'right' : 'left'), solved ? senseSign(solved.problem) : 1)
    );
  }

  private place(store: RowStore, part: 'left' | 'right', tuple: Tuple, span: Span): [Rows, number] {
    const { entity } = store;
    if (entity.declaration.kind === 'constraint' && entity.declaration.condition)
      throw fault(
        'unsupported',
        `'${entity.name.text}' is a logical constraint, so it has no body and no bounds.`,
        span,
      );
    const whole = typeof this.expanded === 'object' ? this.expanded : undefined;
    const block = whole?.rows.get(entity);
    const index = block && indexIn(block, tuple);
    if (whole && index !== undefined) return [whole.problem, index];
    const rows = getOrInsert(store.rows, part, () => this.rowsOf(entity, part));
    const own = indexIn(rows, tuple);
    if (own === undefined) store.domain.requireAside(tuple, span);
    return [rows, own as number];
  }

  private rowValue({ matrix: { start, index, value }, nonlinear }: Rows, row: number, span: Span): number {
    let total = this.valueOf(nonlinear.get(row) ?? 0);
    this.context.budget.step(span, start[row + 1] - start[row]);
    for (let p = start[row]; p < start[row + 1]; p++) total += value[p] * this.variableAt(index[p]);
    return total;
  }

  /** A row's body as an expression, with its live coefficients as formulas. */
  rowBody(index: number, span: Span): Expr {
    const { problem } = this.expansion(span);
    const { args, weights } = bodyOf(problem, index, formulaFinder(problem));
    return sum(args, weights, span);
  }

  objectiveValue(store: RowStore, tuple: Tuple, span: Span): number {
    const expansion = typeof this.expanded === 'object' ? this.expanded : undefined;
    const objective = expansion?.goals ? undefined : expansion?.problem.objective;
    if (objective?.name !== entryName(store.entity.name.text, tuple)) return this.valueOf(store.body(tuple, span));
    this.context.budget.step(span, objective.cost.length);
    return objective.cost.reduce(
      (total, cost, j) => (cost === 0 ? total : total + cost * this.variableAt(j)),
      objective.constant + this.valueOf(objective.nonlinear ?? 0),
    );
  }

  private variableAt(index: number): number {
    const { store, tuple } = this.context.layout.entryAt(index);
    return this.variable(store, tuple, 'val', store.entity.name.span) as number;
  }
}
