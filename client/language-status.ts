import * as vscode from 'vscode';
import { counted } from '../core/report/numbers';
import { type ModelStatus, summarise } from '../core/service/status';
import { uriOf } from './inputs';

/** The status bar item, which follows the active editor. In a data file it shows the status of its model. */
export class StatusItem implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem('saddle.status', vscode.StatusBarAlignment.Left, 0);
  private readonly listener = vscode.window.onDidChangeActiveTextEditor(() => this.update());

  constructor(private readonly statuses: ReadonlyMap<string, ModelStatus>) {
    this.item.name = 'Saddle';
  }

  update(): void {
    const active = vscode.window.activeTextEditor?.document.uri;
    const uri = active && modelFor(active, this.statuses);
    const status = uri && this.statuses.get(uri.toString());
    if (!uri || !status) return this.item.hide();
    const summary = summarise(status);
    this.item.text = `$(${iconOf(status)}) ${summary}`;
    this.item.accessibilityInformation = { label: `Saddle: ${summary}` };
    this.item.tooltip = tooltipOf(uri, status);
    this.item.command = status.needsData
      ? { title: 'Choose Data File', command: 'saddle.chooseData', arguments: [uri] }
      : 'workbench.actions.view.problems';
    this.item.show();
  }

  dispose(): void {
    this.listener.dispose();
    this.item.dispose();
  }
}

/** The document itself if it is a model, or else an open model that reads it. */
export function modelFor(uri: vscode.Uri, statuses: ReadonlyMap<string, ModelStatus>): vscode.Uri | undefined {
  if (statuses.has(uri.toString())) return uri;
  for (const [model, { inputs }] of statuses)
    if (inputs.some((path) => uriOf(path, vscode.Uri.parse(model)).toString() === uri.toString()))
      return vscode.Uri.parse(model);
  return undefined;
}

function iconOf({ busy, errors, needsData, convexity, feasibility }: ModelStatus): string {
  if (errors > 0) return 'error';
  if (needsData) return 'database';
  if (busy) return 'loading~spin';
  if (convexity === 'nonconvex' || feasibility === 'infeasible' || feasibility === 'unbounded') return 'warning';
  return convexity === 'convex' && feasibility === 'feasible' ? 'check' : 'question';
}

function tooltipOf(uri: vscode.Uri, { size, dataFiles, needsData, feasibility }: ModelStatus): string {
  return [
    `Saddle: ${vscode.workspace.asRelativePath(uri)}`,
    size && `${counted(size.variables, 'variable')}, ${counted(size.rows, 'constraint')}`,
    dataFiles.length > 0 &&
      `Data: ${dataFiles.map((path) => vscode.workspace.asRelativePath(uriOf(path, uri))).join(', ')}`,
    feasibility === 'unknown' && 'Feasibility was not settled. A larger saddle.check.timeBudget may settle it.',
    needsData ? 'Click to choose a data file.' : 'Click to see the problems.',
  ]
    .filter(Boolean)
    .join('\n');
}
