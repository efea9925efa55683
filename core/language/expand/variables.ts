import { type Diagnostic, InputError } from '../../base/diagnostic';
import type { Domain as VariableDomain } from '../../model/discrete/discrete';
import type { Expr } from '../../model/expression/expression';
import type { Link, Problem } from '../../model/problem';
import type { Interpreter } from '../evaluate/interpreter';
import type { VariableStore } from '../evaluate/stores/variable';
import { Formula, numberText, plain, type Quantity } from '../evaluate/values';
import { fault } from '../fault';
import { entryName } from '../sets/names';
import { memberAt } from '../sets/set';
import { solverOptions } from '../evaluate/solver-options';
import { catalogueOf } from './catalogue';
import { compileAllowedValues } from './domains';
import { forEachEntry, linked } from './numbers';

interface Columns extends Pick<Problem, 'lower' | 'upper' | 'start'> {
  startFormulas?: Map<number, Expr>;
  readonly integers: number[];
  readonly domains: VariableDomain[];
  /** For a variable whose bound or fixed value is missing, the error. It counts only if the problem uses the variable. */
  readonly missing: Map<number, InputError>;
}

export function expandVariables(
  interpreter: Interpreter,
  links: Link[],
  notes: Diagnostic[],
): Columns & Pick<Problem, 'variables'> {
  const { stores, count } = interpreter.layout.settle();
  const [lower, upper, start] = [0, 1, 2].map(() => new Float64Array(count));
  const columns: Columns = { lower, upper, start, integers: [], domains: [], missing: new Map() };
  const { options, settings, run } = interpreter;
  const rules = {
    isRelaxed: options.relax || settings.isOn('relax_integrality') || solverOptions(settings).relaxes,
    resetsStarts: settings.isOn('reset_initial_guesses'),
    projectsFixed: run.isAmpl && settings.isOn('project_fixed_vars'),
  };
  for (const store of stores) expandVariable(interpreter, store, rules, columns, links, notes);
  const blocks = stores.map(({ entity, first, domain }) => {
    const { lower, upper, formula } = entity.declaration;
    const sides = { lower: (formula ?? lower)?.span, upper: (formula ?? upper)?.span };
    return { entity, first, members: domain.members, sides };
  });
  return { ...columns, variables: catalogueOf(blocks) };
}

function expandVariable(
  interpreter: Interpreter,
  store: VariableStore,
  { isRelaxed, resetsStarts, projectsFixed }: Record<'isRelaxed' | 'resetsStarts' | 'projectsFixed', boolean>,
  columns: Columns,
  links: Link[],
  notes: Diagnostic[],
): void {
  const { entity, first, domain, given, solved, fallback } = store;
  const { environment, arithmetic } = interpreter;
  const { declaration, name } = entity;
  const { members } = domain;
  const [lower, upper, start, formula] = (['lower', 'upper', 'start', 'formula'] as const).map(
    (attribute) => declaration[attribute] && interpreter.compile.quantity(declaration[attribute]),
  );
  const isBinary = declaration.integrality?.kind === 'binary';
  const relaxed = interpreter.suffixValues.get(`${name.text}.relax`);
  const isFresh = resetsStarts && store.initial !== undefined;
  const projects = projectsFixed && !formula;
  const allowedValues = declaration.domain && compileAllowedValues(interpreter, declaration.domain);
  const hasChanges = given.size > 0 || solved || relaxed || !environment.isAllOn(entity);
  const boundOr = (bound: (() => Quantity) | undefined, none: number, index: number): Quantity => {
    try {
      return bound ? bound() : none;
    } catch (error) {
      if (!(error instanceof InputError) || error.diagnostics[0]?.code !== 'missing-value') throw error;
      if (!columns.missing.has(index)) columns.missing.set(index, error);
      return none;
    }
  };
  const narrowed = (low: Quantity, high: Quantity, from: number, to: number): Quantity[] => [
    arithmetic.extremum('max', [low, from], name.span) as Quantity,
    arithmetic.extremum('min', [high, to], name.span) as Quantity,
  ];
  let hasWarned = false;
  forEachEntry(interpreter, entity, members, (position) => {
    const index = first + position;
    const tuple = hasChanges ? memberAt(members, position) : undefined;
    const initial = (tuple && store.current(tuple)) ?? fallback ?? start?.();
    let low = boundOr(lower, -Infinity, index);
    let high = boundOr(upper, Infinity, index);
    const allowed = allowedValues?.();
    const intervals = allowed?.intervals.filter(([from, to]) => to >= plain(low) && from <= plain(high));
    if (allowed && intervals?.length === 0)
      throw fault(
        'undefined-value',
        'No value of this set lies within the bounds of the variable.',
        declaration.domain?.span ?? name.span,
      );
    if (isBinary) [low, high] = narrowed(low, high, 0, 1);
    if (intervals) [low, high] = narrowed(low, high, intervals[0][0], intervals[intervals.length - 1][1]);

    let held = formula ? formula() : tuple && environment.isOff(entity, tuple) ? (initial ?? 0) : undefined;
    if (held !== undefined) {
      const nearest = plain(held) < plain(low) ? low : plain(held) > plain(high) ? high : undefined;
      if (nearest !== undefined && !hasWarned && !environment.isAllOff(entity)) {
        const effect = projects ? `so it is held at ${numberText(plain(nearest))}` : 'which then do not count';
        const message = `${entryName(name.text, memberAt(members, position))} is fixed at ${numberText(plain(held))}, outside its bounds, ${effect}.`;
        notes.push({ severity: 'warning', code: 'fixed-outside-bounds', message, span: name.span });
        hasWarned = true;
      }
      if (projects) held = nearest ?? held;
      // A script may set a variable that its problem leaves out to Infinity.
      if (!Number.isFinite(plain(held))) {
        const message = `${entryName(name.text, memberAt(members, position))} cannot be held at ${plain(held)}.`;
        columns.missing.set(index, fault('undefined-value', message, name.span));
        held = 0;
      }
      low = high = held;
    } else if (!isRelaxed && !(tuple && relaxed?.get(tuple))) {
      if (declaration.integrality || allowed?.isWhole) columns.integers.push(index);
      if (intervals && intervals.length > 1) columns.domains.push({ variable: index, intervals });
    }
    columns.lower[index] = linked(links, 'lower', index, low, (declaration.lower ?? name).span);
    columns.upper[index] = linked(links, 'upper', index, high, (declaration.upper ?? name).span);
    const guess = isFresh && tuple ? (store.initial?.get(tuple) ?? fallback ?? start?.()) : initial;
    if (guess instanceof Formula) (columns.startFormulas ??= new Map()).set(index, guess.expr);
    columns.start[index] = guess !== undefined && Number.isFinite(plain(guess)) ? plain(guess) : NaN;
  });
}
