import { nearest } from '../../base/suggest';
import type { Call, Expression, Name, Reference } from '../syntax/tree';
import { FUNCTION_SYNONYMS, FUNCTIONS, MATHPROG_FUNCTIONS, predefinedNamed, type Signature } from './builtins';
import type { Scope } from './scope';
import {
  refuseVariables,
  resolveData,
  resolveExpression,
  resolveSet,
  resolveValue,
  setOf,
  UNKNOWN,
  VALUE,
  VARYING,
} from './shapes';
import { isSettable, MATHPROG_SUFFIXES, PROBLEM_SUFFIXES, SUFFIXES } from './suffixes';
import { aKind, counted, type Entity, type Shape } from './symbols';

/** The arity of a declaration whose indexing has an error. */
export const ANY_ARITY = -1;

const PLACEHOLDERS = ['to_come', 'net_in', 'net_out'];
const DATA_SUFFIXES = ['lb', 'ub', 'init'];

/** With `whole`, an indexed name may stand without subscripts, for all its entries. */
export function resolveReference(scope: Scope, node: Reference, whole = false): Shape {
  const { name, subscripts, suffix } = node;
  const { owner } = scope;
  if (
    PLACEHOLDERS.includes(name.text) &&
    !scope.find(name.text) &&
    (owner?.kind === 'constraint' || owner?.kind === 'objective')
  ) {
    scope.found.placeholders.set(node, owner);
    owner.hasPlaceholder = true;
    scope.note('needsAmpl');
    return VARYING;
  }
  if (suffix && !MATHPROG_SUFFIXES.includes(suffix.text)) scope.note('needsAmpl');
  if (suffix && !scope.find(name.text) && isProblem(scope, name.text)) return resolveProblemSuffix(scope, node, suffix);
  const predefined = scope.find(name.text) ? undefined : predefinedNamed(name.text);
  const symbol = predefined ? undefined : scope.use(name);
  for (const subscript of subscripts) resolveData(scope, subscript, 'a subscript');
  if (!symbol && !predefined) return UNKNOWN;

  const arity = predefined?.arity ?? (symbol?.kind === 'dummy' ? 0 : (symbol?.arity ?? 0));
  if (arity !== ANY_ARITY && subscripts.length !== arity && !(whole && subscripts.length === 0)) {
    const given = subscripts.length === 0 ? 'none' : subscripts.length;
    scope.error(
      'wrong-subscripts',
      `'${name.text}' takes ${counted(arity, 'subscript')}, but has ${given} here.`,
      node.span,
    );
  }
  const kind = symbol?.kind ?? predefined?.kind ?? 'param';
  const suffixes = kind === 'dummy' ? {} : SUFFIXES[kind];
  if (
    suffix?.text &&
    !Object.hasOwn(suffixes, suffix.text) &&
    !(scope.found.suffixes.has(suffix.text) && Object.keys(suffixes).length > 0)
  ) {
    const message = `'${name.text}' is ${aKind(kind)}, which has no suffix '${suffix.text}'.`;
    scope.misspelt(message, suffix, nearest(suffix.text, Object.keys(suffixes)));
  }
  if (!symbol) {
    scope.note('needsAmpl');
    if (predefined?.isSet) return setOf(1);
    if (!name.text.startsWith('$')) noteResultRead(scope);
    if (scope.variables !== 'number' && !scope.allowsResults && !name.text.startsWith('$'))
      scope.error('wrong-type', `'${name.text}' is known only to commands, such as display.`, node.span);
    return VALUE;
  }
  scope.found.symbols.set(node, symbol);
  if (symbol.kind === 'dummy' || symbol.kind === 'param') return VALUE;
  return symbol.kind === 'set' ? setOf(symbol.dimension) : shapeOfResult(scope, node, symbol);
}

export function isProblem({ found }: Scope, name: string): boolean {
  return name === 'Initial' || name === 'Current' || found.problems.has(name);
}

function resolveProblemSuffix(scope: Scope, { name, subscripts }: Reference, suffix: Name): Shape {
  for (const subscript of subscripts) resolveData(scope, subscript, 'a subscript');
  noteResultRead(scope);
  if (!Object.hasOwn(PROBLEM_SUFFIXES, suffix.text) && !scope.found.suffixes.has(suffix.text)) {
    const message = `'${name.text}' is a problem, which has no suffix '${suffix.text}'.`;
    scope.misspelt(message, suffix, nearest(suffix.text, Object.keys(PROBLEM_SUFFIXES)));
  }
  return VALUE;
}

/** For a suffix that is given a value, by `let` or in a declaration. */
export function noteSuffixSet(scope: Scope, { text, span }: Name, isDeclared = scope.found.suffixes.has(text)): void {
  if (text === 'sosno') scope.found.discrete.add(scope.statement);
  if (!isSettable(text, isDeclared))
    scope.error('unsupported', `Saddle does not support changing a suffix ('.${text}').`, span);
}

function noteResultRead(scope: Scope): void {
  scope.note('readsResults');
  if (scope.owner) scope.owner.readsResults = true;
}

