import type { Command, Option } from 'commander';
import { HELD_NOTE, tieNotes } from '../core/commands/notes';
import type { PreciseSolveResult } from '../core/commands/parametric-results';
import type { SolveResult } from '../core/commands/results';
import { type FullSolveOptions, type FullSolveResult, solveWith } from '../core/commands/solve-with';
import { isWorkbookPath } from '../core/formats/xlsx/address';
import type { Sheet } from '../core/formats/xlsx/write';
import { sheetOf } from '../core/report/sheets';
import { namedTable } from '../core/report/named';
import { formatExponential, formatNumber } from '../core/report/numbers';
import { EVIDENCE_LABELS } from '../core/report/summary';
import { hasOptimum, isAnswer } from '../core/solve/solution';
import { modelCommand } from './command';
import { EXIT } from './exit';
import { aNumber, flag, repeated } from './flags';
import { type OutputFlags, outputFlags } from './output';
import { showChosenTables, showValues } from './solution-text';
import {
  caseFlags,
  decisionFlags,
  csvFlag,
  confidenceFlag,
  digitsFlag,
  rangeFlags,
  sensitivityFlags,
  gridFlags,
  resultFlags,
} from './shared-flags';
import { blocks, facts, showTable } from './table';
import { checkTableOutput, csvOf, sheetsOf, writeSheets } from './tables';
import { tell } from './terminal';
import { interruptibly } from './thread';

const MEANINGS: Partial<Record<SolveResult['status'], string>> = {
  softened: ' (not feasible)',
  local: ' (the model is not proved convex, so a better point may exist)',
};

function hasDecisions(result: SolveResult): boolean {
  return ['violations', 'free', 'nearest', 'alternatives', 'spread', 'points'].some((field) => field in result);
}

async function decisionSheets(result: SolveResult): Promise<Sheet[]> {
  return hasDecisions(result) ? (await import('./decisions-text')).titledSheets(result) : [];
}

export function solveCommand(): Command {
  return modelCommand<FullSolveOptions & OutputFlags & { csv?: boolean; json?: boolean }, FullSolveResult>({
    name: 'solve',
    summary: 'Find the optimum, with its duals.',
    examples: [
      'solve plan.saddle plan.dat --set price=12',
      'solve plan.saddle --show make,labour.dual --output plan.xlsx',
      'solve roster.saddle --soften cover --alternatives 3 --apart 10',
      'solve plan.saddle --cases demand.csv --decide-first capacity',
      'solve afiro.mps.gz --json',
    ],
    flags: [
      toleranceFlag(),
      ...searchFlags(),
      confidenceFlag(),
      ...resultFlags(),
      ...gridFlags(),
      ...decisionFlags(),
      ...caseFlags(),
      csvFlag('print the tables as CSV'),
      ...outputFlags('write the tables to this .csv or .xlsx file'),
      ...sensitivityFlags(),
      ...rangeFlags(),
      digitsFlag(),
    ],
    async run(model, options, watch) {
      checkTableOutput(options);
      // What a program reads keeps its form, whatever the size of the data.
      const isForPeople = !options.json && !options.csv && options.output === undefined;
      const grid = options.grid ?? (isForPeople ? 'small' : false);
      const result = await solveWith(
        model,
        { ...options, grid },
        watch,
        async (...args) => (await import('../runtime/sweep')).sweepInParallel(...args),
        interruptibly,
      );
      const isTabled = options.csv || options.output !== undefined;
      if (isTabled && !hasOptimum(result)) tell(`${result.status}: ${result.message ?? 'there is no optimum.'}`);
      if (options.output === undefined || !hasPoint(result)) return result;
      const solved = result as SolveResult;
      const findings = isWorkbookPath(options.output)
        ? (await import('./findings-text')).findingTables(solved).map((table) => sheetOf(table))
        : await decisionSheets(solved);
      await writeSheets(options, [...sheetsOf(solved), ...findings]);
      return result;
    },
    async show(result, { ranges, csv, output }) {
      const solved = result as SolveResult;
      if (csv)
        return output === undefined && hasPoint(result)
          ? csvOf([...sheetsOf(solved), ...(await decisionSheets(solved))])
          : '';
      const decided = hasDecisions(solved) ? (await import('./decisions-text')).showDecisions(solved) : '';
      const solution =
        'digits' in result
          ? blocks(showPrecise(result as PreciseSolveResult), decided)
          : showSolution(solved, output !== undefined || 'points' in result, decided);
      if (!['digits', 'optima', 'estimates', 'sensitivities'].some((field) => field in result)) return solution;
      const { showDigits, showFit, showOptima, showSensitivity } = await import('./findings-text');
      return blocks(
        solution,
        showDigits(result as PreciseSolveResult),
        showOptima(solved),
        showFit(solved),
        showSensitivity(solved, ranges),
      );
    },
    exitStatus: (result) => ('digits' in result && result.digits === 0 ? EXIT.noAnswer : solutionExitStatus(result)),
  });
}

