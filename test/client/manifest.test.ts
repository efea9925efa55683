import fs from 'node:fs';
import { matchesGlob } from 'node:path';
import { expect, test } from 'vitest';

const manifest = JSON.parse(fs.readFileSync('package.json', 'utf8'));
const { commands, configuration, languages, walkthroughs } = manifest.contributes;

test('the settings keep their defaults', () => {
  expect(
    Object.fromEntries(Object.entries(configuration.properties).map(([name, setting]) => [name, setting.default])),
  ).toEqual({
    'saddle.tolerance': 1e-8,
    'saddle.timeLimit': 300,
    'saddle.tau': [],
    'saddle.relax': false,
    'saddle.dialect': 'auto',
    'saddle.solveOnEdit': false,
    'saddle.check.timeBudget': 5,
    'saddle.inlayHints': true,
    'saddle.codeLens': true,
    'saddle.gap': 1e-6,
    'saddle.interior': false,
    'saddle.solver': '',
  });
});

test('it claims only its own files, and starts only where there are models', () => {
  expect(languages.map(({ id, extensions = [] }) => [id, ...extensions])).toEqual([
    ['saddle', '.saddle', '.run'],
    ['saddle-data'],
    ['saddle-mps', '.mps', '.qps'],
    ['saddle-lp', '.lp'],
    ['saddle-nl', '.nl'],
  ]);
});

test('a folder with models starts the extension, and a Go project does not', () => {
  const patterns = manifest.activationEvents.flatMap((event) => /^workspaceContains:(.*)/.exec(event)?.[1] ?? []);
  const starts = (path) => patterns.some((pattern) => matchesGlob(path, pattern));
  expect(['a.mod', 'gt.mod', 'to.mod', 'models/goal.mod', 'plan.saddle'].filter((path) => !starts(path))).toEqual([]);
  expect(['go.mod', 'server/go.mod'].filter(starts)).toEqual([]);
});

test('the manual lists every command and setting', () => {
  const manual = fs.readFileSync('docs/editor.md', 'utf8');
  for (const name of [...commands.map(({ command }) => command), ...Object.keys(configuration.properties)])
    expect(manual).toContain(`\`${name}\``);
});

test('the walkthrough names pictures, commands and examples that exist', () => {
  for (const { description, media } of walkthroughs[0].steps) {
    for (const picture of Object.values(media.image)) expect(fs.existsSync(picture), picture).toBe(true);
    for (const [, id, query] of description.matchAll(/\(command:([\w.]+)(?:\?([^)]+))?\)/g)) {
      expect(commands.map(({ command }) => command)).toContain(id);
      if (query) expect(fs.readdirSync('examples')).toContain(JSON.parse(decodeURIComponent(query))[0]);
    }
  }
});
