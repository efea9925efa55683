import { existsSync } from 'node:fs';
import type { SweepCase } from '../core/commands/parametric-options';
import { readCases } from '../core/commands/sweep/cases';
import { readSource } from './files';

/** Each text is a file's name, or several with commas between them, or the spaces that PowerShell makes of those. Throws `InputError`. */
export function casesIn(lists: readonly string[], encoding?: string): SweepCase[] {
  const paths = lists.flatMap((list) => (existsSync(list) ? list : list.split(/,\s*|(?<=\.\w{3,4}) +/)));
  return readCases(paths.map((path) => readSource(path, encoding)));
}
