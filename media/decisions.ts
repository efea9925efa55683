// The user's changes to what is held, and to what is decided first.
import { stemOf } from '../core/commands/decisions/names';
import type { Outline, Scenario } from '../core/workbench/answer';
import { changeScenario } from './scenario';
import { current } from './state';

type Held = NonNullable<Scenario['fix']>;

function without(fix: Held = {}, names: readonly string[] = []): Held | undefined {
  const dropped = new Set(names);
  const kept = Object.entries(fix).filter(([name]) => !dropped.has(name));
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
}

/** As it was before a click made one of a study's own points the answer. */
export function unadopted(scenario: Scenario): Scenario {
  return { ...scenario, fix: without(scenario.fix, scenario.adopted), adopted: undefined };
}

export function adopt(values: Held): void {
  const { fix } = unadopted(current().scenario);
  const adopted = Object.keys(values).filter((name) => !fix || !Object.hasOwn(fix, name));
  changeScenario({ fix: { ...values, ...fix }, adopted });
}

export function hold(values: Held): void {
  const { fix, adopted } = current().scenario;
  changeScenario({ fix: { ...fix, ...values }, adopted: adopted?.filter((name) => !Object.hasOwn(values, name)) });
}

export function release(name: string): void {
  changeScenario({ fix: without(current().scenario.fix, [name]) });
}

export function releaseAll(): void {
  changeScenario({ fix: undefined, plan: undefined, adopted: undefined });
}

/** The names of the variables, each indexed one once. */
export function variableGroups({ variables }: Outline): string[] {
  return [...new Set(variables.map(stemOf))];
}
