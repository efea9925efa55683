import { ELEMENTARY } from '../../numeric/elementary';
import { entropyProduct, hasLogFactor } from '../evaluate';
import type { Call, Expr, Sum } from '../expression';
import { BLOCK_FIELDS, type Layout } from './layout';
import {
  differentiateAtan2,
  differentiateCall,
  differentiatePower,
  differentiateProduct,
  differentiateQuotient,
} from './local';

/** In a longer sum, rounding errors can add up to more than a solution's tolerance allows. */
const LONG_SUM = 32;

/**
 * Exact derivatives of an expression graph. A forward pass gives every node its value and sparse gradient, a backward
 * pass its adjoint, and the Hessian is the sum over nodes of adjoint × own curvature × the arguments' gradients.
 */
export class Tape {
  readonly value: Float64Array;
  /** Parallel to `Layout.support`. */
  readonly gradient: Float64Array;
  readonly adjoint: Float64Array;
  readonly first: Float64Array;
  readonly second: Float64Array;
  /** Steps that only fixed variables can change. An infinite slope there, as of x·log(x) with x fixed at 0, harms nothing. */
  private readonly pinned: Uint8Array;
  private isFixed: (variable: number) => boolean = () => false;
  private anyFixed = false;

  constructor(private readonly layout: Layout) {
    const steps = layout.nodes.length;
    this.value = new Float64Array(steps);
    this.gradient = new Float64Array(layout.support.length);
    this.adjoint = new Float64Array(steps);
    this.first = new Float64Array(layout.args.length);
    this.second = new Float64Array(3 * steps);
    this.pinned = new Uint8Array(steps);
    layout.nodes.forEach((node, step) => {
      if (layout.kinds[step] === 'sum') this.first.set((node as Sum).weights, layout.argStart[step]);
      if (layout.kinds[step] === 'lift') this.first[layout.argStart[step]] = 1;
    });
  }

  /** Takes the values of the parts that have no variables, and which variables are fixed. */
  update(valueOf: (node: Expr) => number, isFixed: (variable: number) => boolean): void {
    const { nodes, kinds } = this.layout;
    this.isFixed = isFixed;
    this.anyFixed = nodes.some((node) => node.op === 'variable' && isFixed(node.index));
    this.pinned.fill(0);
    for (let step = 0; step < nodes.length; step++)
      if (kinds[step] === 'given') this.value[step] = valueOf(nodes[step]);
  }

  /** Also writes the lifted variables into `x`. */
  evaluate(x: Float64Array): void {
    const { nodes, kinds, argStart, args, support, supportStart } = this.layout;
    const { value, first } = this;
    for (let step = 0; step < nodes.length; step++) {
      const p = argStart[step];
      const end = argStart[step + 1];
      const a = end > p ? value[args[p]] : 0;
      const b = end > p + 1 ? value[args[p + 1]] : 0;
      let y = a;
      switch (kinds[step]) {
        case 'given':
          continue;
        case 'variable':
          y = x[support[supportStart[step]]];
          break;
        case 'lift':
          x[support[supportStart[step]]] = a;
          break;
        case 'sum':
          y = 0;
          if (end - p > LONG_SUM) y = this.compensatedSum(p, end);
          else for (let q = p; q < end; q++) y += first[q] * value[args[q]];
          break;
        case 'product':
          y = (a === 0 || b === 0) && hasLogFactor(nodes[step]) ? entropyProduct(a, b) : a * b;
          break;
        case 'quotient':
          y = a / b;
          break;
        case 'power':
          y = b === 2 ? a * a : b === 3 ? a * a * a : b === 4 ? a * a * (a * a) : a ** b;
          break;
        case 'atan2':
          y = Math.atan2(a, b);
          break;
        case 'call':
          y = ELEMENTARY[(nodes[step] as Call).name].value(a);
          break;
        case 'min':
          for (let q = p; q < end; q++) y = Math.min(y, value[args[q]]);
          break;
        default:
          for (let q = p; q < end; q++) y = Math.max(y, value[args[q]]);
      }
      value[step] = y;
    }
  }

  /** Knuth's two-sum keeps what each addition rounds off. */
  private compensatedSum(from: number, to: number): number {
    const {
      first,
      value,
      layout: { args },
    } = this;
    let total = 0;
    let lost = 0;
    for (let q = from; q < to; q++) {
      const term = first[q] * value[args[q]];
      const next = total + term;
      const added = next - total;
      lost += total - (next - added) + (term - added);
      total = next;
    }
    return Number.isFinite(total) ? total + lost : total;
  }

