// `decideFirst`: a model and its cases or draws as one model, of which every question can then be asked.
import { InputError } from '../../base/diagnostic';
import { indices } from '../../base/sequences';
import { UNWATCHED } from '../../base/watch';
import { type Expr, variable } from '../../model/expression/expression';
import type { Instance, InstanceOptions } from '../../model/model';
import { objectiveAsWritten } from '../../model/parameters/objective';
import type { Problem } from '../../model/problem';
import { twoStage, type TwoStage, type WeightedCase } from '../../reformulate/two-stage';
import { CommandContext } from '../context';
import { readGoal } from '../goal';
import { extended, type LoadedModel } from '../load';
import type { SweepCase } from '../parametric-options';
import type { Question } from '../question';
import { posed } from '../script';
import { splitList } from '../split-list';
import { probabilityFault } from '../sweep/cases';
import { Plan } from '../sweep/plan';
import { Variant } from '../sweep/variant';
import { NameFinder, namesIn } from './names';
import type { DecideOptions } from './options';

/** Past this many variables and coefficients in all, the problem could not be solved in memory. */
const LARGEST_SIZE = 3e7;

export interface ExpandedCase extends WeightedCase {
  readonly instance: Instance;
  readonly parameters: Readonly<Record<string, number>>;
}

export interface TwoStageInstance extends Instance, Pick<TwoStage, 'places'> {
  readonly cases: readonly ExpandedCase[];
  /** The model with each parameter at its mean. Throws `InputError` where the cases have no such mean. */
  average(): Pick<ExpandedCase, 'problem' | 'goals'>;
}

/** Throws `InputError`. */
export function firstVariables(instance: Instance, names: readonly string[]): number[] {
  const finder = new NameFinder(namesIn(instance.problem.variables));
  const found = names.flatMap((name) => {
    const places = finder.find(name);
    if (places.length > 0) return places;
    const defined = new NameFinder((instance.definedExpressions?.() ?? []).map(([own]) => own));
    const cause =
      defined.find(name).length > 0
        ? `'${name}' is defined by a formula. Name the variables in that, or give it a constraint in place of its definition.`
        : finder.unknown(name, 'variable');
    throw new InputError(`--decide-first: ${cause}`);
  });
  return [...new Set(found)].sort((a, b) => a - b);
}

function mean(cases: readonly WeightedCase[], valueOf: (c: number) => number): number {
  const values = indices(cases.length).map(valueOf);
  const isSame = values.every((value) => value === values[0]);
  return isSame ? values[0] : values.reduce((total, value, c) => total + cases[c].probability * value, 0);
}

