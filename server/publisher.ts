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
import type { Buffers } from './buffers';
import { touches } from './convert';
import type { Finding, Located } from './finding';

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
};

/** Turns findings into the editor's diagnostics and quick fixes. A model's findings may lie in other files, which models may share. */
export class Publisher {
  /** By the URI of the document whose check gave them. */
  private readonly findings = new Map<string, readonly Finding[]>();

  constructor(
    private readonly connection: Connection,
    private readonly buffers: Buffers,
  ) {}

  /** Replaces what `owner` last gave. */
  publish(owner: string, findings: readonly Finding[]): void {
    const paths = new Set([...(this.findings.get(owner) ?? []), ...findings].map(({ path }) => path));
    if (findings.length > 0) this.findings.set(owner, findings);
    else this.findings.delete(owner);

    const byUri = new Map(
      [owner, ...[...paths].map((path) => this.buffers.uriOf(path))].map((uri) => [uri, new Map<string, Diagnostic>()]),
    );
    const uriOf = this.uriFinder();
    for (const finding of [...this.findings.values()].flat()) {
      byUri
        .get(uriOf(finding.path))
        ?.set(JSON.stringify([finding.range, finding.message]), toDiagnostic(finding, uriOf));
    }
    for (const [uri, distinct] of byUri) {
      void this.connection.sendDiagnostics({
        uri,
        version: this.buffers.get(uri)?.version,
        diagnostics: [...distinct.values()],
      });
    }
  }

  /** After an edit their places are out of date, so they must not be applied. */
  withdrawFixes(owner: string): void {
    const findings = this.findings.get(owner);
    if (findings)
      this.findings.set(
        owner,
        findings.map((finding) => ({ ...finding, fixes: [] })),
      );
  }

  quickFixes(uri: string, range: Range): CodeAction[] {
    const uriOf = this.uriFinder();
    const here = [...this.findings.values()]
      .flat()
      .filter((finding) => uriOf(finding.path) === uri && touches(finding.range, range));
    const actions = here.flatMap((finding) =>
      finding.fixes.map(({ title, edits }) => ({
        title,
        kind: CodeActionKind.QuickFix,
        diagnostics: [toDiagnostic(finding, uriOf)],
        isPreferred: finding.fixes.length === 1,
        edit: toWorkspaceEdit(edits, uriOf),
      })),
    );
    return [...new Map(actions.map((action) => [JSON.stringify([action.title, action.edit]), action])).values()];
  }

  /** There can be thousands of places, in very few files. */
  private uriFinder(): (path: string) => string {
    const known = new Map<string, string>();
    return (path) => {
      const uri = known.get(path) ?? this.buffers.uriOf(path);
      known.set(path, uri);
      return uri;
    };
  }
}

function toDiagnostic(
  { range, severity, code, message, related }: Finding,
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
