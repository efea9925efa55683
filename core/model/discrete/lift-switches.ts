// `if` on variables and `count`, as hidden variables that conditions tie to the model's own.
import { getOrInsert } from '../../base/group';
import type { Span } from '../../base/source';
import { constant, type Expr, product, sum, variable, withArgs } from '../expression/expression';
import { folder } from '../expression/walk';
import { type AddedVariable, extend, mapRoots } from '../extend';
import type { Problem } from '../problem';
import { compare, type Condition, discreteOf, type LogicalConstraint, termMapper } from './discrete';
import { hiddenName, plainComparison } from './hidden';
import { mayHaveSwitches, type Switch, switchAt } from './switch';
import type { Clamp } from './switch-forms';
import { type Plan, planSwitches } from './switch-plan';

const ONE = constant(1);

class Lifting {
  readonly variables: AddedVariable[] = [];
  readonly integers: number[] = [];
  private readonly logic: LogicalConstraint[] = [];
  /** For each variable that conditions compare with numbers, the binary that says it has each. */
  private readonly picks = new Map<
    number,
    { owner: Omit<LogicalConstraint, 'condition'>; byValue: Map<number, Expr> }
  >();

  /** A comparison that several `if`s make has one binary. */
  private readonly byComparison = new Map<string, Expr>();
  private readonly uses = new Map<string, number>();

  constructor(private readonly problem: Problem) {}

  valueOf(parts: Switch, plan: Plan, lifted: (part: Expr) => Expr): Expr {
    const { span, isCounted } = parts;
    if ('continuous' in plan && !plan.jump) return plan.continuous;
    const { variables } = this.problem;
    const name = this.distinct(hiddenName(isCounted ? 'count' : 'if', parts.condition, variables));
    const key = plainComparison(parts.condition, variables);
    const holds =
      (key && this.byComparison.get(key)) || this.indicator(termMapper(lifted)(parts.condition), name, span);
    if (key) this.byComparison.set(key, holds);
    if (!('relation' in plan)) {
      const { jump = ONE } = plan;
      const continuous =
        'continuous' in plan ? plan.continuous : plan.continuousIn(this.clamped(plan, holds, name, span));
      return jump.op === 'constant'
        ? sum([continuous, holds], [1, jump.value], span)
        : sum([continuous, product(jump, holds, span)], undefined, span);
    }
    const value = this.hidden({ name: `${name}#value`, span, lower: -Infinity, upper: Infinity });
    const [then, otherwise] = [parts.then, parts.otherwise].map((branch) =>
      compare(value, plan.relation, lifted(branch)),
    );
    this.logic.push({
      name: `${name}#branch`,
      span,
      condition: { op: 'implies', premise: compare(holds, '>=', ONE), then, otherwise },
    });
    return value;
  }

  /** x = Σ k·[x = k] is far tighter than a pair of implications for each k. */
  conditions(): LogicalConstraint[] {
    const whole = new Set(this.problem.discrete?.integers);
    const chosen = [...this.picks].map(([j, { owner, byValue }]): LogicalConstraint => {
      const [x, values] = [variable(j), [...byValue.keys()].sort((a, b) => a - b)];
      const picks = values.map((value) => byValue.get(value) as Expr);
      const runs: [number, number][] = [];
      for (const value of values) {
        const last = runs.at(-1);
        if (last && whole.has(j) && value - last[1] <= 1) last[1] = value;
        else runs.push([value, value]);
      }
      const outside = runs.map(([first, last]): Condition => ({
        op: 'or',
        args: [compare(x, '<', constant(first)), compare(x, '>', constant(last))],
      }));
      const any = sum(picks);
      const link: Condition = {
        op: 'implies',
        premise: compare(any, '>=', ONE),
        then: compare(x, '=', sum(picks, values)),
        otherwise: { op: 'and', args: outside },
      };
      return { ...owner, condition: { op: 'and', args: [compare(any, '<=', ONE), link] } };
    });
    return [...this.logic, ...chosen];
  }

  private clamped({ x, edge, isInThen, isAbove }: Clamp, holds: Expr, name: string, span: Span): Expr {
    const [lower, upper] = isAbove ? [edge, Infinity] : [-Infinity, edge];
    const value = this.hidden({ name: `${name}#value`, span, lower, upper });
    const [then, otherwise] = (isInThen ? [x, constant(edge)] : [constant(edge), x]).map((side) =>
      compare(value, '=', side),
    );
    const link: Condition = { op: 'implies', premise: compare(holds, '>=', ONE), then, otherwise };
    const condition: Condition = { op: 'and', args: [compare(value, isAbove ? '>=' : '<=', x), link] };
    this.logic.push({ name: `${name}#branch`, span, condition });
    return value;
  }

  private distinct(name: string): string {
    const count = (this.uses.get(name) ?? 0) + 1;
    this.uses.set(name, count);
    return count === 1 ? name : `${name}~${count}`;
  }

  private hidden(added: AddedVariable, isInteger = false): Expr {
    const index = this.problem.variables.count + this.variables.push(added) - 1;
    if (isInteger) this.integers.push(index);
    return variable(index);
  }

  /** A binary variable that is 1 exactly where the condition holds. */
  private indicator(condition: Condition, name: string, span: Span): Expr {
    const holds = this.hidden({ name, span, lower: 0, upper: 1 }, true);
    const require = (own: Condition): unknown => this.logic.push({ name, span, condition: own });
    const sides = condition.op === 'compare' && condition.relation === '=' ? [condition.left, condition.right] : [];
    const [x, value] = [sides.find((side) => side.op === 'variable'), sides.find((side) => side.op === 'constant')];
    if (!x || !value || !Number.isInteger(value.value)) {
      require({
        op: 'implies',
        premise: compare(holds, '>=', ONE),
        then: condition,
        otherwise: { op: 'not', arg: condition },
      });
      return holds;
    }
    const own = getOrInsert(this.picks, x.index, () => ({ owner: { name, span }, byValue: new Map() }));
    const earlier = own.byValue.get(value.value);
    if (earlier) require(compare(holds, '=', earlier));
    else own.byValue.set(value.value, holds);
    return holds;
  }
}

/** The problem with its marked switches as decisions, where that helps. In a relaxation all stay formulas. */
export function liftSwitches(problem: Problem, parameters: ArrayLike<number>, isRelaxed = false): Problem {
  if (!mayHaveSwitches()) return problem;
  const plans = isRelaxed ? new Map<Expr, Plan>() : planSwitches(problem, parameters);
  const lifting = new Lifting(problem);
  const lifted: (root: Expr) => Expr = folder<Expr>(
    (node, args) => {
      const [parts, plan] = [switchAt(node), plans.get(node)];
      return !parts ? withArgs(node, args) : plan ? lifting.valueOf(parts, plan, lifted) : args[0];
    },
    (node) => (node.degree === Infinity ? undefined : node),
  );
  const plain = mapRoots(problem, lifted);
  const { discrete } = problem;
  const written = (discrete?.logic ?? []).map((each) => ({ ...each, condition: termMapper(lifted)(each.condition) }));
  const logic = [...written, ...lifting.conditions()];
  if (lifting.variables.length === 0) return discrete ? { ...plain, discrete: { ...discrete, logic } } : plain;
  const whole = extend(plain, { variables: lifting.variables });
  return {
    ...whole,
    variables: { ...whole.variables, declared: problem.variables.count },
    discrete: discreteOf({ ...discrete, logic, integers: [...(discrete?.integers ?? []), ...lifting.integers] }),
  };
}
