import { type ParseErrorCode, printParseErrorCode } from 'jsonc-parser';

/** Comments are allowed too, as in the editor's own JSON files. */
export const JSON_OPTIONS = { allowTrailingComma: true };

export function notJson(code: ParseErrorCode): string {
  return `This is not JSON: ${printParseErrorCode(code)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase()}.`;
}
