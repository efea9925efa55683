import fs from 'node:fs';
import { renderToString } from 'preact-render-to-string';
import { describe, expect, test } from 'vitest';
import { UNWATCHED } from '../../core/base/watch';
import { reportHtml } from '../../core/report/document';
import { report } from '../../core/workbench/report';
import { PRINT_PALETTE } from '../../core/report/figure';
import { convergenceView } from '../../core/report/views/convergence';
import { sensitivityView } from '../../core/report/views/sensitivity';
import { sweepView } from '../../core/report/views/sweep';
import { BLEND } from '../editor/models.mjs';
import { bench, modelOf, NEAREST, rowsOf } from './models';

/** By the even-odd rule. */
function isInside([x, y], rings) {
  const crossings = rings.flatMap((ring) =>
    ring.filter(([ax, ay], k) => {
      const [bx, by] = ring[(k + 1) % ring.length];
      return ay > y !== by > y && x < ax + ((y - ay) / (by - ay)) * (bx - ax);
    }),
  );
  return crossings.length % 2 === 1;
}

describe('geometry', () => {
  test('the shaded set is the feasible set', () => {
    const { polygon, within, boundaries, point, path } = bench(NEAREST).study({ command: 'geometry' });
    for (let x = -0.23; x < 1.6; x += 0.1) {
      for (let y = -0.17; y < 1.8; y += 0.1) {
        const margin = Math.min(x, y, 3 - x - 2 * y, y - x * x);
        if (Math.abs(margin) > 0.005)
          expect(
            [[polygon], ...within].every((rings) => isInside([x, y], rings)),
            `${x}, ${y}`,
          ).toBe(margin > 0);
      }
    }
    expect(boundaries.filter(({ state }) => state === 'active').map(({ name }) => name)).toEqual(['line']);
    expect(path.at(-1)).toEqual(point.map((value) => expect.closeTo(value, 3)));
  });

  test('the other variables are held at the solution', () => {
    const model =
      'var x >= 0; var y >= 0; var z >= 1; minimize f: (x - 3)^2 + (y - 3)^2 + 10 * z; subject to c: x + y + z^2 <= 5;';
    const { boundaries } = bench(model).study({ command: 'geometry', options: { axes: ['y', 'x'] } });
    const onIt = boundaries
      .find(({ name }) => name === 'c')
      .curves.flat()
      .filter(([y, x]) => Math.abs(x - 2) < 1 && Math.abs(y - 2) < 1);
    expect(onIt.length).toBeGreaterThan(5);
    for (const [y, x] of onIt) expect(x + y).toBeCloseTo(4, 5);
  });

  test('the window keeps still while it holds the solution', () => {
    const { study } = bench(NEAREST);
    expect(study({ command: 'geometry' }).window).toEqual(study({ command: 'geometry' }, { a: 2, b: 1 }).window);
  });
});

test('the convergence table marks the digits that have settled', () => {
  const view = convergenceView(bench(NEAREST).study({ command: 'smooth' }, { a: -1 }));
  const x2 = view[0].columns.find(({ label }) => label === 'x2');
  expect([0, 1, 2].map((row) => x2.text(row).slice(0, x2.settled(row)))).toEqual(['1.4', '1.49', '1.499']);
  expect(view.map(({ title }) => title)).toContain('Step 1 of x1');
});

test('sensitivities rank by the effect of one per cent, and show both sides of a kink', () => {
  const { study } = bench(BLEND);
  const [ranking] = sensitivityView(study({ command: 'solve', options: { sensitivity: true } }));
  expect(renderToString(ranking.draw(600, PRINT_PALETTE).svg)).toMatch(/>supply<.*>0\.16<.*>price<.*>0\.12</);
  expect(
    rowsOf(
      sensitivityView(study({ command: 'solve', options: { sensitivity: true } }, { supply: 4 })),
      'Ranges of parameters',
    )[0],
  ).toMatchObject({ 'Rate below': '3', 'Rate above': '2' });
});

test('a coarse sweep still has its corners, and no values where it is infeasible', () => {
  const sweep = bench(BLEND).study(
    { command: 'sweep', options: { over: [{ name: 'supply', from: 0, to: 10, count: 3 }], smoothed: true } },
    { price: 4 },
  );
  const curve = Array.from(sweep.exact.at, (at, k) =>
    [at, sweep.exact.values[k]].map((value) => Number(value.toFixed(2))),
  );
  expect(curve).toEqual([
    [0, NaN],
    [2, NaN],
    [2, 8],
    [4, 16],
    [4, 16],
    [5, 18],
    [10, 28],
  ]);
  expect(sweep.smoothed).toHaveLength(3);
  const captionOf = (study) => sweepView(study)[0].caption;
  expect(captionOf(sweep)).toContain('There are no other breakpoints.');
  expect(captionOf({ ...sweep, complete: false })).toContain('It is not proved');
  expect(rowsOf(sweepView(sweep), 'Points').map(({ Status }) => Status)).toEqual(['Infeasible', 'Optimal', 'Optimal']);
});

describe('the report', () => {
  test('keeps names as text, and refers to nothing outside itself', () => {
    const model =
      'set S; param c {S}; var x {S} >= 1; minimize f: sum {s in S} c[s] * x[s]; solve; printf "</pre><script>";\n' +
      'data; param: S: c := "<img src=x onerror=alert(1)>" 1 "</style>" 2;';
    const html = reportHtml(report(modelOf(model, '<b>.saddle'), {}, UNWATCHED).content);
    expect(html).toContain('&lt;img src=x onerror=alert(1)');
    expect(html).not.toMatch(/<img|<script|<link|<b>\.saddle|href="[^#]|url\([^#]/);
    expect(html.match(/<\/style>/g)).toHaveLength(1);
  });

  test.each(fs.readdirSync('examples').filter((name) => name.endsWith('.saddle')))(
    'of %s holds no number that is none',
    (name) => {
      const reader = (path) => ({ path, text: fs.readFileSync(`examples/${path}`, 'utf8') });
      const data = name.replace('.saddle', '.dat');
      const text = reader(name).text + (fs.existsSync(`examples/${data}`) ? `\ndata ${data};` : '');
      const html = reportHtml(report(modelOf(text, name, reader), {}, UNWATCHED).content);
      expect(html).toContain('<h3>Variables');
      expect(html).not.toMatch(/NaN|undefined|Infinity/);
    },
  );
});
