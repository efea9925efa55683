import { getOrInsert } from '../../../base/group';
import type { Watch } from '../../../base/watch';
import { ELEMENTARY } from '../../../numeric/elementary';
import type { Expr } from '../../../model/expression/expression';
import { intersect, type Interval, isEmpty, REALS } from '../../../numeric/interval-arithmetic';
import {
  type CallName,
  constantOf,
  factorsOf,
  type Form,
  isCall,
  numberOf,
  paired,
  type Part,
  rangeOf,
  signOf,
  type Structure,
  type SumForm,
  termsOf,
} from './form';
import { quadraticSign } from '../rules/quadratic';
import { affineRange, type Region } from './region';
import { CoefficientSums, CoefficientSum } from './coefficient-sum';

const WORK_BETWEEN_CHECKS = 2000;
/** A product with more factors than this is not opened again, so that building a long one takes linear time. */
const MOST_MERGED_FACTORS = 64;
/** exp(2x) is written exp(x)², so that the two can cancel. With a large rate, the range of exp(x) would say too little. */
const MOST_PULLED_RATE = 8;

const byId = ([a]: Part, [b]: Part): number => a.id - b.id;

/** Builds the normal forms of one region. It uses the signs that hold there: on x ≥ 0, |x| is x. */
export class Algebra {
  /** The nodes built or looked up so far, with their arguments: a measure of effort that is the same on every machine. */
  work = 0;
  private readonly forms = new Map<string, Form>();
  private readonly variables = new Map<number, Form>();
  private readonly numbers = new Map<number, Form>();
  private count = 0;
  private nextCheck = 0;

  constructor(
    private readonly region: Region,
    readonly watch: Watch,
  ) {}

  variable(index: number): Form {
    const range = { lo: this.region.lower[index], hi: this.region.upper[index] };
    if (range.lo === range.hi) return this.number(range.lo);
    const structure = { kind: 'variable', args: [], index } as const;
    return getOrInsert(this.variables, index, () => this.create(structure, isEmpty(range) ? REALS : range));
  }

  /** A variable of no problem. The same slot and range give the same one, so that like terms of a family share their proof. */
  symbol(slot: number, range: Interval): Form {
    if (range.lo === range.hi) return this.number(range.lo);
    return this.intern(`v${slot},${range.lo},${range.hi}`, { kind: 'variable', args: [], index: -1 - slot }, range);
  }

  number(value: number): Form {
    return getOrInsert(this.numbers, value, () => this.sum([], value));
  }

  opaque(args: readonly Form[] = [], node?: Expr, range = REALS): Form {
    return this.create({ kind: 'opaque', args, node }, range);
  }

  scale(form: Form, factor: number): Form {
    return factor === 1 ? form : this.sum([[form, factor]]);
  }

  /** a + weight·b */
  plus(a: Form, b: Form, weight = 1): Form {
    return this.sum(paired([a, b], [1, weight]));
  }

  quotient(a: Form, b: Form): Form {
    return this.product(paired([a, b], [1, -1]));
  }

  sum(parts: readonly Part[], offset = 0): Form {
    const sums = new CoefficientSums<Form>();
    const total = new CoefficientSum().add(offset);
    for (const [form, weight] of parts) {
      total.add(weight * constantOf(form));
      if (form.kind !== 'sum') sums.add(form, weight);
      else form.args.forEach((arg, k) => sums.add(arg, weight * form.weights[k]));
    }
    const terms = sums.nonzero().sort(byId);
    const constant = total.value;
    const args = terms.map(([arg]) => arg);
    const weights = terms.map(([, weight]) => weight);
    if (!Number.isFinite(constant) || !weights.every(Number.isFinite)) return this.opaque(args);
    if (args.length === 1 && weights[0] === 1 && constant === 0) return args[0];
    return this.intern(`s${constant};${keyOf(terms)}`, { kind: 'sum', args, weights, constant });
  }

  multiply(...forms: Form[]): Form {
    return this.product(forms.map((form) => [form, 1]));
  }

  product(parts: readonly Part[]): Form {
    const sums = new CoefficientSums<Form>();
    let coefficient = 1;
    const pending = [...parts];
    for (let part = pending.pop(); part; part = pending.pop()) {
      const [base, power] = part;
      const isWhole = Number.isInteger(power);
      const terms = base.kind === 'sum' ? base.args.length : 1;
      if (terms === 0) {
        coefficient *= constantOf(base) ** power;
      } else if (base.kind === 'sum' && terms === 1 && base.constant === 0 && (isWhole || base.weights[0] > 0)) {
        coefficient *= base.weights[0] ** power;
        pending.push([base.args[0], power]);
      } else if (base.kind === 'sum' && isWhole && isNegatedBase(base)) {
        coefficient *= (-1) ** power;
        sums.add(this.scale(base, -1), power);
      } else if (base.kind === 'product' && base.args.length <= MOST_MERGED_FACTORS) {
        for (const [inner, own] of factorsOf(base)) {
          // Where a fractional power of a product is defined, it is that of the product's size.
          pending.push([isWhole || !Number.isInteger(own) ? inner : this.call('abs', inner), own * power]);
        }
      } else if (isCall(base, 'abs') && power % 2 === 0) {
        pending.push([base.args[0], power]);
      } else {
        sums.add(base, power);
      }
    }
    const factors = sums.nonzero().sort(byId);
    const args = factors.map(([arg]) => arg);
    const powers = factors.map(([, power]) => power);
    const underflowed = coefficient === 0 && !parts.some(([base]) => numberOf(base) === 0);
    if (underflowed || !powers.every(Number.isFinite)) return this.opaque(args);
    if (args.length === 0) return this.number(coefficient);
    const isPlain = args.length === 1 && powers[0] === 1;
    return this.scale(
      isPlain ? args[0] : this.intern(`p${keyOf(factors)}`, { kind: 'product', args, powers }),
      coefficient,
    );
  }

