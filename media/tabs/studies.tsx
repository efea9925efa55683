import type { VNode } from 'preact';
import { send } from '../host';
import { addStudies, openStudy, unlisted } from '../listed';
import { Button, Field, IconButton } from '../parts/controls';
import { Link } from '../parts/notice';
import { update } from '../state';
import type { TabProps } from './props';

const ABOUT =
  'A report holds these studies under their titles. A study file holds them with the sliders and the data, for the command line to run again.';

export function StudiesTab({ state }: TabProps): VNode {
  const { listed, computed, scenario } = state;
  const others = computed.flatMap((view) => unlisted(state, view));
  return (
    <>
      <div class="form">
        <Button onClick={() => send({ kind: 'saveStudy', scenario, studies: listed })}>Save study file…</Button>
        <Button secondary onClick={() => send({ kind: 'openStudy' })}>
          Open study file…
        </Button>
      </div>
      <p class="caption">{ABOUT}</p>
      <ol class="studies">
        {listed.map((study, k) => {
          const title = study.title ?? study.command;
          return (
            <li>
              <Field
                bare
                label={`Title of study ${k + 1}`}
                value={title}
                onCommit={(text) => void update({ listed: listed.with(k, { ...study, title: text.trim() || title }) })}
              />
              <IconButton icon="eye" label={`Show ${title}`} onClick={() => openStudy(study)} />
              <IconButton
                icon="arrow-up"
                label={`Move ${title} up`}
                hidden={k === 0}
                onClick={() => update({ listed: listed.with(k - 1, study).with(k, listed[k - 1]) })}
              />
              <IconButton
                icon="close"
                label={`Remove ${title}`}
                onClick={() => update({ listed: listed.toSpliced(k, 1) })}
              />
            </li>
          );
        })}
      </ol>
      {listed.length + others.length === 0 && (
        <p class="caption">There are none yet. Compute a view, and choose “Add to studies” there.</p>
      )}
      {others.length > 0 && (
        <p class="caption">
          Computed, but not in the list: {others.map(({ title }) => title).join('; ')}.{' '}
          <Link onClick={() => addStudies(others)}>Add to studies</Link>
        </p>
      )}
    </>
  );
}
