// Linear problems in an outside engine. Its points are checked like any other. Its bound cannot be, and counts only for
// a problem in the range where it is sound.
import { silenced, Stopped, UNWATCHED, withTimeLimit } from '../../base/watch';
import type { Termination } from '../../certificate/proposal';
import { SolveContext } from '../../engines/context';
import type { Engine, Session, TreeRequest } from '../../engines/engine';
import { discreteOf } from '../../model/discrete/discrete';
import { withoutObjective } from '../../model/extend';
import { type Problem, senseSign } from '../../model/problem';
import { valuesAsWritten } from '../../model/user-point';
import { DEFAULT_GAP, DEFAULT_TOLERANCE } from '../../numeric/tolerances';
import type { Ranged } from '../../reformulate/sound-range';
import { NOTHING_PROVED } from '../../structure/convexity/proved';
import { solveContinuous } from '../continuous';
import { ENGINES } from '../engines';
import { hasOptimum } from '../solution';
import { withBlocksSolved } from './blocks';
import type { Held } from './incumbent';
import type { NodeForm } from './node-forms';
import type { TreeSearch } from './search';

/** A check after the time limit gets this long, so that the best point is not lost. */
const GRACE_SECONDS = 5;
/** Without presolve a proof can be endless, as where the integers have no bounds. */
const PLAIN_NODES = 1000;

export interface Run {
  readonly care: TreeRequest['care'];
  /** What its bound holds for: the whole problem, the node being explored, or nothing that the tree can use. */
  readonly bounds: 'whole' | 'node' | 'nothing';
  readonly reformulations: readonly string[];
  readonly mostNodes?: number;
  /** For a problem whose points need not be feasible as written, nor their objective the true one. */
  readonly relaxation?: {
    /** How its last point is solved again. */
    readonly once?: 'usual';
    passed(x: Float64Array): void;
    reached(bound: number): void;
    /** Called now and then. False ends the run. */
    goOn(): boolean;
  };
}

export interface Outcome {
  readonly termination: Termination;
  /** In the tree's values. */
  readonly bound: number;
  readonly x?: Float64Array;
  readonly held?: Held;
}

function openEngine({ settings, watch }: TreeSearch, problem: Problem): [Engine, Session] | undefined {
  for (const engine of (settings.engines ?? ENGINES).integer) {
    const session = engine.open(problem, { convex: NOTHING_PROVED, watch });
    if (session) return [engine, session];
  }
  return undefined;
}

