// What a solve was asked for besides its point. The views that this loads would slow a plain solve's start.
import { HELD_RANGES_NOTE, ORDERED_RANGES_NOTE } from '../core/commands/notes';
import type { PreciseSolveResult, SensitivityReport } from '../core/commands/parametric-results';
import type { ByName, SolveResult } from '../core/commands/results';
import type { Block } from '../core/report/figure';
import { namedTable } from '../core/report/named';
import type { Table } from '../core/report/table';
import { decisionsView } from '../core/report/views/decisions';
import { digitsView } from '../core/report/views/digits';
import { estimatesView, optimaTable } from '../core/report/views/findings';
import { derivativeTable, sensitivityView } from '../core/report/views/sensitivity';
import { studyDigits } from '../core/workbench/digits';
import { derivativesOf, type Sensitivities, sensitivitiesOf } from '../core/workbench/sensitivity';
import { blocks, showTable, showView } from './table';

/** The optima of a larger model are listed by their objectives alone. */
const MOST_VARIABLES = 30;
const NO_PARAMETERS = 'The model has no scalar parameters. Name an entry, a cost, a right side or a bound with --wrt.';

type Solved = SolveResult & Partial<SensitivityReport>;

function optimaOf({ optima = [] }: SolveResult): { table: Table; hasVariables: boolean } {
  const all = Object.keys(optima[0]?.variables ?? {});
  const names = all.length > MOST_VARIABLES ? [] : all;
  const listed = optima.map((each) => ({ ...each, x: names.map((name) => each.variables[name]) }));
  return { table: optimaTable('', names, listed), hasVariables: names === all };
}

function fitView({ estimates, correlations = {}, fit }: SolveResult): Block[] {
  return estimates && fit ? estimatesView({ confidence: { estimates, correlations, fit } }) : [];
}

/** It has only the parameters whose ranges were found. */
function sensitivityIn({
  sensitivities,
  unique,
  ranges,
  variables = {},
  duals = {},
}: Solved): Sensitivities | undefined {
  if (!sensitivities || !ranges || !unique) return undefined;
  const report = { sensitivities, unique, ranges: { ...ranges, complete: true } };
  const study = sensitivitiesOf('', { variables, duals } as Record<'variables' | 'duals', ByName>, report);
  return { ...study, parameters: study.parameters.filter(({ name }) => Object.hasOwn(ranges.parameters, name)) };
}

/** For a workbook. */
export function findingTables(result: Solved): Table[] {
  const study = sensitivityIn(result);
  return [
    namedTable('Objectives', 'Objective', { Value: result.objectives }),
    optimaOf(result).table,
    ...decisionsView(result),
    ...fitView(result),
    ...(study ? sensitivityView(study) : []),
  ].filter((block): block is Table => block.kind === 'table' && block.count > 0);
}

export function showOptima(result: SolveResult): string {
  const { table, hasVariables } = optimaOf(result);
  return blocks(showView([table]), !hasVariables && 'For their variables, add --json.');
}

export function showFit(result: SolveResult): string {
  const view = fitView(result);
  return blocks(showView(view), view.at(0)?.caption);
}

export function showDigits(result: PreciseSolveResult): string {
  return result.digits ? showView(digitsView(studyDigits('', result))) : '';
}

export function showDerivatives(title: string, sensitivities: SensitivityReport['sensitivities']): string {
  const table = showTable(derivativeTable(derivativesOf('', sensitivities)));
  return table ? `${title}\n${table}` : NO_PARAMETERS;
}

export function showSensitivity(result: Solved, wantsRanges?: boolean): string {
  const { sensitivities, unique, ranges, held, objectives = {} } = result;
  const study = sensitivityIn(result);
  if (!study || !sensitivities || !ranges || !unique) return '';
  const rangeTables = showView(sensitivityView({ ...study, derivatives: [] }));
  const hasRanges = wantsRanges !== false && rangeTables !== '';
  return blocks(
    showDerivatives('Derivatives', sensitivities),
    study.notes.join('\n'),
    !held &&
      (unique.variables === null || unique.duals === null) &&
      'Whether the solution is unique could not be decided.',
    held && HELD_RANGES_NOTE,
    Object.keys(objectives).length > 1 && ORDERED_RANGES_NOTE,
    hasRanges && 'The active set holds over these ranges, one number moving at a time.',
    hasRanges && rangeTables,
    !ranges.complete &&
      wantsRanges === undefined &&
      unique.duals !== null &&
      'Some ranges were left out. For all of them, add --ranges.',
  );
}
