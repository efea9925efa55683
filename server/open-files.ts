import { basename, extname } from 'node:path';
import type { TextDocumentContentChangeEvent, TextDocumentItem } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import { type FileReader, isMisread, type SourceFile } from '../core/base/source';
import { Document } from '../core/service/document';
import { isSamePath } from '../runtime/paths';
import { INPUT_LANGUAGE } from './protocol';

/** An `input` is any other file that a model may read, such as a CSV table. */
export type Kind = 'saddle' | 'mps' | 'lp' | 'nl' | 'data' | 'input';

const BY_LANGUAGE = new Map<string, Kind>([
  ['saddle', 'saddle'],
  ['saddle-mps', 'mps'],
  ['saddle-lp', 'lp'],
  ['saddle-nl', 'nl'],
  ['saddle-data', 'data'],
  [INPUT_LANGUAGE, 'input'],
]);
const BY_EXTENSION = new Map<string, Kind>([
  ['.saddle', 'saddle'],
  ['.mod', 'saddle'],
  ['.mps', 'mps'],
  ['.qps', 'mps'],
  ['.lp', 'lp'],
  ['.nl', 'nl'],
  ['.run', 'saddle'],
  ['.dat', 'data'],
]);

/** In characters. Only the workers parse a longer file, as parsing it on each keystroke would delay replies. */
const MOST_PARSED = 1_000_000;

/** A file that is open in the editor. */
export class OpenFile {
  readonly uri: string;
  /** Its URI, if it has no place in a folder. */
  readonly path: string;
  readonly kind: Kind;
  private readonly text: TextDocument;
  private current: { readonly file: SourceFile; document?: Document };

  constructor(
    { uri, languageId, version, text }: TextDocumentItem,
    private readonly reader?: FileReader,
  ) {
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
    return (current.document ??= new Document(current.file, kind === 'data' ? 'data' : 'model', this.reader));
  }

  forgetNames(): void {
    this.current.document?.forgetNames();
  }

  change(changes: TextDocumentContentChangeEvent[], version: number): void {
    TextDocument.update(this.text, changes, version);
    this.current = { file: { path: this.path, text: this.text.getText() } };
  }
}

/** The open files, by URI. */
export class OpenFiles extends Map<string, OpenFile> {
  /** `closedUris` holds those of files that are not on a disk, by path. */
  constructor(private readonly closedUris: ReadonlyMap<string, string>) {
    super();
  }

  at(path: string): OpenFile | undefined {
    return [...this.values()].find((openFile) => isSamePath(openFile.path, path));
  }

  /** Editors differ in how they spell a URI, so an open file keeps the spelling that it came with. */
  uriOf(path: string): string {
    return this.at(path)?.uri ?? this.closedUris.get(path) ?? URI.file(path).toString();
  }

  /** The texts that a model or a script may read, by path. One that the editor has misread comes from the disk. */
  inputTexts(): Map<string, string> {
    return new Map(
      [...this.values()].filter(({ file }) => !isMisread(file.text)).map(({ path, file }) => [path, file.text]),
    );
  }
}

function pathOf(uri: string): string {
  const { path, fsPath } = URI.parse(uri);
  // An untitled file with a path will be saved there, and its tables lie beside that.
  return path.startsWith('/') ? fsPath : uri;
}

/** Other editors have their own names for languages, or give all our files the same one. */
function kindOf(languageId: string, path: string): Kind {
  const byExtension = basename(path) === 'go.mod' ? undefined : BY_EXTENSION.get(extname(path).toLowerCase());
  return (languageId === 'saddle' ? byExtension : undefined) ?? BY_LANGUAGE.get(languageId) ?? byExtension ?? 'input';
}