/** Runs the first engine that takes the problem, on its integers alone, and offers its point. Throws `Stopped`. */
export function branchAndCut(search: TreeSearch, ranged: Ranged, run: Run): Outcome | undefined {
  const { tree, gap, incumbent, watch, settings } = search;
  const { objectiveFactor, isSound } = ranged;
  const { objective, discrete } = ranged.problem;
  const hasCosts = objective.cost.some((cost) => cost !== 0);
  // The engine's gap is relative to its objective, so that is made the part that varies.
  const shift = hasCosts ? gap.forced : 0;
  const whole: Problem = {
    ...ranged.problem,
    objective: { ...objective, constant: objective.constant - (senseSign(ranged.problem) * shift) / objectiveFactor },
    discrete: discreteOf({ integers: discrete?.integers }),
  };
  const check = (): void => {
    watch.check();
    if (run.relaxation?.goOn() === false) throw new Stopped('cancel');
  };
  const context = new SolveContext(settings.tolerance ?? DEFAULT_TOLERANCE, { ...silenced(watch), check });
  const effort = {
    care: run.care,
    isLean: run.relaxation !== undefined,
    mostNodes: run.mostNodes ?? settings.mostNodes,
  };
  const solveBlock = (block: Problem): Float64Array | undefined => {
    const [, own] = openEngine(search, block) ?? [];
    const found = own?.solve(context, { tree: { ...effort, relativeGap: 0, absoluteGap: 0 } });
    own?.release();
    return found?.termination === 'stationary' ? found.point?.x : undefined;
  };
  // Until the last block there is no point, which only a relaxation can do without.
  const problem = run.relaxation ? withBlocksSolved(whole, solveBlock) : whole;
  const [engine, session] = openEngine(search, problem) ?? [];
  if (!engine || !session) return undefined;

  const inTree = (value: number): number => value * objectiveFactor + shift;
  const none = new Float64Array(0);
  const restored = (x: Float64Array): Float64Array =>
    ranged.restore({ termination: 'stationary', point: { x, y: none, z: none } }).point?.x ?? x;
  const hasBound = isSound && run.bounds !== 'nothing';
  const known = incumbent.solution?.point?.x ?? settings.seed ?? search.problem.start;
  const near = ranged.forward(known.length === search.units.length ? known : none);
  const isSecondTry = run.care !== 'usual' && tree.best < Infinity;
  const hasOwnPoints = hasCosts && !run.relaxation;
  const improved = watch.found && hasOwnPoints ? incumbent.announce.bind(incumbent) : run.relaxation?.passed;
  let nodes = 0;
  const found = session.solve(context, {
    start: { near },
    tree: {
      // What is left of the gap is for the change that checking the point makes.
      relativeGap: isSecondTry ? 0 : gap.relative - Math.min(gap.relative, DEFAULT_GAP) / 2,
      absoluteGap: isSecondTry ? tree.allowance / 2 / objectiveFactor : 0,
      ...effort,
      improved: improved && ((own) => improved(restored(own))),
      progress(best, bound, count) {
        nodes = count;
        run.relaxation?.reached(inTree(bound));
        tree.report(hasOwnPoints ? inTree(best) : undefined, {
          bound: hasBound && bound < Infinity ? inTree(bound) : -Infinity,
          nodes,
        });
      },
    },
  });
  session.release();
  tree.nodes += Math.max(0, nodes - 1);

  const { termination } = found;
  const x = found.point && restored(found.point.x);
  const isStopped = termination === 'stopped';
  const held =
    x && !(run.relaxation && tree.isClosed)
      ? incumbent.offer(x, {
          watch: isStopped ? withTimeLimit(UNWATCHED, GRACE_SECONDS) : watch,
          once: run.relaxation?.once,
        })
      : undefined;
  let bound = hasBound ? inTree(found.bound ?? -Infinity) : -Infinity;
  if (found.point && held?.precision !== undefined) {
    const error = held.value - inTree(valuesAsWritten(problem, found.point.x).objective);
    if (error > 0 && error <= held.precision) bound += error;
  }
  if (run.bounds === 'whole' && tree.refutes(bound, held?.precision)) bound = -Infinity;
  search.record({
    engine: engine.name,
    reformulations: run.reformulations,
    outcome:
      termination === 'stationary' && hasBound ? (tree.isClosedBy(bound) ? 'accepted' : 'rejected') : termination,
    iterations: found.pivots ?? 0,
  });
  if (isStopped) {
    if (run.bounds === 'whole') tree.raiseFloor(bound, 'outside');
    watch.check();
  }
  return { termination, bound, x, held };
}

/** Asks again in other ways: with no objective, tight tolerances and, if that settles it, no presolve. */
export function confirmsInfeasible(search: TreeSearch, ranged: Ranged, reformulations: readonly string[]): boolean {
  const plain = { ...ranged, problem: withoutObjective(ranged.problem) };
  const run = { bounds: 'nothing', reformulations: [...reformulations, 'no objective'] } as const;
  const first = branchAndCut(search, plain, { ...run, care: 'plain', mostNodes: PLAIN_NODES });
  const last =
    first?.termination === 'iterations' && !first.x ? branchAndCut(search, plain, { ...run, care: 'tight' }) : first;
  return last?.termination === 'infeasible';
}

/** An outside engine's presolve can take an unbounded problem for any other, so our own bounds or engine must rule that out. */
export function hasLeastValue({ settings, watch }: TreeSearch, { problem, implied }: NodeForm): boolean {
  const sign = senseSign(problem);
  const isCapped = (cost: number, j: number): boolean =>
    cost === 0 || Number.isFinite((sign * cost > 0 ? implied.lower : implied.upper)[j]);
  if (problem.objective.cost.every(isCapped)) return true;
  const relaxation = { ...problem, discrete: undefined };
  const solution = solveContinuous(relaxation, { ...settings, interior: true, watch: silenced(watch) });
  watch.check();
  return hasOptimum(solution);
}
