import { PieceChecker, type PieceEnd } from '../../certificate/piece';
import { roundedAll } from '../../certificate/tidy';
import type { ActiveSetState } from '../../engines/active-set/state';
import { clamp, maxNorm } from '../../linalg/vector';
import { evaluator } from '../../model/expression/evaluate';
import { objectiveAsWritten } from '../../model/parameters/objective';
import type { Perturbation } from '../../model/parameters/rates';
import type { ActiveSet, PrimalDual } from '../../model/point';
import { parameterValues } from '../../model/problem';
import { smoothForm } from '../../reformulate/smooth-form';
import type { SolveSession } from '../session';
import { statusOfPiece } from '../status/sessions';
import { Continuation } from './continuation';
import { directionOf, isStraightIn, type Line, resolutionAt } from './line';
import { activityWithin, type FollowedPiece } from './piece';
import { byActiveSet, bySimplex, type Pivoting } from './pivoting';
import { optimaOn } from './segment';
import { PATH } from './settings';
import type { LongestStep } from './step-limit';

/** For a long walk, such as a sweep's. */
export interface Stops {
  /** The next value at which the optimum is wanted. A curved piece ends there. */
  next(): number | undefined;
  /** The pieces that hold no stop may be left out. */
  readonly areAllThatMatters?: boolean;
}

/** How far pivots have got. With `isBlocked`, more of them would get no further. */
interface Run {
  readonly to: number;
  readonly isBlocked: boolean;
}

/**
 * Follows an optimum along a line, and yields the pieces that the checker has accepted. Where the optimum of a convex LP
 * or QP is piecewise linear it goes by pivots, and each piece is checked whole. Elsewhere it goes by continuation, and
 * each step is checked at its end.
 */
export class Path {
  /** How far the last walk has got. */
  reached = NaN;
  /** Of the variables on the way so far. */
  private largest = 0;
  private readonly continuation: Continuation;

  /** `longestStep` bounds a curved step. Beyond `pivotsAtOnePoint`, a walk throws `TooManyPivots`. */
  constructor(
    private readonly session: SolveSession,
    private readonly line: Line,
    longestStep: LongestStep,
    private readonly pivotsAtOnePoint = Infinity,
  ) {
    this.continuation = new Continuation(session, line, longestStep, pivotsAtOnePoint);
  }

  /** Set if the last walk reached the exact end of a straight path, to what seems to lie beyond. A curved one may be lost short of its end. */
  get corner(): Continuation['corner'] {
    return this.continuation.corner;
  }

  /** Whether pivots can follow the optimum that the session holds, so that a walk may be without end. */
  get isStraight(): boolean {
    const workspace = this.session.state?.workspace;
    return workspace !== undefined && isStraightIn(workspace, this.line) && this.session.isConvex(workspace.problem);
  }

  /** The session must hold the optimum at `from`. Between two pieces it may be used only after the first one's `hold`. */
  *walk(from: number, to: number, stops?: Stops): Generator<FollowedPiece> {
    this.continuation.begin();
    this.largest = 0;
    for (this.reached = from; this.reached !== to;) {
      const run: Run = yield* this.pivotAlong(this.reached, to, stops);
      const at = (this.reached = run.to);
      if (at === to || !run.isBlocked) continue;
      const piece = this.continuation.step(at, clamp(stops?.next() ?? to, Math.min(at, to), Math.max(at, to)));
      if (!piece) return;
      let isHeld = false;
      yield { ...piece, hold: () => ((isHeld = true), piece.hold()) };
      if (isHeld) piece.hold();
      this.reached = piece.to;
    }
  }

