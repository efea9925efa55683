// What the yes-or-no variables chose.
import { groupBy } from '../base/group';
import { grouped } from '../base/grouped';
import { indices } from '../base/sequences';
import type { Family, Subscript } from '../model/catalogue';
import type { Problem } from '../model/problem';
import { isYes, type Member, yesNoTest } from './trace';

const MOST_NAMED = 100;
const MOST_LINES = 40;

/** The binary variables without subscripts, each as a family. None if they are many, as in a file that has no indices. */
export function switchesOf(problem: Problem): Family[] {
  const { variables, discrete } = problem;
  const isYesNo = yesNoTest(problem);
  const isIndexed = (j: number): boolean =>
    variables.families.some(({ first, count }) => j >= first && j < first + count);
  const lone = (discrete?.integers ?? []).filter(
    (j) => j < (variables.declared ?? variables.count) && isYesNo([j]) && !isIndexed(j),
  );
  return lone.length > MOST_LINES
    ? []
    : lone.map((first) => ({ name: variables.name(first), first, count: 1, subscript: () => [] }));
}

/** For each declared binary variable, the subscripts at which it is 1. Undefined if there is none. */
export function chosenAt(problem: Problem, x: Float64Array): Record<string, Member[][]> | undefined {
  if (!problem.discrete) return undefined;
  const isYesNo = yesNoTest(problem);
  const chosen = [...problem.variables.families, ...switchesOf(problem)]
    .filter(({ first, count }) => isYesNo(indices(count).map((k) => first + k)))
    .map(({ name, first, count, subscript }) => [
      name,
      indices(count).flatMap((k) => (isYes(x[first + k]) ? [[...subscript(k)]] : [])),
    ]);
  return chosen.length > 0 ? Object.fromEntries(chosen) : undefined;
}

function joined(parts: readonly string[], most: number, separator: string): string {
  const rest = parts.length > most ? [`and ${grouped(parts.length - most)} more`] : [];
  return [...parts.slice(0, most), ...rest].join(separator);
}

/** As "open: Bodø, Molde". With more indices, a line for each member of the first. */
export function chosenText(name: string, chosen: readonly Subscript[], isScalar: boolean): string {
  if (isScalar || chosen.length === 0) return `${name}: ${!isScalar ? 'none' : chosen.length > 0 ? 'yes' : 'no'}`;
  const listOf = (subscripts: readonly Subscript[]): string => {
    const names = subscripts.map((each) => (each.length > 1 ? `(${each.join(', ')})` : String(each[0])));
    return joined(names, MOST_NAMED, ', ');
  };
  if (chosen[0].length === 1) return `${name}: ${listOf(chosen)}`;
  const lines = groupBy(chosen, ([first]) => first).map(
    (own) => `${name}[${own[0][0]}]: ${listOf(own.map((subscript) => subscript.slice(1)))}`,
  );
  return joined(lines, MOST_LINES, '\n');
}
