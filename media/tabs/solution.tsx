import type { VNode } from 'preact';
import type { Question } from '../../core/commands/question';
import { splitList } from '../../core/commands/split-list';
import type { Scenario } from '../../core/workbench/answer';
import { detailsView, findingsView, picturesView } from '../../core/report/views/solution';
import { send } from '../host';
import { Blocks } from '../parts/blocks';
import { Button, Checkbox, Dropdown, Field } from '../parts/controls';
import { Link } from '../parts/notice';
import { AddPicture, Pictured } from '../parts/picture-menu';
import { choosePlots, plotsOf } from '../pictures';
import { GivingControls } from '../parts/giving';
import { changeScenario } from '../scenario';
import type { TabProps } from './props';

const STARTS = 50;

function listIn(text: string, separator: string): string[] | undefined {
  return text.trim() === ''
    ? undefined
    : text
        .split(separator)
        .map((each) => each.trim())
        .filter(Boolean);
}

/** Offered where the answer is not proved, and for as long as it is in use. */
function MethodForm({ scenario: { global, starts } }: { scenario: Scenario }): VNode {
  const change = (own: Question): void =>
    changeScenario({ global: undefined, starts: undefined, optimum: undefined, ...own });
  return (
    <div class="form">
      {!global && <Button onClick={() => change({ global: true })}>Find global optimum</Button>}
      {!starts && <Button secondary onClick={() => change({ starts: STARTS })}>{`Try ${STARTS} starts`}</Button>}
      {(global || starts) && (
        <Button secondary onClick={() => change({})}>
          Solve locally
        </Button>
      )}
    </div>
  );
}

function ObjectiveForm({ scenario, names }: { scenario: Scenario; names: readonly string[] }): VNode {
  const [first, second] = splitList(scenario.objective);
  const choose = (...chosen: (string | undefined)[]): void => {
    const objective = [...new Set(chosen)].filter((name): name is string => names.includes(name ?? ''));
    changeScenario({ objective: objective.length > 0 ? objective : undefined });
  };
  return (
    <div class="form">
      <Dropdown
        label="Solve for"
        options={['as written', ...names]}
        value={first ?? 'as written'}
        onChange={(name) => choose(name, names.includes(name) ? second : undefined)}
      />
      {first && (
        <Dropdown
          label="and then for"
          options={['nothing', ...names.filter((name) => name !== first)]}
          value={second ?? 'nothing'}
          onChange={(name) => choose(first, name)}
        />
      )}
    </div>
  );
}

export function SolutionTab({ state: { scenario, model, listed }, result }: TabProps): VNode {
  const { show = [] } = scenario;
  const plots = plotsOf(scenario);
  const { outline, answer } = result;
  const names = outline.families.length > 0 ? outline.families.map(({ name }) => name) : outline.variables;
  const [example = '', other = example] = names;
  return (
    <>
      {(answer.status === 'local' || answer.status === 'failed' || scenario.global || scenario.starts) && (
        <MethodForm scenario={scenario} />
      )}
      {outline.objectives.length > 1 && <ObjectiveForm scenario={scenario} names={outline.objectives} />}
      <div class="form">
        <Field
          label="Show"
          hint="Names or formulas, to list in a table of their own"
          class="wide"
          placeholder={`such as ${example}, 2*${other}`}
          value={[show].flat().join(', ')}
          onCommit={(text) => void changeScenario({ show: listIn(text, '\n') })}
        />
        {show.length > 0 && (
          <Checkbox
            checked={answer.tables?.some(({ item }) => item !== undefined) ?? false}
            onChange={(grid) => changeScenario({ grid })}
          >
            As a grid
          </Checkbox>
        )}
        <Field
          label="Plot"
          hint="Names or formulas, to draw in one chart. A semicolon starts another chart"
          class="wide"
          placeholder={`such as ${[...new Set([example, other])].join(', ')}`}
          value={plots.join('; ')}
          onCommit={(text) => void choosePlots(listIn(text, ';') ?? [])}
        />
        <AddPicture outline={outline} plots={plots} />
        <GivingControls scenario={scenario} />
      </div>
      {plots.length > 0 && !model?.studyFile && (
        <p class="caption">
          <Link onClick={() => send({ kind: 'saveStudy', scenario, studies: listed })}>Save study file…</Link> to keep
          these pictures with the model.
        </p>
      )}
      <Pictured.Provider value={outline}>
        <Blocks view={() => [...findingsView(result), ...picturesView(result)]} from={[result]} />
      </Pictured.Provider>
      <Blocks view={() => detailsView(result)} from={[outline, answer.point ?? answer]} />
    </>
  );
}
