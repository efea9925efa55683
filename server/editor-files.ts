import { strToU8 } from 'fflate';
import type { Connection } from 'vscode-languageserver';
import type { Fetched } from '../runtime/fetched';
import type { Asked, FileQuestion } from './protocol';

/** The files that the editor has read for us, in a workspace that is not on a disk. */
export class EditorFiles {
  /** By path. */
  readonly fetched = new Map<string, Fetched>();
  readonly uris = new Map<string, string>();

  constructor(private readonly connection: Connection) {}

  async fetch(question: FileQuestion): Promise<void> {
    const { uri, bytes, cause } = await this.ask('saddle/readFile', question);
    this.uris.set(question.path, uri);
    this.fetched.set(question.path, bytes === undefined ? cause : strToU8(bytes, true));
  }

  ask<Method extends keyof Asked>(method: Method, question: FileQuestion): Promise<Asked[Method]> {
    return this.connection.sendRequest(method as string, question);
  }
}
