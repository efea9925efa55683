import type { VNode } from 'preact';
import { compareView, pin } from '../../core/report/views/compare';
import { Blocks } from '../parts/blocks';
import { Button } from '../parts/controls';
import { Empty } from '../parts/notice';
import { update } from '../state';
import type { TabProps } from './props';

export function CompareTab({ state: { pinned }, result }: TabProps): VNode {
  const pinResult = (): void => update({ pinned: pin(result) });
  if (!pinned) {
    return (
      <Empty>
        <p>Pin a result, then move a slider or edit the model, and see here what differs.</p>
        <Button onClick={pinResult}>Pin this result</Button>
      </Empty>
    );
  }
  return (
    <>
      <div class="form">
        <Button secondary onClick={pinResult}>
          Pin this result instead
        </Button>
        <Button secondary onClick={() => update({ pinned: undefined })}>
          Unpin
        </Button>
      </div>
      <Blocks view={() => compareView(pinned, result)} from={[pinned, result]} />
    </>
  );
}
