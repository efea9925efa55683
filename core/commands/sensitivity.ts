import { type Derivative, type Side, smoothedDerivatives } from '../solve/sensitivity/derivatives';
import { Sides, twoSidedDerivative } from '../analysis/sensitivity/sides';
import { UNDECIDED, uniquenessAt } from '../solve/sensitivity/uniqueness';
import { InputError } from '../base/diagnostic';
import type { SmoothedPath } from '../engines/smoothed/path';
import { isHandleName } from '../model/parameters/handles';
import { indexOfParameter, LiveModel } from '../model/parameters/live';
import type { Instance, InstanceOptions, Model } from '../model/model';
import { type Decisions, heldAt } from '../model/discrete/held';
import { parameterValues, type Problem } from '../model/problem';
import type { Solution } from '../solve/solution';
import { extended } from './load';
import { byName, numbersByName } from './names';
import { asksForSensitivity, type RangeOptions, type SensitivityOptions } from './parametric-options';
import type { OneSided, Sensitivity, SensitivityReport } from './parametric-results';
import { findRanges } from './ranges';
import type { QuestionSolver } from './question-solver';
import type { ByName, NamedPoint } from './results';
import type { Answer } from './session';

const NO_DERIVATIVE =
  'No derivative was found: the optimum is too degenerate or ill-conditioned, or its slope is infinite. ' +
  'Try those of the smoothed solution.';

export function liveOptionsOf(options: RangeOptions): InstanceOptions {
  if (!asksForSensitivity(options)) return {};
  return options.wrt === undefined ? { liveScalars: true } : { live: [options.wrt].flat() };
}

/** Whether an entry's name belongs to a family's, as `ship[a,b].cost` does to `ship.cost`. */
export function isEntryOf(entry: string, family: string): boolean {
  return entry.replace(/\[.*\]/s, '') === family;
}

/** Indices into the problem's parameters. Throws `InputError`. */
export function wantedParameters({ parameters }: Problem, { wrt }: SensitivityOptions): number[] {
  const all = [...parameters.keys()];
  if (wrt === undefined)
    return all.filter(
      (k) =>
        parameters[k].role !== 'structural' &&
        Number.isFinite(parameters[k].value) &&
        !isHandleName(parameters[k].name) &&
        !parameters[k].name.includes('['),
    );
  const wanted = [wrt].flat().flatMap((name) => {
    const own = indexOfParameter(parameters, name);
    return own >= 0 ? [own] : all.filter((k) => isEntryOf(parameters[k].name, name.trim()));
  });
  const structural = wanted.find((k) => parameters[k].role === 'structural');
  if (structural !== undefined)
    throw new InputError(
      `${parameters[structural].name} shapes a set or steers a script, so nothing has a derivative in it. Sweep it instead.`,
    );
  return [...new Set(wanted)];
}

function byParameter<T>({ parameters }: Problem, wanted: readonly number[], valueAt: (place: number) => T): ByName<T> {
  return byName({ count: wanted.length, name: (place) => parameters[wanted[place]].name }, valueAt);
}

function namedDerivative(
  { variables, rows }: Problem,
  definedNames: readonly string[],
  { objective, x, duals, extra }: Derivative,
): NamedPoint {
  const { count } = variables;
  const names = {
    count: count + extra.length,
    name: (k: number) => (k < count ? variables.name(k) : definedNames[k - count]),
  };
  return {
    objective,
    variables: byName(names, (k) => (k < count ? x[k] : extra[k - count])),
    duals: numbersByName(rows, duals),
  };
}

/** At the smoothed solution that the path holds. */
export function smoothedSensitivities(
  instance: Instance | undefined,
  problem: Problem,
  path: SmoothedPath,
  wanted: readonly number[],
): ByName<NamedPoint> {
  const defined = instance?.definedExpressions?.() ?? [];
  const derivatives = smoothedDerivatives(
    problem,
    path,
    wanted,
    defined.map(([, root]) => root),
  );
  return byParameter(problem, wanted, (place) =>
    namedDerivative(
      problem,
      defined.map(([name]) => name),
      derivatives[place],
    ),
  );
}

/** The solver must just have found the problem's optimum. */
function sensitivityReport(
  live: LiveModel,
  solver: QuestionSolver,
  problem: Problem,
  solution: Solution,
  options: RangeOptions,
): SensitivityReport {
  const wanted = wantedParameters(problem, options);
  const held = solver.save();
  const snapshot = held?.problem === problem ? held : undefined;
  const defined = live.instance.definedExpressions?.() ?? [];
  const sides = new Sides(live, solver, problem);
  const named = (derivative: Derivative): NamedPoint =>
    namedDerivative(
      problem,
      defined.map(([name]) => name),
      derivative,
    );
  const unique = snapshot ? uniquenessAt(solver) : UNDECIDED;

  const oneSided = (k: number, sign: number, { derivative, jumped }: Side): OneSided => {
    const jumps = (['variables', 'duals'] as const).filter((part) => jumped[part]);
    if (derivative) return { ...named(derivative), ...(jumps.length > 0 && { jumps }) };
    const status = sides.statusAside(k, sign);
    return status === 'infeasible' || status === 'unbounded'
      ? { status, message: `The model is ${status} on this side.` }
      : { message: NO_DERIVATIVE };
  };
  const sensitivities = byParameter(problem, wanted, (place): Sensitivity => {
    const k = wanted[place];
    solver.watch.report({ stage: 'differentiating', done: place, total: wanted.length });
    const [left, right] = [-1, 1].map((sign) => sides.side(k, sign));
    const derivative = twoSidedDerivative(left, right);
    return derivative ? named(derivative) : { left: oneSided(k, -1, left), right: oneSided(k, 1, right) };
  });
  return { sensitivities, unique, ranges: findRanges(live, solver, solution, snapshot, wanted, options.ranges) };
}

/** The continuous model that is left with some decisions held. */
function heldModel(model: Model, decisions: Decisions): Model {
  return extended(model, {
    instantiate(options?: InstanceOptions): Instance {
      const instance = model.instantiate(options);
      return extended(instance, { problem: heldAt(instance.problem, decisions) });
    },
  });
}

/** The derivatives and ranges at an answer that has an optimum, with any decisions held. Throws `InputError` and `Stopped`. */
export function sensitivityOf({ session, solution }: Answer, options: RangeOptions = {}): SensitivityReport {
  session.makeLive([options.wrt ?? []].flat());
  const { decisions } = solution;
  const live = decisions ? new LiveModel(heldModel(session.model, decisions), session.options) : session.live;
  const problem = decisions ? live.at(parameterValues(session.problem)) : session.problem;
  const { solver } = session;
  if (solver.save()?.problem !== problem) solver.standAt(problem, solution);
  const report = sensitivityReport(live, solver, problem, solution, options);
  if (!decisions) return report;
  const { parameters, costs, rightSides } = report.ranges;
  for (const range of [parameters, costs, rightSides].flatMap((each) => Object.values(each)))
    for (const end of ['atFrom', 'atTo'] as const)
      if (range[end]?.includes(' beyond'))
        range[end] = range[end].replace(' beyond', ' beyond, with the decisions held');
  for (const each of Object.values(report.sensitivities))
    for (const [side, where] of 'left' in each
      ? ([
          [each.left, 'below'],
          [each.right, 'above'],
        ] as const)
      : [])
      if (side.status) side.message = `With the decisions held, the model is ${side.status} just ${where} this value.`;
  return { ...report, unique: UNDECIDED };
}
