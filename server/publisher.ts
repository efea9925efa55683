import {
  type CodeAction,
  CodeActionKind,
  type Connection,
  type Diagnostic,
  DiagnosticSeverity,
  DiagnosticTag,
  type Range,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import type { OpenFiles } from './open-files';
import { touches } from './convert';
import type { LocatedDiagnostic, Located } from './diagnostics';

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
};

/** Publishes diagnostics and their quick fixes. A model's diagnostics may lie in data files that models share. */
export class Publisher {
  /** By the URI of the document whose check gave them. */
  private readonly diagnostics = new Map<string, readonly LocatedDiagnostic[]>();

  constructor(
    private readonly connection: Connection,
    private readonly openFiles: OpenFiles,
  ) {}

  /** Replaces the diagnostics from the check of the document `owner`. */
  publish(owner: string, diagnostics: readonly LocatedDiagnostic[]): void {
    const paths = new Set([...(this.diagnostics.get(owner) ?? []), ...diagnostics].map(({ path }) => path));
    if (diagnostics.length > 0) this.diagnostics.set(owner, diagnostics);
    else this.diagnostics.delete(owner);

    const byUri = new Map(
      [owner, ...[...paths].map((path) => this.openFiles.uriOf(path))].map((uri) => [
        uri,
        new Map<string, Diagnostic>(),
      ]),
    );
    const uriOf = this.uriFinder();
    for (const diagnostic of [...this.diagnostics.values()].flat()) {
      byUri
        .get(uriOf(diagnostic.path))
        ?.set(JSON.stringify([diagnostic.range, diagnostic.message]), toDiagnostic(diagnostic, uriOf));
    }
    for (const [uri, distinct] of byUri) {
      void this.connection.sendDiagnostics({
        uri,
        version: this.openFiles.get(uri)?.version,
        diagnostics: [...distinct.values()],
      });
    }
  }

  /** After an edit the fixes' ranges are out of date, so they must not be applied. */
  withdrawFixes(owner: string): void {
    const diagnostics = this.diagnostics.get(owner);
    if (diagnostics)
      this.diagnostics.set(
        owner,
        diagnostics.map((diagnostic) => ({ ...diagnostic, fixes: [] })),
      );
  }

  quickFixes(uri: string, range: Range): CodeAction[] {
    const uriOf = this.uriFinder();
    const here = [...this.diagnostics.values()]
      .flat()
      .filter((diagnostic) => uriOf(diagnostic.path) === uri && touches(diagnostic.range, range));
    const actions = here.flatMap((diagnostic) =>
      diagnostic.fixes.map(({ title, edits }) => ({
        title,
        kind: CodeActionKind.QuickFix,
        diagnostics: [toDiagnostic(diagnostic, uriOf)],
        isPreferred: diagnostic.fixes.length === 1,
        edit: toWorkspaceEdit(edits, uriOf),
      })),
    );
    return [...new Map(actions.map((action) => [JSON.stringify([action.title, action.edit]), action])).values()];
  }

  /** Cached, because thousands of diagnostics lie in very few files. */
  private uriFinder(): (path: string) => string {
    const known = new Map<string, string>();
    return (path) => {
      const uri = known.get(path) ?? this.openFiles.uriOf(path);
      known.set(path, uri);
      return uri;
    };
  }
}

function toDiagnostic(
  { range, severity, code, message, related }: LocatedDiagnostic,
  uriOf: (path: string) => string,
): Diagnostic {
  return {
    range,
    severity: SEVERITIES[severity],
    code,
    source: 'saddle',
    message,
    tags: code.startsWith('unused') ? [DiagnosticTag.Unnecessary] : undefined,
    relatedInformation: related.map((each) => ({
      location: { uri: uriOf(each.path), range: each.range },
      message: each.message,
    })),
  };
}

export function toWorkspaceEdit(
  edits: readonly (Located & { readonly text: string })[],
  uriOf: (path: string) => string,
): WorkspaceEdit {
  const changes: NonNullable<WorkspaceEdit['changes']> = {};
  for (const { path, range, text } of edits) (changes[uriOf(path)] ??= []).push({ range, newText: text });
  return { changes };
}
