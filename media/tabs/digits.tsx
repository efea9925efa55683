import type { VNode } from 'preact';
import { digitsView } from '../../core/report/views/digits';
import { hasOptimum } from '../../core/solve/solution';
import { Blocks } from '../parts/blocks';
import { Button } from '../parts/controls';
import { Empty, Notice } from '../parts/notice';
import { NumberField } from '../parts/number-field';
import { StudyFrame } from '../parts/study';
import { requestOf } from '../requests';
import { askAgain, setUp } from '../reconcile';
import type { TabProps } from './props';

const ABOUT = 'The solution to any number of digits, and as exact fractions where it has them.';

export function DigitsTab({ state, result }: TabProps): VNode {
  if (!hasOptimum(result.answer))
    return (
      <Empty>
        <p>{ABOUT}</p>
        <p>That needs an optimum, and the model has none here.</p>
      </Empty>
    );
  const study = state.studies.digits?.study;
  return (
    <>
      <div class="form">
        <NumberField
          label="Digits"
          value={requestOf(state, 'digits')?.options?.digits ?? NaN}
          least={1}
          isWhole
          onChange={(digits) => setUp({ command: 'solve', options: { digits } })}
        />
        <Button onClick={() => askAgain('digits')}>Compute</Button>
      </div>
      <StudyFrame state={state} view="digits" about={ABOUT} hasForm>
        {study?.message && <Notice kind="warning">{study.message}</Notice>}
        {study && <Blocks view={() => digitsView(study)} from={[study]} />}
      </StudyFrame>
    </>
  );
}
