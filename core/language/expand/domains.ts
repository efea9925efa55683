import { indices } from '../../base/sequences';
import type { Span } from '../../base/source';
import { wholeEnds } from '../evaluate/compile-set';
import type { Context } from '../evaluate/context';
import { numericOf, plain, type Quantity } from '../evaluate/values';
import { fault, limitFault } from '../fault';
import { isKind } from '../resolve/symbols';
import type { Expression } from '../syntax/tree';

type Piece = readonly [lower: number, upper: number];

/** The values that `in` allows a variable. With `isWhole`, only the whole numbers among them. */
export interface AllowedValues {
  readonly intervals: readonly Piece[];
  readonly isWhole: boolean;
}

/** Whole numbers in a union are listed one by one, up to this many. */
const MOST_LISTED = 1e4;

function merged(pieces: Piece[]): Piece[] {
  const result: [number, number][] = [];
  for (const [lower, upper] of pieces.filter(([a, b]) => a <= b).sort((a, b) => a[0] - b[0])) {
    const last = result.at(-1);
    if (last && lower <= last[1]) last[1] = Math.max(last[1], upper);
    else result.push([lower, upper]);
  }
  return result;
}

function listed({ intervals, isWhole }: AllowedValues, span: Span): readonly Piece[] {
  if (!isWhole) return intervals;
  return intervals.flatMap(([lower, upper]) => {
    if (!(upper - lower < MOST_LISTED)) throw limitFault('The number of whole values in this union', MOST_LISTED, span);
    return indices(upper - lower + 1).map((k): Piece => [lower + k, lower + k]);
  });
}

export function compileAllowedValues(context: Context, node: Expression): () => AllowedValues {
  const { compile, resolution } = context;
  const { span } = node;
  const symbol = resolution.symbols.get(node);
  const formula = isKind(symbol, 'set') && symbol.arity === 0 ? symbol.declaration.formula : undefined;
  if (formula) return compileAllowedValues(context, formula);
  if (node.kind === 'reference' && !symbol)
    return () => ({ intervals: [[-Infinity, Infinity]], isWhole: node.name.text === 'Integers' });
  if (node.kind === 'binary' && node.operator === 'union') {
    const parts = [node.left, node.right].map((part) => compileAllowedValues(context, part));
    return () => ({ intervals: merged(parts.flatMap((part) => listed(part(), span))), isWhole: false });
  }
  if (node.kind === 'interval') {
    const [from, to] = [compile.number(node.from), compile.number(node.to)];
    return () => {
      const [lower, upper] = [from(), to()];
      if (node.whole) return { intervals: merged([wholeEnds(node, lower, upper)]), isWhole: true };
      if (node.open.some((isOpen, k) => isOpen && Number.isFinite(k === 0 ? lower : upper)))
        throw fault('strict-inequality', 'An open interval may hold no optimum. Close it with [ and ].', span);
      return { intervals: merged([[lower, upper]]), isWhole: false };
    };
  }
  const set = compile.set(node);
  return () => {
    const members = set();
    context.chargeListing(members, span);
    const values = indices(members.size).map((k) => plain(numericOf(members.component(k, 0), span) as Quantity));
    const intervals = merged(values.map((value) => [value, value]));
    const isRun =
      intervals.length > 1 && intervals.every(([value], k) => Number.isInteger(value) && value === intervals[0][0] + k);
    return isRun
      ? { intervals: [[intervals[0][0], intervals[intervals.length - 1][0]]], isWhole: true }
      : { intervals, isWhole: false };
  };
}
