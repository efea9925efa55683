import { fault } from '../fault';
import { counted } from '../resolve/symbols';
import type { Expression, Piecewise } from '../syntax/tree';
import { listOf } from '../syntax/walk';
import { Total } from './arithmetic';
import type { Context } from './context';
import { type Numeric, plain, type Quantity } from './values';

/** Calls an action for each value of an item that may have indexings before it. */
export function compileEach(
  context: Context,
  item: Expression,
  compileOne: (node: Expression) => () => void,
): () => void {
  const list = listOf(item);
  if (!list) return compileOne(item);
  const parts = list.items.map((part) => compileEach(context, part, compileOne));
  const loop = list.indexing && context.compile.loop(list.indexing);
  const all = (): void => parts.forEach((part) => part());
  return loop ? () => loop.eachListed(all) : all;
}

function compileList(context: Context, items: readonly Expression[]): () => Quantity[] {
  let values: Quantity[] = [];
  const parts = items.map((item) =>
    compileEach(context, item, (node) => {
      const quantity = context.compile.quantity(node);
      return () => void values.push(quantity());
    }),
  );
  return () => {
    values = [];
    for (const part of parts) part();
    return values;
  };
}

/** The first slope times x, and each change of slope times max(x − breakpoint, 0). It is convex where the slopes rise. */
export function compilePiecewise(context: Context, node: Piecewise): () => Numeric {
  const { arithmetic, compile } = context;
  const { span } = node;
  const [breakpointsOf, slopesOf] = [compileList(context, node.breakpoints), compileList(context, node.slopes)];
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
