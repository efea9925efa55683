import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { dot, maxNorm } from '../../linalg/vector';
import { searchLine } from './line-search';
import type { Trial } from './outer';

/** With no curvature to go by, the first step crosses this share of the box. */
const FIRST_STEP = 0.1;
const FLATTENING = 0.7;
/** A step whose change of slope is less than this share of what it could be says nothing about the curvature. */
const LEAST_CURVATURE_COSINE = 1e-10;

/** The BFGS method in the unit box. Its model of the curvature carries over from one function to the next, which is much alike. */
export class Descent {
  private curvature?: Matrix;

  /** Stops after a step shorter than `shortest`. */
  run<T extends Trial>(
    evaluate: (u: Float64Array) => T,
    from: T,
    shortest: number,
    mostSteps: number,
    onStep: (trial: T) => void,
  ): T {
    let here = from;
    let shortSteps = 0;
    for (let step = 0; step < mostSteps && here.merit < Infinity; step++) {
      const direction = this.directionFrom(here);
      if (maxNorm(direction) === 0) break;
      const next = searchLine(evaluate, here, direction, {
        first: Math.min(1, 1 / maxNorm(direction)),
        flattening: FLATTENING,
        shortest: shortest / 4,
      });
      if (next === here) break;
      const move = next.u.map((value, k) => value - here.u[k]);
      this.learn(
        move,
        next.gradient.map((slope, k) => slope - here.gradient[k]),
      );
      onStep((here = next));
      // Across a narrow valley one step is short, and only the next shows whether the valley itself falls.
      shortSteps = maxNorm(move) < shortest ? shortSteps + 1 : 0;
      if (shortSteps >= Math.min(2, move.length)) break;
    }
    return here;
  }

  /** Newton's step in the coordinates that no bound holds. */
  private directionFrom({ u, gradient }: Trial): Float64Array {
    const direction = new Float64Array(u.length);
    const isBlocked = (k: number, rate: number): boolean => (u[k] === 0 && rate <= 0) || (u[k] === 1 && rate >= 0);
    let free = [...u.keys()].filter((k) => !isBlocked(k, -gradient[k]));
    const steepest = maxNorm(Float64Array.from(free, (k) => gradient[k]));
    while (steepest > 0 && this.curvature && free.length > 0) {
      const factor = new CholeskyDecomposition(this.curvature.selection(free, free));
      if (!factor.isPositiveDefinite()) break;
      const step = factor.solve(Matrix.columnVector(free.map((k) => -gradient[k]))).getColumn(0);
      const moving = free.filter((k, place) => !isBlocked(k, step[place]));
      if (moving.length === free.length) {
        free.forEach((k, place) => (direction[k] = step[place]));
        return direction;
      }
      free = moving;
    }
    this.curvature = undefined;
    return direction.map((_, k) =>
      steepest === 0 || isBlocked(k, -gradient[k]) ? 0 : (-FIRST_STEP * gradient[k]) / steepest,
    );
  }

  private learn(move: Float64Array, change: Float64Array): void {
    const along = dot(move, change);
    if (!(along > LEAST_CURVATURE_COSINE * Math.sqrt(dot(move, move) * dot(change, change)))) return;
    const curvature = (this.curvature ??= Matrix.eye(move.length, move.length, along / dot(move, move)));
    const expected = Float64Array.from(curvature.mmul(Matrix.columnVector([...move])).getColumn(0));
    const expectedAlong = dot(move, expected);
    for (let i = 0; i < move.length; i++) {
      for (let j = 0; j < move.length; j++) {
        curvature.set(
          i,
          j,
          curvature.get(i, j) + (change[i] * change[j]) / along - (expected[i] * expected[j]) / expectedAlong,
        );
      }
    }
  }
}
