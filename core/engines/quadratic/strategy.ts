import type { KktOrder } from '../../model/kkt';

/** The choices that are made before the first iteration. */
export interface Strategy {
  /** People write a huge number for "no bound". From this size on it is left out while solving, and the answer is still checked against it. */
  readonly asGoodAsInfinite: number;
  readonly presolves: boolean;
  readonly balancesMeans: boolean;
  readonly order: KktOrder;
}

export const USUAL: Strategy = { asGoodAsInfinite: 1e19, presolves: true, balancesMeans: true, order: 'safe' };

/** Where optima tie, one out by such a bound would lose most of its digits. So an optimum is first sought without them. */
export const NEARBY: Strategy = { ...USUAL, asGoodAsInfinite: 1e9 };

/** For a second try. It differs in every other choice, since there is no telling which of them was at fault. */
export const CAUTIOUS: Strategy = { asGoodAsInfinite: 1e19, presolves: false, balancesMeans: false, order: 'safest' };
