import { clamp } from '../../../linalg/vector';
import type { Box } from '../../../model/box';
import { sum } from '../../../model/expression/expression';
import type { Problem } from '../../../model/problem';
import { type Contractor, contractor } from '../../../reformulate/factorable/contract';
import { Cuts } from '../../../reformulate/factorable/cuts';
import { Lifting } from '../../../reformulate/factorable/lift';
import { factorFor } from '../../../reformulate/sound-range';
import { ConvexityProver } from '../../../structure/convexity/prove';
import type { TreeSearch } from '../search';

/** The share of a bound and of its range that is given back. */
const ROOM = 1e-3;

/** The problem with its objective divided by a factor. */
function withObjectiveOver(problem: Problem, factor: number): Problem {
  if (factor === 1) return problem;
  const { cost, constant, nonlinear } = problem.objective;
  const scaled = { cost: cost.map((each) => each / factor), constant: constant / factor };
  const objective = { ...problem.objective, ...scaled, nonlinear: nonlinear && sum([nonlinear], [1 / factor]) };
  return { ...problem, objective, links: [] };
}

export function copyOf({ lower, upper }: Box): Box {
  return { lower: lower.slice(), upper: upper.slice() };
}

/** A search's problem as linear rows and simple terms. Our own LPs and outer approximation both relax it. */
export class Lifted {
  readonly lifting: Lifting;
  /** The lifted objective times this is the tree's. It is a power of two, and brings that near 1. */
  readonly factor: number;
  readonly contract: Contractor;
  readonly cuts: Cuts;
  /** It holds every point that is as good as the best one, and is narrowed in place. */
  readonly root: Box;
  /** The same before the first narrowing. */
  private readonly widest: Box;
  /** The columns that terms depend on, and those of them where a narrower range gives a tighter relaxation. */
  readonly arguments: readonly number[];
  readonly bent: ReadonlySet<number>;
  /** Whether propagation has shown that there is no feasible point. */
  readonly isEmpty: boolean;

  /** `form` is the search's problem with its logic as binaries. */
  constructor({ gap, incumbent, implied, units, watch }: TreeSearch, form: Problem) {
    const near =
      incumbent.solution?.point?.x ?? units.map((unit, j) => clamp(unit, implied.lower[j], implied.upper[j]));
    const { step, terms } = gap.sizesAt(near);
    this.factor = step + terms < 1 ? factorFor(step + terms) : 1;
    const problem = withObjectiveOver(form, this.factor);
    this.lifting = new Lifting(problem, new ConvexityProver({ ...problem, discrete: undefined }, watch));
    this.contract = contractor(this.lifting);
    this.root = copyOf(this.lifting);
    this.isEmpty = !this.contract(this.root);
    this.widest = copyOf(this.root);
    const cuts = (this.cuts = new Cuts(this.lifting, this.contract, this.root));
    const curved = cuts.terms.filter(({ kind }) => kind !== 'linear');
    const inner = this.lifting.convex.flatMap(({ terms }) => terms.flatMap(({ args }) => args));
    this.arguments = [
      ...new Set([...curved.flatMap(({ args }) => args), ...inner.filter((j) => j < form.variables.count)]),
    ];
    this.bent = new Set(curved.flatMap((term) => (cuts.yieldsToTangents(term, this.root) ? [] : term.args)));
  }

  /** The root's box with some room given back, since an outside engine goes wrong on a range as narrow as its tolerance. */
  get roomy(): Box {
    const { root, widest, lifting } = this;
    const widened = (side: keyof Box, sign: number): Float64Array =>
      root[side].map((bound, j) => {
        const width = [widest, root].map(({ lower, upper }) => upper[j] - lower[j]).find(Number.isFinite) ?? 0;
        const room = lifting.isWhole[j] ? 0 : ROOM * (Math.abs(bound) + width);
        return clamp(bound + sign * room, widest.lower[j], widest.upper[j]);
      });
    return { lower: widened('lower', -1), upper: widened('upper', 1) };
  }
}
