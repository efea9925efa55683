import { type Candidate, worstOf } from '../../certificate/residuals';

/** From this error on, a converging point hardly moves. */
const SETTLING = 1e-3;
/** The iterations between the points that are kept to tell whether the latest is running away. */
const WINDOW = 20;
/** A change in the objective below this share of its size, over a whole window, is none. */
const FADED = 1e-6;

/** What one run of the method remembers of its iterates. */
export class Trail {
  /** With the least error. */
  best?: Candidate;
  /** The last feasible one with the least objective. */
  lowest?: Candidate;
  private lowestObjective = Infinity;
  private settledAt?: Float64Array;
  private readonly marks: { x: Float64Array; objective: number }[] = [];
  private count = 0;

  constructor(private readonly tolerance: number) {}

  /** `objective` is scaled. Says whether a window has just ended in which it has stopped falling. */
  add(point: Candidate, objective: number): boolean {
    const error = worstOf(point.residuals);
    if (!this.best || error < worstOf(this.best.residuals)) this.best = point;
    if (error < SETTLING) this.settledAt ??= point.x;
    if (point.residuals.primal <= this.tolerance && objective <= this.lowestObjective) {
      this.lowest = point;
      this.lowestObjective = objective;
    }
    if (this.count++ % WINDOW !== 0) return false;
    const before = this.marks.at(-1);
    this.marks.push({ x: point.x, objective });
    this.marks.splice(0, this.marks.length - 2);
    return before !== undefined && Math.abs(before.objective - objective) <= FADED * (1 + Math.abs(objective));
  }

  /** An earlier point, to compare the latest with. */
  get earlier(): Float64Array {
    return this.settledAt ?? this.marks[0].x;
  }
}
