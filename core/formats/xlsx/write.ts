import { strToU8, zipSync } from 'fflate';
import { InputError } from '../../base/diagnostic';
import { addressOf } from './workbook';

export interface Sheet {
  readonly name: string;
  readonly rows: readonly (readonly (string | number | null | undefined)[])[];
}

const LIMITS = { rows: 1_048_576, columns: 16_384, name: 31 };
const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const CONTENT = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

function escaped(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]/gu, '\uFFFD').replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A text is stored as one, so a spreadsheet never takes it for a formula. */
function sheetXml({ name, rows }: Sheet): string {
  if (rows.length > LIMITS.rows || rows[0].length > LIMITS.columns)
    throw new InputError(`The table '${name}' is larger than a sheet can be. Write it as CSV, or show less.`);
  const lines = rows.map((cells, row) => {
    const written = cells.map((value, column) => {
      const start = `<c r="${addressOf(row, column)}"`;
      if (value === null || value === undefined || Number.isNaN(value)) return '';
      return Number.isFinite(value)
        ? `${start}><v>${value}</v></c>`
        : `${start} t="inlineStr"><is><t xml:space="preserve">${escaped(String(value))}</t></is></c>`;
    });
    return `<row r="${row + 1}">${written.join('')}</row>`;
  });
  return `<worksheet ${MAIN}><sheetData>${lines.join('')}</sheetData></worksheet>`;
}

export function workbookBytes(sheets: readonly Sheet[]): Uint8Array {
  const names: string[] = [];
  for (const [k, { name }] of sheets.entries()) {
    const allowed = name
      .replace(/[[\]:*?/\\']/g, ' ')
      .trim()
      .slice(0, LIMITS.name - 4);
    names.push(
      !allowed || names.some((each) => each.toLowerCase() === allowed.toLowerCase())
        ? `${allowed} ${k + 1}`.trim()
        : allowed,
    );
  }
  const each = (write: (number: number) => string): string => sheets.map((_, k) => write(k + 1)).join('');
  const relations = (inner: string): string =>
    `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${inner}</Relationships>`;
  const parts = {
    '[Content_Types].xml':
      `<Types xmlns="${SCHEMAS}/package/2006/content-types">` +
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
      `<Override PartName="/xl/workbook.xml" ContentType="${CONTENT}.sheet.main+xml"/>` +
      `${each((k) => `<Override PartName="/xl/worksheets/sheet${k}.xml" ContentType="${CONTENT}.worksheet+xml"/>`)}</Types>`,
    '_rels/.rels': relations(`<Relationship Id="book" Type="${RELATIONS}/officeDocument" Target="xl/workbook.xml"/>`),
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>${each((k) => `<sheet name="${escaped(names[k - 1])}" sheetId="${k}" r:id="s${k}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relations(
      each((k) => `<Relationship Id="s${k}" Type="${RELATIONS}/worksheet" Target="worksheets/sheet${k}.xml"/>`),
    ),
    ...Object.fromEntries(sheets.map((sheet, k) => [`xl/worksheets/sheet${k + 1}.xml`, sheetXml(sheet)])),
  };
  return zipSync(
    Object.fromEntries(
      Object.entries(parts).map(([path, xml]) => [path, strToU8(`<?xml version="1.0" encoding="UTF-8"?>${xml}`)]),
    ),
  );
}
