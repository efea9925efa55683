import type { VNode } from 'preact';
import { geometryView } from '../../core/report/views/geometry';
import { Blocks } from '../parts/blocks';
import { IconButton } from '../parts/controls';
import { NamePicker } from '../parts/name-picker';
import { Empty } from '../parts/notice';
import { StudyFrame } from '../parts/study';
import { ask } from '../reconcile';
import type { TabProps } from './props';

const ABOUT = 'The feasible set, the objective’s contours and the solution, in the plane of any two variables.';

export function GeometryTab({ state, result: { outline, answer } }: TabProps): VNode {
  const { variables } = outline;
  if (variables.length < 2)
    return (
      <Empty>
        <p>{ABOUT}</p>
        <p>This model has fewer than two.</p>
      </Empty>
    );
  if (!answer.point)
    return (
      <Empty>
        <p>{ABOUT}</p>
        <p>This result has no point to draw them around.</p>
      </Empty>
    );
  const study = state.studies.geometry?.study;
  const zoom = state.requests.geometry?.options?.zoom ?? 0;
  const axes = study?.axes;
  // Choosing the variable of the other axis swaps the two.
  const choose =
    (axis: 0 | 1) =>
    (name: string): void => {
      const other = axes?.[1 - axis] === name ? axes[axis] : (axes?.[1 - axis] ?? name);
      ask({ command: 'geometry', options: { axes: axis === 0 ? [name, other] : [other, name] } });
    };
  return (
    <>
      {axes && (
        <div class="form">
          <NamePicker label="Across" names={variables} value={axes[0]} onChange={choose(0)} />
          <NamePicker label="Up" names={variables} value={axes[1]} onChange={choose(1)} />
          <span class="actions">
            <IconButton
              icon="zoom-in"
              label="Zoom in"
              onClick={() => ask({ command: 'geometry', options: { axes, zoom: zoom - 1 } })}
            />
            <IconButton
              icon="zoom-out"
              label="Zoom out"
              onClick={() => ask({ command: 'geometry', options: { axes, zoom: zoom + 1 } })}
            />
          </span>
        </div>
      )}
      <StudyFrame state={state} view="geometry" about={ABOUT}>
        {study && <Blocks view={() => geometryView(study)} from={[study]} />}
      </StudyFrame>
    </>
  );
}
