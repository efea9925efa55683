import { grouped } from '../base/grouped';

/** Far above real use, and low enough that nothing past them overflows the stack, hangs or runs out of memory. See docs/language.md. */
export const LIMITS = {
  /** Levels of brackets, operators and loops in one statement. The tree is walked by recursion. */
  nesting: 400,
  /** Tokens outside data statements, each of which becomes a few objects. */
  tokens: 4e6,
  /** Items in the data statements of one file. */
  dataItems: 2e7,
  /** Subscripts of one declaration, and components of one tuple. */
  dimension: 20,
  /** Members of one set, and the variables or the constraints of a model. A JavaScript `Map` holds little more. */
  members: 1e7,
  /** Components of members, subscripts and values that are held at one time, over all sets and parameters. */
  stored: 4e7,
  /** Linear terms, over all constraints. */
  coefficients: 5e7,
  /** Operations in nonlinear expressions and in the formulas of live parameters, at some 200 bytes each. */
  operations: 6e6,
  /** Turns of all loops together: some seconds of work. Slow things, such as printing, count as several. */
  steps: 3e8,
  /** Entries that wait for each other, as in a recurrence that is asked for its last term first. */
  recursion: 1e6,
  /** Characters in one string. */
  text: 1e5,
  /** Characters that a model prints. */
  output: 5e7,
  /** Files that one model or script names. */
  files: 200,
  /** Files that name files, one inside another. */
  includes: 20,
  /** Errors listed for one file: after so many, the rest are noise. */
  errors: 100,
} as const;

export function pastLimit(what: string, limit: number): string {
  return `${what} is past the limit of ${grouped(limit)}.`;
}
