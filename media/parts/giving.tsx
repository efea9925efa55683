// What the question holds, and what it lets give.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { splitList } from '../../core/commands/split-list';
import type { Scenario } from '../../core/workbench/answer';
import { releaseAll, unadopted } from '../decisions';
import { send } from '../host';
import { changeScenario } from '../scenario';
import { Button, Checkbox, Field } from './controls';
import { Link, Notice } from './notice';

const MOST_NAMED = 6;
const MOST_OFFERED = 12;
/** Bounds and held values are offered too, but are seldom what should give. */
const SIDE = /\.(lb|ub|fixed)$/;

/** Beside a conflict. An indexed constraint gives as a whole, since its other entries are likely to conflict next. */
export function SoftenForm({ names, scenario }: { names: readonly string[]; scenario: Scenario }): VNode | null {
  const all = [...new Set(names.map((name) => name.replace(/\[.*\]/s, '')))].filter(
    (name) => !/\.(in|integer)$/.test(name),
  );
  const offered = all.toSorted((a, b) => Number(SIDE.test(a)) - Number(SIDE.test(b))).slice(0, MOST_OFFERED);
  const [changed, setChanged] = useState<Record<string, boolean>>({});
  const isTicked = (name: string): boolean => changed[`${name} `] ?? (!SIDE.test(name) || SIDE.test(offered[0]));
  const ticked = offered.filter(isTicked);
  const soften = (): void => {
    const levels = [scenario.soften ?? []].flat();
    changeScenario({ soften: [...levels.slice(0, -1), [...splitList(levels.at(-1)), ...ticked].join(', ')] });
  };
  return offered.length === 0 ? null : (
    <div class="form">
      <Button disabled={ticked.length === 0} onClick={soften}>
        Soften
      </Button>
      {offered.map((name) => (
        <Checkbox
          key={name}
          checked={isTicked(name)}
          onChange={(isOn) => setChanged({ ...changed, [`${name} `]: isOn })}
        >
          {name}
        </Checkbox>
      ))}
    </div>
  );
}

export function HeldNotice({ scenario }: { scenario: Scenario }): VNode | null {
  const { plan, adopted } = scenario;
  const typed = Object.entries(unadopted(scenario).fix ?? {}).map(([name, value]) => `${name} = ${value}`);
  const parts = [
    ...(plan ? [`the plan in ${(typeof plan === 'string' ? plan : plan.path).split(/[\\/]/).pop()}`] : []),
    ...(adopted?.length ? ['the decisions that you chose'] : []),
    ...typed.slice(0, MOST_NAMED),
    ...(typed.length > MOST_NAMED ? [`${typed.length - MOST_NAMED} more`] : []),
  ];
  return parts.length === 0 ? null : (
    <Notice kind="info">
      This answer holds {parts.join(', ')}. <Link onClick={releaseAll}>Release</Link>
    </Notice>
  );
}

/** The field is there once something gives, for weights and levels. */
export function GivingControls({ scenario: { soften } }: { scenario: Scenario }): VNode {
  const commit = (text: string): undefined => {
    const levels = text.split(';').filter((level) => level.trim() !== '');
    return void changeScenario({ soften: levels.length > 0 ? levels.map((level) => level.trim()) : undefined });
  };
  return (
    <>
      {soften && (
        <>
          <Field
            label="May give"
            hint="Constraints, each with a weight if you like: cover=5, rest. After a semicolon come those that give first"
            class="wide"
            value={[soften].flat().join('; ')}
            onCommit={commit}
          />
          <Button secondary onClick={() => commit('')}>
            Stop softening
          </Button>
        </>
      )}
      <Button secondary onClick={() => send({ kind: 'pickPlan' })}>
        Hold a plan…
      </Button>
    </>
  );
}
