// The tools that the editor's assistant may call: see docs/editor.md.
import { dirname, isAbsolute } from 'node:path';
import * as vscode from 'vscode';
import { didYouMean, nearest } from '../../core/base/suggest';
import { Stopped } from '../../core/base/watch';
import type { StudyOptions } from '../../core/commands/options';
import { contributes } from '../../package.json';
import { fetching } from '../../runtime/fetched';
import { workerScript } from '../../runtime/platform/host';
import { TaskWorker } from '../../runtime/worker/task-worker';
import { isModel, openDocument, pathOf, takeSnapshot, uriOf } from '../inputs';
import type { Language } from '../language';
import type { AssistantRequest, assistantTasks } from './tasks';

const SECONDS = { usual: 20, most: 120, grace: 5 };
const DRAFT = vscode.Uri.from({ scheme: 'untitled', path: 'draft.saddle' });

interface ToolInput extends StudyOptions {
  readonly file?: string;
  readonly text?: string;
  readonly data?: readonly string[];
}

/** Of VS Code 1.95 and later. */
interface ToolApi {
  readonly lm?: { registerTool?(name: string, tool: object): vscode.Disposable };
  readonly LanguageModelToolResult: new (parts: unknown[]) => unknown;
  readonly LanguageModelTextPart: new (text: string) => unknown;
}

function modelOf(file?: string, text?: string): vscode.Uri {
  if ((file === undefined) === (text === undefined)) throw new Error("Give either the model's file or its text.");
  if (file === undefined) return DRAFT;
  if (!isAbsolute(file) && !vscode.workspace.workspaceFolders?.length)
    throw new Error('No folder is open, so the path must be absolute.');
  const uri = uriOf(file, DRAFT);
  if (!isModel(uri)) throw new Error(`${file} is not a model: .saddle, .mod, .run, .lp, .mps or .nl.`);
  return uri;
}

async function answer(
  command: AssistantRequest['command'],
  input: ToolInput,
  language: Language,
  cancelled: AbortSignal,
): Promise<string> {
  const { file, text, data, timeLimit = SECONDS.usual, ...asked } = input;
  const uri = modelOf(file, text);
  const picked =
    data?.map((path) => pathOf(uriOf(path, DRAFT))) ?? (text === undefined ? language.pickedData(uri) : []);
  const { inputs, fetch } = takeSnapshot(uri, { picked }, false);
  // What the assistant reads leaves the machine, so even a trusted workspace lets it read no further.
  const roots = (vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath);
  if (openDocument(uri) && !inputs.access.roots) roots.push(dirname(inputs.path));
  const buffers = new Map([
    ...(inputs.access.buffers ?? []),
    ...(text === undefined ? [] : [[inputs.path, text] as const]),
  ]);
  const { relax, tolerance, gap } = inputs.settings;
  const options = { relax, tolerance, gap, ...asked, timeLimit: Math.min(timeLimit, SECONDS.most) };
  const request = { command, options, inputs: { ...inputs, access: { ...inputs.access, roots, buffers } } };
  const signal = AbortSignal.any([cancelled, AbortSignal.timeout(1000 * Math.ceil(options.timeLimit + SECONDS.grace))]);
  const worker = new TaskWorker<typeof assistantTasks>(workerScript());
  try {
    return await fetching(fetch, () => worker.run('assist', request, { signal }));
  } catch (error) {
    if (!(error instanceof Stopped) || cancelled.aborted) throw error;
    return JSON.stringify({ status: 'limit', reason: 'time' });
  } finally {
    await worker.dispose();
  }
}

/** None where VS Code has no such tools. */
export function registerTools(language: Language): vscode.Disposable[] {
  const api = vscode as unknown as ToolApi;
  return contributes.languageModelTools.flatMap(({ name, inputSchema }) => {
    const known = Object.keys(inputSchema.properties);
    const tool = {
      async invoke({ input }: { input: ToolInput }, token: vscode.CancellationToken) {
        const odd = Object.keys(input).find((key) => !known.includes(key));
        if (odd) throw new Error(`There is no input '${odd}'.${didYouMean(nearest(odd, known))}`);
        const controller = new AbortController();
        token.onCancellationRequested(() => controller.abort());
        const text = await answer(name.endsWith('check') ? 'check' : 'solve', input, language, controller.signal);
        return new api.LanguageModelToolResult([new api.LanguageModelTextPart(text)]);
      },
    };
    return api.lm?.registerTool?.(name, tool) ?? [];
  });
}
