import type { default as loadHighs, Model, ModelData } from 'highs';
import { Stopped, type Watch } from '../base/watch';
import type { Proposal, Termination } from '../certificate/proposal';
import { discreteOf } from '../model/discrete/discrete';
import type { PrimalDual } from '../model/point';
import { isLinear, type Problem } from '../model/problem';
import { linearProgramOf } from '../model/program/extract-program';
import { QuadraticFunctions } from '../model/program/quadratic-program';
import { DEFAULT_GAP } from '../numeric/tolerances';
import type { Engine, SolveRequest, TreeRequest } from './engine';
import { switchedBounds } from './switched-equations';

export type Highs = Awaited<ReturnType<typeof loadHighs>>;

let highs: Highs | undefined;

/** The host loads HiGHS, since that takes a file and a promise. Until it has, our own tree search takes every integer model. */
export function provideHighs(loaded: Highs): void {
  highs = loaded;
}

export function hasHighs(): boolean {
  return highs !== undefined;
}

const SETTINGS = {
  /** For a whole number and for a row: HiGHS's own, and the least that it takes well. */
  feasibility: { usual: 1e-6, tight: 1e-9, plain: 1e-9 },
  /** The least that HiGHS allows. It drops smaller entries as the model is passed. */
  smallestEntry: 1e-12,
  /** Its searches for points by smaller integer problems, which take most of its time on an easy one. */
  lean: {
    mip_heuristic_run_rins: false,
    mip_heuristic_run_rens: false,
    mip_heuristic_run_root_reduced_cost: false,
    mip_heuristic_run_feasibility_jump: false,
  },
};

/** By HiGHS's model status. */
const TERMINATIONS: Readonly<Record<number, Termination>> = {
  7: 'stationary',
  8: 'infeasible',
  9: 'diverged',
  10: 'diverged',
  13: 'stopped',
  16: 'iterations',
  17: 'stopped',
};
const [SIMPLEX_INTERRUPT, IPM_INTERRUPT, IMPROVED, MIP_INTERRUPT] = [1, 2, 4, 6] as const;
const USUAL_TREE: TreeRequest = { relativeGap: DEFAULT_GAP, absoluteGap: 0, care: 'usual' };

function modelDataOf(problem: Problem): ModelData {
  const { lower, upper, rowLower, rowUpper, matrix, cost, constant } = linearProgramOf(problem);
  const size = { numCols: cost.length, numRows: matrix.rowCount };
  const integrality = new Int32Array(cost.length);
  for (const j of problem.discrete?.integers ?? []) integrality[j] = 1;
  const entries = matrix.start[matrix.rowCount];
  return {
    ...size,
    offset: constant,
    colCost: cost,
    colLower: lower,
    colUpper: upper,
    rowLower,
    rowUpper,
    integrality,
    matrix: {
      format: 'csr',
      ...size,
      starts: matrix.start,
      indices: matrix.index.subarray(0, entries),
      values: matrix.value.subarray(0, entries),
    },
  };
}

function branchAndCut(
  model: Model,
  problem: Problem,
  { start, tree = USUAL_TREE }: SolveRequest,
  watch: Watch,
): Proposal<PrimalDual> {
  const { relativeGap, absoluteGap, care, mostNodes, progress, improved } = tree;
  model.options.set({
    output_flag: false,
    mip_rel_gap: relativeGap,
    mip_abs_gap: absoluteGap,
    mip_feasibility_tolerance: SETTINGS.feasibility[care],
    small_matrix_value: SETTINGS.smallestEntry,
    presolve: care === 'plain' ? 'off' : 'choose',
    ...(tree.isLean && SETTINGS.lean),
    ...(mostNodes !== undefined && { mip_max_nodes: mostNodes }),
    // Its presolve and its first heuristics call nothing back.
    ...(Number.isFinite(watch.deadline) && {
      time_limit: Math.max(0, (watch.deadline ?? 0) - performance.now()) / 1000,
    }),
  });
  model.passModel(modelDataOf({ ...problem, ...switchedBounds(problem) }));
  const near = (start && 'near' in start && start.near) || new Float64Array(0);
  const given = [...near.keys()].filter((j) => near[j] >= problem.lower[j] && near[j] <= problem.upper[j]);
  if (given.length > 0) model.setSolution({ indices: given, values: given.map((j) => near[j]) });

  const interruptIfStopped = (event: { interrupt(): unknown }): undefined => {
    try {
      watch.check();
    } catch (error) {
      if (!(error instanceof Stopped)) throw error;
      event.interrupt();
    }
  };
  const { modelStatus } = model.run({
    [SIMPLEX_INTERRUPT]: interruptIfStopped,
    [IPM_INTERRUPT]: interruptIfStopped,
    [IMPROVED]({ data }) {
      if (improved && data.mip_solution) improved(data.mip_solution);
      progress?.(
        data.objective_function_value ?? Infinity,
        data.mip_dual_bound ?? -Infinity,
        Number(data.mip_node_count ?? 0),
      );
    },
    [MIP_INTERRUPT](event) {
      const { data } = event;
      progress?.(data.mip_primal_bound ?? Infinity, data.mip_dual_bound ?? -Infinity, Number(data.mip_node_count ?? 0));
      interruptIfStopped(event);
    },
  });
  const info = (name: string): number => Number(model.info.get(name));
  const termination = TERMINATIONS[modelStatus] ?? 'stalled';
  const hasPoint = info('primal_solution_status') > 0 && termination !== 'infeasible';
  const hasBound = ['stationary', 'stopped', 'iterations'].includes(termination) && info('mip_node_count') >= 0;
  const bound = termination === 'infeasible' ? Infinity : hasBound ? info('mip_dual_bound') : -Infinity;
  progress?.(hasPoint ? info('objective_function_value') : Infinity, bound, Math.max(0, info('mip_node_count')));
  return {
    termination,
    point: hasPoint ? { x: model.getSolution().colValue, y: new Float64Array(problem.rows.count) } : undefined,
    bound,
    pivots: Math.max(0, info('simplex_iteration_count')),
  };
}

/** Branch and cut for a linear problem with integers. At a stop it proposes what it has, and leaves the watch to be checked. */
export const HIGHS_ENGINE: Engine = {
  name: 'highs',
  open(problem) {
    const { discrete } = problem;
    const loaded = highs;
    if (!loaded || !isLinear(problem) || !discrete || discreteOf({ ...discrete, integers: [] })) return undefined;
    return {
      get functions() {
        return new QuadraticFunctions(linearProgramOf(problem));
      },
      solve({ watch }, request = {}) {
        try {
          return loaded.withModel((model) => branchAndCut(model, problem, request, watch));
        } catch (error) {
          if (error instanceof loaded.errors.HighsError) return { termination: 'stalled', bound: -Infinity };
          throw error;
        }
      },
      release() {},
    };
  },
};
