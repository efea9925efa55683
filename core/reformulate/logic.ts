import type { Watch } from '../base/watch';
import { OBJECTIVE } from '../model/body';
import type { Box } from '../model/box';
import {
  type Atom,
  comparisonSizes,
  logicIn,
  type Normal,
  type NormalConstraint,
  usesIn,
} from '../model/discrete/conditions';
import { discreteOf, type Domain, type OrderedSet } from '../model/discrete/discrete';
import { relaxationOf } from '../model/discrete/integer-use';
import { constant, difference, type Expr, sum, variable } from '../model/expression/expression';
import { affineParts, evaluatorAtOrigin } from '../model/linear-rows';
import type { Problem } from '../model/problem';
import { SUM_ROUNDING } from '../numeric/tolerances';
import { ConvexityProver } from '../structure/convexity/prove';
import { Binaries } from './binaries';
import { withBranchBounds } from './branch-bounds';
import { atMostOneOf, pairedSlacks } from './complementarity';
import { keepingPoints, type Reformulation } from './reformulation';
import { withoutProducts } from './strong-duality';

// Conditions, domains and ordered sets as binary variables and rows. Each M comes from bounds that the rows imply.

const ONE = constant(1);
/** Beside an M that is more times the size of a comparison than this, rounding would move its side. */
const LARGEST_M = 1e7;

type Owner = Pick<NormalConstraint, 'name' | 'span'>;

class LogicWriter {
  /** For the comparisons that have no M. */
  readonly orderedSets: OrderedSet[] = [];
  private readonly valueOf: (node: Expr) => number;
  private readonly binaries: ReadonlySet<number>;
  private readonly shared = new Map<Normal, Expr>();

  constructor(
    private readonly added: Binaries,
    private readonly uses: ReadonlyMap<Normal, number>,
    private readonly sizeOf: (body: Expr) => number,
    private readonly watch: Watch,
  ) {
    const { problem, bounds } = added;
    this.valueOf = evaluatorAtOrigin(problem);
    this.binaries = new Set(problem.discrete?.integers.filter((j) => bounds.lower[j] > -1 && bounds.upper[j] < 2));
  }

  /** Makes the condition hold unless `excuse`, which is whole and not negative, is 1 or more. */
  require(normal: Normal, excuse: Expr | undefined, owner: Owner): void {
    const { added } = this;
    this.watch.check();
    if (normal.op === 'atom') return this.requireAtom(normal, excuse, owner);
    if (normal.op === 'and')
      return normal.args.forEach((arg) =>
        this.require(this.isShared(arg) ? { op: 'or', args: [arg] } : arg, excuse, owner),
      );
    const literals = normal.args.map((arg) => this.literalOf(arg, owner));
    const excuses = [excuse ?? [], ...literals.map((literal) => literal ?? [])].flat();
    const others = normal.args.filter((_, k) => !literals[k]);
    if (others.length === 0) return added.row(owner.span, sum(excuses), 1, Infinity);
    const picks = others.length > 1 ? added.choice(owner.span, others.length) : undefined;
    others.forEach((arg, k) => {
      const own = picks ? [...excuses, difference(ONE, picks[k])] : excuses;
      this.require(arg, own.length > 0 ? sum(own) : undefined, owner);
    });
  }

  private isShared(normal: Normal): boolean {
    return normal.op !== 'atom' && (this.uses.get(normal) ?? 0) > 1;
  }

  /** An expression that is 0 or 1, and 1 only where the condition holds: for one on a binary variable alone, or a shared one. */
  private literalOf(normal: Normal, owner: Owner): Expr | undefined {
    if (this.isShared(normal) && !this.shared.has(normal)) {
      const holds = this.added.binary(owner.span);
      this.shared.set(normal, holds);
      this.require(normal, difference(ONE, holds), owner);
    }
    if (normal.op !== 'atom') return this.shared.get(normal);
    const parts = affineParts(normal.body, this.valueOf);
    const [[j, slope] = [-1, 0], another] = parts?.slopes ?? [];
    if (!parts || another || !this.binaries.has(j)) return undefined;
    const [atZero, atOne] = [parts.constant, parts.constant + slope].map((value) =>
      Number(value >= normal.lower && value <= normal.upper),
    );
    return sum([ONE, variable(j)], [atZero, atOne - atZero]);
  }

