import type { SourceFile } from '../../base/source';
import { openWorkbook } from './workbook';

/** Excel's Solver and OpenSolver keep the cells that they change under this hidden name. */
const SOLVER_CELLS = 'solver_adj';

/** What to tell someone who has given a workbook in place of a model. */
export function workbookAdvice({ path, text }: SourceFile): string {
  const name = path.replace(/^.*[\\/]/, '');
  let workbook;
  try {
    workbook = openWorkbook(text);
  } catch (error) {
    return `${name} cannot be read: ${(error as Error).message}.`;
  }
  const { ranges, sheets } = workbook;
  const cellsOf = (wanted: string): string | undefined =>
    ranges.find((range) => range.name === wanted)?.address.replaceAll('$', '');
  const [changed, objective] = [cellsOf(SOLVER_CELLS), cellsOf('solver_opt')];
  const what = changed
    ? `${name} is a workbook that was set up for Excel's Solver, with its variables in ${changed}${objective ? ` and its objective in ${objective}` : ''}. Saddle does not solve a sheet's formulas.`
    : `${name} is a workbook, which can hold a model's data but not the model.`;
  const sheet = sheets.at(0)?.name ?? 'Sheet1';
  return `${what} Write the variables, the objective and the constraints in a .saddle file, and read each sheet or named range there as data, with a statement such as: table items IN "amplxl" "${name}" "${sheet}": ITEM <- [item], cost, limit;`;
}
