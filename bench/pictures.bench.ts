// From asking for a picture of a solved model to its SVG, in processor time. The editor's benchmark adds the repaint.
import { renderToString } from 'preact-render-to-string';
import { indices } from '../core/base/sequences';
import { UNWATCHED } from '../core/base/watch';
import { loadModel } from '../core/commands/load';
import { PRINT_PALETTE } from '../core/report/figure';
import { chartBlocks } from '../core/report/pictures/list';
import { findingsView, picturesView } from '../core/report/views/solution';
import { AS_WRITTEN, type Result } from '../core/workbench/answer';
import { Workbench } from '../core/workbench/workbench';
import { readSource } from '../runtime/files';
import { fileReader } from '../runtime/reader';
import { cpuTime, median, report } from './support/report';

const WIDTH = 720;
const FACTORS = [2, 3, 4, 5, 6];

function hours(count: number): string {
  const dates = Array.from({ length: count }, (_, k) => new Date(Date.UTC(2025, 0, 1, k)).toISOString().slice(0, 16));
  return `set T; data; set T := ${dates.map((date) => `'${date}'`).join(' ')}; model;`;
}

function measure(what: string, declarations: string, plotOf: (factor: number) => string): void {
  const workbench = new Workbench(loadModel({ path: 'chart.saddle', text: declarations }), {});
  workbench.answer(AS_WRITTEN, UNWATCHED);
  const timeOf = (factor: number): number =>
    cpuTime(() => {
      const { charts = [], faults } = workbench.answer({ ...AS_WRITTEN, plot: [plotOf(factor)] }, UNWATCHED).answer;
      const [figure] = structuredClone(charts).flatMap(chartBlocks);
      if (figure?.kind !== 'figure') throw new Error(`${what} was not drawn. ${faults}`);
      return renderToString(figure.draw(WIDTH, PRINT_PALETTE).svg);
    }).milliseconds;
  report({ measure: `${what}, median of 5`, value: median(FACTORS.map(timeOf)), unit: 'ms', atMost: 200 });
  workbench.release();
}

/** What a slider's answer costs once it has arrived: every picture of an example, drawn anew. */
function measureRedraw(example: string, plot: string): void {
  const workbench = new Workbench(loadModel(readSource(`examples/${example}.saddle`), [], fileReader()), {});
  const result = workbench.answer({ ...AS_WRITTEN, plot }, UNWATCHED);
  const { answer } = result;
  const withNewPoint = (): Result => ({ ...result, answer: { ...answer, point: answer.point && { ...answer.point } } });
  const redraw = (): unknown =>
    [...findingsView(result), ...picturesView(withNewPoint())].map(
      (block) => block.kind === 'figure' && renderToString(block.draw(WIDTH, PRINT_PALETTE).svg),
    );
  const value = median(indices(41).map(() => cpuTime(redraw).milliseconds));
  report({ measure: `the pictures of ${example}, from its answer, median`, value, unit: 'ms', atMost: 16 });
  workbench.release();
}

const LINE = 'var x {t in 1..100000} >= 2 + cos(t); minimize cost: sum {t in 1..100000} x[t];';
const STACK = `${hours(25_000)} var x {p in 1..4, T} >= p; minimize cost: sum {p in 1..4, t in T} x[p,t];`;

measure('a line of 100,000 points', LINE, (factor) => `${factor}*x`);
measure('a stack of 100,000 points over dates', STACK, (factor) => `stacked ${factor}*x`);
measure('a heat map of 100,000 points over dates', STACK, (factor) => `heatmap ${factor}*x`);
measureRedraw('battery', 'stacked solar, grid, release, -charge with demand');
