import { getOrInsert } from '../../base/group';
import { constant, type Expr, product, quotient, sum } from './expression';
import { postOrder } from './walk';

/** In a monomial, it stands for the factor 1. */
export const UNIT = -1;

/** The numbers in which the weight of a term is worked out. A node here has no variables. */
export interface Weights<T> {
  readonly one: T;
  scale(weight: T, by: number): T;
  times(weight: T, by: Expr): T;
  divide(weight: T, by: Expr): T;
}

export interface Coefficients<T> extends Weights<T> {
  add(a: T, b: T): T;
  multiply(a: T, b: T): T;
}

export function inFloats(valueOf: (node: Expr) => number): Coefficients<number> {
  return {
    one: 1,
    scale: (weight, by) => weight * by,
    times: (weight, by) => weight * valueOf(by),
    divide: (weight, by) => weight / valueOf(by),
    add: (a, b) => a + b,
    multiply: (a, b) => a * b,
  };
}

const ONE = constant(1);
const timesFormula = (weight: Expr, by: Expr): Expr => (weight === ONE ? by : product(weight, by));

/** Coefficients that are formulas, so that nothing is rounded and live parameters stay in them. */
export const IN_FORMULAS: Coefficients<Expr> = {
  one: ONE,
  scale: (weight, by) => (by === 1 ? weight : timesFormula(weight, constant(by))),
  times: timesFormula,
  divide: quotient,
  add: (a, b) => sum([a, b]),
  multiply: timesFormula,
};

/** The argument of which a node is a plain multiple, as 2·p·x is of x. */
export function multipleOf({ op, args, degree }: Expr): Expr | undefined {
  if (degree === 0) return undefined;
  if (op === 'sum') return args.length === 1 ? args[0] : undefined;
  if (op === 'product') return args[0].degree === 0 ? args[1] : args[1].degree === 0 ? args[0] : undefined;
  // A first power of anything but a polynomial may mark an `if`.
  const isFirstPower = op === 'power' && degree === args[0].degree && degree < Infinity;
  return isFirstPower || (op === 'quotient' && args[1].degree === 0) ? args[0] : undefined;
}

/** The weight that such a node passes on to that argument. */
export function weightWithin<T>(node: Expr, weight: T, numbers: Weights<T>): T {
  const [a, b] = node.args;
  if (node.op === 'sum') return numbers.scale(weight, node.weights[0]);
  if (node.op === 'product') return numbers.times(weight, a.degree === 0 ? a : b);
  return node.op === 'quotient' ? numbers.divide(weight, b) : weight;
}

/**
 * Opens the sums and multiples at the top of an expression, and gives each term under them with its weight. Weights
 * flow from the root down, so a shared or deep sum is gone through once. Returns the count of nodes visited.
 */
export function eachTerm<T>(
  root: Expr,
  weight: T,
  numbers: Omit<Coefficients<T>, 'multiply'>,
  take: (term: Expr, weight: T) => void,
): number {
  if (isTerm(root)) {
    take(root, weight);
    return 0;
  }
  const weights = new Map([[root, weight]]);
  const pass = (node: Expr, share: T): void =>
    isTerm(node) ? take(node, share) : addTo(weights, node, share, numbers);
  let visited = 0;
  for (const node of postOrder([root], isTerm).reverse()) {
    const own = weights.get(node) as T;
    visited += 1 + node.args.length;
    if (node.op === 'sum') node.args.forEach((arg, k) => pass(arg, numbers.scale(own, node.weights[k])));
    else pass(multipleOf(node) as Expr, weightWithin(node, own, numbers));
  }
  return visited;
}

function isTerm(node: Expr): boolean {
  return node.degree === 0 || (node.op !== 'sum' && !multipleOf(node));
}

function addTo<Key, T>(totals: Map<Key, T>, key: Key, amount: T, numbers: Pick<Coefficients<T>, 'add'>): void {
  const total = totals.get(key);
  totals.set(key, total === undefined ? amount : numbers.add(total, amount));
}

/** Multiplies out expressions of degree two at most. */
export class Expander<T> {
  private readonly factors = new Map<Expr, Map<number, T>>();

  constructor(private readonly numbers: Coefficients<T>) {}

  /** Gives each term coefficient·xᵢ·xⱼ, with i ≥ j ≥ `UNIT`, and the node that it comes from. A monomial may come many times. */
  expand(root: Expr, addTerm: (i: number, j: number, coefficient: T, node: Expr) => void): void {
    const { one, times, multiply } = this.numbers;
    eachTerm(root, one, this.numbers, (node, weight) => {
      if (node.degree === 0) return addTerm(UNIT, UNIT, times(weight, node), node);
      if (node.op === 'variable') return addTerm(node.index, UNIT, weight, node);
      const [a, b] = node.args;
      const right = this.factor(node.op === 'power' ? a : b);
      for (const [i, first] of this.factor(a)) {
        const scaled = multiply(weight, first);
        for (const [j, second] of right) addTerm(Math.max(i, j), Math.min(i, j), multiply(scaled, second), node);
      }
    });
  }

  /** The coefficients of an affine expression by variable, and its constant under `UNIT`. */
  affine(root: Expr): Map<number, T> {
    const coefficients = new Map<number, T>();
    this.expand(root, (i, _j, coefficient) => addTo(coefficients, i, coefficient, this.numbers));
    return coefficients;
  }

  private factor(node: Expr): Map<number, T> {
    return getOrInsert(this.factors, node, () => this.affine(node));
  }
}
