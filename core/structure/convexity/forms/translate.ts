import { operate } from '../../../model/expression/evaluate';
import type { Expr } from '../../../model/expression/expression';
import { folder } from '../../../model/expression/walk';
import { power } from '../../../numeric/interval-arithmetic';
import { ELEMENTARY } from '../../../numeric/elementary';
import { atan2 } from '../../../numeric/interval-elementary';
import type { Algebra } from './algebra';
import { type Form, numberOf, paired } from './form';

/** Gives the normal form of any expression, at the given values of the parameters. */
export function translator(algebra: Algebra, parameters: ArrayLike<number>): (node: Expr) => Form {
  return folder<Form>((node, args) => {
    if (node.op === 'variable') return algebra.variable(node.index);
    if (node.op === 'parameter') return algebra.number(parameters[node.index]);
    if (node.op === 'sum') return algebra.sum(paired(args, node.weights));
    const numbers = args.map(numberOf);
    if (numbers.every((each) => each !== undefined) || node.op === 'constant')
      return algebra.number(operate(node, numbers as number[]));
    switch (node.op) {
      case 'product':
        return algebra.multiply(args[0], args[1]);
      case 'quotient':
        return algebra.quotient(args[0], args[1]);
      case 'power':
        return raise(algebra, node, args[0], args[1]);
      case 'atan2':
        return angle(algebra, node, args[0], args[1]);
      case 'call':
        if (node.name === 'step') {
          const range = ELEMENTARY.step.range(args[0].range);
          return range.lo === range.hi ? algebra.number(range.lo) : algebra.opaque(args, node, range);
        }
        if (node.name === 'sqrt') return algebra.product([[args[0], 0.5]]);
        if (node.name === 'log10') return algebra.scale(algebra.call('log', args[0]), Math.LOG10E);
        return algebra.call(node.name, args[0]);
      case 'min':
      case 'max':
        return algebra.extremum(node.op, args);
    }
  });
}

function angle(algebra: Algebra, node: Expr, y: Form, x: Form): Form {
  const atanOf = (top: Form, bottom: Form): Form => algebra.call('atan', algebra.quotient(top, bottom));
  if (x.range.lo > 0) return atanOf(y, x);
  if (y.range.lo > 0 || y.range.hi < 0) return algebra.sum([[atanOf(x, y), -1]], (Math.sign(y.range.lo) * Math.PI) / 2);
  return algebra.opaque([y, x], node, atan2(y.range, x.range));
}

function raise(algebra: Algebra, node: Expr, base: Form, exponent: Form): Form {
  const fixed = numberOf(exponent);
  if (fixed !== undefined) return algebra.product([[base, fixed]]);
  const hasLog = base.range.lo > 0 || (base.range.lo === 0 && base === exponent);
  if (hasLog) return algebra.call('exp', algebra.multiply(exponent, algebra.call('log', base)));
  return algebra.opaque([base, exponent], node, power(base.range, exponent.range));
}
