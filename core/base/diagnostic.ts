import { positionAt, type Span } from './source';

export type Severity = 'error' | 'warning' | 'info';

export interface Edit {
  readonly span: Span;
  readonly text: string;
}

export interface Fix {
  readonly title: string;
  readonly edits: readonly Edit[];
}

export interface Diagnostic {
  readonly severity: Severity;
  /** Stable, in kebab case, and listed in docs/diagnostics.md. */
  readonly code: string;
  readonly message: string;
  readonly span: Span;
  readonly related?: readonly { readonly span: Span; readonly message: string }[];
  readonly fixes?: readonly Fix[];
}

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === 'error';
}

/** A fault in a workbook is shown where the model names the workbook, with its cell. */
export function withCellNamed(diagnostic: Diagnostic): Diagnostic {
  const { severity, code, span, message } = diagnostic;
  const { sheet } = span.file;
  return sheet
    ? { severity, code, span: sheet.namedAt, message: `${sheet.cellAt(span.start)}: ${message}` }
    : diagnostic;
}

/** As `file:line:column: message`. */
export function formatDiagnostic({ severity, span, message }: Diagnostic): string {
  const { line, column } = positionAt(span.file, span.start);
  return `${span.file.path}:${line}:${column}: ${severity === 'error' ? '' : `${severity}: `}${message}`;
}

/** The user's input is at fault. Bad usage, such as an unknown name in `--set`, has no place in a file and so no diagnostics. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly diagnostics: readonly Diagnostic[];

  constructor(fault: string | readonly Diagnostic[]) {
    super(
      typeof fault === 'string' ? fault : fault.filter(isError).map(withCellNamed).map(formatDiagnostic).join('\n'),
    );
    this.diagnostics = typeof fault === 'string' ? [] : fault.map(withCellNamed);
  }
}

export function fault(
  code: string,
  message: string,
  span: Span,
  extra?: Pick<Diagnostic, 'related' | 'fixes'>,
): InputError {
  return new InputError([{ severity: 'error', code, message, span, ...extra }]);
}

/** A file that is there, but cannot be read. */
export class UnreadableFile extends InputError {}

/** A reader has yet to be given this file. It passes through the core, to a caller that fetches the file and starts again. */
export class Unfetched extends Error {
  constructor(readonly path: string) {
    super(`${path} has not been fetched.`);
  }
}
