import { basename } from 'node:path';
import { isStudyPath, type Study } from '../core/commands/study';
import type { Scenario } from '../core/workbench/answer';
import { LIVE_NOTICE } from '../core/report/live';
import { pathOf, settingsOf } from './inputs';
import { ModelSession, type Services } from './model-session';
import { reportingErrors, withCancel } from './notifications';
import { loadPage } from './page';
import type { OfferedStudy, Restored, ToHost, ToPanel } from './protocol';
import { askSavePath, save } from './saving';
import { replaceText, showPlace } from './sources';
import { type OpenStudy, saveStudy, studyBeside, writePlots } from './study-files';
import { pack, unpack } from './wire';
import * as vscode from 'vscode';

const REPORT_KINDS = [
  { label: 'Report', detail: 'The tables and charts, as one HTML file.', form: 'page' },
  { label: 'Live report', detail: `With sliders, and the solver inside. ${LIVE_NOTICE}`, form: 'live' },
  {
    label: 'Excel workbook',
    detail: 'Every table, with all its rows and digits, as one .xlsx file.',
    form: 'workbook',
  },
] as const;

/** The host's side of one model's panel. */
export class ModelPanel {
  readonly session: ModelSession;
  /** Messages that wait until the page has loaded. */
  private pending?: ToPanel[] = [];
  private isDisposed = false;
  /** The panel's list of studies, and the list as it was last opened or saved. */
  private listed = '[]';
  private stored = '[]';
  private writing = Promise.resolve();

  constructor(
    readonly view: vscode.WebviewPanel,
    uri: vscode.Uri,
    services: Services,
    onActivity: () => void,
    restored?: Restored,
  ) {
    this.session = new ModelSession(
      uri,
      services,
      (message) => {
        if (message.kind === 'activity') onActivity();
        if (!this.pending) this.send(message);
      },
      restored,
    );
    view.title = `Saddle: ${basename(uri.path)}`;
    view.iconPath = vscode.Uri.joinPath(services.extension, 'media', 'icon.png');
    const listener = view.webview.onDidReceiveMessage((message) =>
      reportingErrors(() => this.receive(unpack(message))),
    );
    view.onDidDispose(() => {
      this.isDisposed = true;
      listener.dispose();
      this.session.dispose();
    });
    loadPage(view.webview, services.extension);
    if (!restored) void studyBeside(uri).then((file) => !this.session.studyFile && this.session.offerStudy(file));
  }

  send(message: ToPanel): void {
    if (this.pending) this.pending.push(message);
    else if (!this.isDisposed) void this.view.webview.postMessage(pack(message));
  }

  /** Asks first where titled studies would be lost. */
  async mayReplaceStudies(): Promise<boolean> {
    if (this.listed === '[]' || this.listed === this.stored) return true;
    const message = 'The panel’s list of studies has not been saved. The file’s list would replace it.';
    return (await vscode.window.showWarningMessage(message, { modal: true }, 'Replace the List')) !== undefined;
  }

  async openStudy(file: vscode.Uri, { studies = [], ...question }: OpenStudy): Promise<void> {
    this.noteStored(file, studies);
    this.send({ kind: 'openedStudy', scenario: await this.session.pose(question), studies });
  }

  private async saveStudy(scenario: Scenario, studies: readonly Study[]): Promise<void> {
    const { session } = this;
    const question = await session.runOnCurrentFiles((worker, snapshot) =>
      worker.run(snapshot, 'question', { scenario }),
    );
    const file = await saveStudy(session.uri, { ...question, studies });
    if (file) this.noteStored(file, studies);
  }

  /** One at a time, since each edit is made for the text that the last has left. */
  private writePictures(plot: readonly string[] | undefined): Promise<void> {
    const { session } = this;
    const write = async (): Promise<void> => {
      if (!session.studyFile || (await writePlots(vscode.Uri.parse(session.studyFile), session.uri, plot))) return;
      session.studyFile = undefined;
      session.offerStudy(undefined);
    };
    return (this.writing = this.writing.then(write, write));
  }

  private noteStored(file: vscode.Uri, studies: readonly Study[]): void {
    this.session.studyFile = file.toString();
    this.stored = JSON.stringify(studies);
    this.session.offerStudy(undefined);
  }

