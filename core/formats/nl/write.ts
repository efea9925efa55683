import { fault } from '../../base/diagnostic';
import { indices } from '../../base/sequences';
import type { Span } from '../../base/source';
import type { Watch } from '../../base/watch';
import { linearBodyOf, nonlinearPart, nonlinearParts, OBJECTIVE } from '../../model/body';
import { NO_DECISIONS } from '../../model/discrete/discrete';
import { constant, type Expr, sum } from '../../model/expression/expression';
import { withLinearRows } from '../../model/linear-rows';
import type { Problem } from '../../model/problem';
import { postOrder, variablesOf } from '../../model/expression/walk';
import { FUNCTION_OPCODES, OPERATORS as O, RELATION_OPCODES } from './operators';

function refuse(what: string, span: Span): never {
  throw fault('not-exportable', `An .nl file cannot hold ${what}.`, span);
}

/** The lines that open a node, and the nodes that follow them. */
function partsOf(node: Expr, problem: Problem): (string | Expr)[] {
  switch (node.op) {
    case 'constant':
      return [`n${node.value}`];
    case 'parameter':
      return [`n${problem.parameters[node.index].value}`];
    case 'sum': {
      const terms = node.args.flatMap((arg, k) =>
        node.weights[k] === 1 ? [arg] : [`o${O.product}`, `n${node.weights[k]}`, arg],
      );
      return [...([['n0'], [], [`o${O.plus}`]][node.args.length] ?? [`o${O.sum}`, `${node.args.length}`]), ...terms];
    }
    case 'call':
      if (node.name === 'step') return [`o${O.if}`, `o${RELATION_OPCODES['>=']}`, node.args[0], 'n0', 'n1', 'n0'];
      return [
        `o${FUNCTION_OPCODES[node.name] ?? refuse(`the function ${node.name}`, node.span ?? problem.objective.span)}`,
        node.args[0],
      ];
    case 'min':
    case 'max':
      return [`o${O[node.op]}`, `${node.args.length}`, ...node.args];
    default:
      return node.op === 'variable' ? [] : [`o${O[node.op]}`, ...node.args];
  }
}

function boundLine(lower: number, upper: number): string {
  if (lower === upper) return `4 ${lower}`;
  if (lower === -Infinity) return upper === Infinity ? '3' : `1 ${upper}`;
  return upper === Infinity ? `2 ${lower}` : `0 ${lower} ${upper}`;
}

/** The format wants the nonlinear variables first, and within each part the continuous ones. */
function groupFinder(problem: Problem): (j: number) => number {
  const curved = new Set(variablesOf(sum(nonlinearParts(problem))));
  const whole = new Set(problem.discrete?.integers);
  return (j) => 2 * Number(!curved.has(j)) + Number(whole.has(j));
}

/** The variables as `writeNl` lists them. */
export function variableOrder(given: Problem, groupOf = groupFinder(withLinearRows(given))): number[] {
  return indices(given.variables.count).sort((a, b) => groupOf(a) - groupOf(b));
}

