import * as vscode from 'vscode';
import type { ExportFormat } from '../core/commands/options';
import { pathOf, takeSnapshot } from './inputs';
import type { Services } from './model-session';
import { withWorker } from './model-worker';
import { askSavePath, save } from './saving';
import { withCancel } from './notifications';

const FORMATS: (vscode.QuickPickItem & { to: ExportFormat })[] = [
  { to: 'mps', label: 'MPS', description: 'for any linear or quadratic solver' },
  { to: 'lp', label: 'CPLEX LP', description: 'the same, in a form that people can read' },
  { to: 'nl', label: 'AMPL .nl', description: 'for Ipopt, SCIP and other nonlinear solvers' },
  { to: 'saddle', label: 'Saddle', description: 'one file, with every sum written out' },
  { to: 'tex', label: 'LaTeX', description: 'the model’s formulas, for a paper' },
];

/** The text is made first, so that a model that a format cannot hold is refused before the user has chosen a file. */
export async function exportModelAs(uri: vscode.Uri, { language }: Services, relax: boolean): Promise<void> {
  const to = (await vscode.window.showQuickPick(FORMATS, { title: 'Export Model As' }))?.to;
  if (!to) return;
  const snapshot = takeSnapshot(uri, { picked: language.pickedData(uri) }, relax);
  const text = await withCancel('Exporting the model', (signal) =>
    withWorker((worker) => worker.run(snapshot, 'export', { to }, { signal })),
  );
  const target = await askSavePath(uri, pathOf(uri).toLowerCase().endsWith(`.${to}`) ? 'export' : '', to);
  if (target) await save(target, text);
}
