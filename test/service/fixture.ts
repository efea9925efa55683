import { UNWATCHED } from '../../core/base/watch';
import { Document } from '../../core/service/document';
import { checkInStages } from '../../core/service/check';

/**
 * A document from a text in which `|` is the cursor, and a line of carets marks the stretches above it.
 * `model` makes it a data file of that model.
 */
export function fixture(marked, { model = undefined, ...known } = {}) {
  const marks = [];
  let text = '';
  let lineStart = 0;
  let offset = -1;
  for (const line of marked.split('\n')) {
    if (/^[ ^]*\^ *$/.test(line)) {
      const shift = (column) => lineStart + column - Number(offset >= lineStart && lineStart + column > offset);
      for (const { index, 0: carets } of line.matchAll(/\^+/g))
        marks.push([shift(index), shift(index + carets.length)]);
      continue;
    }
    lineStart = text.length;
    if (line.includes('|')) offset = lineStart + line.indexOf('|');
    text += `${line.replace('|', '')}\n`;
  }
  const document = new Document(
    { path: model ? 'm.dat' : 'm.saddle', text: text.slice(0, -1) },
    model ? 'data' : 'model',
  );
  return {
    view: { document, model: model ? new Document({ path: 'm.saddle', text: model }) : document, ...known },
    offset,
    marks,
  };
}

export const rangesOf = (spans) => spans.map(({ start, end }) => [start, end]);

export function readerOf(files) {
  return (path) => {
    if (!(path in files)) throw new Error(`${path}: cannot be read.`);
    return { path, text: files[path] };
  };
}

/** Every stage of the background check. */
export function stagesOf(text, { files = {}, path = 'm.saddle', ...request } = {}) {
  return [
    ...checkInStages(
      { file: { path, text }, format: 'saddle', relax: false, timeBudget: 60, ...request },
      readerOf(files),
      UNWATCHED,
    ),
  ];
}

export const factsOf = (text) => stagesOf(text).findLast(({ facts }) => facts).facts;

export const TRANSPORT = `set PLANTS;
set MARKETS;
param supply{PLANTS};  # cases a week
param demand{MARKETS};
param cost{PLANTS, MARKETS};
var ship{PLANTS, MARKETS} >= 0;
minimize total: sum{i in PLANTS, j in MARKETS} cost[i,j] * ship[i,j];
subject to out{i in PLANTS}: sum{j in MARKETS} ship[i,j] <= supply[i];
subject to met{j in MARKETS}: sum{i in PLANTS} ship[i,j] >= demand[j];
`;

export const TRANSPORT_DATA = `set PLANTS := seattle san-diego;
set MARKETS := chicago 'new york';
param supply := seattle 350 san-diego 600;
param demand := chicago 300 'new york' 325;
param cost: chicago 'new york' :=
  seattle   1.7     2.5
  san-diego 1.8     2.4;
`;
