import type { Box } from '../../model/box';
import type { Exploration, NodeInfo, Tree } from './tree';

/** A way to search, which yields wherever it can wait. */
export type Steps = Iterator<void>;

export interface Terms {
  /** Of the time, beside the others. */
  readonly share: number;
  /** It begins once the others have had this many milliseconds for each share. */
  readonly delay?: number;
  /** What it has proved by itself. */
  bound?(): number;
}

/** The way that has the best bound gets this many times its share. */
const LEAD = 3;

/**
 * Shares the time among several ways to search one problem, since none is the best on all. Which of them gets there first
 * can depend on the clock. What it proves does not.
 */
export class Turns {
  /** Milliseconds, each divided by its share. */
  private readonly players = new Map<Steps, Terms & { spent: number }>();
  private playing?: { readonly steps: Steps; since: number };

  constructor(readonly isDone: () => boolean) {}

  add(steps: Steps, terms: Terms): void {
    this.players.set(steps, { ...terms, spent: terms.delay ?? 0 });
  }

  /** Until each of these has ended. */
  play(...needed: Steps[]): void {
    while (needed.some((steps) => this.players.has(steps)) && !this.isDone()) this.step(this.next());
  }

  /** For a step that cannot yield, to let the others catch up from within it. False if it need not go on. */
  readonly meanwhile = (): boolean => {
    const { playing } = this;
    if (!playing) return true;
    this.charge();
    for (let next = this.next(); next !== playing.steps && !this.isDone(); next = this.next()) this.step(next);
    this.playing = { ...playing, since: performance.now() };
    return !this.isDone();
  };

  private next(): Steps {
    return [...this.players].reduce((least, each) => (each[1].spent < least[1].spent ? each : least))[0];
  }

  private step(steps: Steps): void {
    this.playing = { steps, since: performance.now() };
    if (steps.next().done) this.players.delete(steps);
    this.charge();
  }

  private charge(): void {
    const { playing } = this;
    const player = playing && this.players.get(playing.steps);
    this.playing = undefined;
    if (!player) return;
    const own = player.bound?.() ?? -Infinity;
    const leads = [...this.players.values()].every((other) => other === player || own > (other.bound?.() ?? -Infinity));
    player.spent += (performance.now() - playing.since) / player.share / (leads ? LEAD : 1);
  }
}

/** A tree's search, a node at a time. */
export function* nodeSteps(
  tree: Tree,
  explore: (box: Box, node: NodeInfo) => Exploration,
  mostNodes = Infinity,
): Generator<void> {
  for (let count = 0; count < mostNodes && !tree.isExhausted && !tree.isClosed; count++, yield) tree.search(explore, 1);
}
