// Branch and bound on a problem's integers, intervals and ordered sets.
import { clamp } from '../../linalg/vector';
import type { Box } from '../../model/box';
import { discreteOf } from '../../model/discrete/discrete';
import { relaxationOf } from '../../model/discrete/integer-use';
import { isLinear } from '../../model/problem';
import { resolutionsOf } from '../../model/units';
import { branchAndCut } from './branch-and-cut';
import { type IntegerForm, integerForm } from './form';
import { ImpliedBounds } from './implied';
import { IntegerNodes } from './integer-nodes';
import { NodeForms } from './node-forms';
import type { TreeSearch } from './search';
import { SpatialSearch } from './spatial/search';
import { nodeSteps, type Steps, Turns } from './turns';

const SETTINGS = {
  /** The tree gets this many nodes before branch and cut has a turn of its own at a problem that it could not take. */
  firstNodes: 200,
  /** Where the problem is curved, those nodes times the square of its size come to at most this. */
  firstWork: 1e5,
  /** Its other nodes get this share of the time, beside 1 for a tree of linear ones. */
  curvedShare: 0.5,
  /** Without convexity a node's optimum is no bound, so the search only looks for good points, in this many nodes. */
  nonconvexNodes: 2000,
  /** Points are sought within this many units of 0, where no M need be out of range. */
  window: 1e5,
};

function offerSeed({ problem, settings, incumbent }: TreeSearch): void {
  const { seed = problem.start } = settings;
  const isGiven = (j: number): boolean => Number.isFinite(seed[j]);
  if (
    seed.length === problem.variables.count &&
    seed.some(Number.isFinite) &&
    (problem.discrete?.integers ?? []).every(isGiven)
  )
    incumbent.offer(seed.map((value) => value || 0));
}

/** Whether only the want of good bounds keeps branch and cut from the whole problem. */
function lacksBounds(forms: NodeForms): boolean {
  const { problem } = forms.form;
  const root = isLinear(problem) && problem.discrete ? forms.atRoot() : undefined;
  return !!root && (discreteOf({ ...problem.discrete, integers: [] }) !== undefined || !root.ranged.isSound);
}

/** Asks branch and cut only for a point. Its objective then bounds the variables, and so the Ms. */
function seekPoint(search: TreeSearch, mostNodes?: number): void {
  const { varying, implied, units, watch } = search;
  const end = (sign: number): Float64Array =>
    units.map((unit, j) => {
      const far = clamp(0, implied.lower[j], implied.upper[j]) + sign * SETTINGS.window * unit;
      return clamp(far, varying.lower[j], varying.upper[j]);
    });
  const form = integerForm(varying, watch, { lower: end(-1), upper: end(1) });
  const root = new NodeForms(search, form).atRoot();
  const reformulations = [...form.reformulations, 'window'];
  if (root) branchAndCut(search, root.ranged, { care: 'tight', bounds: 'nothing', reformulations, mostNodes });
}

/** The variables' bounds, and where a point is known, those of the points that are as good. */
function boxOfBetter({ varying, units, watch, tree }: TreeSearch): Box {
  const implied = new ImpliedBounds(varying, resolutionsOf(varying, units), watch);
  return implied.within(varying, tree.cutoff) ?? varying;
}

/** For a convex problem that its first nodes have left open. Linear relaxations then take turns with the other nodes. */
function raceRelaxations(search: TreeSearch, form: IntegerForm, nodes: Steps, near: Float64Array | undefined): void {
  const turns = new Turns(() => search.tree.isClosed || search.incumbent.isUnbounded);
  const spatial = new SpatialSearch(search, form);
  spatial.begin(turns, nodes);
  turns.add(nodes, { share: SETTINGS.curvedShare, bound: () => search.tree.nodesBound });
  spatial.addTree(turns);
  spatial.addOuterApproximation(turns, near);
  turns.play(nodes);
  if (spatial.pivots > 0)
    search.record({
      engine: 'spatial-tree',
      reformulations: ['factorable'],
      outcome: search.tree.isClosed ? 'closed' : 'stalled',
      iterations: spatial.pivots,
    });
}

/** Throws `Stopped`. */
export function searchIntegers(search: TreeSearch, form?: IntegerForm): void {
  const steps = integerSteps(search, form);
  while (!steps.next().done);
}

/** The same search, which yields after each node. */
export function* integerSteps(search: TreeSearch, form = integerForm(search.varying, search.watch)): Generator<void> {
  const { tree, settings, incumbent, watch } = search;
  const solver = settings.openNodeSolver();
  let forms = new NodeForms(search, form);
  let nodes = new IntegerNodes(search, forms, solver);
  let outcome = 'stopped';
  try {
    if (solver.isConvex(relaxationOf(form.problem))) search.evidence = 'tolerance';
    const mostNodes = Math.min(settings.mostNodes ?? Infinity, search.evidence ? Infinity : SETTINGS.nonconvexNodes);
    offerSeed(search);
    const isLoose = lacksBounds(forms);
    if (isLoose) seekPoint(search, SETTINGS.firstNodes);
    if (incumbent.isUnbounded) return;
    if (isLoose && form.reformulations.length > 0 && incumbent.solution) {
      forms = new NodeForms(search, integerForm(search.varying, watch, boxOfBetter(search)));
      nodes = new IntegerNodes(search, forms, solver);
    }
    const own = nodes;
    tree.plant(forms.root);
    const explore = (count: number): Generator<void> => nodeSteps(tree, (box, node) => own.explore(box, node), count);
    const { variables, rows } = form.problem;
    const isCurved = !isLinear(form.problem) && search.evidence;
    const affordable = isCurved ? Math.ceil(SETTINGS.firstWork / (variables.count + rows.count) ** 2) : Infinity;
    const first = Math.min(mostNodes, SETTINGS.firstNodes, affordable);
    yield* explore(first);
    if (isLoose && !tree.isClosed && !tree.isExhausted) seekPoint(search);
    const rest = explore(mostNodes - first);
    if (isCurved && mostNodes === Infinity && !tree.isClosed && !tree.isExhausted)
      raceRelaxations(search, forms.form, rest, nodes.rootSolution?.point?.x);
    else yield* rest;
    outcome = tree.isClosed ? 'closed' : 'stalled';
  } finally {
    solver.release();
    if (nodes.rootSolution || nodes.iterations > 0)
      search.record({
        engine: 'tree',
        reformulations: forms.form.reformulations,
        outcome,
        iterations: nodes.iterations,
      });
  }
}
