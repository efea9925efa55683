import type { SourceFile } from '../../base/source';
import { csvText, updatedCsv } from '../../formats/csv/write';
import type { UpdateRule, WrittenTable } from '../../formats/table/update';
import { isWorkbookPath, overlap } from '../../formats/xlsx/address';
import { withSheet } from '../../formats/xlsx/edit';
import { regionOf, SheetGrid } from '../../formats/xlsx/grid';
import { updatedWorkbook } from '../../formats/xlsx/update';
import { openWorkbook, type Region } from '../../formats/xlsx/workbook';
import { isSheetName, workbookBytes } from '../../formats/xlsx/write';
import type { TableInput } from '../data/table';
import { csvOptionsOf, type TableFile, tableFileOf } from '../data/table-file';
import type { Interpreter } from '../evaluate/interpreter';
import { fault } from '../fault';
import type { TableStatement } from '../syntax/tree';
import { columnsOf } from '../syntax/walk';
import type { RunFiles } from './run-files';
import { widened, writtenRows } from './table-rows';

interface Writing {
  readonly statement: TableStatement;
  readonly target: TableFile;
  readonly table: WrittenTable;
  /** The tables that the run has read from the same file. */
  readonly inputs: readonly TableInput[];
}

/** As in AMPL, a table whose columns are all OUT takes the place of the old one. But that is never done to one that the run has read. */
function ruleOf({ statement, target: { mode } }: Writing, inputs: readonly TableInput[]): UpdateRule | undefined {
  const isAllOut = columnsOf(statement.items).every(({ direction }) => direction === 'OUT');
  const keepsOthers = !isAllOut || statement.keySet !== undefined;
  if (mode === 'overwrite' && inputs.length > 0) throw new Error("it holds this run's own data, which would be lost");
  if (mode === 'overwrite' || (!mode && !keepsOthers && inputs.length === 0)) return undefined;
  const read = new Set(inputs.flatMap(({ headers }) => headers));
  return { appends: mode === 'append', isAllOut, read };
}

function textOf(writing: Writing, old: SourceFile | undefined): { content: string; isEdit: boolean } {
  const { target } = writing;
  const table = target.isWide ? widened(writing.table, writing.table.keyCount - 1) : writing.table;
  const options = csvOptionsOf(target, table.headers);
  const rule = old && ruleOf(writing, writing.inputs);
  if (rule && !rule.appends && !target.hasHeader) throw new Error('it has no header by which to find its columns');
  const updated = rule && updatedCsv(old, table, options, rule);
  return { content: updated ?? csvText(table, options, /\.tab$/i.test(target.path)), isEdit: updated !== undefined };
}

function workbookOf(writing: Writing, old: SourceFile | undefined): Uint8Array {
  const { target, inputs } = writing;
  const { headers, keyCount } = writing.table;
  const workbook = old && openWorkbook(old.text);
  const regionRead = ({ grid }: TableInput): Region => (grid as SheetGrid).region;
  // A workbook's only sheet stands for any table that is read, and so for that table when it is written back.
  const isReadBack = inputs.some(({ statement }) => statement === writing.statement);
  const region = workbook && regionOf(workbook, target.sheet, target.isSheetNamed || !isReadBack);
  const grid = region && new SheetGrid(target.path, workbook, region, target.place);
  const found = grid?.header(headers.slice(0, keyCount))?.matches ?? [];
  const lacking = found.flatMap((columns, k) => (columns.length === 0 ? [k] : []));
  const table = target.isWide
    ? widened(writing.table, lacking.length === 1 ? lacking[0] : keyCount - 1)
    : writing.table;
  if (grid) {
    const isShared = ({ sheet, area }: Region): boolean =>
      sheet.path === region.sheet.path && overlap(area, region.area);
    const rule = ruleOf(
      writing,
      inputs.filter((input) => isShared(regionRead(input))),
    );
    return updatedWorkbook(workbook, grid, table, rule);
  }
  if (!isSheetName(target.sheet))
    throw new Error(
      `'${target.sheet}' cannot name a sheet, which takes at most 31 characters and none of [ ] : * ? / \\`,
    );
  const sheet = { name: target.sheet, rows: [table.headers, ...table.rows] };
  return workbook ? withSheet(workbook, sheet) : workbookBytes([sheet]);
}

export function writeTable(interpreter: Interpreter, statement: TableStatement, files: RunFiles): void {
  const target = tableFileOf(interpreter, statement);
  const table = writtenRows(interpreter, statement);
  if (table.headers.length === table.keyCount && !statement.rows)
    throw fault('bad-data', 'This table has no column to write.', statement.span);
  files.writeTable(target.path, interpreter.run.folders.pathOf(target.path), target.place, (old, inputs) => {
    const writing = { statement, target, table, inputs };
    return isWorkbookPath(target.path) ? { content: workbookOf(writing, old), isEdit: false } : textOf(writing, old);
  });
}
