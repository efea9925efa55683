import * as vscode from 'vscode';
import { isStudyPath } from '../core/commands/study';
import { isWorkbookPath } from '../core/formats/xlsx/address';
import { workbookAdvice } from '../core/formats/xlsx/as-model';
import { sourceFromBytes } from '../runtime/files';
import { openExample } from './examples';
import { exportModelAs } from './export';
import { fetchFile } from './inputs';
import type { ModelPanel } from './model-panel';
import type { Services } from './model-session';
import { asPlainText, reportingErrors } from './notifications';
import type { Panels } from './panels';
import type { CommandView } from './protocol';

/** The commands that open the panel at a view. Each also starts its study, except a sweep, which is set up first. */
const VIEWS: Record<string, CommandView> = {
  'saddle.smooth': 'convergence',
  'saddle.sensitivity': 'sensitivity',
  'saddle.sweep': 'sweep',
  'saddle.regions': 'regions',
  'saddle.tune': 'tune',
  'saddle.digits': 'digits',
};

/** What to say of the file that is in sight, if that is a workbook. */
async function adviceOn(given: unknown): Promise<string | undefined> {
  const inSight = vscode.window.tabGroups.activeTabGroup.activeTab?.input as { uri?: vscode.Uri } | undefined;
  const uri = given instanceof vscode.Uri ? given : inSight?.uri;
  const bytes = uri && isWorkbookPath(uri.path) && (await fetchFile(uri));
  return typeof bytes === 'object' && uri ? asPlainText(workbookAdvice(sourceFromBytes(uri.path, bytes))) : undefined;
}

async function askForModel(given: unknown): Promise<void> {
  const choice = await vscode.window.showInformationMessage(
    (await adviceOn(given)) ?? 'Open a model first: a .saddle, .mod, .run, .lp, .mps, .qps or .nl file.',
    'Open Example',
  );
  if (choice) await vscode.commands.executeCommand('saddle.openExample');
}

export function registerCommands(panels: Panels, services: Services): vscode.Disposable[] {
  const command = (id: string, run: (given: unknown) => unknown): vscode.Disposable =>
    vscode.commands.registerCommand(id, (given) => reportingErrors(() => run(given)));
  const onModel = (id: string, run: (uri: vscode.Uri) => unknown): vscode.Disposable =>
    command(id, async (given) => {
      const file = panels.targetFile(given);
      const uri =
        file && isStudyPath(file.path) ? (await panels.openStudy(file)).session.uri : panels.targetModel(given);
      return uri ? run(uri) : void askForModel(given);
    });
  const solved = (uri: vscode.Uri, preserveFocus = false): ModelPanel => {
    const panel = panels.show(uri, preserveFocus);
    if (!panel.session.isCurrent) panel.session.solve();
    return panel;
  };
  return [
    onModel('saddle.solve', (uri) => panels.show(uri, true).session.solveAgain()),
    onModel('saddle.solveRelaxation', (uri) => panels.show(uri, true).session.solve(true)),
    onModel('saddle.runScript', (uri) => panels.show(uri, true).session.runScript()),
    onModel('saddle.findGlobalOptimum', (uri) => solved(uri).send({ kind: 'question', change: { global: true } })),
    ...Object.entries(VIEWS).map(([id, view]) =>
      onModel(id, (uri) => solved(uri).send({ kind: 'show', view, runs: view !== 'sweep' })),
    ),
    onModel('saddle.export', (uri) => exportModelAs(uri, services, panels.isRelaxed(uri))),
    // A panel that took the focus would close the quick pick that follows.
    onModel('saddle.exportReport', (uri) => solved(uri, true).send({ kind: 'exportReport' })),
    command('saddle.cancel', () => panels.cancel()),
    command('saddle.openExample', (name) => openExample(services, name)),
  ];
}
