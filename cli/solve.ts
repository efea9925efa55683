import type { Command, Option } from 'commander';
import type { PreciseSolveResult } from '../core/commands/parametric-results';
import type { ByName, SolveResult } from '../core/commands/results';
import { type FullSolveOptions, type FullSolveResult, solveWith } from '../core/commands/solve-with';
import { EVIDENCE_LABELS, HELD_NOTE, tieNotes } from '../core/report/summary';
import { hasOptimum } from '../core/solve/solution';
import { modelCommand } from './command';
import { digitsFlag, showDigits } from './digits';
import { EXIT } from './exit';
import { aNumber, flag } from './flags';
import { rangeFlags, sensitivityFlags, showSensitivity } from './sensitivity';
import { blocks, type Cell, exponentText, facts, numberText, table } from './table';

const MEANINGS: Partial<Record<SolveResult['status'], string>> = {
  local: ' (the model is not proved convex, so a better point may exist)',
};

export function solveCommand(): Command {
  return modelCommand<FullSolveOptions, FullSolveResult>({
    name: 'solve',
    summary: 'Find the optimum, with its duals.',
    examples: ['solve plan.saddle plan.dat --set price=12', 'solve afiro.mps.gz --json'],
    flags: [toleranceFlag(), ...searchFlags(), ...sensitivityFlags(), ...rangeFlags(), digitsFlag()],
    run: solveWith,
    show: (result, { ranges }) =>
      blocks(
        'digits' in result ? showDigits(result as PreciseSolveResult) : showSolution(result as SolveResult),
        showSensitivity(result, ranges),
      ),
    exitStatus: (result) => ('digits' in result && result.digits === 0 ? EXIT.noAnswer : solutionExitStatus(result)),
  });
}

export function searchFlags(): Option[] {
  return [
    flag('--gap <G>', 'end a tree search once |objective − bound| ≤ G·(1 + |objective|) (default: 1e-6)', aNumber),
    flag('--interior', "where an LP's optima tie, give the middle of their face and not a vertex"),
    flag('--global', 'prove the optimum global, though the model is not convex'),
  ];
}

export function toleranceFlag(): Option {
  return flag('--tolerance <E>', 'the largest relative residual that an optimum may have (default: 1e-8)', aNumber);
}

export function solutionExitStatus({ status }: Pick<SolveResult, 'status'>): number {
  return hasOptimum({ status }) ? EXIT.done : EXIT.noAnswer;
}

export function showSolution(result: SolveResult): string {
  const { status, objective, residuals, iterations, seconds, variables, duals } = result;
  // The last point of an infeasible or unbounded model would only be mistaken for an answer.
  const showsPoint = variables !== undefined && status !== 'infeasible' && status !== 'unbounded';
  const errors =
    residuals &&
    Object.entries(residuals)
      .map(([name, error]) => `${name} ${exponentText(error)}`)
      .join(', ');
  const isAmongDiagnostics = result.diagnostics.some(
    ({ message }) => result.message && message.includes(result.message),
  );
  const summary = facts({
    Status: status + (MEANINGS[status] ?? ''),
    Evidence: result.evidence && EVIDENCE_LABELS[result.evidence],
    Objective: hasOptimum(result) ? objective : undefined,
    Bound: result.bound,
    Nodes: result.nodes,
    Conflict: result.conflict?.join(', '),
    Residuals: showsPoint ? errors : undefined,
    Iterations: `${iterations}, in ${numberText(seconds.solve, 2)} s`,
  });
  return blocks(
    result.output,
    summary,
    !isAmongDiagnostics && result.message,
    'sensitivities' in result ? undefined : tieNotes(result.unique).join('\n'),
    showsPoint &&
      !hasOptimum(result) &&
      `This is no optimum, only the best point found. Its objective is ${objective}.`,
    showsPoint && namedTable('Variable', { Value: variables, 'Reduced cost': result.reducedCosts }),
    showsPoint && namedTable('Constraint', { Slack: result.slacks, Dual: duals }),
    showsPoint && result.nodes !== undefined && HELD_NOTE,
    namedTable('Runs away', { Rate: result.ray }),
  );
}

/** A row for each name, and a column for each set of values that there is. Empty if there are no names. */
export function namedTable(heading: string, columns: Readonly<Record<string, ByName<Cell> | undefined>>): string {
  const given = Object.entries(columns).flatMap(([label, values]) => (values ? [{ label, values }] : []));
  const rows = Object.keys(given.at(0)?.values ?? {}).map((name) => [name, ...given.map(({ values }) => values[name])]);
  return rows.length === 0 ? '' : table([heading, ...given.map(({ label }) => label)], rows);
}
