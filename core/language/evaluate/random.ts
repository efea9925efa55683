// A draw is a hash, so it is the same in every run. In a declaration the hash is of its place and its indices, so that
// the order in which entries are asked for does not matter. In a command it is of the number of draws before it.
import { fault } from '../fault';
import type { DrawSite, Entity } from '../resolve/symbols';
import { mix, numberCode } from '../sets/list';
import type { Atom } from '../sets/set';
import type { Call } from '../syntax/tree';
import type { Cell, Context } from './context';
import { DISTRIBUTIONS } from './distributions';

const DEFAULT_SEED = 1;

function stir(hash: number, atom: Atom): number {
  if (typeof atom === 'number') return mix(hash ^ mix(numberCode(atom)));
  for (let k = 0; k < atom.length; k++) hash = mix(hash + atom.charCodeAt(k));
  return mix(hash);
}

/** The state of a run's random numbers. */
export class Draws {
  /** The number of draws that commands have made. A cached value depends on it as on an index. */
  readonly clock: Cell = { value: 0 };
  private seed = DEFAULT_SEED;
  private sinceSeed = 0;
  /** How often each declaration has been drawn since the seed was set. */
  private readonly rounds = new Map<Entity, number>();
  private readonly salts = new Map<Entity, number>();

  reseed(seed: number): void {
    this.seed = seed;
    this.sinceSeed = 0;
    this.rounds.clear();
  }

  /** After `reset data`, a declaration draws new numbers. */
  forget(entity: Entity): void {
    this.salts.delete(entity);
  }

  next(): number {
    (this.clock.value as number)++;
    return stir(stir(0, this.seed), this.sinceSeed++);
  }

  saltOf(owner: Entity | undefined): number {
    let salt = owner && this.salts.get(owner);
    if (salt !== undefined) return salt;
    const round = (owner && this.rounds.get(owner)) ?? 0;
    salt = this.seed === DEFAULT_SEED && round === 0 ? 0 : stir(stir(1, this.seed), round);
    if (owner) this.rounds.set(owner, round + 1);
    if (owner) this.salts.set(owner, salt);
    return salt;
  }
}

/** A MathProg command cannot repeat but by its indices, so it is hashed as a declaration is. */
function isSequential({ owner, isInRepeat }: DrawSite, isAmpl: boolean): boolean {
  return !owner && (isAmpl || isInRepeat);
}

export function compileDraw(context: Context, node: Call): () => number {
  const site = context.resolution.draws.get(node) as DrawSite;
  const { draws, isAmpl } = context.run;
  const cells = site.dummies.map((dummy) => context.cell(dummy));
  const [a = () => 0, b = () => 0] = node.args.map((arg) => context.compile.number(arg));
  const draw = DISTRIBUTIONS[node.name.text];
  const hash = isSequential(site, isAmpl)
    ? () => draws.next()
    : () => cells.reduce((done, cell) => stir(done, cell.value), mix(site.ordinal + 1) ^ draws.saltOf(site.owner));
  return () => {
    const value = draw(hash(), a(), b());
    if (!Number.isFinite(value))
      throw fault('undefined-value', `'${node.name.text}' has no value for these arguments.`, node.span);
    return value;
  };
}