/** Of a variable, an objective or a constraint. */
function shapeOfResult(scope: Scope, { name, suffix, span }: Reference, entity: Entity): Shape {
  scope.note('readsResults');
  if (scope.variables === 'number' || (suffix && scope.owner && scope.allowsResults && entity !== scope.owner)) {
    noteResultRead(scope);
    return VALUE;
  }
  if (entity.kind === 'var' && suffix && DATA_SUFFIXES.includes(suffix.text) && entity !== scope.owner) return VALUE;
  if (scope.variables === 'barred') {
    const advice =
      scope.owner?.kind === 'var'
        ? 'Write this as a constraint.'
        : "Use a defined variable, as in 'var y = …;', or put this after 'solve;'.";
    scope.error('wrong-type', `'${name.text}' is ${aKind(entity.kind)}, and only data may stand here. ${advice}`, span);
    return UNKNOWN;
  }
  // With no owner this is an outer objective, which is a function of the whole solution.
  const allowed = scope.owner
    ? !suffix && entity.kind !== 'constraint'
    : !suffix || ['val', 'body'].includes(suffix.text) || (suffix.text === 'dual' && entity.kind === 'constraint');
  if (!allowed) {
    const message = suffix
      ? `'${name.text}.${suffix.text}' is known only after 'solve;'.`
      : `'${name.text}' is a constraint, so it has no value here.`;
    scope.error('wrong-type', message, span);
  } else if (entity === scope.owner && (entity.arity === 0 || entity.kind === 'objective')) {
    scope.error('circular-definition', `'${name.text}' is defined in terms of itself.`, span);
  }
  return VARYING;
}

export function resolveCall(scope: Scope, node: Call): Shape {
  const { name, args } = node;
  const signature = FUNCTIONS.get(name.text);
  if (!signature || !takes(signature, args.length)) {
    reportBadCall(scope, node, signature);
    for (const arg of args) resolveExpression(scope, arg);
    return UNKNOWN;
  }
  if (!MATHPROG_FUNCTIONS.has(name.text) && signature.family !== 'smooth') scope.note('needsAmpl');
  let varies = false;
  args.forEach((arg, k) => {
    if (signature.parameters[k] === 'name') resolveName(scope, arg);
    else if (!signature.parameters[k]?.startsWith('set')) varies = resolveValue(scope, arg) || varies;
    else if (resolveSet(scope, arg) > 1 && name.text !== 'card' && name.text !== 'arity') {
      scope.error('wrong-type', `'${name.text}' needs a set of single members, not of tuples.`, arg.span);
    }
  });
  if (signature.family === 'random')
    scope.found.draws.set(node, {
      ordinal: scope.found.draws.size,
      dummies: [...scope.visible],
      owner: scope.owner,
      isInRepeat: scope.isInRepeat,
    });
  if (signature.family === 'ordered' && args.length === 1 && !runsOverSimpleSet(scope, node)) {
    scope.error('wrong-type', `Say which set is meant, as in ${name.text}(t, WEEKS).`, node.span);
  }
  if (varies && signature.family !== 'smooth') refuseVariables(scope, `'${name.text}'`, node.span);
  return varies && signature.family === 'smooth' ? VARYING : VALUE;
}

function resolveName(scope: Scope, node: Expression): void {
  const symbol = node.kind === 'reference' ? scope.use(node.name) : undefined;
  if (node.kind === 'reference' && symbol && symbol.kind !== 'dummy') scope.found.symbols.set(node, symbol);
  else if (symbol || node.kind !== 'reference') scope.error('wrong-type', 'Expected a declared name.', node.span);
}

function runsOverSimpleSet({ found }: Scope, { args: [member] }: Call): boolean {
  const symbol = found.symbols.get(member);
  if (symbol?.kind !== 'dummy') return found.shapes.get(member)?.kind === 'unknown';
  const shape = found.shapes.get(symbol.set);
  return shape?.kind !== 'set' || shape.dimension <= 1;
}

function takes({ parameters }: Signature, count: number): boolean {
  const required = parameters.filter((each) => !each.includes('?')).length;
  return count >= required && (count <= parameters.length || parameters.some((each) => each.endsWith('…')));
}

function reportBadCall(scope: Scope, { name, args, span }: Call, signature: Signature | undefined): void {
  const symbol = scope.find(name.text);
  if (signature) {
    const form = `${name.text}(${signature.parameters.join(', ').replaceAll('?', '')})`;
    scope.error(
      'wrong-arguments',
      `'${name.text}' has ${counted(args.length, 'argument')} here, but its form is ${form}.`,
      span,
    );
  } else if (symbol) {
    scope.use(name);
    const advice =
      symbol.kind !== 'dummy' && symbol.arity !== 0
        ? `Subscripts go in square brackets: ${name.text}[…].`
        : "To multiply, write '*'.";
    scope.error('wrong-type', `'${name.text}' is ${aKind(symbol.kind)}, not a function. ${advice}`, span);
  } else if (name.text === 'sum' || name.text === 'prod') {
    scope.error(
      'unknown-name',
      `'${name.text}' takes its indices in braces, as in ${name.text}{i in I} x[i].`,
      name.span,
    );
  } else {
    const meant = FUNCTION_SYNONYMS.get(name.text) ?? nearest(name.text, FUNCTIONS.keys());
    scope.misspelt(`There is no function '${name.text}'.`, name, meant);
  }
}