  private requireAtom({ body, lower, upper, hasMargin }: Atom, excuse: Expr | undefined, owner: Owner): void {
    const { added } = this;
    const { span } = owner;
    if (!excuse) return added.row(span, body, lower, upper);
    const { lo, hi } = added.rangeOf(body);
    for (const [sign, side, most] of [
      [1, upper, hi - upper],
      [-1, lower, lower - lo],
    ]) {
      if (!Number.isFinite(side) || most <= 0) continue;
      if (most <= LARGEST_M * this.sizeOf(body) && !(hasMargin && Math.abs(side) < SUM_ROUNDING * most)) {
        added.row(span, sum([body, excuse], [sign, -most]), -Infinity, sign * side);
        continue;
      }
      const [slack, isInForce] = [added.variable(span, 0, Infinity), added.binary(span)];
      added.row(span, sum([body, slack], [sign, -1]), -Infinity, sign * side);
      added.row(span, sum([isInForce, excuse]), 1, Infinity);
      this.orderedSets.push(atMostOneOf(owner, isInForce, slack));
    }
  }
}

/** False where an interval has no end that the rows imply. */
function writeDomain(added: Binaries, { variable: j, intervals }: Domain): boolean {
  const span = added.problem.variables.span(j);
  const [lowers, uppers] = [
    intervals.map(([lower]) => Math.max(lower, added.bounds.lower[j])),
    intervals.map(([, upper]) => Math.min(upper, added.bounds.upper[j])),
  ];
  if (![...lowers, ...uppers].every(Number.isFinite)) return false;
  const picks = added.choice(span, intervals.length);
  added.row(span, difference(variable(j), sum(picks, lowers)), 0, Infinity);
  added.row(span, difference(variable(j), sum(picks, uppers)), -Infinity, 0);
  return true;
}

function writeOrderedSet(added: Binaries, { type, variables, span }: OrderedSet): boolean {
  const { lower, upper } = added.bounds;
  if (variables.length <= type) return true;
  if (!variables.every((j) => Number.isFinite(upper[j] - lower[j]))) return false;
  const picks = added.choice(span, variables.length + 1 - type);
  variables.forEach((j, k) => {
    const isFree = sum(picks.slice(Math.max(0, k + 1 - type), k + 1));
    if (upper[j] > 0) added.row(span, sum([variable(j), isFree], [1, -upper[j]]), -Infinity, 0);
    if (lower[j] < 0) added.row(span, sum([variable(j), isFree], [1, -lower[j]]), 0, Infinity);
  });
  return true;
}

/**
 * Leaves only integers, and domains and ordered sets where there are no bounds to take an M from. `box` holds every point
 * that is wanted. Throws `InputError`.
 */
export function logicAsBinaries(problem: Problem, watch: Watch, box: Box = problem): Reformulation | undefined {
  const { discrete } = problem;
  if (!discrete || !discreteOf({ ...discrete, integers: [] })) return undefined;
  const logic = logicIn(problem);
  const { lower, upper } = withBranchBounds(problem, box, watch);
  const boxed = { ...problem, lower, upper };
  const added = new Binaries(boxed, watch);
  const writer = new LogicWriter(added, usesIn(logic), comparisonSizes(problem), watch);
  for (const constraint of logic) writer.require(constraint.normal, undefined, constraint);
  const pairs = discrete.complementarities.map((pair) => pairedSlacks(added, pair));
  const left = discreteOf({
    integers: discrete.integers,
    domains: discrete.domains.filter((domain) => !writeDomain(added, domain)),
    orderedSets: [
      ...discrete.orderedSets.filter((set) => !writeOrderedSet(added, set)),
      ...pairs.flatMap(({ orderedSets }) => orderedSets),
      ...writer.orderedSets,
    ],
  });
  const form = added.addedTo({ ...boxed, discrete: left });
  const gaps = pairs.map(({ gap }) => gap);
  const plainer = gaps.length > 0 ? withoutProducts(form, gaps) : undefined;
  return plainer && !new ConvexityProver(relaxationOf(form), watch).hasConvexFunction(OBJECTIVE)
    ? keepingPoints('logic, by strong duality', plainer)
    : keepingPoints('logic', form);
}
