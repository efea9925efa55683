import { homedir } from 'node:os';
import { describe, expect, test, vi } from 'vitest';
import * as vscode from 'vscode';
import { isOnDisk, pathOf, takeSnapshot, uriOf } from '../../client/inputs';
import { askSavePath } from '../../client/saving';

vi.mock('vscode', () => {
  const uriAt = (scheme, path) => ({
    scheme,
    path,
    fsPath: path,
    with: (changed) => uriAt(scheme, changed.path),
    toString: () => `${scheme}:${path}`,
  });
  return {
    Uri: {
      from: ({ scheme, path }) => uriAt(scheme, path),
      file: (path) => uriAt('file', path),
      joinPath: (base, name) => uriAt(base.scheme, `${base.path}/${name}`),
    },
    workspace: { textDocuments: [], isTrusted: false, getConfiguration: () => ({ get() {}, inspect() {} }) },
    window: { showSaveDialog: async ({ defaultUri }) => defaultUri },
  };
});

// A window without a folder has no list, and a workspace whose folders were all removed has an empty one.
describe.each([[undefined], [[]]])('with workspaceFolders %j, an untitled model', (workspaceFolders) => {
  const untitled = () => {
    Object.assign(vscode.workspace, { workspaceFolders });
    return vscode.Uri.from({ scheme: 'untitled', path: 'Untitled-1' });
  };

  test('is known by its own name, and finds files on the disk', () => {
    expect(pathOf(untitled())).toBe('Untitled-1');
    expect(isOnDisk(untitled())).toBe(true);
    expect(uriOf('/data/prices.csv', untitled()).toString()).toBe('file:/data/prices.csv');
  });

  test('may read no folder until it is trusted', () =>
    expect(takeSnapshot(untitled(), {}, false).inputs).toMatchObject({ path: 'Untitled-1', access: { roots: [] } }));

  test('is exported to the home folder', async () =>
    expect((await askSavePath(untitled(), 'Sweep', 'csv')).path).toBe(`${homedir()}/Untitled-1-sweep.csv`));
});
