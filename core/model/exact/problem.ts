import { getOrInsert } from '../../base/group';
import type { Watch } from '../../base/watch';
import { nonlinearParts } from '../body';
import type { Expr } from '../expression/expression';
import { type Evaluated, operateIn } from './operate';
import { formulaFinder, senseSign, type LinkTarget, type Problem } from '../problem';
import { folder, postOrder } from '../expression/walk';
import type { Arithmetic, Exact } from '../../numeric/arithmetic';

export interface Evaluation<T> {
  /** Minimised. */
  readonly objective: T;
  /** The variables, and then the rows' bodies. */
  readonly values: T[];
  /** ∇f − Jᵀy, and then y. */
  readonly weights: T[];
}

/** A problem without live parameters, in another arithmetic. Each number is read from its formula or its decimal text. */
export class ExactProblem<T extends Exact<T>> {
  /** Of the variables and then the rows; undefined where there is none. */
  readonly lower: (T | undefined)[];
  readonly upper: (T | undefined)[];
  private readonly cost: T[];
  private readonly matrix: T[];
  private readonly constant: T;
  private readonly literals = new Map<number, T>();
  /** What has no variables is worked out once. */
  private readonly fixed = new Map<Expr, Evaluated<T>>();
  private readonly curved: Expr[];

  constructor(
    readonly problem: Problem,
    readonly arithmetic: Arithmetic<T>,
    private readonly watch: Watch,
  ) {
    const { objective, matrix } = problem;
    const formulaOf = formulaFinder(problem);
    const read = (target: LinkTarget, values: ArrayLike<number>): (T | undefined)[] =>
      Array.from(values, (value, index) => {
        const formula = formulaOf(target, index);
        return !Number.isFinite(value) ? undefined : formula ? this.valueOf(formula, []) : this.literal(value);
      });
    this.lower = [...read('lower', problem.lower), ...read('rowLower', problem.rowLower)];
    this.upper = [...read('upper', problem.upper), ...read('rowUpper', problem.rowUpper)];
    this.cost = read('cost', objective.cost) as T[];
    this.matrix = read('matrix', matrix.value) as T[];
    [this.constant] = read('constant', [objective.constant]) as T[];
    this.curved = postOrder(nonlinearParts(problem));
  }

  valueOf(root: Expr, x: readonly T[]): T {
    return this.evaluator(x)(root).value;
  }

  /** `y` are the multipliers in f − y·c. */
  evaluate(x: readonly T[], y: readonly T[]): Evaluation<T> {
    const { problem } = this;
    const { zero, one, sign } = this.arithmetic;
    const { start, index } = problem.matrix;
    const { nonlinear: curve } = problem.objective;
    const minimised = (value: T): T => (senseSign(problem) > 0 ? value : value.neg());
    const at = this.evaluator(x);
    let objective = curve ? this.constant.add(at(curve).value) : this.constant;
    this.cost.forEach((cost, j) => sign(cost) !== 0 && (objective = objective.add(cost.mul(x[j]))));
    const reduced = this.cost.map(minimised);
    const adjoints = new Map<Expr, T>(curve ? [[curve, minimised(one)]] : []);
    const addAdjoint = (node: Expr, amount: T): void =>
      void adjoints.set(node, adjoints.get(node)?.add(amount) ?? amount);
    const rows = y.map((multiplier, i) => {
      this.watch.check();
      const root = problem.nonlinear.get(i);
      if (root && sign(multiplier) !== 0) addAdjoint(root, multiplier.neg());
      let value = root ? at(root).value : zero;
      for (let p = start[i]; p < start[i + 1]; p++) {
        if (sign(x[index[p]]) !== 0) value = value.add(this.matrix[p].mul(x[index[p]]));
        if (sign(multiplier) !== 0) reduced[index[p]] = reduced[index[p]].sub(this.matrix[p].mul(multiplier));
      }
      return value;
    });
    for (const node of this.curved.toReversed()) {
      const adjoint = adjoints.get(node);
      if (!adjoint || sign(adjoint) === 0) continue;
      if (node.op === 'variable') reduced[node.index] = reduced[node.index].add(adjoint);
      const slopes = at(node).slopes?.() ?? [];
      slopes.forEach((slope, k) => slope && node.args[k].degree > 0 && addAdjoint(node.args[k], adjoint.mul(slope)));
    }
    return { objective: minimised(objective), values: [...x, ...rows], weights: [...reduced, ...y] };
  }

  private literal(value: number): T {
    return getOrInsert(this.literals, value, () => this.arithmetic.of(String(value)));
  }

  private evaluator(x: readonly T[]): (node: Expr) => Evaluated<T> {
    const operate = (node: Expr, args: Evaluated<T>[]): Evaluated<T> => {
      this.watch.check();
      if (node.op === 'variable') return { value: x[node.index] };
      if (node.op === 'parameter') return { value: this.literal(this.problem.parameters[node.index].value) };
      const values = args.map(({ value }) => value);
      const evaluated = operateIn(this.arithmetic, (value) => this.literal(value), node, values);
      if (node.degree === 0) this.fixed.set(node, evaluated);
      return evaluated;
    };
    return folder(operate, (node) => this.fixed.get(node));
  }
}
