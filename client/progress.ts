import * as vscode from 'vscode';
import { progressText } from '../core/report/summary';
import type { Activity } from './protocol';
import { asPlainText } from './notifications';

/** Shorter work shows only in the panel. */
const NOTICE_DELAY_MS = 1000;

/** A notification with a Cancel button, for as long as a queue is busy. */
export class ProgressNotice {
  private timer?: NodeJS.Timeout;
  private shown?: { report(message: string): void; close(): void };
  private message = '';

  constructor(
    private readonly title: string,
    private readonly cancel: () => void,
  ) {}

  follow(activity: Activity): void {
    if (activity.state !== 'busy') {
      clearTimeout(this.timer);
      this.shown?.close();
      this.timer = this.shown = undefined;
      return;
    }
    this.message = asPlainText(progressText(activity.progress));
    this.shown?.report(this.message);
    this.timer ??= setTimeout(() => this.show(), NOTICE_DELAY_MS);
  }

  private show(): void {
    const options = {
      location: vscode.ProgressLocation.Notification,
      title: asPlainText(this.title),
      cancellable: true,
    };
    void vscode.window.withProgress(
      options,
      (progress, token) =>
        new Promise<void>((close) => {
          token.onCancellationRequested(this.cancel);
          this.shown = { report: (message) => progress.report({ message }), close };
          this.shown.report(this.message);
        }),
    );
  }
}
