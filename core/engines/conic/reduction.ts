import { ConeResiduals } from '../../certificate/cone-residuals';
import { functionsOf } from '../../certificate/measure';
import { type Candidate, KktResiduals } from '../../certificate/residuals';
import { multiply } from '../../linalg/sparse';
import { advance, clamp } from '../../linalg/vector';
import type { PrimalDual } from '../../model/point';
import { type ConicProblem, normOver } from '../../model/program/cones';
import { hasNoObjective } from '../../model/problem';
import { scaled } from './scale';
import { SETTINGS } from './settings';
import { type ConePoint, type Derived, divided, type StandardForm, standardFormOf } from './standard-form';
import { substituted } from './substitute';

/** The smaller, scaled form that is iterated on, and the way from there to the problem as given. */
export class Reduction {
  readonly form: StandardForm;
  readonly objectiveUnit: number;
  /** The objective is constant, so any feasible point will do, with no multipliers. */
  readonly isLevel: boolean;
  private readonly standard: ReturnType<typeof standardFormOf>;
  private readonly chain: Derived[] = [];
  private readonly residuals: ConeResiduals;
  private written?: KktResiduals;

  constructor(readonly problem: ConicProblem) {
    let { form } = (this.standard = standardFormOf(problem));
    for (let pass = 0; pass < SETTINGS.substitution.passes; pass++) {
      const smaller = substituted(form);
      if (!smaller) break;
      this.chain.push(smaller);
      form = smaller.form;
    }
    this.isLevel = hasNoObjective(problem) && problem.hessian.index.length === 0;
    const last = scaled(form);
    this.chain.push(last);
    ({ form: this.form, objectiveUnit: this.objectiveUnit } = last);
    this.residuals = new ConeResiduals(problem);
  }

  /** The optimum that a point of the embedding stands for, measured. */
  candidateFrom(given: ConePoint, tau: number): Candidate {
    const point = this.restore(divided(given, tau), 1);
    const { source } = this.problem;
    const written = (this.written ??= new KktResiduals(functionsOf(source), source));
    const { functions } = written;
    this.moveInside(point.x, written.magnitudes.variableUnit);
    const own = new Float64Array(functions.gradient.length);
    for (let j = 0; j < source.lower.length; j++) own[j] = clamp(point.x[j], source.lower[j], source.upper[j]);
    const primal = written.violationAt(own);
    // The source may still have an objective, which is then not what is asked for.
    if (this.isLevel) return { x: point.x, y: point.y.fill(0), residuals: { primal, dual: 0, gap: 0 } };
    const { dual, gap } = this.residuals.measure(point, functions.objective, written.objectiveScale(own));
    return { ...point, residuals: { primal, dual, gap } };
  }

  /** The ray and the Farkas weights that it stands for. */
  certificatesFrom(point: ConePoint): PrimalDual {
    return this.restore(point, 0);
  }

  /** A residual may leave a point just outside its cones. That is no small error where a formula divides by what is near 0. */
  private moveInside(x: Float64Array, units: Float64Array): void {
    const { matrix, cones, offsets, divisors, source, lower } = this.problem;
    const { start, index, value } = matrix;
    for (let j = 0; j < source.lower.length; j++) if (lower[j] < source.lower[j]) x[j] = Math.abs(x[j]);
    if (divisors.length === 0) return;
    for (const j of divisors) x[j] = Math.max(x[j], SETTINGS.leastDivisor * units[j]);
    const values = new Float64Array(offsets.length);
    multiply(matrix, x, values);
    advance(values, values, 1, offsets);
    for (const { kind, first, size } of cones) {
      const lack = kind === 'second-order' ? normOver(values, first + 1, first + size) - values[first] : 0;
      if (lack > 0 && start[first + 1] === start[first] + 1) x[index[start[first]]] += lack / value[start[first]];
    }
  }

  private restore(point: ConePoint, weight: number): PrimalDual {
    return this.standard.restore(this.chain.reduceRight((inner, { restore }) => restore(inner, weight), point));
  }
}
