import { getOrInsert } from '../../base/group';
import { dummiesOf, type Dummy, type Resolution } from '../resolve/symbols';
import type { Expression } from '../syntax/tree';
import { childrenOf } from '../syntax/walk';

const NONE: ReadonlySet<Dummy> = new Set();
const known = new WeakMap<Expression, ReadonlySet<Dummy>>();

/** The indices from outside an expression on which its value depends. */
export function freeDummies(resolution: Resolution, root: Expression): ReadonlySet<Dummy> {
  return getOrInsert(known, root, () => gather(resolution, root));
}

/** Whether it calls a random function. */
export function drawsIn(resolution: Resolution, node: Expression): boolean {
  return (
    (node.kind === 'call' && resolution.draws.has(node)) || childrenOf(node).some((child) => drawsIn(resolution, child))
  );
}

function gather(resolution: Resolution, root: Expression): ReadonlySet<Dummy> {
  const used = new Set<Dummy>();
  const own = new Set<Dummy>();
  for (const pending = [root]; pending.length > 0;) {
    const node = pending.pop() as Expression;
    const symbol = resolution.symbols.get(node);
    if (symbol?.kind === 'dummy') used.add(symbol);
    if (node.kind === 'call') for (const dummy of resolution.draws.get(node)?.dummies ?? []) used.add(dummy);
    const isOfOwnSet = node.kind === 'call' && node.args.length === 1 && /^(ord|next|prev)/.test(node.name.text);
    const member = isOfOwnSet ? resolution.symbols.get(node.args[0]) : undefined;
    if (member?.kind === 'dummy') pending.push(member.set);
    if (node.kind === 'indexing') for (const dummy of dummiesOf(resolution, node)) own.add(dummy);
    for (const child of childrenOf(node)) pending.push(child);
  }
  const free = [...used].filter((dummy) => !own.has(dummy));
  return free.length > 0 ? new Set(free) : NONE;
}
