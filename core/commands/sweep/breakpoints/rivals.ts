// Looks for a value at which a choice is beaten, by one search with the parameter as a variable.
import { extent, indices } from '../../../base/sequences';
import { silenced } from '../../../base/watch';
import { bodyOf, nonlinearParts, OBJECTIVE } from '../../../model/body';
import { expressionsIn } from '../../../model/discrete/discrete';
import { heldAt } from '../../../model/discrete/held';
import { relaxationOf } from '../../../model/discrete/integer-use';
import { withOtherDecisions } from '../../../model/discrete/other-decisions';
import { evaluator, operate } from '../../../model/expression/evaluate';
import { constant, type Expr, power, sum, variable, withArgs } from '../../../model/expression/expression';
import { rangeFinder } from '../../../model/expression/interval';
import { folder, postOrder } from '../../../model/expression/walk';
import { withoutObjective } from '../../../model/extend';
import { withLinearRows } from '../../../model/linear-rows';
import { withParametersReplaced } from '../../../model/parameters/as-variable';
import { partsWithParameters } from '../../../model/parameters/rates';
import { parameterValues, type Problem, senseSign } from '../../../model/problem';
import { withLinearIntegerProducts } from '../../../reformulate/integer-products';
import { isAffineIn } from '../../../solve/convexity-cache';
import { resolutionAt, shortestNear } from '../../../solve/path/line';
import { solveProblem } from '../../../solve/session';
import type { Solution } from '../../../solve/solution';
import type { Choice, Choices } from '../../../analysis/sensitivity/choice';

/** A search that is not convex gets this many nodes, divided by the square of the problem's size, which a node costs. */
const SEARCH_WORK = 1e6;
/** But no more than this. Where the choice's objective is curved, a proof would take thousands, so it only looks for a better point. */
const MOST_NODES = { proof: 1000, point: 40 };
/** A curve is halved, at most so often, until a parabola fits each part to this share of the objective's variation. */
const PARABOLA = { error: 1e-3, halvings: 3 };
/** How often a stretch is split to bring a chord nearer to the objective. */
const CHORD_SPLITS = 5;
/** A row is shown to hold along a line by intervals, on at most this many parts of it. */
const MOST_ENCLOSURES = 400;

/** What a search between two values has shown. */
export interface Doubt {
  /** Values at which the choice may be beaten. */
  readonly suspects: readonly number[];
  /** If it is beaten at none of them, it is beaten nowhere. */
  readonly isProof: boolean;
}

const UNSEARCHED: Doubt = { suspects: [], isProof: false };

/** Whether only the objective moves, and linearly. The optimum is then concave in the parameter. */
function isConcaveIn(problem: Problem, k: number): boolean {
  const parts = partsWithParameters(problem);
  return (
    parts.every(({ place }) => place === 'objective') &&
    !postOrder(expressionsIn(problem.discrete)).some(({ op }) => op === 'parameter') &&
    isAffineIn(
      parts.map(({ root }) => root),
      k,
    )
  );
}

/** Writes an expression in the last variable alone, as that takes the others from `first` to `last`. */
function along(first: Float64Array, last: Float64Array): (root: Expr) => Expr {
  return folder<Expr>((node, args) => {
    if (node.op === 'variable' && node.index < first.length) {
      const [start, move] = [constant(first[node.index]), last[node.index] - first[node.index]];
      return move === 0 ? start : sum([start, variable(first.length)], [1, move]);
    }
    const values = args.flatMap((arg) => (arg.op === 'constant' ? [arg.value] : []));
    if (args.length > 0 && values.length === args.length) return constant(operate(node, values));
    return node.op === 'product' && values[0] !== undefined
      ? sum(
          args.filter(({ op }) => op !== 'constant'),
          values,
        )
      : withArgs(node, args);
  });
}

/** The searches between two values of a line. Every method throws `Stopped`. */
export class RivalSearch {
  constructor(private readonly choices: Choices) {}

  /** Between two values of one choice, whose active set was not seen to change there. `isPathProved` says that it does not. */
  between(first: Choice, last: Choice, isPathProved: boolean): Doubt {
    const { line } = this.choices;
    const problem = line.at(first.at);
    if (problem.parameters[line.index].role !== 'numeric') return UNSEARCHED;
    if (first.status === 'infeasible') {
      const found = this.search(withoutObjective(this.lifted(first, last)), MOST_NODES.proof);
      return this.doubtOf(found, first, last, found?.status === 'infeasible');
    }
    if (!first.x) return UNSEARCHED;
    const middle = this.choices.moved(first, (first.at + last.at) / 2);
    const lost = [first, middle, last].filter(({ objective }) => objective === Infinity);
    if (lost.length > 0) return { suspects: lost.map(({ at }) => at), isProof: false };
    const [least, most] = extent([first, middle, last].map(({ objective }) => objective)) ?? [0, 0];
    const chord = { ...middle, objective: (first.objective + last.objective) / 2 };
    const isSagging =
      this.choices.beats(middle, chord) && this.choices.held.isConvex(relaxationOf(this.lifted(first, last)));
    const doubt = isSagging ? this.belowChord(first, last, CHORD_SPLITS) : undefined;
    if (doubt) return { ...doubt, isProof: doubt.isProof && isPathProved };
    return (
      this.alongLine(first, middle, last) ?? {
        suspects: this.alongCurve(first, middle, last, PARABOLA.error * (most - least), PARABOLA.halvings),
        isProof: false,
      }
    );
  }

