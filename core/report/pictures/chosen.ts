import { chosenText } from '../../commands/chosen';
import { chosenIn, subscriptOf, type Trace } from '../../commands/trace';
import type { Picture } from './picture';

function textOf(item: Trace): string {
  return chosenText(
    item.name,
    chosenIn(item).map((entry) => subscriptOf(item, entry)),
    item.axes.length === 0,
  );
}

export const chosen: Picture = {
  name: 'chosen',
  label: 'What was chosen',
  refusal({ items }) {
    const other = items.find(({ kind }) => kind !== 'yesNo');
    return other && `Only a binary variable is chosen or not, and ${other.name} is none, or is relaxed.`;
  },
  suits: () => true,
  draw: ({ title, items }) => [
    { kind: 'printout', isProse: true, title, caption: '', text: items.map(textOf).join('\n') },
  ],
};
