import { InputError } from '../base/diagnostic';
import type { Point } from '../model/point';
import type { SessionSettings } from '../solve/session';
import type { Status } from '../solve/solution';
import type { SolveOptions, StudyOptions } from './options';

/** A bound in floats cannot be trusted more closely than this. */
const LEAST_GAP = 1e-9;

/** All that decides a model's answer, besides its files. It is plain data, and part of every command's options. */
export type Question = Omit<SolveOptions, 'timeLimit'> &
  Pick<StudyOptions, 'objective' | 'starts' | 'optimum' | 'seed' | 'solve'> & {
    /** A local optimum that sliders have led to, which a solve from the model's own start might miss. */
    near?: { readonly x: readonly number[]; readonly objective: number };
  };

/** The question among a command's options. Throws `InputError`. */
export function questionOf(options: Question): Question {
  const { set, relax, fix, plan, soften, objective, noWorseThan, starts, optimum, seed, solve, near } = options;
  for (const [what, count] of Object.entries({ 'number of starts': starts, optimum, solve }))
    if (count !== undefined && !(Number.isInteger(count) && count >= 1))
      throw new InputError(`The ${what} must be a whole number, 1 or more; not ${count}.`);
  if (seed !== undefined && !Number.isSafeInteger(seed))
    throw new InputError(`The seed must be a whole number, not ${seed}.`);
  return {
    set,
    relax,
    fix,
    plan,
    soften,
    objective,
    noWorseThan,
    starts,
    optimum,
    seed,
    solve,
    near,
    ...solveSettingsOf(options),
  };
}

/** Throws `InputError`. */
export function solveSettingsOf({
  tolerance,
  gap,
  interior,
  global,
  solver,
}: SolveOptions): Omit<SessionSettings, 'engines'> {
  if (gap !== undefined && !(typeof gap === 'number' && gap >= 0 && gap < Infinity))
    throw new InputError(`The gap must be a number of 0 or more, such as 0.01 for about 1%; not ${gap}.`);
  if (tolerance !== undefined && !(typeof tolerance === 'number' && tolerance > 0 && tolerance < 1))
    throw new InputError(`The tolerance must be a number between 0 and 1, such as 1e-8; not ${tolerance}.`);
  return { tolerance, gap: gap === undefined ? gap : Math.max(gap, LEAST_GAP), interior, global, solver };
}

/** The `near` with which another session comes to this answer. */
export function nearOf({ status, point }: { readonly status: Status; readonly point?: Point }): Question['near'] {
  return status === 'local' && point ? { x: [...point.x], objective: point.objective } : undefined;
}
