// The language-model tools, called as an assistant calls them: by another extension, through vscode.lm.invokeTool.
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { startServer, writeFiles } from './server.mjs';
import { openWindow } from './window.mjs';

const CALLER = {
  'caller/package.json': JSON.stringify({
    name: 'caller',
    publisher: 'test',
    version: '1.0.0',
    engines: { vscode: '^1.95.0' },
    main: 'main.js',
    contributes: { commands: [{ command: 'caller.call', title: 'Call the Tools' }] },
  }),
  'caller/main.js': `
    const fs = require('fs');
    const vscode = require('vscode');
    exports.activate = () => vscode.commands.registerCommand('caller.call', async () => {
      const folder = vscode.workspace.workspaceFolders[0].uri.fsPath;
      const replies = {};
      for (const [key, [name, input]] of Object.entries(require(folder + '/../calls.json')))
        replies[key] = await vscode.lm.invokeTool(name, { input }).then(
          ({ content }) => JSON.parse(content[0].value),
          ({ message }) => ({ thrown: message }),
        );
      fs.writeFileSync(folder + '/../replies.json', JSON.stringify(replies));
    });`,
};
const FILES = {
  'plan.mod':
    'param room; var n integer >= 0; maximize f: 3*n; s.t. cap: 2*n <= room; solve; printf "%d", n > "out.txt";',
  'plan.dat': 'param room := 7;',
  'more.json': '{ "room": 9 }',
};
const SLOW = `set I := 1..60; var x{I} binary; var s{1..8}; minimize f: sum{k in 1..8} abs(s[k]);
  s.t. c{k in 1..8}: sum{i in I} floor(1e3*abs(sin(i*i*k + k)))*x[i] + s[k] = 19001;`;
const CALLS = {
  file: ['saddle_solve', { file: 'plan.mod' }],
  data: ['saddle_solve', { file: 'plan.mod', data: ['more.json'], set: { 'n.cost': 1 } }],
  long: ['saddle_solve', { text: 'var x{i in 1..500} >= i; minimize f: sum{i in 1..500} x[i];' }],
  slow: ['saddle_solve', { text: SLOW, timeLimit: 1 }],
  conflict: ['saddle_check', { text: 'var x; minimize f: x; s.t. low: x <= 1; s.t. high: x >= 2;' }],
  curved: ['saddle_check', { text: 'var x >= -1, <= 1; minimize f: -x^2;' }],
  fault: ['saddle_solve', { text: 'var x;\nminimize f: y;' }],
  outside: ['saddle_solve', { text: "param a; data '../outside.dat'; var x >= a; minimize f: x;" }],
  unknown: ['saddle_solve', { file: 'plan.mod', solver: 'highs' }],
};

let server, window, replies;

beforeAll(async () => {
  server = await startServer({ extensions: CALLER });
  window = await openWindow(server, FILES);
  const above = path.dirname(window.folder);
  writeFiles(above, { 'calls.json': JSON.stringify(CALLS), 'outside.dat': 'param a := 41;' });
  await window.command('Call the Tools');
  const read = () => (replies = JSON.parse(fs.readFileSync(path.join(above, 'replies.json'), 'utf8')));
  await vi.waitFor(read, { timeout: 200_000, interval: 200 });
});
afterAll(async () => {
  await window?.close();
  await server?.stop();
});

test('a file is solved with its data, and nothing is written', () => {
  expect(replies.file).toMatchObject({ status: 'optimal', objective: 9, nonzeroVariables: { n: 3 } });
  expect(replies.data).toMatchObject({ objective: 4 });
  expect(fs.existsSync(path.join(window.folder, 'out.txt'))).toBe(false);
});

test('a draft is checked, in its own names', () => {
  expect(replies.conflict).toMatchObject({ feasibility: 'infeasible', conflict: ['low', 'high'] });
  expect(replies.curved).toMatchObject({ convexity: 'nonconvex', feasibility: 'feasible' });
  expect(replies.fault.error).toEqual([expect.stringMatching(/^draft\.saddle:2:13: error: .*'y'/)]);
});

test('results are short, and the time limit holds', () => {
  expect(replies.long.objective).toBe(125250);
  expect(JSON.stringify(replies.long).length).toBeLessThan(1000);
  expect(replies.slow).toMatchObject({ status: 'limit', reason: 'time' });
});

test('it reads nothing outside the workspace, and takes no other options', () => {
  expect(String(replies.outside.error)).toMatch(/outside this workspace/);
  expect(replies.unknown.thrown).toMatch(/no input 'solver'/);
});
