// A plan's table: names and values, or what `--output` wrote.
import { type Diagnostic, InputError } from '../../base/diagnostic';
import { indices } from '../../base/sequences';
import type { SourceFile, Span } from '../../base/source';
import { csvGrid } from '../../formats/csv/grid';
import { TOTAL } from '../../formats/table/footer';
import { readTable } from '../../formats/table/read';
import type { Field, Grid } from '../../formats/table/table';
import { isWorkbookPath } from '../../formats/xlsx/address';
import { sheetGrids } from '../../formats/xlsx/grid';
import { type NameFinder, stemOf } from './names';

export interface PlanEntry {
  readonly name: string;
  readonly value: number;
  /** The decimal as written. */
  readonly text?: string;
  /** Absent where it is from no file. */
  readonly span?: Span;
}

export interface ReadPlan {
  readonly entries: readonly PlanEntry[];
  readonly warnings: readonly Diagnostic[];
}

const NAME_HEADERS = ['name', 'variable'];
/** The title of a table of `--output` that is no part of the solution. */
const FINDING = /^"?# Finding: /m;
/** Where the variables end in a CSV file of `--output`. */
const OTHER_TABLES = new RegExp(`${FINDING.source}|^"?constraint\\W+slack\\W+dual\\b`, 'im');

/** Stands for a comma in a subscript that was typed without quotation marks around its name. */
const INNER_COMMA = '\uE000';

/** The variables' table, in a text whose places are those of the file. */
function firstTableIn(file: SourceFile): Grid {
  const text = file.text.slice(0, OTHER_TABLES.exec(file.text)?.index);
  return csvGrid({
    ...file,
    text: text.replace(/^[^"\n,;[]*\[[^\]"\n]*\]/gm, (name) => name.replaceAll(',', INNER_COMMA)),
  });
}

/** An empty line, and then one whose last cell is a name or a formula: a row of data ends in a number, or in nothing. */
const NEXT_TABLE = /\n[,;\s]*\n(?=(.*[,;\t])?"?\p{L}[^,;\t\n]*$)/gmu;

/** Each table of `--show`, in a text whose places are those of the file. */
function tablesIn(file: SourceFile): Grid[] {
  const [text] = file.text.split(FINDING);
  const starts = [0, ...[...text.matchAll(NEXT_TABLE)].map(({ index }) => index + 1)];
  return starts.map((start, k) =>
    csvGrid({ ...file, text: text.slice(0, start).replace(/./g, ' ') + text.slice(start, starts[k + 1]) }),
  );
}

function namesAndValues(grid: Grid, span: Span): ReadPlan | undefined {
  const key = NAME_HEADERS.find((name) => grid.header([name, 'value'])?.matches.every(({ length }) => length > 0));
  if (!key) return undefined;
  const fields: Field[] = [
    { name: key, kind: 'key', span },
    { name: 'value', kind: 'number', span },
  ];
  const { columns, warnings } = readTable(grid, fields);
  const [names, values] = columns;
  const entries = names.values.flatMap((name, row) =>
    values.values[row] === undefined
      ? []
      : {
          name: String(name).replaceAll(INNER_COMMA, ','),
          value: Number(values.values[row]),
          text: values.literal(row),
          span: names.span(row),
        },
  );
  return { entries, warnings };
}

/** A table of `--show`: the subscripts, and then a column for each item, of which only the variables count. */
function shownValues(grid: Grid, finder: NameFinder, span: Span): ReadPlan | undefined {
  const stems = [...new Set(finder.names.map(stemOf))];
  const { texts = [], matches = [] } = grid.header(stems) ?? {};
  const shown = stems.filter((_, k) => matches[k]?.length > 0);
  if (shown.length === 0) return undefined;
  const example = finder.names[finder.find(shown[0])[0]];
  const keys = indices(example.includes('[') ? example.replace(/(['"]).*?\1/g, '').split(',').length : 0);
  // Two subscripts from one set have the same header, so they are told apart by their places.
  const byPlace: Grid = {
    file: grid.file,
    header() {
      const header = grid.header(stems);
      return header && { ...header, matches: [...keys.map((k) => [k]), ...matches.filter(({ length }) => length > 0)] };
    },
  };
  const { columns, warnings } = readTable(byPlace, [
    ...keys.map((k): Field => ({ name: texts[k], kind: 'key', span })),
    ...shown.map((name): Field => ({ name, kind: 'number', span })),
  ]);
  const entries = columns.slice(keys.length).flatMap((column, k) =>
    column.values.flatMap((value, row) => {
      const name = keys.length > 0 ? `${shown[k]}[${keys.map((key) => columns[key].values[row])}]` : shown[k];
      return value === undefined
        ? []
        : { name, value: Number(value), text: column.literal(row), span: column.span(row) };
    }),
  );
  return { entries, warnings };
}

/** An empty cell leaves its variable free. Throws `InputError`. */
export function readPlan(file: SourceFile, finder: NameFinder): ReadPlan {
  const span = { file, start: 0, end: 0 };
  const isWorkbook = isWorkbookPath(file.path);
  const grids = isWorkbook ? sheetGrids(file, span) : [firstTableIn(file)];
  let tables = grids.flatMap((grid) => namesAndValues(grid, span) ?? []);
  if (tables.length === 0)
    tables = (isWorkbook ? grids : tablesIn(file)).flatMap((grid) => shownValues(grid, finder, span) ?? []);
  const isTotal = ({ name }: PlanEntry): boolean => TOTAL.test(name) && finder.find(name).length === 0;
  const entries = tables.flatMap((table) => table.entries).filter((entry) => !isTotal(entry));
  if (entries.length > 0) return { entries, warnings: tables.flatMap((table) => table.warnings) };
  const message =
    tables.length > 0
      ? 'This plan gives no variable a value.'
      : "A plan is a table with the columns 'name' and 'value', or one that --output wrote without --grid.";
  throw new InputError([{ severity: 'error', code: 'bad-plan', message, span }]);
}
