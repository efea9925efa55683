import { findNodeAtLocation, getNodeValue, type Node, type ParseError, parseTree } from 'jsonc-parser';
import schema from '../../schemas/study.schema.json';
import { type Diagnostic, InputError } from '../base/diagnostic';
import type { SourceFile, Span } from '../base/source';
import { JSON_OPTIONS, notJson } from '../formats/json';
import { departuresFrom } from '../formats/json-schema';
import type { StudyFile } from './study';

const { const: VERSION } = schema.properties.version;

export interface ReadStudyFile extends StudyFile {
  readonly source: SourceFile;
}

function faultAt(file: SourceFile, { offset, length }: Pick<Node, 'offset' | 'length'>, message: string): Diagnostic {
  const span: Span = { file, start: offset, end: offset + length };
  return { severity: 'error', code: 'bad-study', message, span };
}

/** A fault in the value at a path such as `['studies', 2]`. */
export function studyFault(file: SourceFile, path: (string | number)[], message: string): Diagnostic {
  const tree = parseTree(file.text);
  return faultAt(file, (tree && findNodeAtLocation(tree, path)) ?? { offset: 0, length: 0 }, message);
}

/** Throws `InputError`, with the place of each fault. */
export function readStudyFile(source: SourceFile): ReadStudyFile {
  const errors: ParseError[] = [];
  const tree = parseTree(source.text, errors, JSON_OPTIONS);
  if (!tree || errors.length > 0) throw new InputError([faultAt(source, errors[0], notJson(errors[0].error))]);
  const version = findNodeAtLocation(tree, ['version']);
  if (version?.type === 'number' && version.value > VERSION) {
    const message = `This study file has version ${version.value}, and this Saddle reads version ${VERSION}. Update Saddle.`;
    throw new InputError([faultAt(source, version, message)]);
  }
  const faults = departuresFrom(schema, tree, 'a study file');
  if (faults.length > 0) throw new InputError(faults.map(({ node, message }) => faultAt(source, node, message)));
  return { ...structuredClone(getNodeValue(tree) as StudyFile), source };
}

export function studyFileText({ version, model, data, case: own, options, studies }: StudyFile): string {
  return `${JSON.stringify({ version, model, data: data?.length ? data : undefined, case: own, options, studies }, null, 2)}\n`;
}
