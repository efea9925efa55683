// Every view of the panel, under the question that it answers.
import type { VNode } from 'preact';
import type { Result } from '../../core/workbench/answer';
import { tunable } from '../requests';
import type { Tab, WhatIfView } from '../views';
import { CompareTab } from './compare';
import { ConvergenceTab } from './convergence';
import { AlternativesTab, SpreadTab, TwoStageTab } from './decisions';
import { DigitsTab } from './digits';
import { GeometryTab } from './geometry';
import type { TabProps } from './props';
import { SensitivityTab } from './sensitivity';
import { SolutionTab } from './solution';
import { StudiesTab } from './studies';
import { RangeTab } from './sweep';
import { TuneTab } from './tune';
import { WhatIfTab } from './what-if';

export const GROUPS = {
  solution: 'Solution',
  why: 'Why?',
  whatIf: 'What if?',
  whatElse: 'What else?',
  convergence: 'Convergence',
  studies: 'Studies',
};

export interface TabEntry {
  readonly group: keyof typeof GROUPS;
  readonly label: string;
  /** What it answers, in a newcomer's words. */
  readonly question?: string;
  /** Whether it is offered. It depends on the model and not on the answer, so that nothing shifts in a drag. */
  applies?(result: Result): boolean;
  Content(props: TabProps): VNode;
}

/** In a larger model of whole numbers, no two of them can move by themselves. */
const MOST_INTEGERS_IN_A_PLANE = 10;

const hasSliders = ({ answer }: Result): boolean => answer.parameters.length > 0;
const hasNumbers = (result: Result): boolean => hasSliders(result) || result.outline.data.names.length > 0;
const continuousIn = ({ outline }: Result): number => outline.variables.length - outline.integers.length;
const whatIf = (view: WhatIfView) => (props: TabProps) => <WhatIfTab {...props} view={view} />;

/** In the order in which they are offered. */
export const TABS: Readonly<Record<Tab, TabEntry>> = {
  solution: { group: 'solution', label: 'Solution', Content: SolutionTab },
  sensitivity: {
    group: 'why',
    label: 'Sensitivity',
    question: 'Which numbers drive the result, and how far can each move before the plan changes?',
    applies: (result) => hasSliders(result) || continuousIn(result) > 0,
    Content: SensitivityTab,
  },
  geometry: {
    group: 'why',
    label: 'Geometry',
    question: 'Which constraints hold the solution where it is?',
    applies: (result) =>
      result.outline.variables.length >= 2 &&
      (continuousIn(result) >= 2 || result.outline.integers.length <= MOST_INTEGERS_IN_A_PLANE),
    Content: GeometryTab,
  },
  sweep: {
    group: 'whatIf',
    label: 'Sweep',
    question: 'How does the answer change as a number runs through a range?',
    Content: RangeTab,
  },
  list: {
    group: 'whatIf',
    label: 'A few values',
    question: 'How do the answers differ at a few values of one number?',
    applies: hasSliders,
    Content: whatIf('list'),
  },
  cases: {
    group: 'whatIf',
    label: 'Cases',
    question: 'How do named scenarios compare, side by side?',
    applies: hasNumbers,
    Content: whatIf('cases'),
  },
  draws: {
    group: 'whatIf',
    label: 'Random draws',
    question: 'How much could the result vary, if some numbers are uncertain?',
    applies: hasSliders,
    Content: whatIf('draws'),
  },
  twoStage: {
    group: 'whatIf',
    label: 'Decide first',
    question: 'What should I choose now, before I know which case or draw comes true?',
    applies: hasNumbers,
    Content: TwoStageTab,
  },
  tornado: {
    group: 'whatIf',
    label: 'Tornado',
    question: 'Which number matters most?',
    applies: hasNumbers,
    Content: whatIf('tornado'),
  },
  regions: {
    group: 'whatIf',
    label: 'Regions',
    question: 'What is the exact formula of the answer, in one number or two?',
    applies: (result) => hasSliders(result) && result.outline.traits.mayHaveRegions,
    Content: RangeTab,
  },
  compare: {
    group: 'whatIf',
    label: 'Compare',
    question: 'What has changed since the result that I pinned?',
    Content: CompareTab,
  },
  alternatives: {
    group: 'whatElse',
    label: 'Alternatives',
    question: 'Which other plans are nearly as good?',
    applies: ({ outline }) => outline.integers.length > 0,
    Content: AlternativesTab,
  },
  spread: {
    group: 'whatElse',
    label: 'Spread',
    question: 'What must a good plan have, what may it have, and what never?',
    Content: SpreadTab,
  },
  tradeOff: {
    group: 'whatElse',
    label: 'Trade-off',
    question: 'What does more of one objective cost in another?',
    applies: ({ outline }) => outline.objectives.length > 1,
    Content: whatIf('tradeOff'),
  },
  tune: {
    group: 'whatElse',
    label: 'Tune',
    question: 'If I may choose the parameters too, which values are best?',
    applies: (result) => tunable(result).length > 0,
    Content: TuneTab,
  },
  convergence: {
    group: 'convergence',
    label: 'Convergence',
    question: 'How did the solver come to this answer, and how accurate is it?',
    Content: ConvergenceTab,
  },
  digits: {
    group: 'convergence',
    label: 'Digits',
    question: 'What is the answer to many more digits, or as fractions?',
    Content: DigitsTab,
  },
  studies: { group: 'studies', label: 'Studies', Content: StudiesTab },
};

/** The one in sight is always among them, since a command or a study file can open any. */
export function tabsFor(result: Result, inSight: Tab): Tab[] {
  return (Object.keys(TABS) as Tab[]).filter((tab) => tab === inSight || (TABS[tab].applies?.(result) ?? true));
}
