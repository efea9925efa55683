import { expect, test } from 'vitest';
import { loadModel } from '../../core/commands/load';
import { runScript } from '../../core/commands/run';
import { Document, syntaxAndNameErrors } from '../../core/service/document';
import { definition } from '../../core/service/navigation';
import { readSource } from '../../runtime/files';
import { fileReader } from '../../runtime/reader';

const FILES = { 'm.mod': 'param cap; var x >= 0; maximize z: x; s.t. c: x <= cap;', 'm.dat': 'param cap := 3;' };
const reader = (path) => ({ path, text: FILES[path] });
const scriptOf = (text) => loadModel({ path: 's.run', text }, [], reader);
const HEAD = 'reset; model m.mod; data m.dat; option solver_msg 0;';

test('solves in a loop see each change', () => {
  const { output, solves } = runScript(
    scriptOf(`${HEAD} repeat { solve; printf "%g ", z; let cap := 2*cap; } until cap > 12;`),
  );
  expect([output, solves.length]).toEqual(['3 6 12 ', 3]);
});

test('an endless loop ends at the time limit', () => {
  expect(runScript(scriptOf(`${HEAD} repeat { let cap := cap + 1; } while cap > 0;`), { timeLimit: 0.2 }).status).toBe(
    'limit',
  );
});

test('column generation reaches the integer optimum', () => {
  const { solves } = runScript(loadModel(readSource('examples/cutting-stock.run'), [], fileReader()));
  expect(solves.at(-1)).toEqual({ problem: 'master', status: 'optimal', objective: 49 });
});

test("the editor follows a script's files", () => {
  const text = `${HEAD} solve; display x, y;`;
  const script = new Document({ path: 's.run', text }, 'model', reader);
  const view = { document: script, model: script };
  expect(syntaxAndNameErrors(script).map(({ code, span }) => [code, text.slice(span.start, span.end)])).toEqual([
    ['unknown-name', 'y'],
  ]);
  expect(definition(view, text.indexOf('x,'))).toMatchObject({
    file: { path: 'm.mod' },
    start: FILES['m.mod'].indexOf('x'),
  });
  expect(definition(view, text.indexOf('m.dat')).file.path).toBe('m.dat');
});
