import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { FileReader, SourceFile } from '../core/base/source';
import { type LoadedModel, loadModel } from '../core/commands/load';
import type { Scenario } from '../core/commands/studies/answer';
import type { WorkbenchSettings } from '../core/commands/studies/workbench';
import type { LivePayload } from '../core/report/live';
import type { Live } from '../core/report/page';

/** Without its folder, which is no business of whoever gets the report. */
function portable({ path, text }: SourceFile): SourceFile {
  return { path: path.replace(/^.*[\\/]/, ''), text };
}

/** The model, its data and the solver, for a page to carry. Throws `InputError`. */
export function liveOf(
  model: LoadedModel,
  { set, relax, tolerance, gap, interior, timeLimit }: WorkbenchSettings,
  scenario: Scenario,
): Live {
  const { file, dataFiles, format, reader } = model;
  const named = new Map<string, SourceFile>();
  const recording: FileReader = (path, namedIn) => {
    if (!reader) throw new Error(`${path} cannot be read.`);
    const found = reader(path, namedIn);
    named.set(path, portable(found));
    return found;
  };
  loadModel(file, dataFiles, recording, format).instantiate({ set: new Map(Object.entries(set ?? {})), relax });
  const bundled = (name: string): Buffer => readFileSync(join(__dirname, name));
  const payload: LivePayload = {
    model: {
      file: portable(file),
      dataFiles: dataFiles.map(portable),
      named: [...named],
      format,
      settings: { set, relax, tolerance, gap, interior, timeLimit },
      scenario,
    },
    worker: bundled('live-worker.js').toString(),
    highs: model.mayBeDiscrete && !relax ? bundled('highs.wasm').toString('base64') : undefined,
  };
  const script = bundled('live-page.js').toString();
  return {
    script,
    hash: createHash('sha256').update(script).digest('base64'),
    payload: gzipSync(JSON.stringify(payload)).toString('base64'),
  };
}