  call(name: CallName, arg: Form): Form {
    const value = numberOf(arg);
    if (value !== undefined) return this.number(ELEMENTARY[name].value(value));
    const sign = signOf(arg.range);
    if (name === 'abs' && sign) return this.scale(arg, sign);
    if (name === 'log' && isCall(arg, 'exp')) return arg.args[0];
    if (name === 'exp' && isCall(arg, 'log')) return arg.args[0];
    if (name === 'exp' && arg.kind === 'sum' && arg.args.length === 1 && arg.constant === 0) {
      const [[inner, weight]] = termsOf(arg);
      if (Number.isInteger(weight) && Math.abs(weight) <= MOST_PULLED_RATE)
        return this.product([[this.call('exp', inner), weight]]);
    }
    return this.intern(`${name}${arg.id}`, { kind: 'call', args: [arg], name });
  }

  extremum(kind: 'min' | 'max', given: readonly Form[]): Form {
    if (given.length === 0) return this.opaque();
    const sure = (form: Form): number => (kind === 'max' ? form.range.lo : -form.range.hi);
    const possible = (form: Form): number => (kind === 'max' ? form.range.hi : -form.range.lo);
    const leader = given.reduce((best, form) => (sure(form) > sure(best) ? form : best));
    const args = [...new Set(given)].filter((form) => form === leader || possible(form) > sure(leader));
    const lead = args.length === 2 ? signOf(this.plus(args[0], args[1], -1).range) : undefined;
    if (lead) return args[(kind === 'max') === lead > 0 ? 0 : 1];
    return args.length === 1 ? leader : this.intern(`${kind}${args.map(({ id }) => id).join()}`, { kind, args });
  }

  /** The same operation on other arguments. */
  rebuild(form: Form, args: readonly Form[]): Form {
    switch (form.kind) {
      case 'variable':
        return form;
      case 'sum':
        return this.sum(paired(args, form.weights), form.constant);
      case 'product':
        return this.product(paired(args, form.powers));
      case 'call':
        return this.call(form.name, args[0]);
      case 'opaque':
        return this.opaque(args, form.node);
      default:
        return this.extremum(form.kind, args);
    }
  }

  spend(work: number): void {
    this.work += work;
    if (this.work < this.nextCheck) return;
    this.nextCheck = this.work + WORK_BETWEEN_CHECKS;
    this.watch.check();
  }

  private intern(key: string, structure: Structure, range?: Interval): Form {
    this.spend(1 + structure.args.length);
    let form = this.forms.get(key);
    if (!form) this.forms.set(key, (form = this.create(structure, range ?? this.rangeOf(structure))));
    return form;
  }

  private rangeOf(structure: Structure): Interval {
    const range = rangeOf(structure, (arg) => arg.range);
    if (structure.kind !== 'sum') return range;
    const degree = degreeOf(structure);
    if (degree !== 1 && (degree !== 2 || signOf(range))) return range;
    const narrowed = intersect(
      range,
      degree === 1 ? affineRange(this.region, structure, range) : quadraticSign(structure, this.watch),
    );
    return isEmpty(narrowed) ? range : narrowed;
  }

  private create(structure: Structure, range: Interval): Form {
    let depth = 0;
    let size = 1;
    for (const arg of structure.args) {
      depth = Math.max(depth, arg.depth + 1);
      size += arg.size;
    }
    // Every form gets every field, in one order, because the engine reads objects of one shape much faster.
    const { kind, args, index, weights, constant, powers, name, node } = structure as Record<string, unknown>;
    return {
      kind,
      args,
      index,
      weights,
      constant,
      powers,
      name,
      node,
      id: this.count++,
      range,
      degree: degreeOf(structure),
      depth,
      size,
    } as Form;
  }
}

function keyOf(parts: readonly Part[]): string {
  return parts.map(([form, number]) => `${form.id}:${number}`).join();
}

/** Of u and −u, which is not used as a base, so that (x − y)·(y − x) is seen as a square. */
function isNegatedBase(form: SumForm): boolean {
  const { lo, hi } = form.range;
  return lo < 0 && (hi <= 0 || form.weights[0] < 0);
}

function degreeOf(structure: Structure): number {
  if (structure.kind === 'variable') return 1;
  if (structure.kind === 'sum') return structure.args.reduce((most, arg) => Math.max(most, arg.degree), 0);
  if (structure.kind !== 'product' || !structure.powers.every((power) => Number.isInteger(power) && power > 0))
    return Infinity;
  return structure.args.reduce((total, arg, k) => total + arg.degree * structure.powers[k], 0);
}
