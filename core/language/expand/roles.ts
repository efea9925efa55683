import { pushTo } from '../../base/group';
import type { LiveParameter } from '../../model/problem';
import { FUNCTIONS } from '../resolve/builtins';
import { type Entity, entityAt, type Resolution } from '../resolve/symbols';
import type { Assignment, Expression, Statement } from '../syntax/tree';
import { allStatements, childrenOf, innerStatements } from '../syntax/walk';

export type Role = LiveParameter['role'];

/** An assignment, with the loops and conditions around it. */
export interface GuardedAssignment {
  readonly statement: Assignment;
  readonly guards: readonly Expression[];
}

const RANK: Record<Role, number> = { numeric: 0, switch: 1, structural: 2 };
const SMOOTH_OPERATORS = ['^', 'less'];

function stronger(a: Role, b: Role): Role {
  return RANK[a] >= RANK[b] ? a : b;
}

function guardsOf(statement: Statement): Expression[] {
  if (statement.kind === 'repeat') return [statement.before, statement.after].flatMap((test) => test?.condition ?? []);
  return statement.kind === 'for' ? [statement.indexing] : statement.kind === 'branch' ? [statement.condition] : [];
}

export function assignmentsIn(statements: readonly Statement[], guards: Expression[] = []): GuardedAssignment[] {
  return statements.flatMap((statement) => {
    return 'target' in statement
      ? [{ statement, guards }]
      : assignmentsIn(innerStatements(statement), [...guards, ...guardsOf(statement)]);
  });
}

/** The strongest part that each declaration plays in the problem, or in `more`. One that plays none is left out. */
export function findRoles(
  resolution: Resolution,
  statements: readonly Statement[],
  more: readonly (Expression | undefined)[] = [],
): Map<Entity, Role> {
  const roles = new Map<Entity, Role>();
  const pending: Entity[] = [];
  const reach = (entity: Entity, role: Role): void => {
    const known = roles.get(entity);
    if (known && RANK[known] >= RANK[role]) return;
    roles.set(entity, role);
    pending.push(entity);
  };
  const assignments = new Map<unknown, GuardedAssignment[]>();
  for (const each of assignmentsIn(statements))
    pushTo(assignments, resolution.symbols.get(each.statement.target), each);
  for (const entity of resolution.entities.values())
    if (entity.kind !== 'set' && entity.kind !== 'param') reach(entity, 'numeric');
  for (const node of more) if (node) walk(resolution, node, 'numeric', reach);
  // An option may decide anything, and keeps only the text of its value.
  for (const { statement } of allStatements(statements))
    for (const value of statement.kind === 'option' ? statement.settings.flatMap(({ values }) => values) : [])
      walk(resolution, value, 'structural', reach);
  for (let entity = pending.pop(); entity; entity = pending.pop()) {
    const role = roles.get(entity) ?? 'numeric';
    const visit = (node: Expression | undefined, as: Role): void => node && walk(resolution, node, as, reach);
    visit(entity.declaration.indexing, 'structural');
    for (const { value } of entity.declaration.suffixes ?? []) visit(value, 'structural');
    for (const node of valuesOf(entity)) visit(node, role);
    // A start matters only to a variable that may be fixed at it, or that is read as a number.
    if (entity.declaration.kind === 'var' && (role !== 'numeric' || assignments.has(entity)))
      visit(entity.declaration.start, role);
    for (const { statement, guards } of assignments.get(entity) ?? []) {
      for (const node of [statement.indexing, ...statement.target.subscripts]) visit(node, 'structural');
      for (const guard of guards)
        visit(guard, statement.value && !statement.target.suffix ? stronger(role, 'switch') : 'structural');
      visit(statement.value, statement.target.suffix ? 'structural' : role);
    }
  }
  return roles;
}

function valuesOf({ declaration }: Entity): readonly (Expression | undefined)[] {
  switch (declaration.kind) {
    case 'set':
    case 'param':
      return [declaration.formula, declaration.fallback];
    case 'var': {
      const { lower, upper, domain, formula, columnTerms } = declaration;
      const terms = columnTerms.flatMap((term) => [term.indexing, ...term.target.subscripts, term.coefficient]);
      return [lower, upper, domain, formula, ...terms];
    }
    case 'objective':
      return [declaration.body];
    case 'constraint':
      return [...declaration.sides, declaration.condition, ...(declaration.complement?.sides ?? [])];
  }
}

function walk(
  resolution: Resolution,
  node: Expression,
  outer: Role,
  reach: (entity: Entity, role: Role) => void,
): void {
  const role = node.kind === 'indexing' || resolution.shapes.get(node)?.kind === 'set' ? 'structural' : outer;
  const symbol = entityAt(resolution, node);
  if (symbol) {
    // A variable's bound or start is read as a plain number, which forgets its formula.
    const isRead = symbol.kind !== 'param' && resolution.shapes.get(node)?.kind !== 'varying';
    const isStepwise = symbol.declaration.kind === 'param' && symbol.declaration.symbolic;
    reach(symbol, isRead || isStepwise ? 'structural' : role);
  }
  // A condition on variables stays a formula.
  const isFormula =
    resolution.shapes.get(node)?.kind === 'varying' && ['binary', 'not', 'iterated'].includes(node.kind);
  for (const child of childrenOf(node))
    walk(resolution, child, isFormula ? role : stronger(role, roleWithin(node, child)), reach);
}

function roleWithin(node: Expression, child: Expression): Role {
  switch (node.kind) {
    case 'reference':
      return 'structural';
    case 'if':
      return child === node.condition ? 'switch' : 'numeric';
    case 'not':
      return 'switch';
    case 'binary':
      return SMOOTH_OPERATORS.includes(node.operator) ? 'numeric' : 'switch';
    case 'iterated':
      return ['sum', 'prod', 'min', 'max'].includes(node.operator) ? 'numeric' : 'switch';
    case 'call': {
      const family = FUNCTIONS.get(node.name.text)?.family;
      return family === 'smooth' ? 'numeric' : family === 'data' ? 'switch' : 'structural';
    }
    default:
      return 'numeric';
  }
}