  private *pivotAlong(origin: number, goal: number, stops?: Stops): Generator<FollowedPiece, Run> {
    const { session, line } = this;
    const sign = Math.sign(goal - origin);
    const nearest = clamp(0, Math.min(origin, goal), Math.max(origin, goal));
    const losesDigits = Math.abs(origin) > PATH.mostCancellation * (1 + Math.abs(nearest));
    const to = losesDigits ? origin / PATH.mostCancellation : goal;
    const opened = this.openPivots(origin, to, stops !== undefined);
    if (!opened) return { to: origin, isBlocked: true };
    const { pivoting, checker, state, isOwn } = opened;
    const { problem, form, n } = state.workspace;
    // That of the smooth form, which at an optimum is the same and needs none of the rows.
    const objective = objectiveAsWritten(form.problem);
    const objectiveAt = (value: number, x: Float64Array): number =>
      evaluator(x, parameterValues(problem).fill(value, line.index, line.index + 1))(objective) + 0;
    const length = Math.abs(to - origin);
    const valueAt = (t: number): number => (t >= length ? to : origin + sign * t);
    const endAt = (t: number): PieceEnd =>
      t < Infinity ? { ...pivoting.point(t), t } : { ...pivoting.rate(), t: 'ray' };
    const holder = (t: number, point: PrimalDual, active: ActiveSet) => () =>
      session.restore({ problem: line.at(valueAt(t)), x: point.x, y: point.y, active });

    let [reached, before] = [0, isOwn ? pivoting.point(0).x : state.pivots.point.x.slice()];
    const snapshot = state.save();
    let hold = (): ActiveSetState | undefined => session.restore(snapshot);
    let [isBlocked, isDisturbed] = [false, false];
    while (reached < length && !isDisturbed) {
      const least = resolutionAt(line, valueAt(reached));
      const wanted = isOwn && stops?.areAllThatMatters ? Math.abs((stops.next() ?? origin) - origin) : 0;
      const ending = pivoting.advance(Math.min(length, Math.max(reached + least, wanted - least)));
      const skips = wanted > reached && pivoting.t > reached + least;
      const first = endAt(Math.max(reached, pivoting.t));
      const lasts = ending === 'done' ? Math.min(length, pivoting.lastsUntil) : pivoting.t;
      const last = endAt(lasts);
      const accepted = (ending === 'done' || skips) && lasts > reached && checker.verify(first, last);
      isBlocked = ending === 'infeasible' || ending === 'unbounded' || (!accepted && reached === 0);
      if (!accepted) break;
      const [from, previous] = [valueAt(skips ? pivoting.t : reached), before];
      [reached, before] = [lasts + least >= length ? length : lasts, last.x];
      const holdEnd = (hold = holder(reached, last, pivoting.active.slice()));
      if (ending !== 'done') break;
      const ends = [from, valueAt(reached)];
      yield {
        from,
        to: ends[1],
        status: statusOfPiece(accepted),
        activity: activityWithin(form, n, accepted),
        entry: this.hasJumped(previous, first.x, last.x, least / (lasts - (first.t as number))) ? 'jump' : 'pivot',
        isStraight: true,
        objectiveAt: (end) => objectiveAt(ends[end], roundedAll((end ? last : first).x)),
        optimaAt: (values) =>
          optimaOn(problem, objectiveAt, valueAt(first.t as number), first, pivoting.rate(), values),
        hold() {
          isDisturbed = !isOwn;
          holdEnd();
        },
      };
    }
    // Newton's method takes out the rounding of the pivots.
    if (valueAt(reached) !== goal) hold()?.converge(0);
    return { to: valueAt(reached), isBlocked };
  }

  /** The simplex method's pivots are the cheaper, but it needs a basis first, which only a long walk repays. Its numbers are its own. */
  private openPivots(
    from: number,
    to: number,
    isLong: boolean,
  ): { pivoting: Pivoting; checker: PieceChecker; state: ActiveSetState; isOwn: boolean } | undefined {
    const { session, line } = this;
    const { state } = session;
    if (!state || !this.isStraight) return undefined;
    const { workspace } = state;
    const { problem, form } = workspace;
    const sign = Math.sign(to - from);
    // The rewrite of a kink depends on the sign of its weight.
    const far = Number.isFinite(to) ? to : from + sign * PATH.endlessWidths * line.width;
    if (form.signature !== '' && smoothForm(line.at(far)).signature !== form.signature) return undefined;
    const basis = isLong && workspace.functions.hessian.index.length === 0 ? session.takeBasis() : undefined;
    const program = state.program();
    state.perturbAlong(directionOf(problem, line.index, sign));
    const { lower, upper, gradient } = state.perturbation;
    if (!program || ![lower, upper, gradient].every((rates) => maxNorm(rates) < Infinity)) return undefined;
    const rates: Perturbation = { lower: lower.slice(), upper: upper.slice(), gradient: gradient.slice() };
    return {
      pivoting: basis
        ? bySimplex(basis, rates, Math.abs(to - from))
        : byActiveSet(state, rates, line.width, Math.min(state.mostPivots, this.pivotsAtOnePoint)),
      checker: new PieceChecker(program, rates, session.tolerance),
      state,
      isOwn: basis !== undefined,
    };
  }

  /** Whether the user's variables start a piece away from where they were. They may have moved by `share` of the piece. */
  private hasJumped(before: Float64Array, first: Float64Array, last: Float64Array, share: number): boolean {
    const size = Math.max(maxNorm(before), maxNorm(first));
    this.largest = Math.max(this.largest, size);
    const floor = PATH.leastJump.shared * Math.max(size, share && maxNorm(last)) + PATH.leastJump.past * this.largest;
    const count = this.session.state?.workspace.problem.variables.count ?? first.length;
    for (let j = 0; j < count; j++) {
      const allowed = floor + PATH.leastJump.own * Math.abs(first[j]) + share * Math.abs(last[j] - first[j]);
      if (Math.abs(first[j] - before[j]) > allowed) return true;
    }
    return false;
  }
}