/** What a case gives besides numbers. */
function wordsOf({ set = {}, data }: SweepCase): string {
  const texts = Object.entries(set).filter(([, value]) => Number.isNaN(Number(value)));
  const sets = data?.text.replace(/#.*/g, '').match(/(?<=^|;)\s*set\s[^;]*/g) ?? [];
  return JSON.stringify([texts, sets.map((statement) => statement.trim().split(/[\s,]+/))]);
}

/** The means of the numbers that differ between cases which were each expanded with their own data. */
function meanData(cases: readonly ExpandedCase[]): Record<string, number> {
  const all = cases.map(({ instance, problem }) => {
    const entries = [...(instance.dataEntries?.() ?? [])].map((entry) => [entry.name, entry] as const);
    const scalars = problem.parameters.map(
      ({ name, value, role, isWhole }) =>
        [name, { value, isMovable: () => !isWhole && role !== 'structural' }] as const,
    );
    return new Map<string, { value: number; isMovable(): boolean }>([...entries, ...scalars]);
  });
  if (all.some((own) => own.size !== all[0].size || [...own.keys()].some((name) => !all[0].has(name))))
    throw new InputError('The cases have data for different entries.');
  return Object.fromEntries(
    [...all[0]].flatMap(([name, first]) => {
      const value = mean(cases, (c) => all[c].get(name)?.value ?? NaN);
      return value === first.value ? [] : [[name, first.isMovable() ? value : Math.round(value)]];
    }),
  );
}

function expand(model: LoadedModel, options: DecideOptions & Question, given: InstanceOptions): TwoStageInstance {
  const { cases: listed, sample, draws, seed } = options;
  const { watch = UNWATCHED, live = [] } = given;
  const plan = new Plan({ cases: listed, sample, draws, seed });
  const { size } = plan.grid;
  const question = { ...options, set: Object.fromEntries(given.set ?? []), timeLimit: undefined, pareto: undefined };
  const context = new CommandContext(model, question, watch);
  const ownOf = (each?: SweepCase): SweepCase | undefined => (each?.data || each?.set ? each : undefined);
  const hasOwnData = listed?.some((_, k) => ownOf(plan.at((k * size) / listed.length).case));
  Object.assign(context.instanceOptions, { objective: given.objective, forExport: true, liveScalars: hasOwnData });
  const variantOf = (own?: SweepCase): Variant => new Variant(context, plan, question, own);
  const base = variantOf(ownOf(plan.at(0).case));
  const { variables, matrix } = base.instance.problem;
  if (size * (variables.count + matrix.value.length) > LARGEST_SIZE)
    throw new InputError(
      `${size} cases of this model would have more than ${LARGEST_SIZE / 1e6} million variables and coefficients. Use fewer.`,
    );

  const total = listed?.reduce((sum, { probability = 1 }) => sum + probability, 0) ?? 1;
  const repeats = size / (listed?.length ?? 1);
  const firstOf = new Map<Problem['variables'], number[]>();
  let variant = base;
  const cases = indices(size).map((place): ExpandedCase => {
    watch.check();
    watch.report({ stage: 'expanding the cases', done: place, total: size });
    const setting = plan.at(place, variant.parameters);
    if (ownOf(setting.case)?.name !== variant.own?.name) variant = variantOf(ownOf(setting.case));
    const values = variant.checked(setting.values);
    const problem = variant.at(values);
    const { instance } = variant;
    const first = firstOf.get(problem.variables) ?? firstVariables(instance, splitList(options.decideFirst));
    firstOf.set(problem.variables, first);
    return {
      name: [setting.case?.name ?? [], sample ? `draw ${(place % repeats) + 1}` : []].flat().join(' '),
      probability: (setting.case?.probability ?? 1) / total / repeats,
      parameters: Object.fromEntries(variant.parameters.map(({ name }, k) => [name, values[k]])),
      problem,
      goals: instance.goals ?? [],
      first,
      instance,
    };
  });

  const average = (): ReturnType<TwoStageInstance['average']> => {
    if (new Set(listed?.map(wordsOf)).size > 1)
      throw new InputError('The cases differ in sets or texts, which have no mean.');
    const own = plan.at(0).case;
    const set = hasOwnData ? meanData(cases) : {};
    const at = hasOwnData ? variantOf({ name: '', data: own?.data, set: { ...own?.set, ...set } }) : base;
    const problem = at.at(
      at.parameters.map(({ name, role, isWhole }) => {
        const value = mean(cases, (c) => cases[c].parameters[name]);
        return role === 'structural' || (isWhole && role !== 'numeric') ? Math.round(value) : value;
      }),
    );
    return { problem, goals: at.instance.goals ?? [] };
  };
  const varied = live.find((name) => plan.names.includes(name));
  if (varied) throw new InputError(`${varied} has its values from the cases, so it cannot move as well.`);
  const set = new Map([...(given.set ?? []), ...Object.entries(cases[0].parameters)]);
  const moving = live.length > 0 ? model.instantiate({ ...given, set, liveScalars: false }).problem.parameters : [];
  const { problem, goals, places, settled } = twoStage(cases);
  const readExpression = (text: string): Expr => {
    if (text === problem.objective.name) return objectiveAsWritten(problem);
    if (problem.variables.find(text) >= 0) return variable(problem.variables.find(text));
    const instances = new Set(cases.map(({ instance }) => instance));
    const roots = new Map([...instances].map((instance) => [instance, readGoal(instance, text)]));
    const root = settled((c) => roots.get(cases[c].instance) as Expr);
    if (root) return root;
    throw new InputError(
      `'${text}' differs from case to case. Name a formula in the variables that are decided first.`,
    );
  };
  return {
    // A parameter that moves has the cases expanded again.
    problem: {
      ...problem,
      parameters: moving.map((each) => ({ ...each, role: 'structural', isWhole: !!each.isWhole })),
    },
    goals,
    objectives: () => goals.map((goal) => ({ ...goal, root: () => goal.root })),
    readExpression,
    places,
    cases,
    average,
    diagnostics: base.instance.diagnostics,
    output: () => '',
  };
}

/** The model that a question with `decideFirst` is about. Throws `InputError`. */
export function twoStageModel(written: LoadedModel, options: DecideOptions & Question): LoadedModel {
  if (!options.cases && !options.sample)
    throw new InputError('To decide first there must be something to find out later. Add --cases or --sample.');
  const fault = probabilityFault(options.cases ?? []);
  if (fault) throw new InputError(fault.message);
  const model = posed(written, options);
  return extended(written, { solvesOften: false, instantiate: (given = {}) => expand(model, options, given) });
}
