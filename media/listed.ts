// The panel's list of titled studies.
import { onTopOf, parted, type Study } from '../core/commands/study';
import { partsOf } from '../core/workbench/studies';
import { ask } from './reconcile';
import { requestOf } from './requests';
import { addSlider, changeScenario, moveTo } from './scenario';
import { current, type State, update } from './state';
import { titleOf, variedBy, type View, viewOf } from './views';

function keyOf({ command, options = {} }: Study): string {
  const given = Object.entries(options).filter(([, value]) => value !== undefined && value.length !== 0);
  const sorted = given.sort(([a], [b]) => (a < b ? -1 : 1));
  return JSON.stringify([command, sorted.map(([name, value]) => [name, [value].flat()])]);
}

export function isSameStudy(first: Study, second: Study): boolean {
  return keyOf(first) === keyOf(second);
}

/** The study of a view, as it is now set up, if the list lacks it. */
export function unlisted(state: State, view: View): Study[] {
  const study = requestOf(state, view);
  return !study || state.listed.some((each) => isSameStudy(each, study)) ? [] : [{ title: titleOf(study), ...study }];
}

export function addStudies(studies: readonly Study[]): void {
  update({ listed: [...current().listed, ...studies] });
}

/** Sets a view up as a study says, and computes it. Values and a mode of its own become the panel's. */
export function openStudy(study: Study): void {
  const { asked, own } = parted(study);
  const given = Object.entries(asked.set ?? {});
  const unknown = moveTo(given.filter((entry): entry is [string, number] => typeof entry[1] === 'number'));
  const left = given.filter(([name, value]) => typeof value !== 'number' || unknown.includes(name));
  const set = left.length > 0 ? Object.fromEntries(left) : undefined;
  changeScenario(onTopOf(current().scenario, { ...asked, set }));
  const [part] = partsOf(own);
  if (!part) return update({ tab: 'solution' });
  if (part.command !== 'tune' || part.options?.bounds) variedBy(part).forEach(addSlider);
  update({ tab: viewOf(part) });
  ask(part);
}