export function gapFlag(): Option {
  return flag(
    '--gap <G>',
    'end a tree search once the bound is within G of the objective, relative to the part that varies (default: 1e-6)',
    aNumber,
  );
}

export function searchFlags(): Option[] {
  return [
    gapFlag(),
    flag('--interior', "where an LP's optima tie, give the middle of their face and not a vertex"),
    flag('--global', 'prove the optimum global, though the model is not convex'),
    flag('--solver <NAME>', 'let an installed program propose the answer, such as highs, scip, ipopt or gurobi'),
    flag(
      '--soften <NAME[=WEIGHT],…>',
      'let these constraints give, as little as they can; repeated, an earlier level gives last',
      repeated,
    ),
  ];
}

export function toleranceFlag(): Option {
  return flag('--tolerance <E>', 'the largest relative residual that an optimum may have (default: 1e-8)', aNumber);
}

export function solutionExitStatus({ status }: Pick<SolveResult, 'status'>): number {
  return isAnswer({ status }) ? EXIT.done : EXIT.noAnswer;
}

/** The last point of an infeasible or unbounded model would only be mistaken for an answer. */
function hasPoint({ status, variables }: FullSolveResult): boolean {
  return variables !== undefined && status !== 'infeasible' && status !== 'unbounded';
}

function showPrecise({
  output,
  status,
  evidence,
  digits,
  objective,
  fractions,
  message,
  tables = [],
  held,
}: PreciseSolveResult): string {
  const summary = facts({
    Status: status,
    Evidence: evidence && EVIDENCE_LABELS[evidence],
    Objective: objective,
    Exactly: fractions?.objective,
    [evidence === 'exact' ? 'Verified digits' : 'Converged digits']: digits,
  });
  return blocks(output, summary, message, held && HELD_NOTE, showChosenTables(tables));
}

/** `isSaved` says that the values are elsewhere. `findings` come before them. */
export function showSolution(result: SolveResult, isSaved = false, findings = ''): string {
  const { status, objective, residuals, iterations, seconds } = result;
  const showsPoint = hasPoint(result);
  const errors =
    residuals &&
    Object.entries(residuals)
      .map(([name, error]) => `${name} ${formatExponential(error)}`)
      .join(', ');
  const isAmongDiagnostics = result.diagnostics.some(
    ({ message }) => result.message && message.includes(result.message),
  );
  const summary = facts({
    Status: status + (result.evidence === 'interval' && status === 'optimal' ? ' (global)' : (MEANINGS[status] ?? '')),
    Evidence: result.evidence && EVIDENCE_LABELS[result.evidence],
    Objective: isAnswer(result) ? objective : undefined,
    Solver: result.solver,
    [result.solver ? 'Its bound' : 'Bound']: result.bound,
    Nodes: result.nodes,
    Conflict: result.conflict?.join(', '),
    Residuals: showsPoint ? errors : undefined,
    Iterations: `${iterations}, in ${formatNumber(seconds.solve, 2)} s`,
  });
  return blocks(
    result.output,
    summary,
    !isAmongDiagnostics && result.message,
    'sensitivities' in result ? undefined : tieNotes(result.unique).join('\n'),
    showsPoint && !isAnswer(result) && `This is no optimum, only the best point found. Its objective is ${objective}.`,
    showTable(namedTable('Objectives', 'Objective', { Value: result.objectives })),
    findings,
    showsPoint && !isSaved && showValues(result),
    showsPoint && !isSaved && result.held && HELD_NOTE,
    showTable(namedTable('Ray', 'Runs away', { Rate: result.ray })),
  );
}
