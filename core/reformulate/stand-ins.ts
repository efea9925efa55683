import { getOrInsert } from '../base/group';
import { difference, type Expr, variable } from '../model/expression/expression';
import { folder } from '../model/expression/walk';
import { type AddedRow, type AddedVariable, extend, mapRoots } from '../model/extend';
import type { Problem } from '../model/problem';

type Range = Partial<Pick<AddedVariable, 'lower' | 'start'>>;

/** Hidden variables that stand for formulas, each tied to its own by an equation. */
export class StandIns {
  private readonly variables: AddedVariable[] = [];
  private readonly rows: AddedRow[] = [];
  private readonly known = new Map<Expr | number, Expr>();

  constructor(private readonly problem: Problem) {}

  /** One that no equation ties. */
  add(range: Range): Expr {
    const added = { name: '', span: this.problem.objective.span, lower: -Infinity, upper: Infinity, ...range };
    return variable(this.problem.variables.count + this.variables.push(added) - 1);
  }

  of(formula: Expr, range: Range = {}): Expr {
    return getOrInsert(this.known, formula.op === 'variable' ? formula.index : formula, () => {
      const [own, span] = [this.add(range), formula.span ?? this.problem.objective.span];
      this.rows.push({ name: '', span, lower: 0, upper: 0, nonlinear: difference(formula, own) });
      return own;
    });
  }

  /** The problem with each node rewritten, given its rewritten arguments. Undefined if that has made no stand-in. */
  rewritten(rewrite: (node: Expr, args: Expr[]) => Expr): Problem | undefined {
    const mapped = mapRoots(this.problem, folder<Expr>(rewrite));
    return this.rows.length > 0 ? extend(mapped, { variables: this.variables, rows: this.rows }) : undefined;
  }
}
