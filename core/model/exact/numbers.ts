import { getOrInsert } from '../../base/group';
import { FRACTIONS, inFractions } from '../../numeric/arithmetic';
import { OverBudget } from '../../base/work';
import { floatOf, type Rational, rationalOf } from '../../numeric/rational';
import { nonlinearPart, OBJECTIVE } from '../body';
import { operate } from '../expression/evaluate';
import { Expander, UNIT } from '../expression/expand';
import { exactFormOf } from './form';
import type { Expr } from '../expression/expression';
import { operateIn } from './operate';
import { formulaFinder, type LinkTarget, type Problem } from '../problem';
import { folder } from '../expression/walk';

/** Multiplying out more terms than this takes seconds. */
const MOST_TERMS = 1e6;

/** A polynomial of degree two at most: the coefficient of xᵢ·xⱼ under i and then j, where i ≥ j ≥ `UNIT`. None is 0. */
export type Quadratic = Map<number, Map<number, Rational>>;

export function addTerm(polynomial: Quadratic, i: number, j: number, coefficient: Rational): void {
  const row = getOrInsert(polynomial, i, () => new Map());
  const total = row.get(j)?.add(coefficient) ?? coefficient;
  if (total.n === 0n) row.delete(j);
  else row.set(j, total);
}

export function* monomialsOf(polynomial: Quadratic): Generator<[i: number, j: number, coefficient: Rational]> {
  for (const [i, row] of polynomial) for (const [j, coefficient] of row) yield [i, j, coefficient];
}

/** Both triangles of the matrix of second derivatives. */
export function hessianOf(polynomial: Quadratic, sign = 1): Quadratic {
  const hessian: Quadratic = new Map();
  for (const [i, j, coefficient] of monomialsOf(polynomial)) {
    if (j === UNIT) continue;
    const entry = sign > 0 ? coefficient : coefficient.neg();
    addTerm(hessian, i, j, entry);
    addTerm(hessian, j, i, entry);
  }
  return hessian;
}

/** A problem's numbers as fractions, from the decimals as written. Each is worked out only when it is asked for. */
export class ExactNumbers {
  /** Whether some number so far was irrational, and was taken at its nearest float. */
  isRounded = false;
  readonly problem: Problem;
  private readonly formulaOf: ReturnType<typeof formulaFinder>;
  private readonly constantOf: (node: Expr) => Rational;
  private readonly expander = new Expander<Rational>({
    one: FRACTIONS.one,
    scale: (weight, by) => weight.mul(rationalOf(by)),
    times: (weight, by) => weight.mul(this.constantOf(by)),
    divide: (weight, by) => weight.div(this.constantOf(by)),
    add: (a, b) => a.add(b),
    multiply: (a, b) => a.mul(b),
  });
  private terms = 0;

  constructor(problem: Problem) {
    this.problem = exactFormOf(problem);
    this.formulaOf = formulaFinder(this.problem);
    this.constantOf = this.evaluator([]);
  }

  /** Undefined for an infinite bound. */
  bound(target: 'lower' | 'upper' | 'rowLower' | 'rowUpper', index: number): Rational | undefined {
    const value = this.problem[target][index];
    return Number.isFinite(value) ? this.read(target, index, value) : undefined;
  }

  /** The linear terms of a row, or of `OBJECTIVE`. */
  linearPart(owner: number): Map<number, Rational> {
    const { objective, matrix } = this.problem;
    const part = new Map<number, Rational>();
    const add = (j: number, coefficient: Rational): unknown => coefficient.n !== 0n && part.set(j, coefficient);
    if (owner === OBJECTIVE) objective.cost.forEach((cost, j) => add(j, this.read('cost', j, cost)));
    else
      for (let p = matrix.start[owner]; p < matrix.start[owner + 1]; p++)
        add(matrix.index[p], this.read('matrix', p, matrix.value[p]));
    return part;
  }

  /** A row's body, or the objective without its constant, multiplied out. Undefined above degree two. Throws `OverBudget`. */
  quadratic(owner: number): Quadratic | undefined {
    const root = nonlinearPart(this.problem, owner);
    if (root && root.degree > 2) return undefined;
    const polynomial: Quadratic = root ? this.expand(root) : new Map();
    for (const [j, coefficient] of this.linearPart(owner)) addTerm(polynomial, j, UNIT, coefficient);
    return polynomial;
  }

  /** Whether `linearPart` is all of a row. Throws `OverBudget`. */
  isLinear(row: number): boolean {
    const root = this.problem.nonlinear.get(row);
    return !root || (root.degree <= 2 && monomialsOf(this.expand(root)).next().done === true);
  }

  /** A row's body, or the `OBJECTIVE`, at a point. Throws `NotRational` where it has no value. */
  rowValue(row: number, x: Float64Array): Rational {
    const root = nonlinearPart(this.problem, row);
    let value = root ? this.evaluator(x)(root) : FRACTIONS.zero;
    if (row === OBJECTIVE) value = value.add(this.read('constant', 0, this.problem.objective.constant));
    for (const [j, coefficient] of this.linearPart(row)) value = value.add(coefficient.mul(rationalOf(x[j])));
    return value;
  }

  private read(target: LinkTarget, index: number, value: number): Rational {
    const formula = this.formulaOf(target, index);
    return formula ? this.constantOf(formula) : rationalOf(value);
  }

  private evaluator(x: ArrayLike<number>): (node: Expr) => Rational {
    return folder<Rational>((node, args) => {
      if (node.op === 'variable') return rationalOf(x[node.index]);
      if (node.op === 'parameter') return rationalOf(this.problem.parameters[node.index].value);
      const exact = inFractions(() => operateIn(FRACTIONS, rationalOf, node, args).value);
      this.isRounded ||= !exact;
      return exact ?? rationalOf(operate(node, args.map(floatOf)));
    });
  }

  private expand(root: Expr): Quadratic {
    const polynomial: Quadratic = new Map();
    this.expander.expand(root, (i, j, coefficient) => {
      if (++this.terms > MOST_TERMS) throw new OverBudget();
      addTerm(polynomial, i, j, coefficient);
    });
    return polynomial;
  }
}
