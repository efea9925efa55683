import type { Option } from 'commander';
import type { PreciseSolveResult } from '../core/commands/parametric-results';
import { EVIDENCE_LABELS } from '../core/report/summary';
import { aNumber, flag } from './flags';
import { blocks, facts, table } from './table';

export function digitsFlag(): Option {
  return flag('--digits <N>', 'give N significant digits, and exact fractions where there are some', aNumber);
}

export function showDigits({
  output,
  status,
  evidence,
  digits,
  objective,
  variables,
  duals,
  fractions,
  message,
}: PreciseSolveResult): string {
  const section = (heading: string, label: string, values = {}, exact?: Record<string, string>): string => {
    const rows = Object.entries<string>(values).map(([name, value]) => [name, value, ...(exact ? [exact[name]] : [])]);
    return rows.length === 0 ? '' : table([heading, label, ...(exact ? ['Exactly'] : [])], rows);
  };
  return blocks(
    output,
    facts({
      Status: status,
      Evidence: evidence && EVIDENCE_LABELS[evidence],
      Objective: objective,
      Exactly: fractions?.objective,
      [evidence === 'exact' ? 'Verified digits' : 'Converged digits']: digits,
    }),
    message,
    section('Variable', 'Value', variables, fractions?.variables),
    section('Constraint', 'Dual', duals, fractions?.duals),
  );
}
