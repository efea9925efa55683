// Branch and bound on a problem's integers, intervals and ordered sets.
import { clamp } from '../../linalg/vector';
import { OBJECTIVE } from '../../model/body';
import type { Box } from '../../model/box';
import { discreteOf } from '../../model/discrete/discrete';
import { relaxationOf } from '../../model/discrete/integer-use';
import { isLinear } from '../../model/problem';
import { resolutionsOf, unitsOf } from '../../model/units';
import { inSoundRange } from '../../reformulate/sound-range';
import { ConvexityProver } from '../../structure/convexity/prove';
import { branchAndCut } from './branch-and-cut';
import { integerForm } from './form';
import { ImpliedBounds } from './implied';
import { IntegerNodes } from './integer-nodes';
import { NodeForms } from './node-forms';
import { OuterApproximation } from './outer-approximation';
import type { TreeSearch } from './search';

const SETTINGS = {
  /** The tree gets this many nodes before branch and cut has a turn of its own at a problem that it could not take. */
  firstNodes: 200,
  outerRounds: 40,
  /** Those rounds may take this many times as long as the nodes did. */
  outerTimeShare: 20,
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

function approximateFromOutside(search: TreeSearch, forms: NodeForms, nodes: IntegerNodes): void {
  const { tree, incumbent, watch } = search;
  const root = forms.atRoot();
  const at = nodes.rootSolution?.point?.x;
  if (!root || !at) return;
  const relaxation = relaxationOf(root.problem);
  const prover = new ConvexityProver(relaxation, watch);
  if (![OBJECTIVE, ...relaxation.nonlinear.keys()].every((owner) => prover.hasConvexFunction(owner))) return;
  const outer = new OuterApproximation(root.problem);
  outer.addTangents(at);
  if (incumbent.solution?.point) outer.addTangents(incumbent.solution.point.x);
  const deadline = performance.now() + SETTINGS.outerTimeShare * (tree.progress.at(-1)?.seconds ?? 0) * 1000;
  const reformulations = [...forms.form.reformulations, 'outer approximation'];
  for (let round = 0; round < SETTINGS.outerRounds && !tree.isClosed && performance.now() < deadline; round++) {
    const { master } = outer;
    const ranged = inSoundRange(master, unitsOf(master, master, search.units), master);
    const found = branchAndCut(search, ranged, { care: 'usual', bounds: 'whole', reformulations, isRelaxation: true });
    if (!found?.x || found.termination !== 'stationary') return;
    tree.raiseFloor(found.bound);
    outer.addTangents(found.x);
    const held = found.held?.x;
    if (held) outer.addTangents(found.x.map((value, j) => held[j] ?? value));
  }
}

/** Throws `Stopped`. */
export function searchIntegers(search: TreeSearch): void {
  const { tree, settings, incumbent, watch } = search;
  const form = integerForm(search.varying, watch);
  const solver = settings.openNodeSolver();
  let forms = new NodeForms(search, form);
  let nodes = new IntegerNodes(search, forms, solver);
  let outcome = 'stopped';
  try {
    if (solver.isConvex(relaxationOf(form.problem))) search.evidence = 'tolerance';
    const { mostLocalNodes = SETTINGS.nonconvexNodes } = settings;
    const mostNodes = Math.min(settings.mostNodes ?? Infinity, search.evidence ? Infinity : mostLocalNodes);
    offerSeed(search);
    const isLoose = lacksBounds(forms);
    if (isLoose) seekPoint(search, SETTINGS.firstNodes);
    if (incumbent.isUnbounded) return;
    if (isLoose && form.reformulations.length > 0 && incumbent.solution) {
      forms = new NodeForms(search, integerForm(search.varying, watch, boxOfBetter(search)));
      nodes = new IntegerNodes(search, forms, solver);
    }
    const explore = nodes.explore.bind(nodes);
    tree.plant(forms.root);
    tree.search(explore, Math.min(mostNodes, SETTINGS.firstNodes));
    if (!tree.isClosed && !tree.isExhausted) {
      if (!isLinear(form.problem)) approximateFromOutside(search, forms, nodes);
      else if (isLoose) seekPoint(search);
    }
    tree.search(explore, mostNodes - SETTINGS.firstNodes);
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
