// The values in an Excel workbook. Formulas count as the values that were last saved for them.
import { strFromU8, unzipSync } from 'fflate';
import { Parser } from 'saxen';
import { placeOfCell, type SheetCell, type Workbook } from './workbook';

export const MOST_UNPACKED_BYTES = 128 * 2 ** 20;

/** Excel's day 0, as days before 1970, in its usual count and in that of old Macs. */
const EPOCHS = { usual: 25569, mac: 24107 };
const DAY_MS = 86_400_000;

type Attributes = Readonly<Record<string, string | undefined>>;

/** Calls `close` at the end of each element, with the names of those around it. Prefixes of names are dropped. */
function eachElement(
  bytes: Uint8Array | undefined,
  close: (name: string, attributes: Attributes, text: string, around: readonly string[]) => void,
): void {
  if (!bytes) return;
  const local = (name: string): string => name.slice(name.indexOf(':') + 1);
  const names: string[] = [];
  const open: { attributes: Attributes; text: string }[] = [];
  const parser = new Parser();
  parser.on('openTag', (name, given, decode) => {
    names.push(local(name));
    open.push({
      attributes: Object.fromEntries(Object.entries(given()).map(([key, value]) => [local(key), decode(value)])),
      text: '',
    });
  });
  parser.on('text', (text, decode) => void (open.length > 0 && (open[open.length - 1].text += decode(text))));
  parser.on('closeTag', () => {
    const [name, element] = [names.pop(), open.pop()];
    if (name && element) close(name, element.attributes, element.text, names);
  });
  parser.parse(strFromU8(bytes));
}

function sharedTexts(bytes: Uint8Array | undefined): string[] {
  const texts = [''];
  eachElement(bytes, (name, _, text, around) => {
    if (name === 't' && !around.includes('rPh')) texts[texts.length - 1] += text;
    if (name === 'si') texts.push('');
  });
  return texts;
}

/** For each style, whether it shows a number as a date. */
function dateStyles(bytes: Uint8Array | undefined): boolean[] {
  const own = new Map<number, boolean>();
  const styles: boolean[] = [];
  eachElement(bytes, (name, { numFmtId, formatCode = '' }, _, around) => {
    const id = Number(numFmtId);
    if (name === 'numFmt') own.set(id, /[dy]/i.test(formatCode.replace(/"[^"]*"|\[[^\]]*\]|\\./g, '')));
    if (name === 'xf' && around.includes('cellXfs')) styles.push(own.get(id) ?? ((id >= 14 && id <= 17) || id === 22));
  });
  return styles;
}

function dateText(days: number): string {
  const text = new Date(Math.round((days * DAY_MS) / 1000) * 1000).toISOString();
  return text.replace(/T00:00:00.*|(:00)?\.000Z/, '').replace('T', ' ');
}

function cellsOf(
  bytes: Uint8Array | undefined,
  texts: readonly string[],
  isDate: readonly boolean[],
  epoch: number,
): SheetCell[] {
  const cells: SheetCell[] = [];
  let [row, column, content] = [0, 0, ''];
  eachElement(bytes, (name, { r, t = 'n', s }, text, around) => {
    if (name === 'v' || (name === 't' && !around.includes('rPh'))) content += text;
    if (name === 'row') [row, column] = [row + 1, 0];
    if (name !== 'c') return;
    [row, column] = (r && placeOfCell(r)) || [row, column];
    const value =
      t === 's'
        ? texts[Number(content)]
        : t !== 'n' && t !== 'b'
          ? content
          : isDate[Number(s)]
            ? dateText(Number(content) - epoch)
            : Number(content);
    if (content !== '') cells.push([row, column, value]);
    [column, content] = [column + 1, ''];
  });
  return cells;
}

/** Throws an `Error` that says what is wrong. */
export function readWorkbook(bytes: Uint8Array): Workbook {
  let size = 0;
  const files = unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (!/^xl\/(_rels\/|worksheets\/)?[^/]+\.(xml|rels)$/.test(name)) return false;
      if ((size += originalSize) <= MOST_UNPACKED_BYTES) return true;
      throw new Error(`unpacked, it is larger than the limit of ${MOST_UNPACKED_BYTES / 2 ** 20} MB`);
    },
  });
  if (!files['xl/workbook.xml']) throw new Error('it is no Excel workbook. Save it as .xlsx');
  const targets = new Map<string | undefined, string>();
  eachElement(files['xl/_rels/workbook.xml.rels'], (_, { Id, Target = '' }) =>
    targets.set(Id, Target.replace(/^(\/xl\/)?/, 'xl/')),
  );
  const [texts, isDate] = [sharedTexts(files['xl/sharedStrings.xml']), dateStyles(files['xl/styles.xml'])];
  const workbook: Workbook = { sheets: [], ranges: [] };
  let epoch = EPOCHS.usual;
  eachElement(files['xl/workbook.xml'], (tag, { name = '', id, date1904 }, text) => {
    if (date1904 === '1' || date1904 === 'true') epoch = EPOCHS.mac;
    if (tag === 'sheet')
      workbook.sheets.push({ name, cells: cellsOf(files[targets.get(id) ?? ''], texts, isDate, epoch) });
    if (tag === 'definedName' && !name.startsWith('_xlnm')) workbook.ranges.push({ name, address: text });
  });
  return workbook;
}
