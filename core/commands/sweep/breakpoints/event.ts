import type { Status } from '../../../solve/solution';

/** What happens at a breakpoint, as the parameter rises through it. It is part of the public JSON. */
export interface SweepEvent {
  at: number;
  /** For people: "`curve` becomes active", "infeasible below 0". */
  description: string;
  below: Status;
  above: Status;
  /** The inequalities that become active, and those that cease to be. */
  entering: string[];
  leaving: string[];
  /** Whether the variables jump there. */
  jumps: boolean;
  /** The optimum there. */
  objective?: number;
  /** Set where the solution could not be followed, so that `at` rests on bisection with the solver's tolerance. */
  approximate?: true;
}
