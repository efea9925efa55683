import type { VNode } from 'preact';
import { cautions } from '../../core/report/summary';
import { hasOptimum } from '../../core/solve/solution';
import { send } from '../host';
import { AS_WRITTEN } from '../../core/workbench/answer';
import { departuresOf } from '../points';
import { backToModel } from '../scenario';
import { type State, update } from '../state';
import { TABS } from '../tabs/list';
import type { TabProps } from '../tabs/props';
import { Button } from './controls';
import { HeldNotice, SoftenForm } from './giving';
import { Header } from './header';
import { Navigation } from './navigation';
import { Empty, Faults, Link, Notice } from './notice';
import { Sliders } from './sliders';
import { Searching, Solving } from './solving';

/** The most names that a notice lists. The tables mark all of them. */
const MOST_NAMED = 12;
const solve = (): void => send({ kind: 'solve' });

function Names({
  lead,
  names,
  rows,
}: {
  lead: string;
  names: readonly string[];
  rows: readonly string[];
}): VNode | null {
  if (names.length === 0) return null;
  const reveal = (name: string): void =>
    send({
      kind: 'reveal',
      entity: rows.includes(name) ? 'row' : /\.[lu]b$/.test(name) ? 'parameter' : 'variable',
      name,
    });
  return (
    <p class="names">
      {lead}
      {names.slice(0, MOST_NAMED).map((name, k) => (
        <>
          {k > 0 && ','} <Link onClick={() => reveal(name)}>{name}</Link>
        </>
      ))}
      {names.length > MOST_NAMED && ` and ${names.length - MOST_NAMED} more`}
    </p>
  );
}

function Notices({ state: { model, activity, tab, scenario }, result }: TabProps): VNode {
  const { answer, outline } = result;
  // These describe the solution. On other tabs they would shift the layout during a drag.
  const sentences = tab === 'solution' ? cautions(result) : [];
  const departures = departuresOf(scenario);
  return (
    <>
      {model?.hasChanged && !model.solveOnEdit && (
        <Notice kind="warning">
          The model has changed since this result. <Link onClick={solve}>Solve again</Link>
        </Notice>
      )}
      {activity.foreground.state === 'cancelled' && (
        <Notice kind="warning">
          {answer.status === 'limit'
            ? 'This is as far as the solve came.'
            : 'Cancelled. This is the last result that was finished.'}{' '}
          <Link onClick={solve}>Solve again</Link>
        </Notice>
      )}
      {model?.isRelaxed && !model.isAlwaysRelaxed && (
        <Notice kind="info">
          This is the relaxation, in which whole-number variables may take fractions.{' '}
          <Link onClick={() => send({ kind: 'unrelax' })}>Solve with whole numbers</Link>
        </Notice>
      )}
      {tab === 'solution' && departures.length > 0 && (
        <Notice kind="info">
          This is the answer with {departures.join(', ')}. <Link onClick={backToModel}>Back to the model</Link>
        </Notice>
      )}
      {(tab === 'solution' || scenario.adopted) && <HeldNotice scenario={scenario} />}
      {(tab === 'solution' || tab === 'studies') && model?.studyBeside && (
        <Notice kind="info">
          {model.studyBeside} lies beside this model.{' '}
          <Link onClick={() => send({ kind: 'openStudy', isBeside: true })}>Open it</Link>
        </Notice>
      )}
      {sentences.length > 0 && (
        <Notice kind={hasOptimum(answer) ? 'info' : 'warning'}>
          <p>{sentences.join(' ')}</p>
          <Names lead="In conflict:" names={answer.conflict} rows={outline.rows} />
          <SoftenForm names={answer.conflict} scenario={scenario} />
          <Names lead="Growing without end:" names={answer.runaways} rows={[]} />
        </Notice>
      )}
      {tab === 'solution' && answer.warnings.length > 0 && (
        <Notice kind="info">
          {answer.warnings.map((text) => (
            <p>{text}</p>
          ))}
        </Notice>
      )}
    </>
  );
}

function Main({ state }: { state: State }): VNode {
  const {
    result,
    tab,
    activity: { foreground },
  } = state;
  if (foreground.state === 'failed' && !foreground.study) {
    const { added, moves, show, plot, ...others } = state.scenario;
    const asWritten = { ...AS_WRITTEN, added, show, plot };
    return (
      <div class="view">
        <Faults faults={foreground.faults} />
        <Empty>
          <Button onClick={solve}>Solve again</Button>
          {(moves.length > 0 || Object.values(others).some((each) => each !== undefined)) && (
            <Button secondary onClick={() => update({ scenario: asWritten })}>
              Back to the model as written
            </Button>
          )}
        </Empty>
      </div>
    );
  }
  if (!result) {
    return (
      <div class="view">
        <Solving state={state} />
        {foreground.state === 'cancelled' && (
          <Empty>
            <p>The solve was cancelled before it had a result.</p>
            <Button onClick={solve}>Solve again</Button>
          </Empty>
        )}
      </div>
    );
  }
  const { Content } = TABS[tab];
  return (
    <Navigation state={state} result={result}>
      <Notices state={state} result={result} />
      {tab === 'solution' && <Searching moments={state.search.foreground} />}
      <Content key={tab} state={state} result={result} />
    </Navigation>
  );
}

export function App({ state }: { state: State }): VNode {
  return (
    <>
      <Header state={state} />
      <Sliders state={state} />
      <main>
        <Main state={state} />
      </main>
    </>
  );
}