  /**
   * In a convex problem the choice's objective lies below its chord, so a rival does too. Where other decisions come between
   * the objective and the chord, the stretch is split. Undefined if the choice's own decisions cannot be shut out.
   */
  private belowChord(first: Choice, last: Choice, splits: number): Doubt | undefined {
    const { choices } = this;
    const lifted = this.lifted(first, last);
    const others = first.x && withOtherDecisions(lifted, first.x);
    if (!others) return undefined;
    const rise = last.objective - first.objective;
    const chord = sum([constant(first.objective), variable(lifted.variables.count - 1)], [1, rise]);
    const found = this.search(this.less(others, chord, first), MOST_NODES.point);
    const met = this.meeting(found, first, last);
    if (!met) return { suspects: [], isProof: found?.status === 'infeasible' };
    const { own, other, share } = met;
    if (choices.beats(other, own)) return { suspects: [own.at], isProof: false };
    if (!choices.beats(other, { ...own, objective: first.objective + share * rise }))
      return { suspects: [], isProof: found?.status === 'optimal' };
    // No split parts the choice from one that ties with it.
    if (splits === 0 || !choices.beats(own, other)) return UNSEARCHED;
    const below = this.belowChord(first, own, splits - 1) ?? UNSEARCHED;
    if (below.suspects.length > 0) return below;
    const above = this.belowChord(own, last, splits - 1) ?? UNSEARCHED;
    return { ...above, isProof: below.isProof && above.isProof };
  }

  /**
   * Where the choice's point moves on a straight line, its objective is a formula in the parameter. If nothing
   * beats that formula, and the line is feasible, the choice is optimal all the way. Undefined for a curve.
   */
  private alongLine(first: Choice, middle: Choice, last: Choice): Doubt | undefined {
    const { line, held } = this.choices;
    const [start, end] = [first.x, last.x] as Float64Array[];
    const isStill = (j: number): boolean => Math.abs(end[j] - start[j]) <= held.tolerance * Math.abs(start[j]);
    const restricted = along(
      start,
      end.map((value, j) => (isStill(j) ? start[j] : value)),
    );
    const lifted = this.lifted(first, last);
    const objective = sum([restricted(bodyOf(lifted, OBJECTIVE))], [senseSign(lifted)]);
    const share = start.length;
    const halfway = evaluator(new Float64Array(share + 1).fill(0.5), parameterValues(lifted))(objective);
    const onLine = { ...middle, objective: halfway };
    if (Number.isNaN(halfway) || this.choices.beats(middle, onLine) || this.choices.beats(onLine, middle))
      return undefined;
    const { decisions } = first;
    const chosenAt = decisions && (decisions.parameters[line.index] - first.at) / (last.at - first.at);
    const own = decisions
      ? heldAt(lifted, { ...decisions, x: Float64Array.of(...decisions.x, chosenAt ?? 0) })
      : lifted;
    const rows = this.rowsAlong(own, restricted, share);
    const suspects = rows.suspects.map((each) => this.valueAt(each, first, last));
    const staysPut = indices(share).every(isStill);
    if (rows.isProof && staysPut && isConcaveIn(line.at(first.at), line.index))
      return { suspects: [first.at, last.at], isProof: true };
    const canClose = rows.isProof && (staysPut || objective.degree <= 1);
    const found = this.search(this.less(lifted, objective, first), MOST_NODES[canClose ? 'proof' : 'point']);
    const doubt = this.doubtOf(found, first, last, rows.isProof && found?.status === 'optimal');
    return { ...doubt, suspects: [...suspects, ...doubt.suspects] };
  }

  /** Whether the rows, which hold at both ends of a line, hold between them. Its suspects are shares of the way. */
  private rowsAlong(problem: Problem, restricted: (root: Expr) => Expr, share: number): Doubt {
    const parameters = parameterValues(problem);
    const [lower, upper] = [0, 1].map(() => new Float64Array(share + 1));
    let isProof = true;
    for (const i of problem.nonlinear.keys()) {
      const body = restricted(bodyOf(problem, i));
      if (body.degree <= 1) continue;
      const rangeOn = (from: number, to: number) =>
        rangeFinder(lower.fill(from, share), upper.fill(to, share), parameters)(body);
      const sides = [problem.rowLower[i], problem.rowUpper[i]];
      const sizes = [...sides, ...[0, 0.5, 1].map((each) => rangeOn(each, each).lo)].map(Math.abs);
      const allowance = this.choices.held.tolerance * (extent(sizes)?.[1] ?? 0);
      const [least, most] = [sides[0] - allowance, sides[1] + allowance];
      const parts = [[0, 1]];
      for (let k = 0; k < parts.length && k < MOST_ENCLOSURES; k++) {
        const [from, to] = parts[k];
        const { lo, hi } = rangeOn(from, to);
        const half = (from + to) / 2;
        if (lo > most || hi < least) return { suspects: [half], isProof: false };
        if (lo < least || hi > most) parts.push([from, half], [half, to]);
      }
      isProof &&= parts.length <= MOST_ENCLOSURES;
    }
    return { suspects: [], isProof };
  }

