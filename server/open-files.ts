import { basename, extname, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { TextDocumentContentChangeEvent, TextDocumentItem } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { SourceFile } from '../core/base/source';
import { Document } from '../core/service/document';
import { INPUT_LANGUAGE } from './protocol';

/** An `input` is any other file that a model may read, such as a CSV table. */
export type Kind = 'saddle' | 'mps' | 'lp' | 'data' | 'input';

const BY_LANGUAGE = new Map<string, Kind>([
  ['saddle', 'saddle'],
  ['saddle-mps', 'mps'],
  ['saddle-lp', 'lp'],
  ['saddle-data', 'data'],
  [INPUT_LANGUAGE, 'input'],
]);
const BY_EXTENSION = new Map<string, Kind>([
  ['.saddle', 'saddle'],
  ['.mod', 'saddle'],
  ['.mps', 'mps'],
  ['.qps', 'mps'],
  ['.lp', 'lp'],
  ['.dat', 'data'],
]);

/** In characters. Only the workers parse a longer file, as parsing it on each keystroke would delay replies. */
const MOST_PARSED = 1_000_000;

/** A file that is open in the editor. */
export class OpenFile {
  readonly uri: string;
  /** Its URI, if it is not on disk. */
  readonly path: string;
  readonly kind: Kind;
  private readonly text: TextDocument;
  private current: { readonly file: SourceFile; document?: Document };

  constructor({ uri, languageId, version, text }: TextDocumentItem) {
    this.uri = uri;
    this.path = pathOf(uri);
    this.kind = kindOf(languageId, this.path);
    this.text = TextDocument.create(uri, languageId, version, text);
    this.current = { file: { path: this.path, text } };
  }

  get version(): number {
    return this.text.version;
  }

  get file(): SourceFile {
    return this.current.file;
  }

  /** Parsed on first use after each change. */
  get document(): Document | undefined {
    const { kind, current } = this;
    if ((kind !== 'saddle' && kind !== 'data') || current.file.text.length > MOST_PARSED) return undefined;
    return (current.document ??= new Document(current.file, kind === 'data' ? 'data' : 'model'));
  }

  change(changes: TextDocumentContentChangeEvent[], version: number): void {
    TextDocument.update(this.text, changes, version);
    this.current = { file: { path: this.path, text: this.text.getText() } };
  }
}

/** The open files, by URI. */
export class OpenFiles extends Map<string, OpenFile> {
  at(path: string): OpenFile | undefined {
    return [...this.values()].find((openFile) => isSamePath(openFile.path, path));
  }

  /** Editors differ in how they spell a URI, so an open file keeps the spelling that it came with. */
  uriOf(path: string): string {
    return this.at(path)?.uri ?? pathToFileURL(path).href;
  }

  /** The texts that a model's data may come from, by path. */
  inputTexts(): Map<string, string> {
    return new Map(
      [...this.values()]
        .filter(({ kind }) => kind === 'data' || kind === 'input')
        .map(({ path, file }) => [path, file.text]),
    );
  }
}

export function isSamePath(a: string, b: string): boolean {
  return a === b || relative(a, b) === '';
}

function pathOf(uri: string): string {
  try {
    return fileURLToPath(uri);
  } catch {
    return uri;
  }
}

/** Other editors have their own names for languages, or give all our files the same one. */
function kindOf(languageId: string, path: string): Kind {
  const byExtension = basename(path) === 'go.mod' ? undefined : BY_EXTENSION.get(extname(path).toLowerCase());
  return (languageId === 'saddle' ? byExtension : undefined) ?? BY_LANGUAGE.get(languageId) ?? byExtension ?? 'input';
}
