import { checkedRay } from '../../certificate/certificates';
import { type Candidate, KktResiduals, worstOf } from '../../certificate/residuals';
import { QuadraticFunctions, type QuadraticProgram } from '../../model/quadratic-program';
import { type Outcome, SolveContext } from '../context';
import { centredAt, leastViolationProgram, recessionProgram, withoutObjective } from './auxiliary';
import { type Finding, solveByInterior } from './interior';
import { checkedLinearFarkas, hasHugeBounds } from './reduction';
import { CAUTIOUS, NEARBY, type Strategy, USUAL } from './strategy';

/** An auxiliary problem's answer becomes a certificate, which is held to more than the user's tolerance. */
const AUXILIARY_TOLERANCE = 1e-10;
/** A try that came this near has most likely missed an optimum, and not met a program without one. */
const NEAR_MISS = 1e-4;
/** The tolerance of a huge bound is many whole units. A point found without it must keep to it more closely. */
const SURELY_FEASIBLE = 1e-11;

function attemptAuxiliary(program: QuadraticProgram, strategy: Strategy, context: SolveContext): Finding {
  const inner = context.auxiliary(AUXILIARY_TOLERANCE);
  const found = solveByInterior(program, strategy, inner);
  return { ...found, optimum: found.optimum ?? inner.best };
}

/** A point that satisfies the rows, or a proof that none does, or neither. */
export function settleFeasibility(
  program: QuadraticProgram,
  context: SolveContext,
): { feasible?: Candidate; farkas?: Float64Array } {
  const kktResiduals = new KktResiduals(new QuadraticFunctions(program));
  for (const strategy of [USUAL, CAUTIOUS]) {
    for (const auxiliary of [withoutObjective, leastViolationProgram]) {
      const { optimum, farkas: weights = optimum?.y } = attemptAuxiliary(auxiliary(program), strategy, context);
      const farkas = weights && checkedLinearFarkas(kktResiduals.functions, weights);
      if (farkas) return { farkas };
      if (!optimum) continue;
      const point = { x: optimum.x.slice(0, program.cost.length), y: new Float64Array(optimum.y.length) };
      const residuals = kktResiduals.measure(point);
      if (residuals.primal <= context.tolerance) return { feasible: { ...point, residuals } };
    }
  }
  return {};
}

/** A checked ray of a program whose `cost` is the gradient at the origin. */
export function findRay(program: QuadraticProgram, context: SolveContext): Float64Array | undefined {
  const functions = new QuadraticFunctions(program);
  functions.evaluate(new Float64Array(program.cost.length));
  const recession = recessionProgram(program);
  for (const strategy of [USUAL, CAUTIOUS]) {
    const { optimum } = attemptAuxiliary(recession, strategy, context);
    const ray = optimum && checkedRay(functions, optimum.x);
    if (ray) return ray;
  }
  return undefined;
}

function outcomeOf({ optimum, farkas }: Finding, context: SolveContext): Outcome | undefined {
  if (optimum) return { status: 'stationary', point: optimum };
  return farkas && { status: 'infeasible', point: context.best, farkas };
}

function proveNoOptimum(program: QuadraticProgram, context: SolveContext): Outcome | undefined {
  const { feasible, farkas } = settleFeasibility(program, context);
  const ray = feasible && findRay(program, context);
  return ray ? { status: 'unbounded', point: feasible, ray } : outcomeOf({ farkas }, context);
}

/** Far from the origin, as with times in Unix seconds, the distances that matter are too small beside the bounds. Near the best point they are not. */
function solveNearBest(program: QuadraticProgram, context: SolveContext): Outcome | undefined {
  if (!context.best) return undefined;
  const centre = context.best.x;
  const { optimum } = solveByInterior(
    centredAt(program, centre),
    USUAL,
    new SolveContext(context.tolerance, context.watch, context.iterations),
  );
  if (!optimum) return undefined;
  const point = { x: optimum.x.map((distance, j) => centre[j] + distance), y: optimum.y };
  const residuals = new KktResiduals(new QuadraticFunctions(program)).measure(point);
  context.offer(point, residuals);
  return context.accepts(residuals) ? { status: 'stationary', point: { ...point, residuals } } : undefined;
}

/** Solves a linear or convex quadratic program. */
export function solveQuadratic(program: QuadraticProgram, context: SolveContext): Outcome {
  const nearby =
    hasHugeBounds(program, NEARBY.asGoodAsInfinite) && outcomeOf(solveByInterior(program, NEARBY, context), context);
  if (nearby && !(nearby.status === 'stationary' && (nearby.point?.residuals.primal ?? 0) > SURELY_FEASIBLE))
    return nearby;
  const first = solveByInterior(program, USUAL, context);
  const tryAgain = () => outcomeOf(solveByInterior(program, CAUTIOUS, context), context);
  const disprove = () => proveNoOptimum(program, context);
  const cameNear = !first.hasRay && context.best !== undefined && worstOf(context.best.residuals) <= NEAR_MISS;
  const [second, third] = cameNear ? [tryAgain, disprove] : [disprove, tryAgain];
  return (
    outcomeOf(first, context) ??
    second() ??
    third() ??
    solveNearBest(program, context) ?? { status: 'failed', point: context.best }
  );
}
