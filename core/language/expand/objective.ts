import type { Diagnostic } from '../../base/diagnostic';
import { groupBy } from '../../base/group';
import { sum } from '../../model/expression/expression';
import type { Link, Objective } from '../../model/problem';
import type { Environment } from '../evaluate/environment';
import type { Interpreter } from '../evaluate/interpreter';
import type { Expansion } from '../evaluate/results';
import { solverOptions } from '../evaluate/solver-options';
import { exprOf } from '../evaluate/values';
import { fault, within } from '../fault';
import { counted, isKind } from '../resolve/symbols';
import { entryName } from '../sets/names';
import { memberAt } from '../sets/set';
import type { ObjectiveDeclaration } from '../syntax/tree';
import { addColumnTerms } from './column-terms';
import type { Form } from './form';
import { compileAdder } from './linear';
import { linked } from './numbers';

type Choice = NonNullable<Environment['objective']>;
/** Objectives that are solved as one, in the sense of the first. */
type Blend = readonly (Choice & { readonly weight: number })[];

export function* objectivesOf(interpreter: Interpreter): Iterable<Choice> {
  for (const entity of interpreter.entities) {
    if (!isKind(entity, 'objective') || interpreter.environment.isAllOff(entity)) continue;
    const store = interpreter.store(entity);
    const { members } = store.domain;
    for (let position = 0; position < members.size; position++) {
      const tuple = memberAt(members, position);
      if (!interpreter.environment.isOff(entity, tuple)) yield { store, tuple };
    }
  }
}

function nameOf({ store, tuple }: Choice): string {
  return entryName(store.entity.name.text, tuple);
}

function declarationOf({ store }: Choice): ObjectiveDeclaration {
  return store.entity.declaration as ObjectiveDeclaration;
}

function suffixOf({ suffixValues }: Interpreter, { store, tuple }: Choice, suffix: string): number {
  return Number(suffixValues.get(`${store.entity.name.text}.${suffix}`)?.get(tuple) ?? 0);
}

/** The highest priority comes first. Each weight counts in its own objective's sense. */
function byPriority(interpreter: Interpreter, all: readonly Choice[]): Blend[] {
  const priorityOf = (choice: Choice): number => suffixOf(interpreter, choice, 'objpriority');
  const isWeighted = all.some((choice) => suffixOf(interpreter, choice, 'objweight') !== 0);
  const sorted = all.toSorted((a, b) => priorityOf(b) - priorityOf(a));
  return groupBy(sorted, (choice) => String(priorityOf(choice))).map((group) =>
    group.map((choice) => {
      const sign = declarationOf(choice).sense === declarationOf(group[0]).sense ? 1 : -1;
      return { ...choice, weight: sign * (isWeighted ? suffixOf(interpreter, choice, 'objweight') : 1) };
    }),
  );
}

function blendsOf(interpreter: Interpreter, notes: Diagnostic[]): Blend[] {
  const { environment, entities, settings } = interpreter;
  const [name] = interpreter.options.objective ?? [];
  const named = name === undefined ? undefined : [...objectivesOf(interpreter)].find((each) => nameOf(each) === name);
  const chosen = named ?? environment.objective;
  if (chosen && entities.includes(chosen.store.entity) && !environment.isOff(chosen.store.entity, chosen.tuple))
    return [[{ ...chosen, weight: 1 }]];
  const { objective, isMultiObjective } = solverOptions(settings);
  if (isMultiObjective) return byPriority(interpreter, [...objectivesOf(interpreter)]);
  const [first, second]: Iterable<Choice | undefined> = objectivesOf(interpreter);
  if (!first || objective === 0) return [];
  if (objective !== undefined) {
    const all = [...objectivesOf(interpreter)];
    const message = `The solver's options ask for objective ${objective}, but the problem has ${counted(all.length, 'objective')}.`;
    if (!all[objective - 1]) throw fault('bad-value', message, first.store.entity.name.span);
    return [[{ ...all[objective - 1], weight: 1 }]];
  }
  if (second) {
    const isRanked = [...interpreter.suffixValues.keys()].some((key) => /\.obj(priority|weight)$/.test(key));
    const advice = isRanked
      ? "For priorities and weights to count, write: option saddle_options 'obj:multi=1';"
      : `To solve this one, write 'objective ${nameOf(second)};'.`;
    const message = `Only the first objective, ${nameOf(first)}, is solved. ${advice}`;
    const { span } = second.store.entity.name;
    notes.push({ severity: isRanked ? 'warning' : 'info', code: 'several-objectives', message, span });
  }
  return [[{ ...first, weight: 1 }]];
}

export function expandObjective(
  interpreter: Interpreter,
  form: Form,
  links: Link[],
  notes: Diagnostic[],
): { objective: Objective } & Pick<Expansion, 'objectives' | 'goals'> {
  const cost = new Float64Array(interpreter.layout.settle().count);
  const blends = blendsOf(interpreter, notes);
  const objectives = blends.flat().map(nameOf);
  if (blends.length === 0)
    return { objective: { name: '', span: form.span, sense: 'minimize', constant: 0, cost }, objectives };
  const { body, sense, name } = declarationOf(blends[0][0]);
  for (const part of blends[0]) {
    const own = declarationOf(part);
    form.span = own.body.span;
    part.store.domain.require(part.tuple, own.name.span);
    try {
      compileAdder(interpreter, form, own.body)(part.weight);
      addColumnTerms(interpreter, form, part.store.entity, part.weight);
    } catch (error) {
      throw part.tuple.length > 0 ? within(error, () => nameOf(part)) : error;
    }
  }
  const { constant, nonlinear } = form.finish(
    (index, coefficient) => (cost[index] = linked(links, 'cost', index, coefficient, body.span)),
  );
  const objective = {
    name: blends[0].map(nameOf).join(' and '),
    span: name.span,
    sense,
    constant: linked(links, 'constant', 0, constant, body.span),
    cost,
    nonlinear,
  };
  if (blends.length === 1 && blends[0][0].weight === 1) return { objective, objectives };
  const goals = blends.map((blend) => ({
    name: blend.map(nameOf).join(' and '),
    sense: declarationOf(blend[0]).sense,
    isDiscrete: !interpreter.options.relax,
    root: sum(
      blend.map(({ store, tuple }) => exprOf(store.body(tuple, name.span))),
      blend.map(({ weight }) => weight),
    ),
  }));
  return { objective, objectives, goals };
}
