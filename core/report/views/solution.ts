import { HELD_SUFFIX } from '../../commands/decisions/names';
import { type Chart, isYes, type Trace } from '../../commands/trace';
import type { AnswerView, Result } from '../../workbench/answer';
import { isAtBound } from '../../model/activity';
import type { Point } from '../../model/point';
import { hasOptimum } from '../../solve/solution';
import type { Block } from '../figure';
import { shownTable } from '../named';
import { formatExponential } from '../numbers';
import { numberColumn, type Table, textColumn } from '../table';
import { chartBlocks, pictureFor } from '../pictures/list';
import { decisionsView } from './decisions';
import { namesOf } from '../pictures/picture';
import { fitView } from './fit';
import { estimatesView, optimaView, scriptView } from './findings';

function at(values: Float64Array | undefined): (index: number) => number {
  return (index) => values?.[index] ?? NaN;
}

function titled(title: string, { tau }: AnswerView): string {
  return tau === undefined ? title : `${title}, smoothed at τ = ${formatExponential(tau)}`;
}

function isExactOptimum(answer: AnswerView): boolean {
  return hasOptimum(answer) && answer.tau === undefined;
}

function nearer(value: number, lower: number, upper: number): number {
  return value - lower < upper - value ? lower : upper;
}

function emphasisOf(state: string): 'active' | 'fault' | undefined {
  return /conflict|violated|runs away/.test(state)
    ? 'fault'
    : state === 'active' || state === 'chosen' || state === 'held' || state.startsWith('at ')
      ? 'active'
      : undefined;
}

function variableTable({ outline, answer }: Result): Table {
  const { point, lower, upper, cost } = answer;
  const names = outline.variables;
  const conflict = new Set(answer.conflict);
  const held = new Set(answer.decided && outline.rows);
  const runaways = new Set(answer.runaways);
  const integers = new Set(outline.integers);
  const state = (j: number): string => {
    if (conflict.has(`${names[j]}.lb`) || conflict.has(`${names[j]}.ub`)) return 'in conflict';
    if (runaways.has(names[j])) return 'runs away';
    if (held.has(names[j] + HELD_SUFFIX)) return 'held';
    if (lower[j] === upper[j]) return 'fixed';
    if (point && integers.has(j) && lower[j] === 0 && upper[j] === 1) return isYes(point.x[j]) ? 'chosen' : '';
    if (!point || !isExactOptimum(answer)) return '';
    const bound = nearer(point.x[j], lower[j], upper[j]);
    return !isAtBound(point.x[j], bound, point.reducedCosts[j]) ? '' : bound === lower[j] ? 'at lower' : 'at upper';
  };
  const handle = (suffix: string, values: Float64Array) => (j: number) =>
    Number.isFinite(values[j]) ? `${names[j]}.${suffix}` : undefined;
  return {
    kind: 'table',
    title: titled('Variables', answer),
    caption: 'Reduced cost: the objective’s change per unit of bound.',
    count: names.length,
    columns: [
      textColumn('Name', (j) => names[j]),
      numberColumn('Value', at(point?.x), { variable: (j) => names[j] }),
      numberColumn('Reduced cost', at(point?.reducedCosts)),
      textColumn('State', state),
      numberColumn('Lower', at(lower), { parameter: handle('lb', lower) }),
      numberColumn('Upper', at(upper), { parameter: handle('ub', upper) }),
      numberColumn('Cost', at(cost), {
        hint: 'Its coefficient in the linear part of the objective',
        parameter: handle('cost', cost),
      }),
    ],
    entity: () => 'variable',
    emphasis: (j) => emphasisOf(state(j)),
  };
}

function constraintTable({ outline, answer }: Result): Table {
  const { point, rowLower, rowUpper } = answer;
  const names = outline.rows;
  const conflict = new Set(answer.conflict);
  const body = at(point?.rowValues);
  const bound = (i: number): number => nearer(body(i), rowLower[i], rowUpper[i]);
  const isActive = (i: number): boolean => isAtBound(body(i), bound(i), point?.duals[i]);
  // An active row reads as its bound, and not as the rounding of a sum such as 1.4e-14.
  const value = (i: number): number => (isExactOptimum(answer) && isAtBound(body(i), bound(i)) ? bound(i) : body(i));
  const slack = (i: number): number => Math.min(value(i) - rowLower[i], rowUpper[i] - value(i));
  const state = (i: number): string => {
    if (conflict.has(names[i])) return 'in conflict';
    if (isExactOptimum(answer)) return isActive(i) ? 'active' : '';
    return slack(i) < 0 && !isAtBound(body(i), bound(i)) ? 'violated' : '';
  };
  const isRange = (i: number): boolean => Number.isFinite(rowLower[i] - rowUpper[i]) && rowLower[i] !== rowUpper[i];
  const handle = (suffix: string, side: Float64Array) => (i: number) =>
    Number.isFinite(side[i]) ? `${names[i]}.${isRange(i) ? suffix : 'rhs'}` : undefined;
  return {
    kind: 'table',
    title: titled('Constraints', answer),
    caption: ['Dual: the objective’s change per unit of right side.', ...answer.notes].join(' '),
    count: names.length,
    columns: [
      textColumn('Name', (i) => names[i]),
      numberColumn('Value', value),
      numberColumn('Dual', at(point?.duals)),
      numberColumn('Slack', slack, { hint: 'The distance from the nearer bound; negative where it is violated' }),
      textColumn('State', state),
      numberColumn('Lower', at(rowLower), { parameter: handle('lb', rowLower) }),
      numberColumn('Upper', at(rowUpper), { parameter: handle('ub', rowUpper) }),
    ],
    entity: () => 'row',
    emphasis: (i) => emphasisOf(state(i)),
  };
}

