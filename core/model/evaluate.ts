import { ELEMENTARY } from '../numeric/elementary';
import type { Expr } from './expression';
import { folder } from './walk';

/** Whether a product is of the form u·log(…), which is taken to be 0 at u = 0: its limit in an entropy. */
export function hasLogFactor(node: Expr): boolean {
  return (
    node.op === 'product' && node.args.some((arg) => arg.op === 'call' && (arg.name === 'log' || arg.name === 'log10'))
  );
}

export function entropyProduct(a: number, b: number): number {
  return (a === 0 && Math.abs(b) === Infinity) || (b === 0 && Math.abs(a) === Infinity) ? 0 : a * b;
}

/** The value of an operation, given those of its arguments. NaN for a variable or a parameter, which have none. */
export function operate(node: Expr, args: readonly number[]): number {
  switch (node.op) {
    case 'constant':
      return node.value;
    case 'variable':
    case 'parameter':
      return NaN;
    case 'sum':
      return args.reduce((total, arg, k) => total + node.weights[k] * arg, 0);
    case 'product':
      return hasLogFactor(node) ? entropyProduct(args[0], args[1]) : args[0] * args[1];
    case 'quotient':
      return args[0] / args[1];
    case 'power':
      return args[0] ** args[1];
    case 'atan2':
      return Math.atan2(args[0], args[1]);
    case 'call':
      return ELEMENTARY[node.name].value(args[0]);
    case 'min':
      return args.reduce((least, arg) => Math.min(least, arg), Infinity);
    case 'max':
      return args.reduce((most, arg) => Math.max(most, arg), -Infinity);
  }
}

/** Evaluates expressions in floats at one point. For a few values; the solver's many go through `Functions`. */
export function evaluator(x: ArrayLike<number>, parameters: ArrayLike<number>): (root: Expr) => number {
  return folder<number>((node, args) =>
    node.op === 'variable' ? x[node.index] : node.op === 'parameter' ? parameters[node.index] : operate(node, args),
  );
}
