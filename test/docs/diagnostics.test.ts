import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';

const FOLDERS = ['core', 'server'];

function nodesUnder(root) {
  const nodes = [root];
  for (const node of nodes) ts.forEachChild(node, (child) => void nodes.push(child));
  return nodes;
}

/** Every string that the source gives to a property or a parameter called `code`, or lists in a constant called `…_CODES`. */
function codesInSource() {
  const files = FOLDERS.flatMap((folder) =>
    fs.readdirSync(folder, { recursive: true }).map((name) => path.join(folder, name)),
  ).filter((file) => /(?<!generated)\.ts$/.test(file));
  const nodes = files.flatMap((file) =>
    nodesUnder(ts.createSourceFile(file, fs.readFileSync(file, 'utf8'), ts.ScriptTarget.Latest, true)),
  );
  const parameters = nodes.filter(
    (node) => ts.isParameter(node) && node.name.getText() === 'code' && node.type?.getText() !== 'number',
  );
  const takers = parameters.map(({ parent }, k) => ({
    name: (ts.isConstructorDeclaration(parent) || ts.isArrowFunction(parent) ? parent.parent : parent).name?.getText(),
    place: parent.parameters.indexOf(parameters[k]),
  }));
  const values = nodes.flatMap((node) => {
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
      const called = (node.expression.name ?? node.expression).getText();
      return takers.filter(({ name }) => name === called).map(({ place }) => node.arguments?.[place]);
    }
    return node.initializer && /^code$|_CODES$/.test(node.name?.getText() ?? '') ? [node.initializer] : [];
  });
  const outcomes = (node) =>
    ts.isConditionalExpression(node) ? [node.whenTrue, node.whenFalse].flatMap(outcomes) : nodesUnder(node);
  const strings = values
    .filter(Boolean)
    .flatMap(outcomes)
    .filter(ts.isStringLiteral)
    .map(({ text }) => text);
  return [...new Set(strings.filter((text) => /^[a-z]+(-[a-z]+)*$/.test(text)))].sort();
}

it('docs/diagnostics.md lists every code once, and no other', () => {
  const listed = [
    ...fs.readFileSync('docs/diagnostics.md', 'utf8').matchAll(/^\| `([a-z-]+)` \| (?:error|warning|info)/gm),
  ].map(([, code]) => code);
  expect(listed.sort()).toEqual(codesInSource());
});
