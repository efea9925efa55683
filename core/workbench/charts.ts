// Reads a request for a picture, such as 'Schedule: gantt start lasting span'.
import { InputError } from '../base/diagnostic';
import { listed } from '../base/wording';
import { readDates } from '../formats/dates';
import type { Instance } from '../model/model';
import type { Point } from '../model/point';
import type { Problem } from '../model/problem';
import { Shown } from '../commands/show';
import { splitList } from '../commands/split-list';
import { type Chart, type Index, type Shape, traceOf } from '../commands/trace';
import { pictureFor, PICTURES } from '../report/pictures/list';

/** In a formula, a colon stands only within braces or quotes. */
const TITLE = /^([^{"':]+|[^{[":]+?(?=:\s)):\s*/;
const CLAUSE_WORDS = PICTURES.flatMap(({ clauses = [] }) => clauses);
const OPERAND_START = /^([\p{L}\w({]|-\S)/u;
const OPERAND_END = /[\p{L}\w)\]]$/u;

/** The variables of a model mostly run over the same dates, and reading a year of hours takes 10 ms. */
let lastRead: Pick<Index, 'members' | 'dates'> | undefined;

function datesOf({ members }: Index): Index['dates'] {
  const known = lastRead;
  if (known?.members.length === members.length && members.every((member, k) => member === known.members[k]))
    return known.dates;
  const dates = readDates(members);
  if (dates) lastRead = { members, dates };
  return dates;
}

export function withDates(shape: Shape): Shape {
  return { ...shape, axes: shape.axes.map((index) => ({ ...index, dates: datesOf(index) })) };
}

/** Cuts at the words that stand between two operands, outside brackets and quotes. The first part has the word ''. */
function clausesIn(text: string): Map<string, string> {
  const clauses = new Map<string, string>();
  let [word, start, depth] = ['', 0, 0];
  for (const { 0: token, index } of text.matchAll(/"[^"]*"|'[^']*'|[\p{L}\w.]+|\S/gu)) {
    depth += Number('([{'.includes(token)) - Number(')]}'.includes(token));
    if (depth > 0 || !CLAUSE_WORDS.includes(token)) continue;
    const before = text.slice(start, index).trim();
    if (!OPERAND_END.test(before)) continue;
    if (!OPERAND_START.test(text.slice(index + token.length).trim()))
      throw new InputError(`Name an item after '${token}'.`);
    clauses.set(word, before);
    if (clauses.has(token)) throw new InputError(`'${token}' may stand only once.`);
    [word, start] = [token, index + token.length];
  }
  return clauses.set(word, text.slice(start).trim());
}

/** A list may stand in parentheses, as coordinates do. */
function itemsIn(text: string): string[] {
  const inner = /^\(.*\)$/.test(text) && splitList(text).length === 1 ? splitList(text.slice(1, -1)) : [];
  return inner.length > 1 ? inner : splitList(text);
}

/** Not so after a variable that has a picture's name, as in `grid - load` or `grid against price`. */
function startsItems(text: string): boolean {
  const words = text.split(/\s+/);
  const opensClause = (k: number): boolean => CLAUSE_WORDS.includes(words[k]) && OPERAND_START.test(words[k + 1] ?? '');
  return OPERAND_START.test(text) && (!opensClause(0) || opensClause(1));
}

function readChart(instance: Instance, plot: string): (problem: Problem, point: Point) => Chart {
  const [heading = '', own] = TITLE.exec(plot) ?? [];
  const text = plot.slice(heading.length).trim();
  const [, first, rest = ''] = /^(\S+)\s+(.*)$/s.exec(text) ?? [];
  const named = PICTURES.find(({ name }) => name === first && startsItems(rest));
  const parts = [...clausesIn(named ? rest : text)].map(([word, list]) => {
    const shown = new Shown(instance, itemsIn(list));
    return { word, shown, shapes: shown.shapes.map(withDates) };
  });
  const [main, ...others] = parts;
  if (main.shapes.length === 0) throw new InputError("Name what to draw, as in 'gas, solar' or 'v against h'.");
  const clausesOf = <Item>(itemsOf: (part: typeof main) => Item[]) =>
    Object.fromEntries(others.map((part) => [part.word, itemsOf(part)]));
  const picture = pictureFor({ items: main.shapes, clauses: clausesOf(({ shapes }) => shapes) }, named).name;
  const title = own?.trim() ?? (named ? `${named.label}: ${rest}` : text);
  return (problem, point) => {
    const tracesOf = ({ shown, shapes }: typeof main) =>
      shown.valuesAt(problem, point).map((cells, k) => traceOf(shapes[k], cells));
    return { title, picture, plot, items: tracesOf(main), clauses: clausesOf(tracesOf) };
  };
}

/** Throws `InputError` if the picture cannot be drawn. That needs no solution. */
export function chartReader(instance: Instance, plot: string): (problem: Problem, point: Point) => Chart {
  try {
    return readChart(instance, plot);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [, word] = /^(\p{L}+)\s+\p{L}/u.exec(plot.replace(TITLE, '')) ?? [];
    const names = PICTURES.map(({ name }) => name);
    const hint = error.message.startsWith(`In '${word}'`) ? ` The pictures are ${listed(names, names.length)}.` : '';
    throw new InputError(`Cannot plot '${plot}'. ${error.message}${hint}`);
  }
}
