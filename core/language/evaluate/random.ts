// A draw is a hash of its place in the model and of the indices there. So it is the same in every run, in whatever order entries are asked for.
import { fault } from '../fault';
import { mix, numberCode } from '../sets/list';
import type { Atom } from '../sets/set';
import type { Call } from '../syntax/tree';
import type { Context } from './context';

function stir(hash: number, atom: Atom): number {
  if (typeof atom === 'number') return mix(hash ^ mix(numberCode(atom)));
  for (let k = 0; k < atom.length; k++) hash = mix(hash + atom.charCodeAt(k));
  return mix(hash);
}

/** Strictly between 0 and 1. */
function uniform(hash: number): number {
  return ((mix(hash) >>> 0) + 0.5) / 2 ** 32;
}

function normal(hash: number): number {
  return Math.sqrt(-2 * Math.log(uniform(hash))) * Math.cos(2 * Math.PI * uniform(~hash));
}

const DISTRIBUTIONS: Record<string, (hash: number, a: number, b: number) => number> = {
  Uniform01: uniform,
  Uniform: (hash, from, to) => from + (to - from) * uniform(hash),
  Normal01: normal,
  Normal: (hash, mean, deviation) => mean + deviation * normal(hash),
  Exponential: (hash) => -Math.log(uniform(hash)),
  Irand224: (hash) => Math.floor(uniform(hash) * 2 ** 24),
};

export function compileDraw(context: Context, node: Call): () => number {
  const { ordinal = 0, dummies = [] } = context.resolution.draws.get(node) ?? {};
  const cells = dummies.map((dummy) => context.cell(dummy));
  const [a = () => 0, b = () => 0] = node.args.map((arg) => context.compile.number(arg));
  const draw = DISTRIBUTIONS[node.name.text];
  return () => {
    const value = draw(
      cells.reduce((hash, cell) => stir(hash, cell.value), mix(ordinal + 1)),
      a(),
      b(),
    );
    if (!Number.isFinite(value))
      throw fault('undefined-value', `'${node.name.text}' needs finite arguments.`, node.span);
    return value;
  };
}
