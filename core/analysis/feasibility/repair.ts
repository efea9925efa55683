import type { Watch } from '../../base/watch';
import type { Side } from '../../model/catalogue';
import { elastic } from '../../reformulate/elastic';
import { extend } from '../../model/extend';
import type { Problem } from '../../model/problem';
import { hasOptimum } from '../../solve/solution';
import { boundOf, type Weighted } from './circuit';
import { type Member, subproblem } from '../../model/members';
import { solveQuietly } from './trial';

/** The least by which one member must give way. */
export interface Repair {
  readonly side: Side;
  readonly amount: number;
  /** What is then feasible: the whole `model`, or only the `conflict`. */
  readonly mends: 'model' | 'conflict';
}

/** A minimal linear conflict has one certificate, which gives every amount at once. */
export function repairsByCertificate(problem: Problem, certificate: readonly Weighted[]): [Member, Repair][] {
  const gap = certificate.reduce(
    (total, { member, side, multiplier }) => total + multiplier * boundOf(problem, member, side),
    0,
  );
  return gap > 0
    ? certificate.map(({ member, side, multiplier }) => [
        member,
        { side, amount: gap / Math.abs(multiplier), mends: 'conflict' },
      ])
    : [];
}

export function repairOfModel(problem: Problem, member: Member, watch: Watch): Repair | undefined {
  const found = leastRelaxation(problem, member, watch);
  return found && { ...found, mends: 'model' };
}

export function repairOfConflict(
  whole: Problem,
  members: readonly Member[],
  member: Member,
  watch: Watch,
): Repair | undefined {
  const { problem, rows, variables } = subproblem(whole, members);
  const found = leastRelaxation(
    problem,
    { kind: member.kind, index: (member.kind === 'row' ? rows : variables).indexOf(member.index) },
    watch,
  );
  return found && { ...found, mends: 'conflict' };
}

function leastRelaxation(given: Problem, { kind, index }: Member, watch: Watch): Omit<Repair, 'mends'> | undefined {
  const problem = kind === 'row' ? given : withBoundAsRow(given, index, kind);
  const row = kind === 'row' ? index : given.rows.count;
  if (problem.rowLower[row] > problem.rowUpper[row]) return undefined;
  const { problem: loose, relaxed } = elastic(problem, (each) => (each === row ? 1 : Infinity));
  const { status, point } = solveQuietly(loose, watch);
  if (!point || !hasOptimum({ status })) return undefined;
  const ways = relaxed.map(({ side }, k) => ({ side, amount: point.x[problem.variables.count + k] }));
  return ways.sort((a, b) => b.amount - a.amount).find(({ amount }) => amount > 0);
}

function withBoundAsRow(problem: Problem, j: number, side: Side): Problem {
  const row = {
    name: '',
    span: problem.variables.span(j),
    lower: -Infinity,
    upper: Infinity,
    [side]: problem[side][j],
  };
  const freed = { ...problem, [side]: problem[side].with(j, side === 'lower' ? -Infinity : Infinity) };
  return extend(freed, { rows: [row], entries: [{ row: problem.rows.count, column: j, value: 1 }] });
}
