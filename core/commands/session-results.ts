// A session's solutions as the objects that `--json` prints.
import { limitOf, Stopped, type Watch } from '../base/watch';
import { SolverFailure } from '../engines/smoothed/failure';
import type { Instance } from '../model/model';
import type { Point } from '../model/point';
import type { SolveOutcome } from '../model/script-host';
import { type MoveOptions, type RangeOptions, type SessionOptions } from './parametric-options';
import type { SensitivityReport } from './parametric-results';
import type { SmoothedRow, SmoothResult, SolveResult } from './results';
import { CommandContext } from './context';
import type { Session } from './session';
import { Shown } from './show';
import { checkedTaus } from './smooth';
import { answerResult, stoppedResult } from './solve';
import { splitList } from './split-list';

/** The session's instance, with what it prints and defines taken at the present values. */
function instanceOf(session: Session): Instance {
  return Object.assign(Object.create(session.instance), {
    output: (outcome?: SolveOutcome) => session.output(outcome),
    definedValues: (point: Pick<Point, 'x'>) => session.definedValues(point),
  });
}

function begin(session: Session, { set = {}, timeLimit }: MoveOptions, watch: Watch): CommandContext {
  const context = new CommandContext(session.model, { timeLimit }, watch);
  session.watch = watch;
  session.move(set);
  session.watch = context.watch;
  context.instance = instanceOf(session);
  return context;
}

/** Throws `InputError`. */
export function solveInSession(
  session: Session,
  options: MoveOptions & RangeOptions & Pick<SessionOptions, 'show'>,
  watch: Watch,
): SolveResult & Partial<SensitivityReport> {
  const context = begin(session, options, watch);
  try {
    const shown = new Shown(session.instance, splitList(options.show));
    return answerResult(context, session.answer(), options, shown);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    session.watch = watch;
    return stoppedResult(context, error);
  }
}

/** Throws `InputError`. */
export function smoothInSession(
  session: Session,
  options: MoveOptions & { tau: number | readonly number[] },
  watch: Watch,
): SmoothResult {
  const taus = checkedTaus(options.tau ?? []) ?? [];
  const context = begin(session, options, watch);
  const rows: SmoothedRow[] = [];
  try {
    for (const tau of taus) {
      const { problem, point } = session.smoothed(tau);
      rows.push({ tau, ...context.named(problem, point) });
    }
    return { rows, ...context.record() };
  } catch (error) {
    if (!(error instanceof Stopped) && !(error instanceof SolverFailure)) throw error;
    session.watch = watch;
    return {
      rows,
      status: 'failed',
      message: error.message,
      ...(error instanceof Stopped && limitOf(error)),
      ...context.record(),
    };
  }
}
