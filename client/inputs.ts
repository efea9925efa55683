import { basename, join } from 'node:path';
import { isMisread } from '../core/base/source';
import { type Format, formatOfPath } from '../core/commands/load';
import { isSamePath } from '../runtime/paths';
import type { Inputs } from './worker/tasks';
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
  const folder = vscode.workspace.workspaceFolders?.[0].uri.fsPath;
  return uri.scheme === 'untitled' && folder && !uri.path.startsWith('/') ? join(folder, uri.path) : uri.fsPath;
}

export function uriOf(path: string, model: vscode.Uri): vscode.Uri {
  return isSamePath(path, pathOf(model))
    ? model
    : model.scheme === 'untitled'
      ? vscode.Uri.file(path)
      : model.with({ path: vscode.Uri.file(path).path });
}

export function settingsOf(model: vscode.Uri): vscode.WorkspaceConfiguration {
  return vscode.workspace.getConfiguration('saddle', model);
}

/** All that a worker needs to read a model as the user sees it, saved or not. */
export function gatherInputs(model: vscode.Uri, picked: readonly string[] | undefined, relax: boolean): Inputs {
  const own = openDocument(model);
  const scheme = model.scheme === 'untitled' ? 'file' : model.scheme;
  const others = vscode.workspace.textDocuments.filter(
    ({ uri, isDirty }) => uri.scheme === scheme && (isDirty || scheme !== 'file'),
  );
  const documents =
    own && !/\.gz$/i.test(model.path) && (own.isDirty || !isMisread(own.getText()))
      ? [own, ...others.filter((other) => other !== own)]
      : others;
  const settings = settingsOf(model);
  const folders = (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
  return {
    path: pathOf(model),
    format: FORMAT_BY_LANGUAGE.get(own?.languageId ?? ''),
    picked,
    access: {
      buffers: new Map(documents.map((document) => [pathOf(document.uri), document.getText()])),
      roots: vscode.workspace.isTrusted ? undefined : folders,
    },
    settings: {
      relax: relax || settings.get('relax') === true,
      tolerance: positive(settings.get('tolerance')),
      gap: positive(settings.get('gap')),
      interior: settings.get('interior') === true,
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
