import type { Span } from '../../base/source';
import { LIMITS } from '../limits';
import type { Budget } from './budget';

/** A triangular loop begins at twice its average pace. */
const MARGIN = 2;
/** Work that is done once, such as indexing a set, may spoil one stretch of turns, but hardly several running. */
const STRETCHES = 3;
/** Fewer steps than this say too little. */
const LEAST_STEPS = 1e7;
/** Shorter loops are not worth watching. */
const LEAST_TURNS = 16;

/** Refuses a loop early, once its pace shows that it would end far past the limit on steps. Each stretch is twice the last. */
export class Forecast {
  private readonly first: number;
  private previous: number;
  private nextTurn = 1;
  private slowStretches = 0;

  private constructor(
    private readonly budget: Budget,
    private readonly turns: number,
    private readonly span: Span,
  ) {
    this.first = this.previous = budget.steps - budget.lastingSteps;
  }

  static of(budget: Budget, turns: number, span: Span): Forecast | undefined {
    return turns < LEAST_TURNS ? undefined : new Forecast(budget, turns, span);
  }

  /** After each turn, counted from 0. */
  note(turn: number): void {
    if (turn < this.nextTurn) return;
    const now = this.budget.steps - this.budget.lastingSteps;
    const pace = (now - this.previous) / Math.ceil(turn / 2);
    this.slowStretches = pace * (this.turns - turn) > MARGIN * LIMITS.steps ? this.slowStretches + 1 : 0;
    if (this.slowStretches >= STRETCHES && now - this.first > LEAST_STEPS) this.budget.step(this.span, Infinity);
    this.previous = now;
    this.nextTurn *= 2;
  }
}
