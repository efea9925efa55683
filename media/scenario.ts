// The user's changes to the scenario.
import type { Scenario } from '../core/workbench/answer';
import { allowedNear } from '../core/workbench/range';
import { current, update } from './state';

/** Gives a slider to a data entry, a cost, a right side or a bound. */
export function addSlider(name: string): void {
  const { scenario, result } = current();
  const isPresent = scenario.added.includes(name) || result?.answer.parameters.some((each) => each.name === name);
  if (!isPresent) update({ scenario: { ...scenario, added: [...scenario.added, name] } });
}

export function removeSlider(name: string): void {
  const { scenario } = current();
  update({
    scenario: {
      ...scenario,
      added: scenario.added.filter((each) => each !== name),
      moves: scenario.moves.filter((each) => each.name !== name),
    },
  });
}

/** A value is kept to those that its parameter may take. A data entry that has no slider gets one. Returns the names that can have none. */
export function moveTo(values: readonly (readonly [name: string, value: number])[]): string[] {
  const { scenario, result } = current();
  const unknown: string[] = [];
  let { moves, added } = scenario;
  for (const [name, wanted] of values) {
    const parameter = result?.answer.parameters.find((each) => each.name === name);
    const written = parameter?.written ?? result?.outline.data.values[result.outline.data.names.indexOf(name)];
    if (written === undefined) {
      unknown.push(name);
      continue;
    }
    if (!parameter && !added.includes(name)) added = [...added, name];
    const value = parameter ? allowedNear(parameter, wanted) : wanted;
    const isAtRest = value === (parameter?.resting ?? written);
    moves = [...moves.filter((each) => each.name !== name), ...(isAtRest ? [] : [{ name, value, written }])];
  }
  update({ scenario: { ...scenario, added, moves: [...moves].sort((a, b) => (a.name < b.name ? -1 : 1)) } });
  return unknown;
}

export function changeScenario(change: Partial<Scenario>): void {
  update({ scenario: { ...current().scenario, ...change } });
}

export function setTau(tau: number | undefined): void {
  changeScenario({ tau });
}

export function resetAll(): void {
  changeScenario({ moves: [], tau: undefined });
}

/** The value that a slider shows. It can be newer than that of the last answer. */
export function sliderValue(name: string): number {
  const { scenario, result } = current();
  const { written, resting = NaN } = result?.answer.parameters.find((each) => each.name === name) ?? {};
  return scenario.moves.find((each) => each.name === name && each.written === written)?.value ?? resting;
}

/** Drops a case, a point of a trade-off and what a study file has set. */
export function backToModel(): void {
  changeScenario({
    case: undefined,
    noWorseThan: undefined,
    set: undefined,
    tolerance: undefined,
    gap: undefined,
    interior: undefined,
    timeLimit: undefined,
  });
}
