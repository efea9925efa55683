import type { VNode } from 'preact';
import { formatNumber } from '../../core/report/numbers';
import { searchView } from '../../core/report/views/findings';
import type { SearchProgress } from '../../core/solve/solution';
import type { State } from '../state';
import { Blocks } from './blocks';

/** How a search stands while it runs. */
export function Searching({ moments }: { moments: readonly SearchProgress[] }): VNode | null {
  if (moments.length < 2) return null;
  const { best, bound } = moments[moments.length - 1];
  const sentences = [
    best === null ? 'No answer has been found yet.' : `The best answer so far is ${formatNumber(best)}.`,
    bound !== null && `None can be better than ${formatNumber(bound)}.`,
    best !== null && 'Cancel keeps the best so far.',
  ];
  return (
    <div class="solving">
      <p>{sentences.filter(Boolean).join(' ')}</p>
      <Blocks view={() => searchView(moments)} from={[moments]} />
    </div>
  );
}

/** In place of the first result, once the solve has lasted long enough to be noticed. */
export function Solving({ state: { activity, search } }: { state: State }): VNode | null {
  const { foreground } = activity;
  if (foreground.state !== 'busy') return null;
  if (search.foreground.length > 1) return <Searching moments={search.foreground} />;
  const isRead = (foreground.progress?.stage ?? 'reading') !== 'reading';
  return (
    <p class="solving">
      {isRead ? 'The model has been read, and the solver is at work.' : 'Reading the model and its data.'} The answer
      will appear here.
    </p>
  );
}
