import { inFloats, multipleOf, UNIT, type Weights, weightWithin } from '../expression/expand';
import { type Expr, product, type Variable } from '../expression/expression';

/** Receives a term weight·xᵢ·xⱼ, where `UNIT` stands for 1, or else the term weight·curved. */
type TermSink<T, Result = void> = (weight: T, i: number, j: number, curved?: Expr) => Result;

interface Term<T> {
  readonly node: Expr;
  readonly weight: T;
  /** A variable that multiplies the node, which is then affine. */
  readonly times?: Variable;
}

/** Takes plain multipliers off a term. */
function peeled<T>({ node, weight, times }: Term<T>, numbers: Weights<T>): Term<T> {
  for (let inner = multipleOf(node); inner; inner = multipleOf(node))
    [node, weight] = [inner, weightWithin(node, weight, numbers)];
  return { node, weight, times };
}

/** The product of a variable and an affine expression, as that expression with `times` set. */
function distributed<T>(node: Expr, weight: T, numbers: Weights<T>): Term<T> | undefined {
  if (node.degree !== 2) return undefined;
  const [a, b] = node.args;
  if (node.op === 'power') return a.op === 'variable' ? { node: a, weight, times: a } : undefined;
  for (const factor of node.op === 'product' ? node.args : []) {
    const own = peeled({ node: factor, weight }, numbers);
    if (own.node.op === 'variable') return { node: factor === a ? b : a, weight: own.weight, times: own.node };
  }
  return undefined;
}

/**
 * Splits an expression into its additive terms. A sum that `isShared` is kept whole, as opening it in each place
 * could take exponential time. So is the square of a sum, which is more accurate as written than multiplied out.
 */
export function splitTerms<T>(
  root: Expr,
  numbers: Weights<T>,
  isShared: (sum: Expr) => boolean,
  sink: TermSink<T>,
): void {
  const pending: Term<T>[] = [{ node: root, weight: numbers.one }];
  for (let item = pending.pop(); item; item = pending.pop()) {
    const { node, weight, times } = peeled(item, numbers);
    if (node.degree === 0) {
      sink(numbers.times(weight, node), times?.index ?? UNIT, UNIT);
    } else if (node.op === 'variable') {
      sink(weight, (times ?? node).index, times ? node.index : UNIT);
    } else if (node.op === 'sum' && !isShared(node)) {
      // Plain variables at the head of a sum, which is most of a long one, need not wait their turn.
      let first = 0;
      for (let arg = node.args[0]; !times && arg?.op === 'variable'; arg = node.args[++first])
        sink(numbers.scale(weight, node.weights[first]), arg.index, UNIT);
      for (let k = node.args.length - 1; k >= first; k--)
        pending.push({ node: node.args[k], weight: numbers.scale(weight, node.weights[k]), times });
    } else {
      const spread = times ? undefined : distributed(node, weight, numbers);
      if (spread) pending.push(spread);
      else sink(weight, UNIT, UNIT, times ? product(times, node) : node);
    }
  }
}

/** Whether each term passes a test, with its coefficient in floats. A sum that has been met before counts as curved. */
export function everyTerm(root: Expr, valueOf: (node: Expr) => number, test: TermSink<number, boolean>): boolean {
  let opened: Set<Expr> | undefined;
  let passes = true;
  const isShared = (sum: Expr): boolean =>
    !passes || (sum !== root && ((opened ??= new Set()).has(sum) || !opened.add(sum)));
  splitTerms(root, inFloats(valueOf), isShared, (weight, i, j, curved) => void (passes &&= test(weight, i, j, curved)));
  return passes;
}

function isLeafOrMonomial(node: Expr): boolean {
  return node.degree === 0 || node.args.every((arg) => arg.args.length === 0 && node.op !== 'sum');
}

/** The sums that more than one path from the roots leads to. */
export function sharedSums(roots: Iterable<Expr>): Set<Expr> {
  const seen = new Set<Expr>();
  const shared = new Set<Expr>();
  const pending = [...roots];
  // A node is opened at most twice: once when it is met, and once to pass on that it is shared.
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (isLeafOrMonomial(node) || shared.has(node)) continue;
    (seen.has(node) ? shared : seen).add(node);
    for (const arg of node.args) if (arg.args.length > 0) pending.push(arg);
  }
  return shared;
}
