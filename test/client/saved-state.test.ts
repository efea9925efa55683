import { expect, test } from 'vitest';
import { restoredState } from '../../media/saved-state';

/** As the first release saved it, after a slider, a pin, a sweep and draws. */
const FIRST = {
  uri: 'file:///plans/plan.mod',
  isRelaxed: true,
  scenario: {
    added: ['x.cost'],
    moves: [{ name: 'room', value: 9, written: 8 }],
    method: { objective: ['jobs'], starts: 50, chosen: 1 },
    solve: 0,
  },
  tab: 'sweep',
  requests: {
    sweep: { kind: 'sweep', over: [{ name: 'room', from: 0, to: 20, count: 51 }], smoothed: true },
    whatIf: { kind: 'whatIf', sample: { room: 'Normal(8, 1)' }, draws: 500 },
    tune: {
      kind: 'tune',
      over: ['room'],
      sense: 'minimize',
      expression: 'x',
      ranges: [{ name: 'room', from: 1, to: 9 }],
    },
    digits: { kind: 'digits', digits: 40 },
    convergence: { kind: 'convergence', from: 0.01 },
    geometry: { kind: 'geometry', axes: ['y', 'x'], zoom: 1 },
  },
  plotted: { sweep: 'x' },
  sweepKind: 'range',
  pinned: {
    label: 'Optimal',
    objective: 20,
    parameters: { names: ['room'], values: [8] },
    variables: { names: ['x'], values: [4] },
    duals: { names: [], values: [] },
  },
  computed: ['sweep', 'whatIf'],
};

test('the state of the first release keeps all that it had, with its what-if form in a place of its own', () => {
  const { added, moves } = FIRST.scenario;
  expect(restoredState(FIRST)).toEqual({
    ...FIRST,
    version: 2,
    sweepKind: undefined,
    scenario: { added, moves, objective: ['jobs'], starts: 50, optimum: 2, solve: 1 },
    requests: {
      sweep: { command: 'sweep', options: { over: FIRST.requests.sweep.over, smoothed: true } },
      draws: { command: 'sweep', options: { sample: { room: 'Normal(8, 1)' }, draws: 500 } },
      tune: { command: 'tune', options: { over: ['room'], minimize: 'x', bounds: { room: [1, 9] } } },
      digits: { command: 'solve', options: { digits: 40 } },
      convergence: { command: 'smooth', options: { extrapolateFrom: 0.01 } },
      geometry: { command: 'geometry', options: { axes: ['y', 'x'], zoom: 1 } },
    },
    computed: ['sweep', 'draws'],
    listed: [],
  });
});

test('a form that was run as it first stood is computed again', () =>
  expect(restoredState({ ...FIRST, requests: {}, sweepKind: 'tornado' }).computed).toEqual(['sweep', 'tornado']));

test.each([
  ['sweep', 'draws', 'draws'],
  ['sweep', 'regions', 'regions'],
  ['sweep', undefined, 'sweep'],
  ['digits', 'cases', 'digits'],
])('the tab %s, with %s chosen under Sweep, opens at %s', (tab, sweepKind, opened) =>
  expect(restoredState({ ...FIRST, tab, sweepKind }).tab).toBe(opened),
);

test('a state of this version stays as it is', () => {
  const state = { ...restoredState(FIRST), listed: [{ title: 'Risk', command: 'sweep', options: { tornado: 10 } }] };
  expect(restoredState(structuredClone(state))).toEqual(state);
});

test('the files of the cases form are kept', () => {
  const requests = { whatIf: { kind: 'whatIf', caseFiles: ['/plans/low.dat'] } };
  expect(restoredState({ ...FIRST, requests }).requests).toEqual({
    cases: { command: 'sweep', options: { cases: ['/plans/low.dat'] } },
  });
});
