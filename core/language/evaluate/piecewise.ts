import { fault } from '../fault';
import { counted } from '../resolve/symbols';
import type { Expression, Piecewise } from '../syntax/tree';
import { listOf } from '../syntax/walk';
import { Total } from './arithmetic';
import type { Context } from './context';
import { type Numeric, plain } from './values';

/** Compiles items that may have indexings before them. Each of their values is given the same argument. */
export function compileEach<T = void>(
  context: Context,
  items: readonly Expression[],
  compileOne: (node: Expression) => (target: T) => void,
  walk: 'each' | 'eachListed' = 'each',
): (target: T) => void {
  const parts = items.map((item) => {
    const list = listOf(item);
    if (!list) return compileOne(item);
    const all = compileEach(context, list.items, compileOne, walk);
    const loop = list.indexing && context.compile.loop(list.indexing);
    return loop ? (target: T) => loop[walk](() => all(target)) : all;
  });
  return (target) => parts.forEach((part) => part(target));
}

/** The values of such items, in order. */
export function compileList<T>(
  context: Context,
  items: readonly Expression[],
  compileOne: (node: Expression) => () => T,
): () => T[] {
  const gather = compileEach<T[]>(context, items, (node) => {
    const valueOf = compileOne(node);
    return (values) => values.push(valueOf());
  });
  return () => {
    const values: T[] = [];
    gather(values);
    return values;
  };
}

/** The first slope times x, and each change of slope times max(x − breakpoint, 0). It is convex where the slopes rise. */
export function compilePiecewise(context: Context, node: Piecewise): () => Numeric {
  const { arithmetic, compile } = context;
  const { span } = node;
  const [breakpointsOf, slopesOf] = [node.breakpoints, node.slopes].map((items) =>
    compileList(context, items, compile.quantity),
  );
  const [argument, zero] = [compile.numeric(node.argument), node.zero && compile.numeric(node.zero)];
  return () => {
    const [breakpoints, slopes] = [breakpointsOf(), slopesOf()];
    if (slopes.length !== breakpoints.length + 1)
      throw fault(
        'undefined-value',
        `This term has ${counted(breakpoints.length, 'breakpoint')}, so it needs ${counted(breakpoints.length + 1, 'slope')}, not ${slopes.length}.`,
        span,
      );
    if (breakpoints.some((each, k) => k > 0 && plain(each) < plain(breakpoints[k - 1])))
      throw fault('undefined-value', 'The breakpoints of this term must not fall.', span);
    const valueAt = (x: Numeric): Numeric => {
      const total = new Total(arithmetic, span);
      total.add(arithmetic.times(slopes[0], x, span), 1);
      breakpoints.forEach((breakpoint, k) => {
        if (plain(breakpoint) === Infinity) return;
        const beyond = arithmetic.extremum('max', [arithmetic.add(x, breakpoint, -1, span), 0], span);
        total.add(arithmetic.times(arithmetic.add(slopes[k + 1], slopes[k], -1, span), beyond, span), 1);
      });
      return total.result();
    };
    return arithmetic.add(valueAt(argument()), valueAt(zero?.() ?? 0), -1, span);
  };
}
