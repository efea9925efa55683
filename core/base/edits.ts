import type { Edit } from './diagnostic';
import type { Span } from './source';

const DECLARING_WORD = /\b(?:var|param)\s+$/;
const LONGEST_LEAD = 40;
/** A comment, a string, or the end of a statement. */
const UP_TO_END = /#[^\r\n]*|\/\*[^]*?\*\/|'[^'\r\n]*'|"[^"\r\n]*"|;/g;

/** The offset of the semicolon that ends the statement in which a name stands. */
export function statementEnd({ file, end }: Span): number | undefined {
  const pattern = new RegExp(UP_TO_END);
  pattern.lastIndex = end;
  for (let match = pattern.exec(file.text); match; match = pattern.exec(file.text))
    if (match[0] === ';') return match.index;
  return undefined;
}

/** Adds an attribute such as `>= 0` to the `var` or `param` statement that declares a name. Other formats have no such statement. */
export function addAttribute(name: Span, attribute: string): Edit | undefined {
  const { file } = name;
  const end = DECLARING_WORD.test(file.text.slice(Math.max(0, name.start - LONGEST_LEAD), name.start))
    ? statementEnd(name)
    : undefined;
  if (end === undefined) return undefined;
  const isBare = /^\s*(\{[^{}]*\}\s*)?$/.test(file.text.slice(name.end, end));
  return { span: { file, start: end, end }, text: `${isBare ? '' : ','} ${attribute}` };
}
