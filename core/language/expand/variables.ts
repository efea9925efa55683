import { InputError, type Diagnostic } from '../../base/diagnostic';
import type { Link, Problem } from '../../model/problem';
import type { Interpreter } from '../evaluate/interpreter';
import type { VariableStore } from '../evaluate/stores/variable';
import { numberText, plain, type Quantity } from '../evaluate/values';
import { isKind } from '../resolve/symbols';
import { entryName } from '../sets/names';
import { memberAt } from '../sets/set';
import { catalogueOf } from './catalogue';
import { forEachEntry, linked } from './numbers';

type Columns = Pick<Problem, 'lower' | 'upper' | 'start'>;

export function refuseIntegers(interpreter: Interpreter): void {
  const remedy = 'To solve the continuous relaxation, use --relax, or the setting saddle.relax in the editor.';
  const faults = [...interpreter.resolution.entities.values()].flatMap((entity): Diagnostic[] => {
    const integrality = isKind(entity, 'var') ? entity.declaration.integrality : undefined;
    if (!integrality || interpreter.options.relax) return [];
    const message = `'${entity.name.text}' is ${integrality.kind}, and Saddle solves only continuous models. ${remedy}`;
    return [{ severity: 'error', code: 'integer-variable', message, span: integrality.span }];
  });
  if (faults.length > 0) throw new InputError(faults.slice(0, 1));
}

export function expandVariables(
  interpreter: Interpreter,
  links: Link[],
  notes: Diagnostic[],
): Columns & Pick<Problem, 'variables'> {
  const { stores, count } = interpreter.layout.settle();
  const columns = { lower: new Float64Array(count), upper: new Float64Array(count), start: new Float64Array(count) };
  for (const store of stores) expandVariable(interpreter, store, columns, links, notes);
  const blocks = stores.map(({ entity, first, domain }) => {
    const { lower, upper, formula } = entity.declaration;
    return {
      entity,
      first,
      members: domain.members,
      sides: { lower: (formula ?? lower)?.span, upper: (formula ?? upper)?.span },
    };
  });
  return { ...columns, variables: catalogueOf(blocks) };
}

function expandVariable(
  interpreter: Interpreter,
  { entity, first, domain, given, fallback, fixed }: VariableStore,
  columns: Columns,
  links: Link[],
  notes: Diagnostic[],
): void {
  const { declaration, name } = entity;
  const { members } = domain;
  const [lower, upper, start, formula] = [
    declaration.lower,
    declaration.upper,
    declaration.start,
    declaration.formula,
  ].map((node) => node && interpreter.compile.quantity(node));
  const isBinary = declaration.integrality?.kind === 'binary';
  const hasChanges = given.size > 0 || fixed.size > 0;
  let hasWarned = false;
  forEachEntry(interpreter, entity, members, (position) => {
    const index = first + position;
    const tuple = hasChanges ? memberAt(members, position) : undefined;
    const initial = (tuple && given.get(tuple)) ?? fallback ?? start?.();
    let low = lower ? lower() : -Infinity;
    let high = upper ? upper() : Infinity;
    if (isBinary) {
      low = interpreter.arithmetic.extremum('max', [low, 0], name.span) as Quantity;
      high = interpreter.arithmetic.extremum('min', [high, 1], name.span) as Quantity;
    }
    const held = formula ? formula() : tuple && fixed.get(tuple) ? (initial ?? 0) : undefined;
    if (held !== undefined) {
      if (!hasWarned && (plain(held) < plain(low) || plain(held) > plain(high))) {
        const message = `${entryName(name.text, memberAt(members, position))} is fixed at ${numberText(plain(held))}, outside its bounds, which then do not count.`;
        notes.push({ severity: 'warning', code: 'fixed-outside-bounds', message, span: name.span });
        hasWarned = true;
      }
      low = high = held;
    }
    columns.lower[index] = linked(links, 'lower', index, low, (declaration.lower ?? name).span);
    columns.upper[index] = linked(links, 'upper', index, high, (declaration.upper ?? name).span);
    columns.start[index] = initial !== undefined && Number.isFinite(plain(initial)) ? plain(initial) : NaN;
  });
}
