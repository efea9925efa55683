import type { Watch } from '../../base/watch';
import { ELEMENTARY } from '../../numeric/elementary';
import { operate } from '../../model/expression/evaluate';
import { slopesOf } from '../../model/expression/gradient';
import { type Form, partsUnder } from './forms/form';

/** The work that a search may still do, in nodes evaluated. */
export interface Effort {
  left: number;
  readonly watch?: Watch;
}

/** What making a point costs, counted as nodes. */
const OVERHEAD = 10;
/** Searches on smaller forms end within milliseconds by themselves. */
const LONG_EVALUATION = 300;

/** Evaluates a form and its gradient in floats, at points given by the values of its variables. It only guides a search. */
export class Probe {
  readonly variables: Form[];
  readonly parts: Form[];
  private readonly args: number[][];
  private readonly values: Float64Array;
  private readonly rates: Float64Array;
  private readonly cost: number;

  constructor(
    readonly form: Form,
    readonly effort: Effort,
  ) {
    const parts = partsUnder([form]);
    this.variables = parts.filter(({ kind }) => kind === 'variable');
    this.parts = [...this.variables, ...parts.filter(({ kind }) => kind !== 'variable')];
    const places = new Map(this.parts.map((part, k) => [part, k]));
    this.args = this.parts.map((part) => part.args.map((arg) => places.get(arg) ?? -1));
    this.values = new Float64Array(parts.length);
    this.rates = new Float64Array(parts.length);
    this.cost = parts.reduce((total, part) => total + part.args.length, OVERHEAD);
  }

  value(x: readonly number[]): number {
    this.effort.left -= this.cost;
    if (this.cost > LONG_EVALUATION) this.effort.watch?.check();
    this.values.set(x);
    for (let k = x.length; k < this.parts.length; k++) this.values[k] = this.operate(k);
    return this.values[this.parts.length - 1];
  }

  /** The size of the terms at the point last evaluated, which its rounding error is a share of. */
  get termSize(): number {
    const last = this.parts.length - 1;
    const { form, values } = this;
    if (form.kind !== 'sum') return Math.abs(values[last]);
    return this.args[last].reduce(
      (total, arg, at) => total + Math.abs(form.weights[at] * values[arg]),
      Math.abs(form.constant),
    );
  }

  /** Whether the point last evaluated also keeps to the ranges that linear rows give to sums. */
  get isInRegion(): boolean {
    return this.parts.every(
      ({ degree, range }, k) => degree !== 1 || (this.values[k] >= range.lo && this.values[k] <= range.hi),
    );
  }

  gradient(x: readonly number[]): number[] {
    this.value(x);
    const { rates } = this;
    rates.fill(0);
    rates[this.parts.length - 1] = 1;
    for (let k = this.parts.length - 1; k >= x.length; k--) {
      if (rates[k] !== 0) this.args[k].forEach((arg, at) => (rates[arg] += rates[k] * this.slope(k, at)));
    }
    return Array.from(rates.subarray(0, x.length));
  }

  private argumentsOf(k: number): number[] {
    return this.args[k].map((arg) => this.values[arg]);
  }

  private operate(k: number): number {
    const { values } = this;
    const part = this.parts[k];
    const args = this.args[k];
    switch (part.kind) {
      case 'sum':
        return args.reduce((total, arg, at) => total + part.weights[at] * values[arg], part.constant);
      case 'product':
        return args.reduce(
          (total, arg, at) => total * (part.powers[at] === 1 ? values[arg] : values[arg] ** part.powers[at]),
          1,
        );
      case 'call':
        return ELEMENTARY[part.name].value(values[args[0]]);
      case 'min':
      case 'max':
        return this.argumentsOf(k).reduce((a, b) => Math[part.kind](a, b));
      default:
        return part.kind === 'opaque' && part.node ? operate(part.node, this.argumentsOf(k)) : NaN;
    }
  }

  private slope(k: number, at: number): number {
    const { values } = this;
    const part = this.parts[k];
    const args = this.args[k];
    const u = values[args[at]];
    switch (part.kind) {
      case 'sum':
        return part.weights[at];
      case 'call':
        return ELEMENTARY[part.name].slope(u, values[k]);
      case 'product':
        if (u !== 0) return (part.powers[at] * values[k]) / u;
        return args.reduce(
          (total, arg, other) => total * values[arg] ** (part.powers[other] - (other === at ? 1 : 0)),
          part.powers[at],
        );
      case 'opaque':
        return part.node ? slopesOf(part.node, this.argumentsOf(k), values[k])[at] : NaN;
      default:
        return u === values[k] ? 1 : 0;
    }
  }
}
