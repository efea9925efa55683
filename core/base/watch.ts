export interface Progress {
  /** What is being done, for people: "solving", "sweeping". */
  readonly stage: string;
  readonly done?: number;
  readonly total?: number;
  readonly detail?: string;
  /** Of a tree search. Either number is null until there is one. */
  readonly search?: { readonly seconds: number; readonly best: number | null; readonly bound: number | null };
}

/** A long computation's link to its caller. */
export interface Watch {
  /** Throws `Stopped` once the time is up or the caller has cancelled. Cheap enough to call every millisecond. */
  check(): void;
  report(progress: Progress): void;
  /** Told of each better feasible point of a search as it is found, for a caller that may have to end the thread. */
  readonly found?: (x: Float64Array) => void;
  /** When the time is up, by `performance.now()`. For a solver that does not always call `check`. */
  readonly deadline?: number;
}

export type LimitReason = 'time' | 'cancel' | 'iterations' | 'size' | 'runaway';

export class Stopped extends Error {
  override readonly name = 'Stopped';

  /** `time` also stands for other limits, with a message and a `limit` of their own. */
  constructor(
    readonly reason: 'time' | 'cancel',
    message = reason === 'time' ? 'The time limit was reached.' : 'Cancelled.',
    readonly limit: LimitReason = reason,
  ) {
    super(message);
  }
}

/** How any result says that it was stopped. */
export function limitOf({ limit, message }: Stopped): { status: 'limit'; reason: LimitReason; message: string } {
  return { status: 'limit', reason: limit, message };
}

export const UNWATCHED: Watch = { check() {}, report() {} };

/** A watch that also stops `seconds` from now. */
export function withTimeLimit(outer: Watch, seconds: number | undefined): Watch {
  if (seconds === undefined || seconds === Infinity) return outer;
  const deadline = performance.now() + seconds * 1000;
  return {
    deadline: Math.min(deadline, outer.deadline ?? Infinity),
    check() {
      outer.check();
      if (performance.now() > deadline) throw new Stopped('time');
    },
    report: (progress) => outer.report(progress),
    found: outer.found,
  };
}

/** For an inner computation, whose progress would drown that of the outer one. */
export function silenced(outer: Watch): Watch {
  return {
    check: () => outer.check(),
    report() {},
    get deadline() {
      return outer.deadline;
    },
  };
}

/** Follows a watch that may be replaced. */
export function forwarding(current: () => Watch): Watch {
  return {
    check: () => current().check(),
    report: (progress) => current().report(progress),
    get found() {
      return current().found;
    },
    get deadline() {
      return current().deadline;
    },
  };
}
