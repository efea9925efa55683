import type { VNode } from 'preact';
import { formatExponential } from '../../core/report/numbers';
import { convergenceView } from '../../core/report/views/convergence';
import { searchView } from '../../core/report/views/findings';
import { iterationsView } from '../../core/report/views/iterations';
import type { OptionsOf } from '../../core/commands/study';
import { Blocks } from '../parts/blocks';
import { Dropdown } from '../parts/controls';
import { Notice } from '../parts/notice';
import { StudyFrame } from '../parts/study';
import { ask } from '../reconcile';
import { update } from '../state';
import type { TabProps } from './props';

const ABOUT = 'How the smoothed solution settles as τ falls, and how extrapolation takes it on to τ = 0.';
const PENALTIES = ['hyperbolic', 'exponential', 'both'] as const;

export function ConvergenceTab({ state, result: { answer } }: TabProps): VNode {
  const study = state.studies.convergence?.study;
  const options = state.requests.convergence?.options;
  const change = (changed: OptionsOf<'smooth'>): void =>
    ask({ command: 'smooth', options: { ...options, ...changed } });
  const history = answer.history.length > 0 ? answer.history : (study?.history ?? answer.history);
  const plotted = study?.components.find((name) => name === state.plotted.convergence) ?? study?.components[0] ?? '';
  return (
    <>
      <Blocks view={() => searchView(answer.search?.progress)} from={[answer.search]} />
      <div class="form">
        <Dropdown
          label="Penalty"
          options={PENALTIES}
          value={options?.penalty ?? PENALTIES[0]}
          onChange={(name) => change({ penalty: PENALTIES.find((each) => each === name) })}
        />
        {study && study.steps.length > 0 && (
          <>
            <Dropdown
              label="Extrapolate from τ"
              options={study.rows.map(({ tau }) => formatExponential(tau))}
              value={formatExponential(study.steps[0].tau)}
              onChange={(text) =>
                change({ extrapolateFrom: study.rows.find(({ tau }) => formatExponential(tau) === text)?.tau })
              }
            />
            <Dropdown
              label="Draw the steps of"
              options={study.components}
              value={plotted}
              onChange={(name) => update({ plotted: { ...state.plotted, convergence: name } })}
            />
          </>
        )}
      </div>
      <StudyFrame state={state} view="convergence" about={ABOUT}>
        {study?.message && <Notice kind="warning">{study.message}</Notice>}
        {study && !study.limit && !study.message && (
          <Notice kind="info">The model has no optimum here, so there is nothing to extrapolate to.</Notice>
        )}
        {study && <Blocks view={() => convergenceView(study, plotted)} from={[study, plotted]} />}
      </StudyFrame>
      <Blocks view={() => iterationsView(history)} from={[history]} />
    </>
  );
}
