import fs from 'node:fs';
import { expect, test } from 'vitest';
import { scratchFolder } from '../scratch';
import { saddle } from './saddle';

const at = scratchFolder();

test('writes one page with a sweep and a tune, and does not overwrite it unasked', () => {
  const words = [
    'report',
    'examples/best-parameters.saddle',
    '--set',
    'q=0.6',
    '--over',
    'p=0:1:11',
    '--tune',
    '--output',
    at('best.html'),
  ];
  expect(saddle(...words)).toMatchObject({ status: 0, stdout: '' });
  const html = fs.readFileSync(at('best.html'), 'utf8');
  for (const title of ['Variables', 'Plane of x1 and x2', 'Ranges of parameters', 'F against p', 'Best found: F = 30'])
    expect(html).toContain(`<h3>${title}</h3>`);
  expect(saddle(...words)).toMatchObject({ status: 2, stderr: expect.stringContaining('--force') });
});

test('an infeasible model has a report too', () => {
  const { status, stdout } = saddle('report', at('none.saddle', 'var x >= 2; minimize f: x; subject to low: x <= 1;'));
  expect(status).toBe(0);
  expect(stdout).toMatch(/<b>Infeasible<\/b>.*In conflict: (low, x\.lb|x\.lb, low)/s);
});

test('--tune needs a statement', () => {
  expect(saddle('report', 'examples/nearest-point.saddle', '--tune')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no tune statement'),
  });
});
