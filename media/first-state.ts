// The panel's state as the first release saved it.
import type { Study } from '../core/commands/study';
import type { Move, Scenario, TuneSetup } from '../core/workbench/answer';
import type { StudyKind } from '../core/workbench/studies';
import { type Tab, type View, viewOf, type WhatIfView } from './views';

/** It counted optima and solves from 0. */
interface FirstScenario {
  readonly added: readonly string[];
  readonly moves: readonly Move[];
  readonly method?: Pick<Scenario, 'global' | 'starts' | 'objective'> & { readonly chosen?: number };
  readonly solve?: number;
}

type FirstRequest =
  | { readonly kind: 'geometry' | 'sensitivity' | 'digits' | 'sweep' | 'regions' }
  | { readonly kind: 'convergence'; readonly from?: number }
  | { readonly kind: 'whatIf'; readonly caseFiles?: readonly string[] }
  | ({ readonly kind: 'tune'; readonly ranges: readonly { name: string; from: number; to: number }[] } & TuneSetup);

/** It had no version, and one place for all the what-if forms. Its other fields are as they are now. */
export interface FirstState {
  readonly version?: undefined;
  readonly scenario: FirstScenario;
  readonly requests: { readonly [Kind in StudyKind]?: FirstRequest };
  readonly tab: Tab;
  /** What its Sweep tab showed. */
  readonly sweepKind?: 'range' | 'regions' | WhatIfView;
  readonly computed?: readonly StudyKind[];
}

function scenarioOf({ method: { chosen, global, starts, objective } = {}, solve, ...rest }: FirstScenario): Scenario {
  return {
    ...rest,
    global: global || undefined,
    starts,
    optimum: starts && chosen ? chosen + 1 : undefined,
    objective: objective?.length ? objective : undefined,
    solve: solve === undefined ? solve : solve + 1,
  };
}

function studyOf(request: FirstRequest): Study {
  if (request.kind === 'convergence') return { command: 'smooth', options: { extrapolateFrom: request.from } };
  if (request.kind === 'tune') {
    // The form takes an empty goal for the objective, whose name is not known yet.
    const { over, sense, expression = '', ranges } = request;
    const bounds = Object.fromEntries(ranges.map(({ name, from, to }) => [name, [from, to] as const]));
    return { command: 'tune', options: { over, bounds, [sense]: expression } };
  }
  const { kind, caseFiles: cases, ...options } = { caseFiles: undefined, ...request };
  if (kind === 'whatIf') return { command: 'sweep', options: { ...options, cases } };
  if (kind === 'sensitivity') return { command: 'solve', options: { sensitivity: true } };
  return { command: kind === 'digits' ? 'solve' : kind, options };
}

export function migrated({ scenario, requests, computed = [], tab, sweepKind, ...rest }: FirstState): {
  tab: Tab;
  scenario: Scenario;
  requests: object;
  computed: View[];
} {
  // A form that was run as it first stood has no request.
  const isWhatIf = sweepKind && sweepKind !== 'range' && sweepKind !== 'regions';
  const whatIf = isWhatIf ? sweepKind : requests.whatIf && viewOf(studyOf(requests.whatIf));
  const studies = Object.values(requests).map(studyOf);
  return {
    ...rest,
    tab: tab === 'sweep' && sweepKind && sweepKind !== 'range' ? sweepKind : tab,
    scenario: scenarioOf(scenario),
    requests: Object.fromEntries(studies.map((study) => [viewOf(study), study])),
    computed: computed.flatMap((kind) => (kind === 'whatIf' ? (whatIf ?? []) : kind)),
  };
}
