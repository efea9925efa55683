import * as vscode from 'vscode';
import { Stopped } from '../core/base/watch';

/** A notification would make a link of `[text](target)`, and a link can run a command. */
export function asPlainText(text: string): string {
  return text.replaceAll('](', ']\u200b(');
}

/** Runs a user's command, and shows a failure as one error notification. */
export async function reportingErrors(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    if (error instanceof Stopped && error.reason === 'cancel') return;
    const [first] = (error instanceof Error ? error.message : String(error)).split('\n');
    void vscode.window.showErrorMessage(asPlainText(first));
  }
}

export function withCancel<Result>(title: string, work: (signal: AbortSignal) => Promise<Result>): Thenable<Result> {
  return vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title, cancellable: true },
    (_, token) => {
      const controller = new AbortController();
      token.onCancellationRequested(() => controller.abort());
      return work(controller.signal);
    },
  );
}
