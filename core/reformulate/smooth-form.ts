import { clamp } from '../linalg/vector';
import { nonlinearParts } from '../model/body';
import { evaluator } from '../model/expression/evaluate';
import { difference, type Expr, quotient, sum, variable, withArgs } from '../model/expression/expression';
import { type AddedRow, type AddedVariable, extend, mapRoots } from '../model/extend';
import { rangeFinder } from '../model/expression/interval';
import { parameterValues, type Problem } from '../model/problem';
import { folder, postOrder } from '../model/expression/walk';
import { REALS } from '../numeric/interval-arithmetic';
import { isEvenPower, type Kink, kinkOf, mayHaveKink } from '../structure/kinks';
import { DOWN, monotonicityIn, relaxedRanges, UP } from '../structure/monotonicity';
import { keepingPoints, type Reformulation } from './reformulation';

/** A hidden variable starts clear of its rows, by 1 and by this share of its value. */
const START_MARGIN = 0.1;

export interface SmoothForm {
  /** Its first variables and rows are those of the problem as written, and hidden ones follow. The same object if nothing was rewritten. */
  readonly problem: Problem;
  /** What each hidden variable stands for, in the variables as written. */
  readonly meanings: readonly Expr[];
  /** Equal for two values of the parameters if, and only if, the same rewrites were made. */
  readonly signature: string;
}

/** Collects the hidden variables and rows. */
class Hidden {
  readonly variables: AddedVariable[] = [];
  readonly rows: AddedRow[] = [];
  readonly meanings: Expr[] = [];

  /** The starting point, which grows with the hidden variables. */
  private readonly start: number[];
  private readonly valueAtStart: (node: Expr) => number;

  constructor(private readonly problem: Problem) {
    this.start = Array.from(problem.start, (value, j) => clamp(value || 0, problem.lower[j], problem.upper[j]));
    this.valueAtStart = evaluator(this.start, parameterValues(problem));
  }

  /** A variable that is at least the kinked node's value; for a minimum, at most. `floor` is a bound that its arguments imply. */
  standIn(node: Expr, kink: Kink, args: readonly Expr[], floor: number): Expr {
    const t = variable(this.problem.variables.count + this.variables.length);
    const name = `${kink}#${this.variables.length + 1}`;
    const span = node.span ?? this.problem.objective.span;
    const sign = kink === 'min' ? -1 : 1;
    const pieces =
      kink === 'abs' ? [args[0], sum([args[0]], [-1])] : kink === 'norm' ? [quotient(args[0], t, span)] : args;
    let limit = floor;
    pieces.forEach((piece, k) => {
      if (piece.op === 'constant') limit = Math.max(limit, sign * piece.value);
      else
        this.rows.push({
          name: `${name}.${k + 1}`,
          span,
          lower: -Infinity,
          upper: 0,
          nonlinear: sign > 0 ? difference(piece, t, span) : difference(t, piece, span),
        });
    });
    const value = this.valueAtStart(withArgs(node, args));
    const start = Number.isFinite(value) ? value + sign * (1 + START_MARGIN * Math.abs(value)) : NaN;
    this.start.push(start);
    this.variables.push({
      name,
      span,
      start,
      lower: sign > 0 ? limit : -Infinity,
      upper: sign > 0 ? Infinity : 0 - limit,
    });
    this.meanings.push(node);
    return t;
  }
}

/** The nodes that are an argument of something curved, directly or through sums and plain multiples. */
function nodesInsideCurves(nodes: readonly Expr[]): Set<Expr> {
  const inside = new Set<Expr>();
  for (const node of nodes.toReversed()) {
    const isMultiple =
      (node.op === 'product' && node.args[0].degree === 0) ||
      ((node.op === 'product' || node.op === 'quotient') && node.args[1].degree === 0);
    const isFlat = isMultiple || node.op === 'sum' || node.op === 'max' || node.op === 'min';
    if (!isFlat || inside.has(node)) for (const arg of node.args) inside.add(arg);
  }
  return inside;
}

function isSquaredAbs(node: Expr): boolean {
  const [base] = node.args;
  return isEvenPower(node) && base?.op === 'call' && base.name === 'abs' && base.degree > 0;
}

/** |u|² is u², which needs no rows. */
function withoutSquaredAbs(problem: Problem): Problem {
  return mapRoots(
    problem,
    folder<Expr>((original, args) => {
      const node = withArgs(original, args);
      return isSquaredAbs(node) ? withArgs(node, [args[0].args[0] as Expr, args[1]]) : node;
    }),
  );
}

/**
 * Replaces each `abs`, `max`, `min` and Euclidean norm by a hidden variable and rows, wherever the problem presses it
 * against them, so that the two problems have the same solutions. docs/method.md lists the rewrites.
 */
export function smoothForm(problem: Problem): SmoothForm {
  const roots = nonlinearParts(problem);
  const nodes = postOrder(roots, (node) => node.degree !== Infinity);
  if (!nodes.some(mayHaveKink)) return { problem, meanings: [], signature: '' };
  if (nodes.some(isSquaredAbs)) return smoothForm(withoutSquaredAbs(problem));

  const values = parameterValues(problem);
  const valueOf = evaluator([], values);
  const exactRange = rangeFinder(problem.lower, problem.upper, values);
  const kinks = new Map<Expr, Kink>();
  /** The nodes that are or hold a kink. In a penalised fit they are few. */
  const holders = new Set<Expr>();
  for (const node of nodes) {
    const kink = kinkOf(node, valueOf);
    if (kink) kinks.set(node, kink);
    if (kink || node.args.some((arg) => holders.has(arg))) holders.add(node);
  }
  const monotonicity = monotonicityIn(problem, [...holders], relaxedRanges(problem, kinks));
  const insideCurves = nodesInsideCurves([...holders]);
  const hidden = new Hidden(problem);
  let signature = '';

  const rewriteKink = (node: Expr, kink: Kink, args: Expr[]): [string, Expr] => {
    const { lo, hi } = kink === 'abs' || kink === 'norm' ? exactRange(node.args[0] as Expr) : REALS;
    if (kink === 'abs' && (lo >= 0 || hi <= 0)) return lo >= 0 ? ['+', args[0]] : ['-', sum(args, [-1], node.span)];
    const isPressedAway = ((monotonicity.get(node) ?? 0) & (kink === 'min' ? DOWN : UP)) !== 0;
    if (isPressedAway || (kink === 'norm' && lo > 0)) return ['.', withArgs(node, args)];
    const keepsSign = kink === 'norm' || (kink !== 'min' && insideCurves.has(node) && exactRange(node).lo >= 0);
    return [keepsSign ? '0' : 't', hidden.standIn(node, kink, args, keepsSign ? 0 : -Infinity)];
  };
  const rewrite = folder<Expr>(
    (node, args) => {
      const kink = kinks.get(node);
      if (!kink) return withArgs(node, args);
      const [mark, replacement] = rewriteKink(node, kink, args);
      signature += mark;
      return replacement;
    },
    (node) => (holders.has(node) ? undefined : node),
  );
  const rewritten = mapRoots(problem, rewrite);
  return /^\.*$/.test(signature)
    ? { problem, meanings: [], signature }
    : { problem: extend(rewritten, hidden), meanings: hidden.meanings, signature };
}

export function epigraphs(
  written: Problem,
  { problem, meanings }: SmoothForm = smoothForm(written),
): Reformulation | undefined {
  if (problem === written) return undefined;
  return {
    ...keepingPoints('epigraphs', problem),
    meanings: new Map(meanings.map((meaning, k) => [written.variables.count + k, meaning])),
  };
}
