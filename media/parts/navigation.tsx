import type { ComponentChildren, VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { update } from '../state';
import { GROUPS, type TabEntry, TABS, tabsFor } from '../tabs/list';
import type { TabProps } from '../tabs/props';
import type { Tab } from '../views';
import { Tabs } from './controls';

type Group = TabEntry['group'];

const open = (tab: Tab): void => update({ tab, asked: undefined });

/** A tab for each question, and in it a button for each view that answers it. */
export function Navigation({ state: { tab }, result, children }: TabProps & { children: ComponentChildren }): VNode {
  const { group, question } = TABS[tab];
  const offered = tabsFor(result, tab);
  const tabsIn = (own: Group): Tab[] => offered.filter((each) => TABS[each].group === own);
  const visited = useRef<{ [Own in Group]?: Tab }>({}).current;
  visited[group] = tab;
  const openGroup = (own: Group): void => {
    const tabs = tabsIn(own);
    // A group that is named after a view opens at that, and any other where it was left.
    open(tabs.find((each) => each === own) ?? tabs.find((each) => each === visited[own]) ?? tabs[0]);
  };
  const groups = (Object.keys(GROUPS) as Group[]).filter((each) => tabsIn(each).length > 0);
  return (
    <Tabs tabs={groups.map((each) => [each, GROUPS[each]])} active={group} onChange={openGroup}>
      <div class="view">
        {question && (
          <nav class="places" aria-label={GROUPS[group]}>
            {tabsIn(group).map((each) => (
              <button
                key={each}
                type="button"
                aria-current={each === tab}
                title={TABS[each].question}
                onClick={() => open(each)}
              >
                {TABS[each].label}
              </button>
            ))}
            <p class="caption">{question}</p>
          </nav>
        )}
        {children}
      </div>
    </Tabs>
  );
}
