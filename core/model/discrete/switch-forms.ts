// Ways to write an `if` on one inequality that keep its relaxation tight, and a test of whether an `if` jumps.
import { seededRandom } from '../../base/random';
import { indices } from '../../base/sequences';
import { evaluator } from '../expression/evaluate';
import { Expander, IN_FORMULAS } from '../expression/expand';
import { constant, difference, type Expr, extremum, product, quotient, sum, withArgs } from '../expression/expression';
import { gradientOf } from '../expression/gradient';
import { folder, postOrder, variablesOf } from '../expression/walk';
import { termsOf } from './discrete';
import { indicatorOf, type Switch, switchAt } from './switch';

/** Relative to the terms. Within this, two formulas differ only by rounding. */
export const ROUNDING = 1e-12;
/** Relative to the values. Pieces that were fitted to data meet only to a few digits, and are still meant as one curve. */
const LEAST_JUMP = 1e-4;
const SAMPLES = 20;
/** As a share of Newton's step. */
const OVERSHOOT = 1e-6;
const BISECTIONS = 60;

/** An `if` as a continuous part, plus a jump wherever its condition holds. */
export interface Split {
  readonly continuous: Expr;
  /** It has no variables. Absent if it is 0. */
  readonly jump?: Expr;
}

/** An `if` in one variable x. One branch takes a hidden variable, which is x where that branch holds, and else the edge. */
export interface Clamp {
  readonly x: Expr;
  readonly edge: number;
  /** Which branch that is, and whether it holds above the edge. */
  readonly isInThen: boolean;
  readonly isAbove: boolean;
  readonly jump: Expr;
  continuousIn(clamped: Expr): Expr;
}

/** A root has no second derivative at 0, where a `max` inside it would rest. */
function hasRoot(branch: Expr): boolean {
  return postOrder([branch]).some((node) => {
    if (node.degree !== Infinity) return false;
    const exponent = node.op === 'power' ? node.args[1] : undefined;
    return exponent
      ? !(exponent.op === 'constant' && Number.isInteger(exponent.value))
      : node.op === 'call' && node.name === 'sqrt';
  });
}

/** The side that is the greater where the condition holds, and the other. */
export function sidesOf({ condition }: Switch): readonly [Expr, Expr] | undefined {
  if (condition.op !== 'compare' || !/[<>]/.test(condition.relation)) return undefined;
  return condition.relation.startsWith('>') ? [condition.left, condition.right] : [condition.right, condition.left];
}

function substituted(root: Expr, valueOf: (index: number) => Expr): Expr {
  return folder<Expr>((node, args) => (node.op === 'variable' ? valueOf(node.index) : withArgs(node, args)))(root);
}

/** Without live parameters, a plain number. Curvature is then plain to see. */
function folded(root: Expr): Expr {
  return postOrder([root]).some(({ op }) => op === 'parameter') ? root : constant(evaluator([], [])(root));
}

export class SwitchForms {
  private readonly random = seededRandom(1);
  private readonly point: Float64Array;
  /** A form must stay exact when live parameters move, so it is tested away from their values. */
  private readonly moved: Float64Array;

  constructor(
    variableCount: number,
    private readonly parameters: ArrayLike<number>,
  ) {
    this.point = new Float64Array(variableCount);
    this.moved = Float64Array.from(parameters, (value) => (value || 1) * (1 + this.random()));
  }

  /** For branches without variables. */
  step({ then, otherwise }: Switch): Split {
    return { continuous: otherwise, jump: folded(difference(then, otherwise)) };
  }

  /** Where the branches differ by c·g + d and the condition is g ≥ 0, that difference becomes c·max(g, 0), with the jump d. */
  hinge(parts: Switch): (Split & { readonly isConvex: boolean }) | undefined {
    const { then, otherwise, span } = parts;
    const sides = sidesOf(parts);
    const [level, gain] = [sides && difference(...sides), difference(then, otherwise)];
    if (level?.degree !== 1 || gain.degree !== 1) return undefined;
    const slopesOf = (root: Expr, parameters: ArrayLike<number>): Map<number, number> =>
      gradientOf(root, evaluator(this.point, parameters));
    const [pivot] = [...slopesOf(level, this.parameters)].find(([, slope]) => slope !== 0) ?? [];
    if (pivot === undefined) return undefined;
    const at = (root: Expr): Expr => substituted(root, () => constant(0));
    const slopeOf = (root: Expr): Expr => folded(new Expander(IN_FORMULAS).affine(root).get(pivot) ?? constant(0));
    const rate = folded(quotient(slopeOf(gain), slopeOf(level)));
    const valueOf = evaluator([], this.moved);
    const [ofLevel, ofGain] = [slopesOf(level, this.moved), slopesOf(gain, this.moved)];
    const isParallel = [...ofLevel.keys(), ...ofGain.keys()].every((j) =>
      isNear(ofGain.get(j) ?? 0, valueOf(rate) * (ofLevel.get(j) ?? 0), ROUNDING),
    );
    if (!isParallel) return undefined;
    const onHinge = sum([at(otherwise), product(rate, at(level))]);
    const hinge = extremum('max', [level, constant(0)], span);
    const rise = rate.op === 'constant' ? sum([hinge], [rate.value], span) : product(rate, hinge, span);
    const scale = Math.abs(valueOf(at(otherwise))) + Math.abs(valueOf(at(then)));
    const jump = folded(difference(at(then), onHinge));
    return {
      continuous: sum([otherwise, rise], undefined, span),
      isConvex: evaluator([], this.parameters)(rate) >= 0,
      jump: Math.abs(valueOf(jump)) <= ROUNDING * scale ? undefined : jump,
    };
  }

