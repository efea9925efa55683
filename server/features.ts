import {
  CodeActionKind,
  type Connection,
  DocumentHighlightKind,
  LSPErrorCodes,
  ResponseError,
  type ServerCapabilities,
  type TextDocumentClientCapabilities,
  type TextDocumentIdentifier,
  type TextDocumentPositionParams,
} from 'vscode-languageserver';
import { InputError, Unfetched } from '../core/base/diagnostic';
import type { Span } from '../core/base/source';
import { complete } from '../core/service/completion';
import type { DocumentContext } from '../core/service/document';
import { folds } from '../core/service/folding';
import { format } from '../core/service/format/format';
import { hints } from '../core/service/hints';
import { hover, hoverWord } from '../core/service/hover';
import { lenses } from '../core/service/lenses';
import { definition, references } from '../core/service/navigation';
import { outline } from '../core/service/outline';
import { renamable, rename } from '../core/service/rename';
import { semanticTokens } from '../core/service/semantic-tokens';
import { signatureHelp } from '../core/service/signature';
import { toOffset, toPosition, toRange, touches } from './convert';
import { locate } from './diagnostics';
import {
  commandActions,
  LEGEND,
  toCodeLens,
  toCompletionItems,
  toMarkup,
  toSemanticTokens,
  toSignatureHelp,
  toSymbol,
} from './items';
import { toWorkspaceEdit } from './publisher';
import type { Workspace } from './workspace';

export const featuresFor = (client: TextDocumentClientCapabilities): ServerCapabilities => ({
  hoverProvider: true,
  completionProvider: { triggerCharacters: ['[', '.', "'", '"'] },
  signatureHelpProvider: { triggerCharacters: ['(', '[', ','] },
  definitionProvider: true,
  referencesProvider: true,
  documentHighlightProvider: true,
  renameProvider: client.rename?.prepareSupport ? { prepareProvider: true } : true,
  documentSymbolProvider: true,
  foldingRangeProvider: true,
  semanticTokensProvider: { legend: LEGEND, full: true },
  documentFormattingProvider: true,
  codeActionProvider: client.codeAction?.codeActionLiteralSupport
    ? { codeActionKinds: [CodeActionKind.QuickFix] }
    : false,
  inlayHintProvider: true,
});

export function serveFeatures(connection: Connection, workspace: Workspace): void {
  /** A handler for a whole document. Files with no syntax tree get no answer. */
  const whole =
    <Params extends { textDocument: TextDocumentIdentifier }, Result>(
      answer: (view: DocumentContext, params: Params) => Result | undefined,
    ) =>
    (params: Params): Result | null => {
      workspace.requireRunning();
      const view = workspace.viewOf(params.textDocument.uri);
      try {
        return (view && answer(view, params)) ?? null;
      } catch (error) {
        // The model's check is fetching it.
        if (error instanceof Unfetched) return null;
        throw error instanceof InputError ? new ResponseError(LSPErrorCodes.RequestFailed, error.message) : error;
      }
    };
  const atCursor = <Params extends TextDocumentPositionParams, Result>(
    answer: (view: DocumentContext, offset: number, params: Params) => Result | undefined,
  ) => whole((view, params: Params) => answer(view, toOffset(view.document.file, params.position), params));
  const uriOf = (path: string): string => workspace.openFiles.uriOf(path);
  const toLocation = (span: Span): { uri: string; range: ReturnType<typeof toRange> } => ({
    uri: uriOf(span.file.path),
    range: toRange(span),
  });

  connection.onHover(({ textDocument: { uri }, position }) => {
    workspace.requireRunning();
    const [view, model, file] = [workspace.viewOf(uri), workspace.models.get(uri), workspace.openFiles.get(uri)?.file];
    const offset = file ? toOffset(file, position) : 0;
    const found = view ? hover(view, offset) : file && hoverWord(file, offset, model?.solved, model?.facts);
    return found
      ? { range: toRange(found.span), contents: toMarkup(found.markdown, workspace.supports.hover?.contentFormat) }
      : null;
  });
  connection.onCompletion(atCursor((view, offset) => toCompletionItems(complete(view, offset), workspace.supports)));
  connection.onSignatureHelp(
    atCursor((view, offset) => toSignatureHelp(signatureHelp(view, offset), workspace.supports)),
  );

  connection.onDefinition(
    atCursor((view, offset) => {
      const span = definition(view, offset);
      return span && toLocation(span);
    }),
  );
  connection.onReferences(
    atCursor((view, offset, { textDocument, context }) => {
      const omitted = context.includeDeclaration ? undefined : definition(view, offset);
      return references(view, offset, workspace.documentsAround(textDocument.uri, view))
        .filter((span) => span !== omitted)
        .map(toLocation);
    }),
  );
  connection.onDocumentHighlight(
    atCursor((view, offset) =>
      references(view, offset, [view.document]).map((span) => ({
        range: toRange(span),
        kind: DocumentHighlightKind.Text,
      })),
    ),
  );
  connection.onPrepareRename(
    atCursor((view, offset) => {
      const span = renamable(view, offset);
      return span && toRange(span);
    }),
  );
  connection.onRenameRequest(
    atCursor((view, offset, { textDocument, newName }) => {
      if (workspace.modelOf(textDocument.uri)?.knowsInputs === false)
        throw new InputError('The model’s data files are still being read. Try again in a moment.');
      const edits = rename(view, offset, newName, workspace.documentsAround(textDocument.uri, view));
      void workspace.warnOfOtherUses(textDocument.uri, view, edits);
      return toWorkspaceEdit(
        edits.map(({ span, text }) => ({ ...locate(span), text })),
        uriOf,
      );
    }),
  );

  connection.onDocumentSymbol(
    whole(({ document }, { textDocument: { uri } }) => {
      const symbols = outline(document).map(toSymbol);
      return workspace.supports.documentSymbol?.hierarchicalDocumentSymbolSupport
        ? symbols
        : symbols.map(({ name, kind, range }) => ({ name, kind, location: { uri, range } }));
    }),
  );
  connection.onFoldingRanges(
    whole(({ document }) =>
      folds(document).map(({ first, last, kind }) => ({ startLine: first - 1, endLine: last - 1, kind })),
    ),
  );
  connection.languages.semanticTokens.on(
    (params) => whole((view) => toSemanticTokens(semanticTokens(view)))(params) ?? { data: [] },
  );
  connection.onDocumentFormatting(
    whole(({ document }, { options }) =>
      format(document.tree, document.mode, options.insertSpaces ? ' '.repeat(options.tabSize) : '\t').map(
        ({ span, text }) => ({ range: toRange(span), newText: text }),
      ),
    ),
  );

  connection.onCodeLens(
    whole(({ document }, { textDocument: { uri } }) =>
      workspace.models.get(uri)?.settings.codeLens ? lenses(document).map((lens) => toCodeLens(lens, uri)) : [],
    ),
  );
  connection.languages.inlayHint.on(
    whole((view, { textDocument: { uri }, range }) => {
      const shown = workspace.models.get(uri)?.settings.inlayHints ? hints(view) : [];
      const placed = shown.map(({ offset, label }) => ({
        position: toPosition(view.document.file, offset),
        label,
        paddingLeft: true,
      }));
      return placed.filter(({ position }) => touches(range, { start: position, end: position }));
    }),
  );
  connection.onCodeAction(({ textDocument: { uri }, range, context }) => [
    ...workspace.requireRunning().publisher.quickFixes(uri, range),
    ...(workspace.extension ? commandActions(context.diagnostics, workspace.modelOf(uri)?.openFile.uri ?? uri) : []),
  ]);
}
