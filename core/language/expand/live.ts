import { InputError } from '../../base/diagnostic';
import { getOrInsert } from '../../base/group';
import { parameter } from '../../model/expression/expression';
import type { LiveParameter } from '../../model/problem';
import { namedEntry } from '../data/load';
import { Entries } from '../evaluate/entries';
import type { Interpreter } from '../evaluate/interpreter';
import type { ParamStore } from '../evaluate/stores/param';
import { atomOf, Formula } from '../evaluate/values';
import { type Entity, isKind, type Resolution } from '../resolve/symbols';
import { entryName } from '../sets/names';
import { has, membersOf, type Tuple } from '../sets/set';
import type { Expression, ParamDeclaration, Statement } from '../syntax/tree';
import { childrenOf } from '../syntax/walk';
import { assignmentsIn, findRoles } from './roles';

export interface LiveEntry {
  readonly entity: Entity<ParamDeclaration>;
  readonly tuple: Tuple;
  readonly description: LiveParameter;
}

/** The memory of a live entry, in operations of a formula. */
const OPERATIONS_FOR_AN_ENTRY = 2;

/** The entries that the options ask to keep symbolic, after `statements` have been run. */
export function chooseLive(
  interpreter: Interpreter,
  statements: readonly Statement[],
  solve?: Statement,
  goal?: Expression,
): LiveEntry[] {
  const { live = [], liveScalars } = interpreter.options;
  if (live.length === 0 && !liveScalars) return [];
  const roles = findRoles(interpreter.resolution, statements, [goal]);
  const chosen = new Map<string, LiveEntry>();
  const limits = new Map<Entity, ReturnType<typeof compileLimits>>();
  const choose = (store: ParamStore, tuple: Tuple): void => {
    const { entity } = store;
    const name = entryName(entity.name.text, tuple);
    if (chosen.has(name)) return;
    const { span } = entity.name;
    interpreter.budget.operate(span, OPERATIONS_FOR_AN_ENTRY);
    const value = atomOf(store.get(tuple, span)) as number;
    const limitsOf = getOrInsert(limits, entity, () => compileLimits(interpreter, entity.declaration));
    store.domain.require(tuple, span);
    const { lower, upper, isStrict } = limitsOf();
    const description = {
      name,
      value,
      lower,
      upper,
      role: roles.get(entity) ?? 'numeric',
      span,
      valueSpan: valueSpanOf(store, tuple),
      ...(isStrict.includes(true) && { isStrict }),
      ...(entity.declaration.integrality && { isWhole: true }),
    };
    chosen.set(name, { entity, tuple, description });
  };
  const isOfReport = ({ entity: { name } }: ParamStore): boolean =>
    name.span.file === solve?.span.file && name.span.start > solve.span.start;
  if (liveScalars) for (const store of freeScalars(interpreter, statements)) if (!isOfReport(store)) choose(store, []);
  for (const written of live) for (const [store, tuple] of entriesNamed(interpreter, written)) choose(store, tuple);
  return [...chosen.values()];
}

/** From now on, reading one of these entries gives a formula. A structural or infinite one stays a plain number. */
export function makeLive(interpreter: Interpreter, entries: readonly LiveEntry[], only?: Entity): void {
  entries.forEach(({ entity, tuple, description: { value, role } }, index) => {
    interpreter.parameterValues[index] = value;
    if ((only && entity !== only) || role === 'structural' || !Number.isFinite(value)) return;
    (interpreter.store(entity).live ??= new Entries(entity.arity)).append(tuple, new Formula(value, parameter(index)));
  });
  interpreter.forgetAll();
}

function* entriesNamed(interpreter: Interpreter, written: string): Iterable<[ParamStore, Tuple]> {
  const { entity, tuple } = namedEntry(interpreter.resolution, written);
  const store = interpreter.store(entity);
  if (entity.declaration.symbolic)
    throw new InputError(`'${entity.name.text}' is symbolic, so it cannot vary as a number.`);
  if (tuple.length === entity.arity) {
    const reason = store.domain.whyNot(tuple);
    if (reason) throw new InputError(reason);
    return yield [store, tuple];
  }
  for (const each of membersOf(store.domain.members)) if (store.hasValue(each)) yield [store, each];
}

function mentionsData(resolution: Resolution, node: Expression): boolean {
  return resolution.symbols.has(node) || childrenOf(node).some((child) => mentionsData(resolution, child));
}

/** The numeric scalars that are not computed from others, and not only for the report. */
function freeScalars(interpreter: Interpreter, statements: readonly Statement[]): ParamStore[] {
  const { resolution } = interpreter;
  const assignedFromData = new Set(
    assignmentsIn(statements)
      .filter(({ statement: { value } }) => value && mentionsData(resolution, value))
      .map(({ statement }) => resolution.symbols.get(statement.target)),
  );
  return interpreter.entities.flatMap((entity) => {
    if (!isKind(entity, 'param') || entity.arity > 0 || entity.declaration.symbolic) return [];
    const store = interpreter.store(entity);
    const formula = entity.declaration.formula ?? entity.declaration.fallback;
    const isGiven = has(store.given.keys, []) || store.fallback !== undefined;
    const isFree = isGiven
      ? store.pinned.size > 0 || !assignedFromData.has(entity)
      : formula && !mentionsData(resolution, formula);
    return isFree ? [store] : [];
  });
}

function valueSpanOf({ entity, given, fallback, sharesPlaces }: ParamStore, tuple: Tuple): LiveParameter['valueSpan'] {
  const place = given.place(given.keys.indexOf(tuple, 0));
  if (place) return sharesPlaces || place.file.sheet ? undefined : place;
  return entity.arity > 0 ? undefined : (fallback ?? entity.declaration.formula ?? entity.declaration.fallback)?.span;
}

export function declaredLimits({
  restrictions,
}: ParamDeclaration): { node: Expression; isLower: boolean; isStrict: boolean }[] {
  return [true, false].flatMap((isLower) =>
    restrictions.flatMap(({ operator, value }) => {
      if ((isLower ? ['>', '>=', '='] : ['<', '<=', '=']).includes(operator))
        return { node: value, isLower, isStrict: !operator.includes('=') };
      if (operator !== 'in' || !(value.kind === 'interval' || (value.kind === 'range' && !value.step))) return [];
      const isStrict = value.kind === 'interval' && value.open[isLower ? 0 : 1];
      return { node: isLower ? value.from : value.to, isLower, isStrict };
    }),
  );
}

/** The declared range of the entry to which the indices are bound. */
export function compileLimits(
  interpreter: Interpreter,
  declaration: ParamDeclaration,
): () => Required<Pick<LiveParameter, 'lower' | 'upper' | 'isStrict'>> {
  const all = declaredLimits(declaration).map((limit) => ({ ...limit, value: interpreter.compile.number(limit.node) }));
  const [floors, ceilings] = [true, false].map((side) => all.filter(({ isLower }) => isLower === side));
  const isBinary = declaration.integrality?.kind === 'binary';
  const excludes = (limits: typeof floors, end: number): boolean =>
    Number.isFinite(end) && limits.some(({ value, isStrict }) => isStrict && value() === end);
  return () => {
    const lower = floors.reduce((most, { value }) => Math.max(most, value()), isBinary ? 0 : -Infinity);
    const upper = ceilings.reduce((least, { value }) => Math.min(least, value()), isBinary ? 1 : Infinity);
    return { lower, upper, isStrict: [excludes(floors, lower), excludes(ceilings, upper)] };
  };
}
