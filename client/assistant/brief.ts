// Results cut down for a language model, which pays for every word.
import { basename } from 'node:path';
import type { ByName, CheckResult, ReportedDiagnostic, SolveResult } from '../../core/commands/results';

const MOST_LISTED = 40;
const MOST_CHARACTERS = 2000;
const DIGITS = 8;

function listed<Item>(items: readonly Item[] = []): (Item | string)[] | undefined {
  const left = items.length - MOST_LISTED;
  return items.length === 0 ? undefined : [...items.slice(0, MOST_LISTED), ...(left > 0 ? [`… and ${left} more`] : [])];
}

function nonzero(values: ByName | undefined): ByName<number | string> | undefined {
  if (!values) return undefined;
  const entries = Object.entries(values).filter(([, value]) => value !== 0);
  const left = entries.length - MOST_LISTED;
  const more = left > 0 ? [['…', `and ${left} more: ask for them with show`]] : [];
  return Object.fromEntries([...entries.slice(0, MOST_LISTED), ...more]);
}

export function briefDiagnostics(diagnostics: readonly ReportedDiagnostic[]): string[] | undefined {
  const errorsFirst = diagnostics.toSorted((a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'));
  return listed(
    errorsFirst.map(
      ({ file, line, column, severity, message }) => `${basename(file)}:${line}:${column}: ${severity}: ${message}`,
    ),
  );
}

export function briefCheck({ conflict, diagnostics, ...verdicts }: CheckResult): object {
  return { ...verdicts, conflict: listed(conflict), diagnostics: briefDiagnostics(diagnostics) };
}

export function briefSolution(result: SolveResult): object {
  const { status, reason, message, bound, objectives, regret, output } = result;
  // The last point of such a model would be taken for an answer.
  const isPoint = status !== 'infeasible' && status !== 'unbounded' && status !== 'failed';
  return {
    status,
    reason,
    message,
    ...(isPoint && {
      objective: result.objective,
      objectives,
      bound,
      regret,
      nonzeroVariables: nonzero(result.variables),
      [result.held ? 'nonzeroDualsWithIntegersHeld' : 'nonzeroDuals']: nonzero(result.duals),
      tables: result.tables?.map((table) => ({ ...table, rows: listed(table.rows) })),
    }),
    violations: nonzero(result.violations),
    conflict: listed(result.conflict),
    ray: nonzero(result.ray),
    output: output.length > MOST_CHARACTERS ? `${output.slice(0, MOST_CHARACTERS)}…` : output || undefined,
    diagnostics: briefDiagnostics(result.diagnostics),
  };
}

/** As JSON, which has no infinity. Whole numbers keep all their digits. */
export function briefText(brief: object): string {
  return JSON.stringify(brief, (_, value: unknown) => {
    if (typeof value !== 'number' || Number.isInteger(value)) return value;
    return Number.isFinite(value) ? Number(value.toPrecision(DIGITS)) : String(value);
  });
}
