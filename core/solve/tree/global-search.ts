// The search for a global optimum: by linear relaxations, in turn with the local search that a plain solve makes.
import { silenced } from '../../base/watch';
import type { Problem } from '../../model/problem';
import { Master } from '../../reformulate/factorable/master';
import { integerForm } from './form';
import { integerSteps } from './integer-search';
import { TreeSearch } from './search';
import { Lifted } from './spatial/lifted';
import { MOST_COLUMNS } from './spatial/relaxation';
import { SpatialSearch } from './spatial/search';
import { Turns } from './turns';

const SETTINGS = {
  /** Milliseconds before the local search, one of whose nodes can take seconds. An exact master problem finds points itself. */
  localDelay: { exact: 1000, inexact: 250 },
  /** Milliseconds for a proof that was not asked for. */
  unasked: 2000,
};

/** It has a best point of its own, and so goes just as it would alone. */
function* localSteps(search: TreeSearch): Generator<void> {
  const local = new TreeSearch(search.problem, { ...search.settings, global: false, watch: silenced(search.watch) });
  const steps = integerSteps(local);
  try {
    for (let isDone = false, kept; !isDone; yield) {
      isDone = steps.next().done === true;
      const { solution } = local.incumbent;
      if (solution && solution !== kept) search.incumbent.keep((kept = solution));
    }
    if (local.tree.bound === Infinity) search.tree.raiseFloor(Infinity, 'outside');
  } finally {
    steps.return(undefined);
    for (const record of local.records) search.record(record);
  }
}

/** Whether a problem with integers is linear or convex, once its terms of binary variables and small integers are written out. */
export function isLinearisable(search: TreeSearch, form: Problem): boolean {
  if (form.variables.count + form.rows.count > MOST_COLUMNS) return false;
  const { cuts, root, isEmpty } = new Lifted(search, form);
  return isEmpty || (root.lower.length <= MOST_COLUMNS && new Master(cuts, root).isExact);
}

/**
 * Searches `problem`, which is the search's own or a looser one. Unless `global` is set, it is one that `isLinearisable`,
 * and the proof gets only a short time. Throws `Stopped`.
 */
export function searchSpace(search: TreeSearch, problem: Problem): void {
  const { tree, incumbent, settings, watch } = search;
  const isSettled = (): boolean => tree.isClosed || incumbent.isUnbounded;
  const deadline = settings.global ? Infinity : performance.now() + SETTINGS.unasked;
  const turns = new Turns(() => isSettled() || performance.now() > deadline);
  const local = problem.discrete && localSteps(search);
  let spatial: SpatialSearch | undefined;
  let outcome = 'stopped';
  search.evidence = 'interval';
  try {
    spatial = new SpatialSearch(
      search,
      problem.discrete ? integerForm(problem, watch) : { problem, reformulations: [] },
    );
    spatial.begin(turns);
    spatial.addTree(turns);
    // A search that is given a number of nodes is one of many, and must be short.
    const isShort = settings.mostNodes !== undefined;
    const exact = isShort ? [] : spatial.addOuterApproximation(turns);
    const delay = SETTINGS.localDelay[exact.length > 0 ? 'exact' : 'inexact'];
    if (local && !isShort) turns.add(local, { share: 1, delay });
    turns.play(spatial.steps, ...exact);
    while (local && !isSettled() && !local.next().done);
    if (!tree.isClosed)
      search.shortfall = settings.global
        ? spatial.whyOpen()
        : 'The search ended before it had a proof. A global search goes on.';
    outcome = search.shortfall ? 'stalled' : 'closed';
  } finally {
    if (tree.restsOnOutside) search.evidence = 'tolerance';
    search.record({
      engine: 'spatial-tree',
      reformulations: ['factorable'],
      outcome,
      iterations: spatial?.pivots ?? 0,
    });
    local?.return(undefined);
  }
}
