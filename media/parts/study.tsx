import type { ComponentChildren, VNode } from 'preact';
import type { State } from '../state';
import { askAgain, isAutomatic, isFresh, queueOf } from '../reconcile';
import { addStudies, unlisted } from '../listed';
import type { View } from '../views';
import { Outdated } from './saving';
import { Button } from './controls';
import { Empty, Faults, Link, Notice } from './notice';
import { Searching } from './solving';

interface Props {
  state: State;
  view: View;
  /** What the view will show, for while it is empty. */
  about: string;
  /** The tab has a button of its own to start it. */
  hasForm?: boolean;
  children: ComponentChildren;
}

/** The empty, busy, failed and outdated states that all studies share. */
export function StudyFrame({ state, view, about, hasForm, children }: Props): VNode {
  const queue = queueOf(view);
  const activity =
    queue === 'foreground' || state.backgroundStudy === view ? state.activity[queue] : { state: 'idle' as const };
  const studied = state.studies[view];
  const compute = (): void => askAgain(view);
  const isBusy = activity.state === 'busy';
  if (activity.state === 'failed' && activity.study && (queue === 'background' || activity.study === view))
    return <Faults faults={activity.faults} />;
  if (isBusy && state.search[queue].length > 1) return <Searching moments={state.search[queue]} />;
  if (!studied) {
    return (
      <Empty>
        <p>{about}</p>
        {isBusy ? <p>Computing…</p> : !hasForm && <Button onClick={compute}>Compute</Button>}
      </Empty>
    );
  }
  const isFollowing = isAutomatic(state, view) && activity.state !== 'cancelled';
  const isOutdated = !isFollowing && !isFresh(state, view);
  const addable = unlisted(state, view);
  return (
    <>
      {isOutdated && (
        <Notice kind="warning">
          This was computed before the last change. {!isBusy && <Link onClick={compute}>Compute again</Link>}
        </Notice>
      )}
      <Outdated.Provider value={isOutdated}>{children}</Outdated.Provider>
      {addable.length > 0 && (
        <p class="caption">
          <Link onClick={() => addStudies(addable)}>Add to studies</Link> to keep this under a title, for a report or a
          study file.
        </p>
      )}
    </>
  );
}
