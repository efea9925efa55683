import { gzipSync, strFromU8, strToU8 } from 'fflate';
import type { FileReader, SourceFile } from '../core/base/source';
import { type LoadedModel, loadModel } from '../core/commands/load';
import { posed } from '../core/commands/script';
import { parted, type Study } from '../core/commands/study';
import type { ReportPlan, Section } from '../core/workbench/report';
import { kindOf } from '../core/workbench/studies';
import type { WorkbenchSettings } from '../core/workbench/workbench';
import type { LivePayload } from '../core/report/live';
import type { Live } from '../core/report/page';
import { readBundled } from './platform/host';

const toBase64 = (bytes: Uint8Array): string => btoa(strFromU8(bytes, true));

/** Without its folder, which is no business of whoever gets the report. */
function portable({ path, text, dialect, isCase }: SourceFile): SourceFile {
  return { path: path.replace(/^.*[\\/]/, ''), text, dialect, isCase };
}

/** A study can follow the sliders if it is of the report's own answer, and takes about as long as that. */
function ifQuick(listed: Study | Section): Study | null {
  const study = 'parts' in listed ? listed.study : listed;
  const isQuick = study && ['solve', 'geometry', 'smooth'].includes(study.command) && kindOf(study) !== 'twoStage';
  return isQuick && !parted(study).asked.set ? study : null;
}

/** The model, its data and the solver, for a page to carry. Throws `InputError`. */
export function liveOf(
  model: LoadedModel,
  { set, relax, tolerance, gap, interior, timeLimit }: WorkbenchSettings,
  { scenario, listed = [] }: ReportPlan,
): Live {
  const { file, dataFiles, format, reader } = model;
  const named = new Map<string, SourceFile>();
  const recording: FileReader = (path, namedIn) => {
    if (!reader) throw new Error(`${path} cannot be read.`);
    const found = reader(path, namedIn);
    named.set(path, portable(found));
    return found;
  };
  posed(loadModel(file, dataFiles, recording, format), {}).instantiate({
    set: new Map(Object.entries(set ?? {})),
    relax,
  });
  const source = typeof scenario.plan === 'string' ? reader?.(scenario.plan, file) : scenario.plan;
  const payload: LivePayload = {
    model: {
      file: portable(file),
      dataFiles: dataFiles.map(portable),
      named: [...named],
      format,
      settings: { set, relax, tolerance, gap, interior, timeLimit },
      scenario: { ...scenario, plan: source && portable(source) },
      following: listed.map(ifQuick),
    },
    worker: strFromU8(readBundled('web-worker.js')),
    highs: model.mayBeDiscrete && !relax ? toBase64(readBundled('highs.wasm')) : undefined,
  };
  return {
    script: strFromU8(readBundled('live-page.js')),
    hash: toBase64(readBundled('live-page.sha256')),
    payload: toBase64(gzipSync(strToU8(JSON.stringify(payload)), { mtime: 0 })),
  };
}
