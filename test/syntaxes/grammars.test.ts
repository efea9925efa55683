import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { expect, test } from 'vitest';

const FILES = {
  'source.saddle': 'saddle',
  'source.saddle.data': 'saddle-data',
  'source.mps': 'mps',
  'source.lp': 'lp',
};
const wasm = readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm'));
const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(wasm).then(() => oniguruma),
  loadGrammar: async (scope) => JSON.parse(readFileSync(`syntaxes/${FILES[scope]}.tmLanguage.json`, 'utf8')),
});

/** The text of every token, by the first two parts of its innermost scope. */
async function colours(scope, text) {
  const grammar = (await registry.loadGrammar(scope))!;
  const found = {};
  let stack = textmate.INITIAL;
  for (const line of text.split('\n')) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    for (const { startIndex, endIndex, scopes } of tokens) {
      (found[scopes.at(-1)!.split('.').slice(0, 2).join('.')] ??= []).push(line.slice(startIndex, endIndex).trim());
    }
    stack = ruleStack;
  }
  return found;
}

test('a model', async () => {
  const text =
    'set Städte := 1..3; # var no\nvar x1{Städte} ≥ 1.5e-3;\ns.t. cap: sum{i in Städte} log(x1[i]) <= .5;\nbare: x1[1] = 2;';
  expect(await colours('source.saddle', text)).toMatchObject({
    'storage.type': ['set', 'var', 's.t.'],
    'entity.name': ['Städte', 'cap', 'bare'],
    'comment.line': ['# var no'],
    'constant.numeric': ['1', '3', '1.5e-3', '.5', '1', '2'],
    'keyword.control': ['sum'],
    'support.function': ['log'],
    'keyword.operator': [':=', '..', '≥', 'in', '<=', '='],
  });
});

test('in a data section words are members, until the model resumes', async () => {
  const text = 'data;\nset C := San-Diego end 2nd;\nparam d default 0 := San-Diego -1.5;\nsolve;\ndisplay sqrt(2);';
  expect(await colours('source.saddle', text)).toMatchObject({
    'string.unquoted': ['San-Diego', 'end', '2nd', 'San-Diego'],
    'constant.numeric': ['0', '-1.5', '2'],
    'keyword.control': ['data', 'solve', 'display'],
    'support.function': ['sqrt'],
  });
});

test('over is a keyword only after tune', async () => {
  expect((await colours('source.saddle', 'let p := over;\ntune over p;'))['keyword.control']).toEqual([
    'let',
    'tune over',
  ]);
});

test('a data file', async () => {
  expect(await colours('source.saddle.data', '/* costs */ param cost := rice 2;')).toMatchObject({
    'comment.block': ['/*', 'costs', '*/'],
    'variable.other': ['cost'],
    'string.unquoted': ['rice'],
  });
});

test('MPS', async () => {
  const text =
    '* note\nNAME demo\nROWS\n N  cost\n* more\n L  R1\nCOLUMNS\n x1 R1 -1.5\nRHS\n RHS R1 4\nBOUNDS\n UP B x1 1e3\nENDATA';
  expect(await colours('source.mps', text)).toMatchObject({
    'keyword.control': ['NAME', 'ROWS', 'COLUMNS', 'RHS', 'BOUNDS', 'ENDATA'],
    'storage.type': ['N', 'L', 'UP'],
    'constant.numeric': ['-1.5', '4', '1e3'],
    'comment.line': ['* note', '* more'],
  });
});

test('LP', async () => {
  expect(
    await colours(
      'source.lp',
      '\\ note\nMaximize\n obj: 2 x1 + stock\nSubject To\n st: 3x1 <= 4\nBounds\n stock free\nEnd',
    ),
  ).toMatchObject({
    'keyword.control': ['Maximize', 'Subject To', 'Bounds', 'End'],
    'entity.name': ['obj', 'st'],
    'variable.other': ['x1', 'stock', 'x1', 'stock'],
    'constant.language': ['free'],
  });
});
