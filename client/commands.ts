import * as vscode from 'vscode';
import type { StudyKind } from '../core/workbench/studies';
import { isStudyPath } from '../core/commands/study';
import { openExample } from './examples';
import { exportModelAs } from './export';
import type { ModelPanel } from './model-panel';
import type { Services } from './model-session';
import { reportingErrors } from './notifications';
import type { Panels } from './panels';
import type { Tab } from './protocol';

/** The commands that open the panel at a view. Each also starts its study, except a sweep, which is set up first. */
const TABS: Record<string, StudyKind & Tab> = {
  'saddle.smooth': 'convergence',
  'saddle.sensitivity': 'sensitivity',
  'saddle.sweep': 'sweep',
  'saddle.tune': 'tune',
  'saddle.digits': 'digits',
};

async function askForModel(): Promise<void> {
  const choice = await vscode.window.showInformationMessage(
    'Open a model first: a .saddle, .mod, .run, .lp, .mps, .qps or .nl file.',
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
      return uri ? run(uri) : void askForModel();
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
    onModel('saddle.regions', (uri) => solved(uri).send({ kind: 'showRegions' })),
    ...Object.entries(TABS).map(([id, tab]) =>
      onModel(id, (uri) => solved(uri).send({ kind: 'show', tab, run: tab === 'sweep' ? undefined : tab })),
    ),
    onModel('saddle.export', (uri) => exportModelAs(uri, services, panels.isRelaxed(uri))),
    // A panel that took the focus would close the quick pick that follows.
    onModel('saddle.exportReport', (uri) => solved(uri, true).send({ kind: 'exportReport' })),
    command('saddle.cancel', () => panels.cancel()),
    command('saddle.openExample', (name) => openExample(services, name)),
  ];
}
