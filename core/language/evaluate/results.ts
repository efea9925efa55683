import type { Diagnostic } from '../../base/diagnostic';
import type { Span } from '../../base/source';
import { operate } from '../../model/evaluate';
import { sum, type Expr } from '../../model/expression';
import type { Point } from '../../model/point';
import type { Problem } from '../../model/problem';
import { folder } from '../../model/walk';
import { fault } from '../fault';
import type { Entity } from '../resolve/symbols';
import { entryName } from '../sets/names';
import type { Tuple, TupleSet } from '../sets/set';
import type { Context } from './context';
import type { RowStore } from './stores/row';
import type { Layout, VariableStore } from './stores/variable';
import { exprOf, isQuantity, plain, type Numeric } from './values';

/** The entries of one declaration, side by side in the problem. */
export interface Block {
  readonly entity: Entity;
  readonly first: number;
  readonly members: TupleSet;
}

export interface Expansion {
  readonly problem: Problem;
  readonly rows: ReadonlyMap<Entity, Block>;
  readonly notes: readonly Diagnostic[];
}

/** A variable or a constraint, as its suffixes see it. */
interface Standing {
  readonly value: () => number;
  readonly lower: () => number;
  readonly upper: () => number;
  readonly dual: () => number;
}

/** A value this near its bound, relatively, has the status of being at it. */
const AT_BOUND = 1e-7;

/** The numbers that variables, constraints and objectives stand for in commands: their starts, and after `solve` the solution. */
export class Results {
  solution?: Point;
  /** As `objective NAME;` chose it. */
  objective?: { readonly store: RowStore; readonly tuple: Tuple };
  private expanded?: Expansion | 'under way';
  private evaluator?: { readonly epoch: number; readonly evaluate: (expr: Expr) => number };

  constructor(
    private readonly context: Context & { readonly layout: Layout; readonly parameterValues: readonly number[] },
    private readonly expand: () => Expansion,
  ) {}

  get isSolved(): boolean {
    return this.solution !== undefined;
  }

  expansion(span: Span): Expansion {
    if (this.expanded === 'under way')
      throw fault('circular-definition', 'This has no value until the whole model is expanded.', span);
    if (this.expanded) return this.expanded;
    this.expanded = 'under way';
    return (this.expanded = this.expand());
  }

  forgetProblem(): void {
    this.expanded = undefined;
  }

  valueOf(value: Numeric): number {
    if (isQuantity(value)) return plain(value);
    const { epoch, parameterValues } = this.context;
    if (this.evaluator?.epoch !== epoch) {
      const evaluate = folder<number>((node, args) =>
        node.op === 'variable'
          ? this.variableAt(node.index)
          : node.op === 'parameter'
            ? parameterValues[node.index]
            : operate(node, args),
      );
      this.evaluator = { epoch, evaluate };
    }
    return this.evaluator.evaluate(value);
  }

  variable(store: VariableStore, tuple: Tuple, suffix: string, span: Span): number {
    const declared = (name: 'lower' | 'upper' | 'start' | 'formula'): number | undefined => {
      const value = store.attribute(name, tuple, span);
      return value === undefined ? undefined : this.valueOf(value);
    };
    const start = (): number => this.valueOf(store.given.get(tuple) ?? store.fallback ?? declared('start') ?? 0);
    if (suffix === 'init') return start();
    const solution = store.entity.isDefined ? undefined : this.solution;
    const { integrality, formula } = store.entity.declaration;
    const fixedValue = (): number | undefined => (formula && !store.entity.isDefined ? declared('formula') : undefined);
    return this.suffix(suffix, {
      value: () => (solution ? solution.x[store.indexOf(tuple, span)] : (declared('formula') ?? start())),
      lower: () =>
        fixedValue() ?? Math.max(declared('lower') ?? -Infinity, integrality?.kind === 'binary' ? 0 : -Infinity),
      upper: () =>
        fixedValue() ?? Math.min(declared('upper') ?? Infinity, integrality?.kind === 'binary' ? 1 : Infinity),
      dual: () => solution?.reducedCosts[store.indexOf(tuple, span)] ?? 0,
    });
  }

  rowIndex({ entity, domain }: RowStore, tuple: Tuple, span: Span): number {
    const block = this.expansion(span).rows.get(entity);
    const position = block?.members.indexOf(tuple, 0) ?? -1;
    if (block && position >= 0) return block.first + position;
    domain.requireAside(tuple, span);
    throw fault('out-of-domain', `${entryName(entity.name.text, tuple)} has been dropped.`, span);
  }

  row(index: number, suffix: string, span: Span): number {
    const { problem } = this.expansion(span);
    const { start, index: columns, value } = problem.matrix;
    return this.suffix(suffix, {
      value: () => {
        let total = this.valueOf(problem.nonlinear.get(index) ?? 0);
        this.context.budget.step(span, start[index + 1] - start[index]);
        for (let p = start[index]; p < start[index + 1]; p++) total += value[p] * this.variableAt(columns[p]);
        return total;
      },
      lower: () => problem.rowLower[index],
      upper: () => problem.rowUpper[index],
      dual: () => this.solution?.duals[index] ?? 0,
    });
  }

  /** A row's body as an expression, with its live coefficients as formulas. */
  rowBody(index: number, span: Span): Expr {
    const { matrix, nonlinear, links } = this.expansion(span).problem;
    const { arithmetic, layout } = this.context;
    const formulas = new Map(
      links.filter(({ target }) => target === 'matrix').map((link) => [link.index, link.formula]),
    );
    const terms = [nonlinear.get(index) ?? []].flat();
    for (let p = matrix.start[index]; p < matrix.start[index + 1]; p++) {
      terms.push(exprOf(arithmetic.times(formulas.get(p) ?? matrix.value[p], layout.node(matrix.index[p]), span)));
    }
    return sum(terms, undefined, span);
  }

  objectiveValue(store: RowStore, tuple: Tuple, span: Span): number {
    const objective = this.solution && this.expansion(span).problem.objective;
    if (objective?.name !== entryName(store.entity.name.text, tuple)) return this.valueOf(store.body(tuple, span));
    this.context.budget.step(span, objective.cost.length);
    return objective.cost.reduce(
      (total, cost, j) => total + cost * this.variableAt(j),
      objective.constant + this.valueOf(objective.nonlinear ?? 0),
    );
  }

  private variableAt(index: number): number {
    if (this.solution) return this.solution.x[index];
    const { store, tuple } = this.context.layout.entryAt(index);
    return this.variable(store, tuple, 'val', store.entity.name.span);
  }

  private suffix(suffix: string, { value, lower, upper, dual }: Standing): number {
    switch (suffix) {
      case 'lb':
        return lower();
      case 'ub':
        return upper();
      case 'lslack':
        return value() - lower();
      case 'uslack':
        return upper() - value();
      case 'slack':
        return Math.min(value() - lower(), upper() - value());
      case 'dual':
      case 'rc':
        return dual();
      case 'ldual':
      case 'lrc':
        return value() - lower() <= upper() - value() ? dual() : 0;
      case 'udual':
      case 'urc':
        return value() - lower() <= upper() - value() ? 0 : dual();
      case 'status': {
        const isAt = (bound: number): boolean => Math.abs(value() - bound) <= AT_BOUND * (1 + Math.abs(value()));
        return lower() === upper() ? 5 : isAt(lower()) ? 2 : isAt(upper()) ? 3 : 1;
      }
      default:
        return value();
    }
  }
}