  /** Every step's gradient, at the point last evaluated. */
  differentiate(): void {
    const { kinds, argStart, args, supportStart, scatter } = this.layout;
    const { gradient, first } = this;
    gradient.fill(0);
    let next = 0;
    for (let step = 0; step < kinds.length; step++) {
      const kind = kinds[step];
      if (this.anyFixed) this.pinned[step] = this.isPinned(step) ? 1 : 0;
      if (kind === 'variable' || kind === 'lift') gradient[supportStart[step]] = 1;
      if (kind === 'variable' || kind === 'lift' || kind === 'given' || kind === 'shift') continue;
      if (kind !== 'sum') this.differentiateLocally(step);
      const isPinned = this.pinned[step] === 1;
      for (let p = argStart[step]; p < argStart[step + 1]; p++) {
        for (let q = supportStart[args[p]], end = supportStart[args[p] + 1]; q < end; q++, next++) {
          if (!isPinned || this.countsWhenPinned(p, q)) gradient[scatter[next]] += first[p] * gradient[q];
        }
      }
    }
  }

  private countsWhenPinned(arg: number, entry: number): boolean {
    return (
      this.first[arg] !== 0 &&
      (this.isFixed(this.layout.support[entry]) || Number.isFinite(this.first[arg] * this.gradient[entry]))
    );
  }

  private isPinned(step: number): boolean {
    const { kinds, argStart, args, support, supportStart } = this.layout;
    const kind = kinds[step];
    if (kind === 'variable') return this.isFixed(support[supportStart[step]]);
    let all = true;
    for (let p = argStart[step]; p < argStart[step + 1]; p++) {
      const annuls = kind === 'product' || (kind === 'quotient' && p === argStart[step]);
      if (!this.pinned[args[p]]) all = false;
      else if (annuls && this.value[args[p]] === 0) return true;
    }
    return all;
  }

  private differentiateLocally(step: number): void {
    const { nodes, kinds, argStart, args } = this.layout;
    const { value } = this;
    const p = argStart[step];
    const q = 3 * step;
    const a = value[args[p]];
    const y = value[step];
    switch (kinds[step]) {
      case 'call':
        return differentiateCall(nodes[step] as Call, a, y, this, p, q);
      case 'product':
        return differentiateProduct(a, value[args[p + 1]], this, p, q);
      case 'quotient':
        return differentiateQuotient(value[args[p + 1]], y, this, p, q);
      case 'power':
        return differentiatePower(a, value[args[p + 1]], y, kinds[args[p + 1]] !== 'given', this, p, q);
      case 'atan2':
        return differentiateAtan2(a, value[args[p + 1]], this, p, q);
      default:
        return this.differentiateExtremum(step);
    }
  }

  private differentiateExtremum(step: number): void {
    const { argStart, args } = this.layout;
    const attains = (p: number): boolean => this.value[args[p]] === this.value[step];
    let ties = 0;
    for (let p = argStart[step]; p < argStart[step + 1]; p++) if (attains(p)) ties++;
    for (let p = argStart[step]; p < argStart[step + 1]; p++) this.first[p] = !attains(p) ? 0 : ties === 1 ? 1 : NaN;
  }

  /** Passes the adjoints that the caller has set at the roots down to every step. */
  propagateAdjoints(): void {
    const { kinds, argStart, args } = this.layout;
    const { adjoint, first, pinned } = this;
    for (let step = kinds.length - 1; step >= 0; step--) {
      if (pinned[step] && !Number.isFinite(adjoint[step])) adjoint[step] = 0;
      if (adjoint[step] === 0 || kinds[step] === 'shift') continue;
      for (let p = argStart[step]; p < argStart[step + 1]; p++) adjoint[args[p]] += adjoint[step] * first[p];
    }
  }

  /** `place[next…]` are the places in `hessian` of the entries that `listHessian` listed. */
  addHessian(hessian: Float64Array, place: Int32Array, next: number): void {
    const { support, supportStart, blocks } = this.layout;
    const { gradient } = this;
    for (let k = 0; k < blocks.length; k += BLOCK_FIELDS) {
      const step = blocks[k];
      const a = blocks[k + 1];
      const b = blocks[k + 2];
      const term = blocks[k + 3];
      const weight = this.adjoint[step] === 0 ? 0 : this.adjoint[step] * this.second[3 * step + term];
      const isPinned = this.pinned[step] === 1;
      for (let p = supportStart[a]; p < supportStart[a + 1]; p++) {
        const end = term === 1 ? supportStart[b + 1] : p + 1;
        for (let q = supportStart[b]; q < end; q++, next++) {
          const entry = weight * gradient[p] * gradient[q];
          if (weight === 0 || (isPinned && !Number.isFinite(entry))) continue;
          hessian[place[next]] += term === 1 && support[p] === support[q] ? 2 * entry : entry;
        }
      }
    }
  }
}
