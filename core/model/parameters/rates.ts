import { areEqual } from '../../base/sequences';
import { product, variable, type Expr } from '../expression/expression';
import { ParameterTape } from './tape';
import { parameterValues, senseSign, type Link, type Problem } from '../problem';
import { folder } from '../expression/walk';

/**
 * How a change disturbs the optimality conditions at a point that stays where it is. `lower` and `upper` list the
 * variables and then the rows: how far each bound moves, less how far what it bounds does.
 */
export interface Perturbation {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The change in ∇f − Jᵀy. */
  readonly gradient: Float64Array;
}

export function emptyPerturbation(variables: number, rows: number): Perturbation {
  return {
    lower: new Float64Array(variables + rows),
    upper: new Float64Array(variables + rows),
    gradient: new Float64Array(variables),
  };
}

/** A part of the problem that holds a parameter: `weight` times the root is in a row's body or the minimised objective, or is a bound. */
export interface Part {
  readonly root: Expr;
  readonly weight: number;
  readonly place: 'objective' | 'body' | 'lower' | 'upper' | 'rowLower' | 'rowUpper';
  readonly index: number;
}

const SIDE_OF = { lower: 'lower', upper: 'upper', rowLower: 'lower', rowUpper: 'upper' } as const;

export function partsWithParameters(problem: Problem): Part[] {
  const { matrix, objective, nonlinear, links } = problem;
  const sign = senseSign(problem);
  const hasParameter = folder<boolean>((node, args) => node.op === 'parameter' || args.includes(true));
  const rowOfEntry = new Int32Array(links.some(({ target }) => target === 'matrix') ? matrix.index.length : 0);
  for (let i = 0; i < matrix.rowCount; i++) rowOfEntry.fill(i, matrix.start[i], matrix.start[i + 1]);
  const linked = ({ target, index, formula }: Link): Part => {
    switch (target) {
      case 'constant':
        return { root: formula, weight: sign, place: 'objective', index: 0 };
      case 'cost':
        return { root: product(formula, variable(index)), weight: sign, place: 'objective', index: 0 };
      case 'matrix':
        return {
          root: product(formula, variable(matrix.index[index])),
          weight: 1,
          place: 'body',
          index: rowOfEntry[index],
        };
      default:
        return { root: formula, weight: 1, place: target, index };
    }
  };
  const terms = (root: Expr, weight: number, place: Part['place'], index: number): Part[] =>
    root.op === 'sum'
      ? root.args.map((arg, k) => ({ root: arg, weight: weight * root.weights[k], place, index }))
      : [{ root, weight, place, index }];
  return [
    ...links.map(linked),
    ...(objective.nonlinear ? terms(objective.nonlinear, sign, 'objective', 0) : []),
    ...[...nonlinear].flatMap(([row, root]) => terms(root, 1, 'body', row)),
  ].filter(({ root }) => hasParameter(root));
}

/** The exact derivatives in the parameters of a problem's functions, gradients and bounds. */
export class ParameterRates {
  readonly parts: readonly Part[];
  private readonly tape: ParameterTape;
  /** Of each part in the Lagrangian. */
  private readonly weights: Float64Array;
  private evaluatedAt?: { readonly problem: Problem; readonly x: Float64Array };

  constructor(problem: Problem) {
    this.parts = partsWithParameters(problem);
    this.tape = new ParameterTape(this.parts.map(({ root }) => root));
    this.weights = new Float64Array(this.parts.length);
  }

  /** Takes the parameters' values from a problem of the same shape, and a point with multipliers in f − y·c. */
  evaluate(problem: Problem, x: Float64Array, y: Float64Array): void {
    if (this.evaluatedAt?.problem !== problem || !areEqual(this.evaluatedAt.x, x)) {
      this.tape.evaluate(x, parameterValues(problem));
      this.evaluatedAt = { problem, x: x.slice() };
    }
    this.parts.forEach(
      ({ place, index, weight }, k) =>
        (this.weights[k] = place === 'objective' ? weight : place === 'body' ? -y[index] * weight : 0),
    );
  }

  /** Sets `out` for a direction in the parameters, and returns the minimised objective's rate at a fixed x. */
  perturb(direction: Float64Array, out: Perturbation): number {
    const { tape } = this;
    const { lower, upper, gradient } = out;
    const n = gradient.length;
    for (const array of [lower, upper, gradient]) array.fill(0);
    tape.forward({ p: direction });
    let objective = 0;
    this.parts.forEach(({ place, index, weight }, k) => {
      const rate = weight * tape.rateOf(k);
      if (place === 'objective') objective += rate;
      else if (place === 'body') {
        lower[n + index] -= rate;
        upper[n + index] -= rate;
      } else if (Math.abs(tape.valueOf(k)) !== Infinity) {
        out[SIDE_OF[place]][place.startsWith('row') ? n + index : index] += rate;
      }
    });
    tape.backward(this.weights, undefined, { x: gradient });
    return objective;
  }

  /** The transpose of `perturb`: adds to `out` the gradient of weights·perturbation in all the parameters, at the cost of one. */
  pull(weights: Perturbation, out: Float64Array): void {
    const { lower, upper, gradient } = weights;
    const n = gradient.length;
    const extra = this.parts.map(({ place, index, weight }) => {
      if (place === 'objective') return 0;
      if (place === 'body') return -weight * (lower[n + index] + upper[n + index]);
      return weights[SIDE_OF[place]][place.startsWith('row') ? n + index : index];
    });
    this.tape.forward({ x: gradient });
    this.tape.backward(this.weights, extra, { p: out });
  }
}
