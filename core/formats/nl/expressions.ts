import type { Span } from '../../base/source';
import { compare, type Condition, type Relation } from '../../model/discrete/discrete';
import {
  atan2,
  call,
  constant,
  difference,
  type Expr,
  extremum,
  power,
  product,
  quotient,
  sum,
} from '../../model/expression/expression';
import { switched } from '../../model/discrete/switch';
import type { ElementaryName } from '../../numeric/elementary';
import { FUNCTION_OPCODES, OPERATORS as O, RELATION_OPCODES } from './operators';
import type { Tokens } from './tokens';

type Operand = Expr | Condition;

const FUNCTIONS = new Map(Object.entries(FUNCTION_OPCODES).map(([name, code]) => [code, name as ElementaryName]));
const RELATIONS = new Map(Object.entries(RELATION_OPCODES).map(([name, code]) => [code, name as Relation]));
const LISTS: readonly number[] = [O.min, O.max, O.sum, O.forall, O.exists, O.alldiff];
const UNSUPPORTED = new Map([
  [4, 'mod'],
  [13, 'floor'],
  [14, 'ceil'],
  [55, 'div'],
  [56, 'precision'],
  [57, 'round'],
  [58, 'trunc'],
  [59, 'count'],
  [60, 'numberof'],
]);
/** Conditions are walked by recursion. */
const DEEPEST_LOGIC = 200;

function arityOf(code: number, tokens: Tokens): number {
  if (LISTS.includes(code)) return tokens.whole(tokens.file.text.length, 1);
  if (code === O.piecewise) return 2 * tokens.whole(tokens.file.text.length, 1);
  if (FUNCTIONS.has(code) || code === O.negate || code === O.not || code === O.square) return 1;
  if (code === O.if || code === O.implies) return 3;
  if (RELATIONS.has(code) || Object.values<number>(O).includes(code)) return 2;
  return tokens.fail(
    `Saddle does not support the operator ${UNSUPPORTED.has(code) ? `'${UNSUPPORTED.get(code)}'` : `o${code}`} on variables.`,
    'unsupported',
  );
}

/** Slopes and breakpoints in turn, and then the argument. It is 0 at 0. */
function piecewise(parts: readonly Expr[], tokens: Tokens, span: Span): Expr {
  const numbers = parts
    .slice(0, -1)
    .map((part) => (part.op === 'constant' ? part.value : tokens.fail('A slope or a breakpoint must be a number.')));
  const x = parts[parts.length - 1];
  const [terms, weights] = [[x], [numbers[0]]];
  for (let k = 1; k < numbers.length; k += 2) {
    const bend = numbers[k + 1] - numbers[k - 1];
    terms.push(
      extremum('max', [difference(x, constant(numbers[k])), constant(0)], span),
      constant(Math.max(0, -numbers[k])),
    );
    weights.push(bend, -bend);
  }
  return sum(terms, weights, span);
}

export function asNumber(operand: Operand, tokens: Tokens): Expr {
  return 'degree' in operand ? operand : tokens.fail('Expected a number here, but found a condition.');
}

export function asCondition(operand: Operand): Condition {
  if (!('degree' in operand)) return operand;
  if (operand.op === 'constant') return { op: operand.value === 0 ? 'or' : 'and', args: [] };
  return compare(operand, '!=', constant(0));
}

function logical(code: number, args: readonly Operand[]): Condition | undefined {
  const at = (k: number): Condition => asCondition(args[k]);
  if (code === O.and || code === O.forall || code === O.or || code === O.exists)
    return { op: code === O.and || code === O.forall ? 'and' : 'or', args: args.map(asCondition) };
  if (code === O.not) return { op: 'not', arg: at(0) };
  if (code !== O.implies && code !== O.iff) return undefined;
  return { op: 'implies', premise: at(0), then: at(1), otherwise: code === O.iff ? { op: 'not', arg: at(1) } : at(2) };
}

function applied(code: number, given: readonly Operand[], tokens: Tokens, span: Span): Operand {
  const condition = logical(code, given);
  if (condition) return condition;
  if (code === O.if)
    return switched(asCondition(given[0]), asNumber(given[1], tokens), asNumber(given[2], tokens), span);
  const args = given.map((arg) => asNumber(arg, tokens));
  const [a, b] = args;
  const [name, relation] = [FUNCTIONS.get(code), RELATIONS.get(code)];
  if (name) return call(name, a, span);
  if (relation) return compare(a, relation, b);
  switch (code) {
    case O.plus:
    case O.sum:
      return sum(args, undefined, span);
    case O.minus:
      return difference(a, b, span);
    case O.negate:
      return sum(args, [-1], span);
    case O.product:
      if (a.op === 'constant') return sum([b], [a.value], span);
      return b.op === 'constant' ? sum([a], [b.value], span) : product(a, b, span);
    case O.quotient:
      return quotient(a, b, span);
    case O.atan2:
      return atan2(a, b, span);
    case O.less:
      return extremum('max', [difference(a, b), constant(0)], span);
    case O.min:
    case O.max:
      return extremum(code === O.min ? 'min' : 'max', args, span);
    case O.piecewise:
      return piecewise(args, tokens, span);
    case O.alldiff:
      return { op: 'alldiff', terms: args };
    default:
      return power(a, b ?? constant(2), span);
  }
}

/** One expression in prefix form. It can be very deep, so the operators that wait for operands are kept in a list. */
export function readOperand(tokens: Tokens, variableAt: (index: number) => Expr): Operand {
  const waiting: { code: number; arity: number; args: Operand[]; span: Span; logicDepth: number }[] = [];
  for (;;) {
    const letter = tokens.letter();
    if (letter === 'o') {
      const code = tokens.whole();
      const { span } = tokens;
      const isLogic = [O.and, O.or, O.not, O.forall, O.exists, O.implies, O.iff].some((each) => each === code);
      const logicDepth = (waiting.at(-1)?.logicDepth ?? 0) + Number(isLogic);
      if (logicDepth > DEEPEST_LOGIC)
        tokens.fail(`Conditions are nested more deeply than the limit of ${DEEPEST_LOGIC}.`, 'limit');
      waiting.push({ code, arity: arityOf(code, tokens), args: [], span, logicDepth });
      continue;
    }
    if (letter === '' || !'nslv'.includes(letter))
      tokens.fail(letter === '' ? 'The file is cut off.' : 'Expected a number, a variable or an operator.');
    const number = (): number =>
      letter === 'n' ? tokens.real() : letter === 's' ? tokens.short() : tokens.whole(Infinity, -(2 ** 31));
    let done: Operand = letter === 'v' ? variableAt(tokens.whole()) : constant(number());
    for (let top = waiting.at(-1); top && top.args.push(done) === top.arity; top = waiting.at(-1)) {
      waiting.pop();
      done = applied(top.code, top.args, tokens, top.span);
    }
    if (waiting.length === 0) return done;
  }
}
