// Saves a panel's question and its list of studies beside the model, and opens them again.
import { basename, dirname, isAbsolute, join, relative } from 'node:path';
import { modify } from 'jsonc-parser';
import * as vscode from 'vscode';
import { InputError } from '../core/base/diagnostic';
import { isStudyPath, type StudyFile, withPaths } from '../core/commands/study';
import { readStudyFile, studyFileText } from '../core/commands/study-file';
import { sourceFromBytes } from '../runtime/files';
import { fetchFile, openDocument, pathOf, uriOf } from './inputs';
import { askSavePath, save, stemOf } from './saving';

/** A study file with whole paths. */
export type OpenStudy = Omit<StudyFile, 'version'>;

/** `NAME.study.json`, if it lies beside the model. */
export async function studyBeside(model: vscode.Uri): Promise<vscode.Uri | undefined> {
  if (model.scheme === 'untitled') return undefined;
  const uri = vscode.Uri.joinPath(model, '..', `${stemOf(model)}.study.json`);
  return vscode.workspace.fs.stat(uri).then(
    () => uri,
    () => undefined,
  );
}

/** As the user sees it, saved or not. Throws `InputError`. */
export async function readStudy(uri: vscode.Uri): Promise<OpenStudy> {
  const path = pathOf(uri);
  const found =
    openDocument(uri)?.getText() ??
    (await fetchFile(uri).then((bytes) => (typeof bytes === 'object' ? sourceFromBytes(path, bytes).text : undefined)));
  if (found === undefined) throw new InputError(`${path} cannot be read.`);
  const study = withPaths(readStudyFile({ path, text: found }), (given) => {
    const portable = given.replaceAll('\\', '/');
    return isAbsolute(portable) ? portable : join(dirname(path), portable);
  });
  await vscode.workspace.fs.stat(uriOf(study.model, uri)).then(undefined, () => {
    throw new InputError(`${basename(path)} is a study of ${study.model}, which is not there.`);
  });
  return study;
}

/** Returns the file, unless the user has cancelled. */
export async function saveStudy(model: vscode.Uri, study: OpenStudy): Promise<vscode.Uri | undefined> {
  if (model.scheme === 'untitled') throw new InputError('A study file names its model, so save the model first.');
  const target = await askSavePath(model, '', 'study.json');
  if (!target) return undefined;
  if (!isStudyPath(target.path))
    throw new InputError('The name of a study file ends in .study.json. Nothing was saved.');
  const portable = (path: string): string => relative(dirname(pathOf(target)), path).replaceAll('\\', '/');
  await save(target, studyFileText({ ...withPaths(study, portable), version: 1 }));
  return target;
}

/**
 * Changes `options.plot` and nothing else. The file is saved, unless it had unsaved edits. False if it is gone, or is no
 * longer a study of this model.
 */
export async function writePlots(
  file: vscode.Uri,
  model: vscode.Uri,
  plot: readonly string[] | undefined,
): Promise<boolean> {
  if ((await fetchFile(file)) === undefined) return false;
  const { model: own, options } = await readStudy(file);
  if (own !== pathOf(model)) return false;
  if (!plot && options?.plot === undefined) return true;
  const document = await vscode.workspace.openTextDocument(file);
  const wasSaved = !document.isDirty;
  const edit = new vscode.WorkspaceEdit();
  const formattingOptions = { insertSpaces: true, tabSize: 2 };
  for (const { offset, length, content } of modify(document.getText(), ['options', 'plot'], plot, {
    formattingOptions,
  }))
    edit.replace(file, new vscode.Range(document.positionAt(offset), document.positionAt(offset + length)), content);
  if (!(await vscode.workspace.applyEdit(edit)) || (wasSaved && !(await document.save())))
    throw new Error(`The choice of pictures could not be written into ${basename(file.path)}.`);
  vscode.window.setStatusBarMessage(`The pictures are in ${basename(file.path)}.`, 3000);
  return true;
}