  /** Parabolas stand for the choice's objective, so a rival is seen only if it gains more than their error. */
  private alongCurve(first: Choice, middle: Choice, last: Choice, error: number, halvings: number): number[] {
    const [a, m, b] = [first, middle, last].map(({ objective }) => objective);
    const weights = [a, 4 * m - 3 * a - b, 2 * (a + b) - 4 * m];
    const quarters = [first, last].map((end) => this.choices.moved(middle, (middle.at + end.at) / 2));
    const lost = quarters.filter(({ objective }) => objective === Infinity);
    if (lost.length > 0) return lost.map(({ at }) => at);
    const fits = [0.25, 0.75].every(
      (t, k) => Math.abs(weights[0] + t * (weights[1] + t * weights[2]) - quarters[k].objective) <= error,
    );
    if (!fits && halvings > 0)
      return [
        ...this.alongCurve(first, quarters[0], middle, error, halvings - 1),
        ...this.alongCurve(middle, quarters[1], last, error, halvings - 1),
      ];
    const lifted = this.lifted(first, last);
    const share = variable(lifted.variables.count - 1);
    const parabola = sum([constant(1), share, power(share, constant(2))], weights);
    const found = this.search(this.less(lifted, parabola, middle), MOST_NODES.point);
    return [...this.doubtOf(found, first, last, false).suspects];
  }

  /** With one more variable: the share of the way from the first choice to the last. */
  private lifted(first: Choice, last: Choice): Problem {
    const { line } = this.choices;
    const problem = line.at(first.at);
    const share = { ...problem.parameters[line.index], lower: 0, upper: 1 };
    const value = sum([constant(first.at), variable(problem.variables.count)], [1, last.at - first.at]);
    return withParametersReplaced(problem, [share], new Map([[line.index, value]]));
  }

  /** With a formula taken from its minimised objective, and a choice to start from. */
  private less(lifted: Problem, formula: Expr, { x }: Choice): Problem {
    const { objective } = lifted;
    const nonlinear = sum([objective.nonlinear ?? constant(0), formula], [1, -senseSign(lifted)]);
    return { ...lifted, objective: { ...objective, nonlinear }, start: lifted.start.map((_, j) => x?.[j] ?? 0) };
  }

  /** Undefined where the problem is not convex, and too large. */
  private search(lifted: Problem, mostNodes: number): Solution | undefined {
    const { held, gap, solver } = this.choices;
    const problem = withLinearRows(withLinearIntegerProducts(lifted, lifted.variables.count - 1, solver.watch));
    const settings = { gap, tolerance: solver.tolerance, watch: silenced(solver.watch) };
    const size = problem.variables.count + problem.rows.count + nonlinearParts(problem).length;
    const affordable = Math.min(mostNodes, Math.floor(SEARCH_WORK / size ** 2));
    const isConvex = held.isConvex(relaxationOf(problem));
    if (!isConvex && affordable === 0) return undefined;
    const found = solveProblem(problem, isConvex ? settings : { ...settings, global: true, mostNodes: affordable });
    solver.watch.check();
    return found;
  }

  /** The search's best point is a suspect, unless the choice is as good there. */
  private doubtOf(found: Solution | undefined, first: Choice, last: Choice, isProof: boolean): Doubt {
    const met = this.meeting(found, first, last);
    const isRival = met && (found?.status === 'unbounded' || this.choices.beats(met.other, met.own));
    return isRival ? { suspects: [met.own.at], isProof: false } : { suspects: [], isProof };
  }

  /** A search's best point, how far along it lies, and the choice at its value of the parameter. */
  private meeting(
    found: Solution | undefined,
    first: Choice,
    last: Choice,
  ): { own: Choice; other: Choice; share: number } | undefined {
    if (!found?.point || found.status === 'infeasible') return undefined;
    const { choices } = this;
    const { count } = choices.line.at(first.at).variables;
    const [x, share] = [found.point.x.subarray(0, count), found.point.x[count]];
    const at = this.valueAt(share, first, last);
    const problem = choices.line.at(at);
    const objective = senseSign(problem) * evaluator(x, parameterValues(problem))(bodyOf(problem, OBJECTIVE));
    const own = choices.moved(share < 0.5 ? first : last, at);
    return { own, other: { ...own, x, objective }, share };
  }

  private valueAt(share: number, first: Choice, last: Choice): number {
    const value = first.at + share * (last.at - first.at);
    return shortestNear(value, resolutionAt(this.choices.line, value));
  }
}