  /**
   * Where all is in one variable x and the condition is x ≥ k, the branches take max(x, k) and min(x, k).
   * Where it is x = k, the branch for all other values also serves at k, but for the jump.
   */
  clamp(parts: Switch): Split | Clamp | undefined {
    const { condition, then, otherwise, span } = parts;
    if (condition.op !== 'compare') return undefined;
    const sides = sidesOf(parts) ?? [condition.left, condition.right];
    const [x, edge] = [sides.find(({ op }) => op === 'variable'), sides.find(({ degree }) => degree === 0)];
    const isOther = (node: Expr): boolean =>
      switchAt(node) !== undefined || (node.op === 'variable' && x?.op === 'variable' && node.index !== x.index);
    if (!x || !edge || postOrder([then, otherwise]).some(isOther)) return undefined;
    const [first, second] = [then, otherwise].map((branch) => folded(substituted(branch, () => edge)));
    const [a, b] = [first, second].map(evaluator([], this.parameters));
    if (!Number.isFinite(a - b) || isNear(a, b, LEAST_JUMP)) return undefined;
    const jump = folded(difference(first, second));
    if (condition.relation === '=') return { continuous: otherwise, jump };
    if (condition.relation === '!=') return { continuous: difference(then, jump, span), jump };
    const [own, other] = x === sides[0] ? (['max', 'min'] as const) : (['min', 'max'] as const);
    const continuousAt = (inThen: Expr, inOtherwise: Expr): Expr =>
      sum([substituted(then, () => inThen), substituted(otherwise, () => inOtherwise), first], [1, 1, -1], span);
    const isInThen = hasRoot(then);
    if (edge.op !== 'constant' || !(isInThen || hasRoot(otherwise)))
      return { continuous: continuousAt(extremum(own, [x, edge], span), extremum(other, [x, edge], span)), jump };
    const continuousIn = (clamped: Expr): Expr => {
      const rest = sum([x, edge, clamped], [1, 1, -1], span);
      return isInThen ? continuousAt(clamped, rest) : continuousAt(rest, clamped);
    };
    return { x, edge: edge.value, isInThen, isAbove: (own === 'max') === isInThen, jump, continuousIn };
  }

  /** Whether the branches part at some sampled edge of the condition. Undefined if none is found. It only picks between exact forms. */
  jumps({ condition, then, otherwise, span }: Switch): boolean | undefined {
    const { point, random } = this;
    const indicator = indicatorOf(condition, span);
    const used = variablesOf(sum([indicator, then, otherwise]));
    const at = (values: readonly number[]): ((root: Expr) => number) => {
      used.forEach((j, k) => (point[j] = values[k]));
      return evaluator(point, this.parameters);
    };
    const terms = termsOf([condition]);
    const samples = indices(SAMPLES).flatMap((k) => {
      const sample = used.map(() => (2 * random() - 1) * 10 ** ((k % 10) - 2));
      const first = 2 * Math.floor((random() * terms.length) / 2);
      if (!terms[first + 1]) return [sample];
      // A narrow case is found by Newton's step to the edge of one comparison, and a step just past it.
      const [level, valueOf] = [difference(terms[first], terms[first + 1]), at(sample)];
      const slopes = gradientOf(level, valueOf);
      const length = valueOf(level) / [...slopes.values()].reduce((total, slope) => total + slope ** 2, 0) || 0;
      return [0, 1, 1 + OVERSHOOT].map((share) =>
        sample.map((value, i) => value - share * length * (slopes.get(used[i]) ?? 0)),
      );
    });
    const [inside, outside] = [1, 0].map((holds) => samples.filter((each) => at(each)(indicator) === holds));
    const parts = (from: number[], to: number[]): boolean => {
      const scale = Math.max(...[from, to].flatMap((end) => [then, otherwise].map(at(end)).map(Math.abs)));
      for (let step = 0; step < BISECTIONS; step++) {
        const middle = from.map((value, k) => (value + to[k]) / 2);
        [from, to] = at(middle)(indicator) === 1 ? [middle, to] : [from, middle];
      }
      const [a, b] = [at(from)(then), at(to)(otherwise)];
      return !isNear(a, b, LEAST_JUMP) && Math.abs(a - b) > ROUNDING * Math.max(scale, ...from.map(Math.abs));
    };
    if (inside.length === 0 || outside.length === 0) return undefined;
    return inside.some((each, k) => parts(each, outside[k % outside.length]));
  }
}

export function isNear(a: number, b: number, share: number): boolean {
  return Math.abs(a - b) <= share * Math.max(Math.abs(a), Math.abs(b));
}
