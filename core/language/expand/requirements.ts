// What the declarations and the checks of a model ask of its live parameters, as formulas in them.
import type { Requirement } from '../../model/model';
import { parameter } from '../../model/expression/expression';
import type { Interpreter } from '../evaluate/interpreter';
import { exprOf, Formula, isQuantity } from '../evaluate/values';
import type { Check, Expression, Statement } from '../syntax/tree';
import { declaredLimits, type LiveEntry } from './live';
import { findRoles } from './roles';

type Inequality = readonly [low: Expression, high: Expression, isStrict: boolean];

/** Those that a condition needs. It may need more. */
function inequalitiesIn(node: Expression): Inequality[] {
  if (node.kind !== 'binary') return [];
  const { operator, right } = node;
  if (operator === 'and') return [node.left, right].flatMap(inequalitiesIn);
  const chain = node.isChained && node.left.kind === 'binary' ? node.left : undefined;
  const left = chain?.right ?? node.left;
  const own: Inequality[] = [];
  if (['<', '<=', '='].includes(operator)) own.push([left, right, operator === '<']);
  if (['>', '>=', '='].includes(operator)) own.push([right, left, operator === '>']);
  return [...(chain ? inequalitiesIn(chain) : []), ...own];
}

/** Leaves out any that no formula holds, as where a live parameter is rounded. Undefined unless all those are numeric. */
export function requirementsOf(
  interpreter: Interpreter,
  statements: readonly Statement[],
  live: readonly LiveEntry[],
): Requirement[] | undefined {
  const { resolution, compile } = interpreter;
  const entities = new Set(live.map(({ entity }) => entity));
  const keepsFormula = (...nodes: (Expression | undefined)[]): boolean => {
    const roles = findRoles(resolution, statements, nodes);
    return [...entities].every((entity) => (roles.get(entity) ?? 'numeric') === 'numeric');
  };
  if (!keepsFormula()) return undefined;
  const found: Requirement[] = [];
  for (const entity of entities) {
    for (const { node, isLower, isStrict } of declaredLimits(entity.declaration)) {
      if (!keepsFormula(node)) continue;
      const limit = compile.quantity(node);
      live.forEach(({ entity: own, tuple }, index) => {
        if (own !== entity) return;
        interpreter.store(entity).domain.require(tuple, node.span);
        const [low, high] = isLower ? [exprOf(limit()), parameter(index)] : [parameter(index), exprOf(limit())];
        found.push({ low, high, isStrict, limits: { index, side: isLower ? 'lower' : 'upper' } });
      });
    }
  }
  for (const { indexing, condition } of statements.filter((each): each is Check => each.kind === 'check')) {
    for (const [below, above, isStrict] of inequalitiesIn(condition)) {
      if (!keepsFormula(indexing, below, above)) continue;
      const sides = [below, above].map(compile.value);
      const add = (): undefined => {
        const [low, high] = sides.map((side) => side());
        if (isQuantity(low) && isQuantity(high) && (low instanceof Formula || high instanceof Formula))
          found.push({ low: exprOf(low), high: exprOf(high), isStrict });
      };
      if (indexing) compile.loop(indexing).each(add);
      else add();
    }
  }
  return found;
}
