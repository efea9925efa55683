import { expect, it, onTestFinished } from 'vitest';
import { OpenFile } from '../../server/open-files';
import { CheckPool } from '../../server/check-pool';
import { OpenModel } from '../../server/open-model';
import { readSettings } from '../../server/settings';
import { scratchFolder } from '../scratch';

const script = scratchFolder()(
  'worker.cjs',
  `
const { parentPort } = require('node:worker_threads');
parentPort.on('message', ({ input }) => {
  if (input.file.text.includes('crash')) throw new Error('Boom.');
  while (input.file.text.includes('hang'));
  parentPort.postMessage({ kind: 'part', part: { diagnostics: [], inputs: [], dataFiles: [], feasibility: 'feasible' } });
  parentPort.postMessage({ kind: 'result' });
});`,
);

function openModel(text) {
  const buffer = new OpenFile({ uri: 'untitled:m', languageId: 'saddle', version: 1, text });
  const seen = { diagnostics: [], checks: 0 };
  const checkPool = new CheckPool(script);
  const model = new OpenModel(buffer, readSettings(undefined), {
    checkPool,
    inputFor: () => ({ file: buffer.file, serial: ++seen.checks }),
    publish: (_, diagnostics) => (seen.diagnostics = diagnostics),
    statusChanged() {},
    isOnDisk: () => false,
  });
  onTestFinished(() => checkPool.dispose());
  model.check();
  const retype = (next) => {
    buffer.change([{ text: next }], buffer.version + 1);
    model.changed();
  };
  return { model, seen, retype };
}

const eventually = (read) => expect.poll(read, { timeout: 60_000 });

it('gives one warning for a check that crashes, and checks the next edit', async () => {
  const { model, seen, retype } = openModel('var crash;');
  await eventually(() => model.status.busy).toBe(false);
  expect(seen.diagnostics).toMatchObject([{ code: 'check-failed', message: expect.stringContaining('Boom.') }]);
  retype('var x;');
  await eventually(() => model.status).toMatchObject({ busy: false, feasibility: 'feasible' });
  expect(seen.diagnostics).toEqual([]);
});

it('recovers when every thread is stuck in a check that cannot be cancelled', async () => {
  const { model, seen, retype } = openModel('var hang;');
  await eventually(() => seen.checks).toBe(1);
  retype('var hang2;');
  await eventually(() => seen.checks).toBe(2);
  retype('var x;');
  await eventually(() => model.status).toMatchObject({ busy: false, feasibility: 'feasible' });
  expect(seen.diagnostics).toEqual([]);
});