  private async receive(message: ToHost): Promise<unknown> {
    const { session, view } = this;
    const { uri } = session;
    switch (message.kind) {
      case 'ready':
        return this.flush();
      case 'request':
        return session.submit(message.queue, message.panelRequest);
      case 'solve':
        return session.solveAgain();
      case 'unrelax':
        return session.unrelax();
      case 'cancel':
        return session.cancel();
      case 'chooseData':
        return vscode.commands.executeCommand('saddle.chooseData', uri);
      case 'pickCases': {
        const options = {
          title: 'Cases',
          canSelectMany: true,
          defaultUri: vscode.Uri.joinPath(uri, '..'),
          filters: { Cases: ['csv', 'xlsx', 'dat'] },
        };
        const picked = await vscode.window.showOpenDialog(options);
        return picked && this.send({ kind: 'pickedCases', paths: picked.map(pathOf) });
      }
      case 'pickPlan': {
        const options = {
          title: 'Plan',
          defaultUri: vscode.Uri.joinPath(uri, '..'),
          filters: { Plan: ['csv', 'xlsx'] },
        };
        const picked = await vscode.window.showOpenDialog(options);
        return picked && this.send({ kind: 'question', change: { plan: pathOf(picked[0]) } });
      }
      case 'pictures':
        return this.writePictures(message.plot);
      case 'listed':
        return (this.listed = JSON.stringify(message.studies));
      case 'saveStudy':
        return this.saveStudy(message.scenario, message.studies);
      case 'openStudy': {
        const beside = await studyBeside(uri);
        const options = {
          title: 'Open Study File',
          defaultUri: beside ?? vscode.Uri.joinPath(uri, '..'),
          filters: { 'Study file': ['json'] },
        };
        const file = message.isBeside ? beside : (await vscode.window.showOpenDialog(options))?.at(0);
        if (file && !isStudyPath(file.path)) throw new Error('The name of a study file ends in .study.json.');
        return file && vscode.commands.executeCommand('saddle.solve', file);
      }
      case 'setSolveOnEdit':
        return this.setSolveOnEdit(message.value);
      case 'open':
        return showPlace(message.place, uri, view);
      case 'reveal':
        return showPlace(
          await session.runOnCurrentFiles((worker, snapshot) => worker.run(snapshot, 'locate', message)),
          uri,
          view,
        );
      case 'write':
        return this.write(message.name, message.value);
      case 'pick':
        return this.send({
          kind: 'picked',
          name: await vscode.window
            .showQuickPick(message.names.map(asPlainLabel), { title: message.title })
            .then((item) => item?.name),
        });
      case 'copy':
        return vscode.env.clipboard
          .writeText(message.text)
          .then(() => vscode.window.setStatusBarMessage('Copied.', 2000));
      case 'save': {
        const mayExport = await this.mayExport('The file would hold the old one.', message.isOutdated);
        const target = mayExport && (await askSavePath(uri, message.title, message.extension));
        return target && save(target, message.content);
      }
      case 'report':
        return this.report(message);
    }
  }

  private flush(): void {
    const pending = this.pending ?? [];
    this.pending = undefined;
    this.session.replay();
    for (const message of pending) this.send(message);
  }

  private async setSolveOnEdit(value: boolean): Promise<void> {
    const settings = settingsOf(this.session.uri);
    await settings.update('solveOnEdit', value, settings.inspect('solveOnEdit')?.workspaceValue === undefined);
    if (value && !this.session.isCurrent) this.session.solve();
  }

  private async write(name: string, value: number): Promise<void> {
    const { session, view } = this;
    const replacement = await session.runOnCurrentFiles((worker, snapshot) =>
      worker.run(snapshot, 'replacement', { name, value }),
    );
    await replaceText(replacement, session.uri);
    session.solve();
    const { place, after } = replacement;
    await showPlace({ ...place, endLine: place.line, endColumn: place.column + after.length }, session.uri, view);
  }

  /** An old result leaves the panel only after a warning. */
  private async mayExport(consequence: string, isOldStudy = false): Promise<boolean> {
    const { session } = this;
    if (!session.isOutdated && !isOldStudy) return true;
    const cause = session.isOutdated
      ? 'The model has changed since this result.'
      : 'This result was computed before the last change.';
    const choices = [...(session.isOutdated ? ['Solve Again'] : []), 'Export the Old Result'];
    const choice = await vscode.window.showWarningMessage(`${cause} ${consequence}`, { modal: true }, ...choices);
    if (choice === 'Solve Again') session.solveAgain();
    return choice === 'Export the Old Result';
  }

  private async report({ offered, listed = [], ...request }: Extract<ToHost, { kind: 'report' }>): Promise<void> {
    const { session } = this;
    if (!(await this.mayExport('The report would show the old one.'))) return;
    // The panel can take the focus back late, which would close the question.
    const { form } =
      (await vscode.window.showQuickPick(REPORT_KINDS, { title: 'Export Report', ignoreFocusOut: true })) ?? {};
    const others = form && (await pickStudies(offered));
    const target = others && (await askSavePath(session.uri, '', form === 'workbook' ? 'xlsx' : 'html'));
    if (!form || !others || !target) return;
    const content = await withCancel('Writing the report', (signal) =>
      session.runOnShownResult((worker, snapshot) =>
        worker.run(snapshot, 'report', { ...request, listed: [...listed, ...others], form }, { signal }),
      ),
    );
    await save(target, content);
  }
}

/** Undefined if the user has cancelled. */
async function pickStudies(offered: readonly OfferedStudy[]): Promise<OfferedStudy['study'][] | undefined> {
  if (offered.length === 0) return [];
  const items = offered.map(({ study, isTicked }) => ({ ...asPlainLabel(study.title ?? ''), picked: isTicked, study }));
  const title = 'Which of the views that you have computed shall it also hold?';
  return (await vscode.window.showQuickPick(items, { title, canPickMany: true, ignoreFocusOut: true }))?.map(
    ({ study }) => study,
  );
}

/** A quick pick would draw `$(name)` as an icon. */
function asPlainLabel(name: string): vscode.QuickPickItem & { name: string } {
  return { label: name.replaceAll('$(', '\\$('), name };
}
