import {
  type CodeAction,
  CodeActionKind,
  type CodeLens,
  type CompletionItem,
  CompletionItemKind,
  type Diagnostic,
  type DocumentSymbol,
  type MarkupContent,
  MarkupKind,
  type TextDocumentClientCapabilities,
  type SemanticTokens,
  SemanticTokensBuilder,
  type SignatureHelp,
  SymbolKind,
} from 'vscode-languageserver';
import type { SemanticToken } from '../core/service/semantic-tokens';
import type { Completions } from '../core/service/completion';
import type { Lens } from '../core/service/lenses';
import type { OutlineItem } from '../core/service/outline';
import type { Signature } from '../core/service/signature';
import { toPosition, toRange } from './convert';

// Converts the results of core/service to the protocol's types.

/** Standard token types, which every theme colours. */
const TOKEN_TYPES = {
  set: 'type',
  param: 'enumMember',
  var: 'variable',
  objective: 'function',
  constraint: 'function',
  dummy: 'parameter',
};
export const LEGEND = { tokenTypes: [...new Set(Object.values(TOKEN_TYPES))], tokenModifiers: ['declaration'] };

const SYMBOL_KINDS = {
  set: SymbolKind.Enum,
  param: SymbolKind.Constant,
  var: SymbolKind.Variable,
  objective: SymbolKind.Function,
  constraint: SymbolKind.Operator,
  data: SymbolKind.Array,
};
const COMPLETION_KINDS = {
  set: CompletionItemKind.Enum,
  param: CompletionItemKind.Constant,
  var: CompletionItemKind.Variable,
  objective: CompletionItemKind.Function,
  constraint: CompletionItemKind.Operator,
  dummy: CompletionItemKind.TypeParameter,
  member: CompletionItemKind.EnumMember,
  function: CompletionItemKind.Function,
  suffix: CompletionItemKind.Property,
  keyword: CompletionItemKind.Keyword,
};
const LENSES = {
  solve: { title: '$(play) Solve', command: 'saddle.solve' },
  run: { title: '$(run-all) Run Script', command: 'saddle.runScript' },
  tune: { title: '$(settings) Tune', command: 'saddle.tune' },
};
/** Quick fixes that run a command of the extension, by diagnostic code. */
const COMMAND_FIXES = new Map([
  ['missing-data', { title: 'Choose a data file…', command: 'saddle.chooseData' }],
  ['unreadable-data', { title: 'Choose a data file…', command: 'saddle.chooseData' }],
  ...['nonconvex-objective', 'nonconvex-constraint', 'convexity-unknown'].map(
    (code) => [code, { title: 'Find the global optimum', command: 'saddle.findGlobalOptimum' }] as const,
  ),
]);

export function toMarkup(value: string, formats: readonly MarkupKind[] = []): MarkupContent {
  return formats.includes(MarkupKind.Markdown)
    ? { kind: MarkupKind.Markdown, value }
    : { kind: MarkupKind.PlainText, value: value.replace(/^```.*\n?|`|\*\*|\\(?=\p{P}|\p{S})/gmu, '') };
}

export function toCompletionItems(
  { span, suggestions }: Completions,
  client: TextDocumentClientCapabilities,
): CompletionItem[] {
  const range = toRange(span);
  const digits = String(suggestions.length).length;
  return suggestions.map(({ text, kind, detail, documentation }, rank) => ({
    label: text,
    kind: COMPLETION_KINDS[kind],
    detail,
    documentation: documentation
      ? toMarkup(documentation, client.completion?.completionItem?.documentationFormat)
      : undefined,
    sortText: String(rank).padStart(digits, '0'),
    textEdit: { range, newText: text },
  }));
}

export function toSignatureHelp(
  signature: Signature | undefined,
  client: TextDocumentClientCapabilities,
): SignatureHelp | undefined {
  if (!signature) return undefined;
  const { label, parameters, active, documentation } = signature;
  const supported = client.signatureHelp?.signatureInformation;
  const only = {
    label,
    documentation: toMarkup(documentation, supported?.documentationFormat),
    parameters: parameters.map((place) => ({
      label: supported?.parameterInformation?.labelOffsetSupport ? place : label.slice(...place),
    })),
  };
  return { signatures: [only], activeSignature: 0, activeParameter: active };
}

export function toSymbol({ name, kind, detail, span, nameSpan }: OutlineItem): DocumentSymbol {
  return { name, detail, kind: SYMBOL_KINDS[kind], range: toRange(span), selectionRange: toRange(nameSpan) };
}

export function toSemanticTokens(semanticTokens: readonly SemanticToken[]): SemanticTokens {
  const builder = new SemanticTokensBuilder();
  for (const { span, kind, declares } of semanticTokens) {
    const { line, character } = toPosition(span.file, span.start);
    builder.push(
      line,
      character,
      span.end - span.start,
      LEGEND.tokenTypes.indexOf(TOKEN_TYPES[kind]),
      Number(declares),
    );
  }
  return { data: builder.build().data };
}

export function toCodeLens({ span, action }: Lens, model: string): CodeLens {
  return { range: toRange({ ...span, end: span.start }), command: { ...LENSES[action], arguments: [model] } };
}

export function commandActions(diagnostics: readonly Diagnostic[], model: string): CodeAction[] {
  const actions = diagnostics.flatMap((diagnostic) => {
    const fix = diagnostic.source === 'saddle' && COMMAND_FIXES.get(String(diagnostic.code));
    return fix
      ? [
          {
            title: fix.title,
            kind: CodeActionKind.QuickFix,
            diagnostics: [diagnostic],
            command: { ...fix, arguments: [model] },
          },
        ]
      : [];
  });
  return [...new Map(actions.map((action) => [action.title, action])).values()];
}
