import { basename, isAbsolute, join } from 'node:path';
import { dialectNamed, isMisread } from '../core/base/source';
import { type Format, formatOfPath } from '../core/commands/load';
import type { Fetched } from '../runtime/fetched';
import { isSamePath } from '../runtime/paths';
import { HAS_DISK } from '../runtime/platform/host';
import type { Snapshot } from './model-worker';
import type { Inputs } from './tasks';
import * as vscode from 'vscode';

const FORMAT_BY_LANGUAGE = new Map<string, Format>([
  ['saddle', 'saddle'],
  ['saddle-mps', 'mps'],
  ['saddle-lp', 'lp'],
  ['saddle-nl', 'nl'],
]);

export function openDocument(uri: vscode.Uri): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri.toString());
}

/** Of an editor that has the file in a tab; the active one if it does. */
export function columnOf(uri: vscode.Uri): vscode.ViewColumn | undefined {
  const { activeTabGroup, all } = vscode.window.tabGroups;
  return [activeTabGroup, ...all].find(({ tabs }) =>
    tabs.some(({ input }) => input instanceof vscode.TabInputText && input.uri.toString() === uri.toString()),
  )?.viewColumn;
}

/** By its language or its extension. An untitled file counts as a model unless it is marked as data. */
export function isModel(uri: vscode.Uri): boolean {
  const language = openDocument(uri)?.languageId ?? '';
  if (FORMAT_BY_LANGUAGE.has(language)) return true;
  return uri.scheme === 'untitled'
    ? language !== 'saddle-data'
    : formatOfPath(uri.path) !== undefined && basename(uri.path) !== 'go.mod';
}

/** The path by which the core knows a document. An untitled one stands in the workspace's folder, where its tables are looked for. */
export function pathOf(uri: vscode.Uri): string {
  const folder = vscode.workspace.workspaceFolders?.at(0)?.uri.fsPath;
  return uri.scheme === 'untitled' && folder && !uri.path.startsWith('/') ? join(folder, uri.path) : uri.fsPath;
}

/** The model itself, or for an untitled one a place in the file system that it will be saved to. */
function homeOf(model: vscode.Uri): vscode.Uri {
  return model.scheme === 'untitled' ? (vscode.workspace.workspaceFolders?.at(0)?.uri ?? vscode.Uri.file('/')) : model;
}

/** Of a file that a model reads. */
export function uriOf(path: string, model: vscode.Uri): vscode.Uri {
  if (isSamePath(path, pathOf(model))) return model;
  const [home, file] = [homeOf(model), vscode.Uri.file(path)];
  if (!isAbsolute(path)) return vscode.Uri.joinPath(home, path);
  return home.scheme === 'file' ? file : home.with({ path: file.path });
}

/** Whether a model's files can be read without the editor's help. */
export function isOnDisk(model: vscode.Uri): boolean {
  return HAS_DISK && homeOf(model).scheme === 'file';
}

export async function fetchFile(uri: vscode.Uri): Promise<Fetched> {
  try {
    return await vscode.workspace.fs.readFile(uri);
  } catch (error) {
    const { code, message } = error as vscode.FileSystemError;
    return code === 'FileNotFound' ? undefined : message;
  }
}

export function settingsOf(model: vscode.Uri): vscode.WorkspaceConfiguration {
  return vscode.workspace.getConfiguration('saddle', model);
}

let revisions = 0;

/** All that a worker needs to read a model as the user sees it, saved or not. */
export function takeSnapshot(model: vscode.Uri, given: Pick<Inputs, 'picked' | 'isScript'>, relax: boolean): Snapshot {
  const fetched = isOnDisk(model) ? undefined : new Map<string, Fetched>();
  const inputs = gatherInputs(model, relax);
  return {
    revision: ++revisions,
    inputs: { ...inputs, ...given, access: { ...inputs.access, fetched } },
    fetch: async (path) => fetched?.set(path, await fetchFile(uriOf(path, model))),
  };
}

/** The document whose text stands in for a file: any with unsaved edits, and the model's own unless the editor has misread it. */
export function bufferOf(uri: vscode.Uri, model: vscode.Uri): vscode.TextDocument | undefined {
  const document = openDocument(uri);
  if (!document || /\.gz$/i.test(uri.path)) return undefined;
  if (uri.toString() !== model.toString())
    return document.isDirty && uri.scheme === homeOf(model).scheme ? document : undefined;
  return document.isDirty || !isMisread(document.getText()) ? document : undefined;
}

function gatherInputs(model: vscode.Uri, relax: boolean): Inputs {
  const own = openDocument(model);
  const documents = vscode.workspace.textDocuments.filter(({ uri }) => bufferOf(uri, model));
  const settings = settingsOf(model);
  const folders = (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
  return {
    path: pathOf(model),
    format: FORMAT_BY_LANGUAGE.get(own?.languageId ?? ''),
    dialect: dialectNamed(settings.get('dialect')),
    access: {
      buffers: new Map(documents.map((document) => [pathOf(document.uri), document.getText()])),
      roots: vscode.workspace.isTrusted ? undefined : folders,
    },
    settings: {
      relax: relax || settings.get('relax') === true,
      tolerance: positive(settings.get('tolerance')),
      gap: positive(settings.get('gap')),
      interior: settings.get('interior') === true,
      // A workspace must not be able to start a program.
      solver: settings.inspect<string>('solver')?.globalValue?.trim() || undefined,
      timeLimit: positive(settings.get('timeLimit')),
      taus: [settings.get('tau')]
        .flat()
        .map(positive)
        .filter((tau) => tau !== undefined)
        .sort((a, b) => b - a),
    },
  };
}

/** VS Code underlines a setting that breaks its schema, but still passes it on. */
function positive(value: unknown): number | undefined {
  return typeof value === 'number' && value > 0 ? value : undefined;
}
