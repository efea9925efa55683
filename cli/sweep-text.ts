// A sweep's result, for people.
import type { Statistics } from '../core/analysis/statistics/statistics';
import type { SweepOptions } from '../core/commands/parametric-options';
import type { WhatIf } from '../core/workbench/what-if';
import type { SweepResult } from '../core/commands/parametric-results';
import { completenessText } from '../core/report/completeness';
import { formatNumber } from '../core/report/numbers';
import { numberColumn, type Table, textColumn } from '../core/report/table';
import { breakpointTable } from '../core/report/views/sweep';
import { whatIfTables } from '../core/report/views/what-if';
import { blocks, showTable, showView } from './table';

/** With more variables and duals than this, the points have only their objective. Cases side by side have more room. */
const MOST_VALUES = { across: 8, down: 200 };
const BAR_WIDTH = 40;

function showHistogram({ histogram: { from, to, counts } }: Statistics): string {
  const columns = [
    numberColumn('Objective from', (k) => Number(formatNumber(from + ((to - from) * k) / counts.length, 5))),
    numberColumn('Draws', (k) => counts[k]),
    textColumn('', (k) => '█'.repeat(Math.round((BAR_WIDTH * counts[k]) / Math.max(...counts)))),
  ];
  return to > from ? showTable({ columns, count: counts.length }) : '';
}

function asStudy(result: SweepResult, { sample }: Pick<SweepOptions, 'sample'>): WhatIf {
  return { ...result, kind: 'whatIf', objective: 'Objective', isTradeOff: false, sample };
}

function breakpointsOf({ events, points }: SweepResult): Table[] {
  const [parameter = 'At'] = Object.keys(points.at(0)?.parameters ?? {});
  return events ? [breakpointTable(parameter, 'Objective', events)] : [];
}

/** What a sweep has found besides its points. */
export function sweepFindings(result: SweepResult, options: Pick<SweepOptions, 'sample'>): Table[] {
  const tables = (result.summary ?? result.tornado) ? whatIfTables(asStudy(result, options), []) : [];
  return [...tables, ...breakpointsOf(result)].filter(({ count }) => count > 0);
}

export function showSweep(result: SweepResult, options: Pick<SweepOptions, 'sample'> = {}): string {
  const { output, points, events, complete, summary, tornado, message } = result;
  const { variables = {}, duals = {}, shown } = points.findLast((each) => each.variables) ?? {};
  const most = points[0]?.case === undefined ? MOST_VALUES.across : MOST_VALUES.down;
  const counts = [variables, duals].map((values) => Object.keys(values).length);
  const omitted =
    counts[0] > most ? (['variables', 'duals'] as const) : counts[0] + counts[1] > most ? (['duals'] as const) : [];
  const tables = whatIfTables(asStudy(result, options), omitted);
  return blocks(
    output,
    (summary ?? tornado) && tables.at(0)?.caption,
    showView(tables),
    summary?.objective && showHistogram(summary.objective),
    !shown && omitted.length > 0 && 'For every variable and dual, add --csv or --json. To choose some, add --show.',
    showView(breakpointsOf(result)),
    events && !message && completenessText(events.length, complete),
    message,
  );
}