/** Each variable that no chosen picture or grid shows gets the one that suits it. Short choices share one block. */
function defaultCharts({ outline, answer }: Result, x: Float64Array): Chart[] {
  const shown = new Set([
    ...(answer.charts ?? []).flatMap(({ items }) => items.map(({ name }) => name)),
    ...(answer.tables ?? []).map(({ item }) => item),
  ]);
  const traces = outline.families
    .filter(({ name }) => !shown.has(name))
    .map((family): Trace => ({ ...family, values: x.subarray(family.first, family.first + family.count) }));
  const chartOf = (title: string, items: Trace[]): Chart => {
    const request = { items, clauses: {} };
    return { title: titled(title, answer), picture: pictureFor(request).name, ...request };
  };
  const choices = traces.filter(({ kind, axes }) => kind === 'yesNo' && axes.length < 2);
  return [
    ...(choices.length > 0 ? [chartOf('What was chosen', choices)] : []),
    ...traces.filter((trace) => !choices.includes(trace)).map((trace) => chartOf(trace.name, [trace])),
  ];
}

function definedTable({ defined }: AnswerView): Table {
  return {
    kind: 'table',
    title: 'Defined variables',
    caption: 'Their values at the exact solution.',
    count: defined.length,
    columns: [
      textColumn('Name', (k) => defined[k][0]),
      numberColumn('Value', (k) => defined[k][1], { variable: (k) => defined[k][0] }),
    ],
  };
}

function dataTable({ outline: { data }, answer }: Result): Table {
  const moved = new Map(answer.parameters.map(({ name, value }) => [name, value]));
  return {
    kind: 'table',
    title: 'Data',
    caption: 'The entries of the indexed parameters.',
    count: data.names.length,
    columns: [
      textColumn('Name', (k) => data.names[k]),
      numberColumn('Value', (k) => moved.get(data.names[k]) ?? data.values[k], { parameter: (k) => data.names[k] }),
    ],
    entity: () => 'parameter',
  };
}

function withoutEmptyTables(blocks: Block[]): Block[] {
  return blocks.filter((block) => block.kind !== 'table' || block.count > 0);
}

/** The head of the view: what the user has chosen to see, and what was found besides the point. */
export function findingsView(result: Result): Block[] {
  const { answer } = result;
  return withoutEmptyTables([
    ...(answer.decided ? decisionsView(answer.decided) : []),
    ...(answer.charts ?? []).flatMap(chartBlocks),
    ...(answer.tables ?? []).map(shownTable),
    ...(answer.fit ? fitView(answer.fit) : []),
    ...estimatesView(answer),
    ...optimaView(result),
    ...(answer.script ? scriptView(answer.script, answer.script.shown) : []),
  ]);
}

/** A new plot leaves the point as it is. The other pictures stay the same objects, so the panel does not draw them again. */
const drawnAt = new WeakMap<Point, Map<string, Block[]>>();

function blocksAt(point: Point, chart: Chart): Block[] {
  const known = drawnAt.get(point) ?? new Map<string, Block[]>();
  const key = `${chart.title}: ${namesOf(chart.items)}`;
  const blocks = known.get(key) ?? chartBlocks(chart);
  drawnAt.set(point, known.set(key, blocks));
  return blocks;
}

/** What is shown without being asked for: a picture of each variable, and what the model prints. */
export function picturesView(result: Result): Block[] {
  const { point, output } = result.answer;
  const blocks = point ? defaultCharts(result, point.x).flatMap((chart) => blocksAt(point, chart)) : [];
  if (output) blocks.push({ kind: 'printout', title: 'Output', caption: 'What the model prints.', text: output });
  return blocks;
}

/** Every number. */
export function detailsView(result: Result): Block[] {
  return withoutEmptyTables([
    variableTable(result),
    definedTable(result.answer),
    constraintTable(result),
    dataTable(result),
  ]);
}