/** The lines for a problem without logic. The format has no names, so each is given in a comment. Throws `InputError` before the first. */
export function* writeNl(given: Problem, title: string, watch: Watch): Generator<string> {
  const problem = withLinearRows(given);
  const { variables, rows, objective, nonlinear } = problem;
  const { domains, orderedSets } = problem.discrete ?? NO_DECISIONS;
  if (domains.length > 0) refuse('the set of a variable that lacks a bound', variables.span(domains[0].variable));
  const members = orderedSets.flatMap((set, k) =>
    set.variables.map((j, place) => ({ j, number: set.type === 1 ? k + 1 : -k - 1, weight: place + 1 })),
  );
  if (new Set(members.map(({ j }) => j)).size < members.length)
    refuse('a variable that is in two ordered sets', orderedSets[0].span);
  const nodes = postOrder(nonlinearParts(problem));
  // Nothing may be written of a problem that is then refused.
  for (const node of nodes) if (node.op === 'call') partsOf(node, problem);
  const groupOf = groupFinder(problem);
  const order = variableOrder(problem, groupOf);
  const placeOf = new Int32Array(variables.count);
  order.forEach((j, place) => (placeOf[j] = place));
  const uses = new Map<Expr, number>();
  for (const node of [...nodes.flatMap(({ args }) => args), ...nonlinearParts(problem)])
    uses.set(node, (uses.get(node) ?? 0) + 1);
  const shared = new Map(
    nodes
      .filter((node) => node.args.length > 0 && node.degree > 0 && uses.get(node) !== 1)
      .map((node, k) => [node, variables.count + k]),
  );
  const named = (line: string, name: string): string => `${line}\t# ${name.replace(/\s/g, ' ').slice(0, 60)}`;
  function* expressionLines(pending: (string | Expr)[]): Generator<string> {
    for (let next = pending.reverse().pop(); next !== undefined; next = pending.pop()) {
      if (typeof next === 'string') yield next;
      else if (next.op === 'variable' || shared.has(next))
        yield `v${next.op === 'variable' ? placeOf[next.index] : shared.get(next)}`;
      else for (const part of partsOf(next, problem).reverse()) pending.push(part);
    }
    watch.check();
  }
  const termsOf = (linear: Iterable<readonly [number, number]>, root?: Expr): [number, number][] =>
    [...new Map([...(root ? variablesOf(root) : []).map((j) => [j, 0] as const), ...linear])]
      .map(([j, value]): [number, number] => [placeOf[j], value])
      .sort(([a], [b]) => a - b);
  const termLines = (head: string, terms: readonly (readonly [number, number])[], tail = ''): string[] =>
    terms.length > 0 ? [`${head}${terms.length}${tail}`, ...terms.map(([place, value]) => `${place} ${value}`)] : [];
  const linearOf = (owner: number): [number, number][] => {
    const { args, weights } = linearBodyOf(problem, owner);
    const terms = args.flatMap((arg, k) => (arg.op === 'variable' ? [[arg.index, weights[k]] as const] : []));
    return termsOf(terms, nonlinearPart(problem, owner));
  };
  const gradient = linearOf(OBJECTIVE);
  const lengths = new Int32Array(variables.count);
  for (let i = 0; i < rows.count; i++) for (const [place] of linearOf(i)) lengths[place]++;
  const count = (test: (k: number) => boolean, among: number): number => indices(among).filter(test).length;
  const isEquality = (i: number): boolean => problem.rowLower[i] === problem.rowUpper[i];
  const curvedRows = [...nonlinear.keys()].reduce((most, i) => Math.max(most, i + 1), 0);
  const isRange = (i: number): boolean => !isEquality(i) && Number.isFinite(problem.rowUpper[i] - problem.rowLower[i]);
  const header = [
    [variables.count, rows.count, 1, count(isRange, rows.count), count(isEquality, rows.count)],
    [curvedRows, Number(objective.nonlinear !== undefined)],
    [0, 0],
    new Array<number>(3).fill(count((j) => groupOf(j) < 2, variables.count)),
    [0, 0, 0, 1],
    [0, count((j) => groupOf(j) === 3, variables.count), count((j) => groupOf(j) === 1, variables.count), 0, 0],
    [lengths.reduce((total, length) => total + length, 0), gradient.length],
    [0, 0],
    [shared.size, 0, 0, 0, 0],
  ];
  yield* [named('g3 1 1 0', title), ...header.map((numbers) => ` ${numbers.join(' ')}`)];
  yield* termLines('S0 ', termsOf(members.map(({ j, number }) => [j, number])), ' sosno');
  yield* termLines('S4 ', termsOf(members.map(({ j, weight }) => [j, weight])), ' ref');
  for (const [node, index] of shared) yield* expressionLines([`V${index} 0 0`, ...partsOf(node, problem)]);
  for (let i = 0; i < rows.count; i++) yield* expressionLines([named(`C${i}`, rows.name(i)), nonlinear.get(i) ?? 'n0']);
  const offset = constant(objective.constant);
  yield* expressionLines([
    named(`O0 ${Number(objective.sense === 'maximize')}`, objective.name),
    objective.nonlinear ? sum([objective.nonlinear, offset]) : offset,
  ]);
  const started = order.filter((j) => Number.isFinite(problem.start[j]));
  yield* termLines('x', termsOf(started.map((j) => [j, problem.start[j]])));
  if (rows.count > 0) yield 'r';
  for (let i = 0; i < rows.count; i++) yield boundLine(problem.rowLower[i], problem.rowUpper[i]);
  yield 'b';
  for (const j of order) yield named(boundLine(problem.lower[j], problem.upper[j]), variables.name(j));
  yield `k${variables.count - 1}`;
  for (let place = 0, total = 0; place < variables.count - 1; place++) yield `${(total += lengths[place])}`;
  for (let i = 0; i < rows.count; i++) yield* termLines(`J${i} `, linearOf(i));
  yield* termLines('G0 ', gradient);
}
