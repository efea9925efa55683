// Drives the packaged extension for editor.bench.ts, and prints its figures as JSON.
import { execSync } from 'node:child_process';
import { chain } from '../../test/editor/models.mjs';
import { Panel } from '../../test/editor/panel.mjs';
import { findPrograms } from '../../test/editor/programs.mjs';
import { startServer } from '../../test/editor/server.mjs';
import { openWindow } from '../../test/editor/window.mjs';

const MOVES = { warmUp: 30, timed: 100 };
const ROWS = 100_000;
const LARGE = `var x {1..${ROWS}} >= 0;\nminimize cost: sum {i in 1..${ROWS}} (2 + sin(i)) * x[i];\nsubject to need {i in 1..${ROWS}}: x[i] >= 2 + cos(i);\n`;

const quantile = (values, share) => [...values].sort((a, b) => a - b)[Math.floor(share * (values.length - 1))];

/** In the panel: the time from each move of the slider and from the arrival of its answer, until that has been painted. */
async function timeMoves(slider, count) {
  const objective = document.querySelector('h1 .objective');
  const times = [];
  let arrived;
  // An event's stamp is from before the panel's own listener has run.
  addEventListener('message', ({ data, timeStamp }) => data.kind === 'answer' && (arrived = timeStamp));
  for (let k = 0; k < count; k++) {
    await new Promise((idle) => setTimeout(idle, 20 + (k % 17)));
    const changed = new Promise((done) =>
      new MutationObserver((_, observer) => done(observer.disconnect())).observe(objective, {
        subtree: true,
        characterData: true,
      }),
    );
    const started = performance.now();
    slider.valueAsNumber = 50 + k;
    slider.dispatchEvent(new Event('input', { bubbles: true }));
    await changed;
    await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
    times.push({ whole: performance.now() - started, drawing: performance.now() - arrived });
  }
  return times;
}

/** In the panel: moves the slider one way faster than solves can follow, and counts the answers that run the other way. */
async function countReversals(slider) {
  const answers = [];
  const listener = ({ data }) => data.kind === 'answer' && answers.push(data.answer.parameters[0].value);
  addEventListener('message', listener);
  for (let stop = 200; stop >= 0; stop--) {
    slider.valueAsNumber = stop;
    slider.dispatchEvent(new Event('input', { bubbles: true }));
    await new Promise((next) => setTimeout(next));
  }
  while (answers.at(-1) !== 0) await new Promise((next) => setTimeout(next, 10));
  removeEventListener('message', listener);
  return answers.filter((value, k) => value > answers[k - 1]).length;
}

/** In the panel: the time of each frame while a table scrolls from top to bottom. */
async function timeScrolling(frame) {
  const times = [];
  let last = await new Promise(requestAnimationFrame);
  for (let k = 1; k <= 200; k++) {
    frame.scrollTop = (k / 200) * frame.scrollHeight;
    const now = await new Promise(requestAnimationFrame);
    times.push(now - last);
    last = now;
  }
  return times;
}

/** In the panel: the time from asking for a chart until it has been painted. */
async function timeChart(field, formula) {
  const isDrawn = () =>
    [...document.querySelectorAll('section:has(svg) h2')].some((title) => title.textContent.includes(formula));
  const started = performance.now();
  field.value = formula;
  for (const type of ['input', 'change']) field.dispatchEvent(new Event(type, { bubbles: true }));
  while (!isDrawn()) await new Promise(requestAnimationFrame);
  await new Promise((painted) => setTimeout(painted));
  return performance.now() - started;
}

async function sliderFigures(window) {
  const panel = await Panel.solve(window, 'chain.saddle');
  await window.page.locator('.statusbar').getByText('convex · feasible').waitFor();
  const moves = (await panel.slider('pull').evaluate(timeMoves, MOVES.warmUp + MOVES.timed)).slice(MOVES.warmUp);
  const [times, drawings] = [moves.map(({ whole }) => whole), moves.map(({ drawing }) => drawing)];
  return [
    {
      measure: "panel: a slider's answer to repaint, 100 variables, median",
      value: quantile(drawings, 0.5),
      unit: 'ms',
      atMost: 16,
    },
    { measure: 'panel: the same, 90th percentile', value: quantile(drawings, 0.9), unit: 'ms' },
    { measure: 'panel: slider move to repaint, 100 variables, median', value: quantile(times, 0.5), unit: 'ms' },
    {
      measure: 'panel: answers out of order in a fast drag',
      value: await panel.slider('pull').evaluate(countReversals),
      unit: '',
      atMost: 0,
    },
  ];
}

/** From the end of the solve, as the panel itself reports its length, until the rows are painted. */
async function largeFigures(window) {
  await window.reset();
  const panel = await Panel.solve(window, 'large.saddle');
  await window.page.locator('.statusbar').getByText('convex · feasible').waitFor();
  const opening = await panel.button('Solve').evaluate(
    (button) =>
      new Promise((done) => {
        let solving;
        addEventListener('message', ({ data }) => {
          if (data.activity?.progress?.stage === 'solving') solving ??= performance.now();
          if (data.kind === 'answer')
            requestAnimationFrame(() =>
              setTimeout(() => done(performance.now() - solving - 1000 * data.answer.seconds)),
            );
        });
        button.click();
      }),
  );
  const frames = await panel.block('Constraints').locator('.frame').evaluate(timeScrolling);
  const charts = [];
  for (const factor of [2, 3, 4, 5, 6]) charts.push(await panel.field('Plot').evaluate(timeChart, `${factor}*x`));
  return [
    { measure: 'panel: a chart of 100,000 points, median of 5', value: quantile(charts, 0.5), unit: 'ms', atMost: 200 },
    { measure: 'panel: 100,000 variables and rows, end of solve to repaint', value: opening, unit: 'ms', atMost: 1000 },
    {
      measure: 'panel: a frame while they scroll, 90th percentile',
      value: quantile(frames, 0.9),
      unit: 'ms',
      atMost: 34,
    },
  ];
}

async function measure() {
  execSync('npm run -s package', { stdio: ['ignore', 'ignore', 'inherit'] });
  const server = await startServer();
  let window;
  try {
    window = await openWindow(server, { 'chain.saddle': chain(100), 'large.saddle': LARGE });
    return [...(await sliderFigures(window)), ...(await largeFigures(window))];
  } finally {
    await window?.close();
    await server.stop();
  }
}

const { missing } = findPrograms();
console.log(JSON.stringify(missing.length > 0 ? { missing } : { figures: await measure() }));
