import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { grouped } from '../../core/base/grouped';
import { workbookBytes } from '../../core/formats/xlsx/write';
import { drawnColumns } from '../../core/report/columns';
import { counted } from '../../core/report/numbers';
import { sheetOf } from '../../core/report/sheets';
import { type Arrangement, arrangeRows, type Table } from '../../core/report/table';
import { type TableFormat, tableText } from '../../core/report/table-text';
import { send } from '../host';
import { Field } from './controls';
import { Grid } from './grid';
import { Menu, type MenuItem } from './menu';
import { useSave } from './saving';
import { Section } from './section';

/** A table that is taken in at a glance needs no filter. */
const MOST_UNFILTERED = 5;

export function TableBlock({ table }: { table: Table }): VNode {
  const [filter, setFilter] = useState('');
  const [sort, setSort] = useState<Arrangement['sort']>();
  const hasFilter = table.count > MOST_UNFILTERED && table.columns[0].kind === 'text';
  const rows = useMemo(() => arrangeRows(table, { filter: hasFilter ? filter : '', sort }), [table, filter, sort]);
  const onSort = (column: number): void =>
    setSort(
      sort?.column !== column
        ? { column, descending: false }
        : sort.descending
          ? undefined
          : { column, descending: true },
    );
  const copy = (format: TableFormat) => () => send({ kind: 'copy', text: tableText(table, rows, format) });
  const saveFile = useSave(table.title);
  const save = (format: TableFormat, extension: string) => () => saveFile(extension, tableText(table, rows, format));
  const items: MenuItem[] = [
    ['Copy for a Spreadsheet', copy('tsv')],
    ['Copy as Markdown', copy('markdown')],
    ['Copy as LaTeX', copy('latex')],
    ['Save as CSV…', save('csv', 'csv')],
    ['Save as Excel Workbook…', () => saveFile('xlsx', workbookBytes([sheetOf(table, rows)]))],
    ['Save as Markdown…', save('markdown', 'md')],
    ['Save as LaTeX…', save('latex', 'tex')],
  ];
  const drawn = useMemo(() => drawnColumns(table), [table]);
  const actions = (
    <>
      {hasFilter && (
        <span class="count">
          {rows.length < table.count && `${grouped(rows.length)} of `}
          {counted(table.count, 'row')}
        </span>
      )}
      {hasFilter && (
        <Field
          bare
          class="filter"
          label={`Filter ${table.title}`}
          placeholder="Filter"
          value={filter}
          onInput={setFilter}
        />
      )}
      <Menu icon="ellipsis" label={`Copy or save ${table.title}`} items={items} />
    </>
  );
  return (
    <Section block={table} actions={actions}>
      {rows.length > 0 ? (
        <Grid table={drawn.table} rows={rows} sort={sort} onSort={onSort} />
      ) : (
        <p class="caption">No row matches the filter.</p>
      )}
      {drawn.rest && <p class="caption">{drawn.rest}</p>}
    </Section>
  );
}
