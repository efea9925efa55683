import { type Span, textOf } from '../base/source';
import type { Signature } from '../language/resolve/builtins';
import type { Declaration } from '../language/syntax/tree';

export function shortened(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most).trimEnd()} …` : text;
}

export function oneLine(span: Span, most = 80): string {
  return shortened(textOf(span).replace(/\s+/g, ' '), most);
}

export function formOf(name: string, { parameters }: Signature): string {
  return `${name}(${parameters.join(', ')})`;
}

/** The user's text, with nothing in it that Markdown would act on. */
export function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*_{}[\]()<>#+\-!|~&$:@]/g, '\\$&').replace(/\s+/g, ' ');
}

export function codeBlock(text: string, language = 'saddle'): string {
  const longestRun = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longestRun + 1);
  return `${fence}${language}\n${text}\n${fence}`;
}

/** A declaration's alias and its comment: the one on its line, or else the one just above or below it. */
export function descriptionOf({ alias, span }: Declaration): string {
  const { text } = span.file;
  const sameLine = /[ \t]*(?:#+(.*)|\/\*([^]*?)\*\/)/y;
  // MathProg models put a block comment under what it describes.
  const below = /[ \t]*(?:\r\n?|\n)[ \t]*\/\*([^]*?)\*\/[ \t]*(?:\r?\n[ \t]*\r?\n|\s*$)/y;
  sameLine.lastIndex = below.lastIndex = span.end;
  const after = sameLine.exec(text);
  const comment = after ? (after[1] ?? after[2]) : commentAbove(span) || below.exec(text)?.[1];
  return [alias, comment?.trim()].filter(Boolean).join(' — ');
}

function commentAbove({ file, start }: Span): string {
  const REACH = 1000;
  const lines = file.text.slice(Math.max(0, start - REACH), start).split(/\r\n?|\n/);
  if (lines.pop()?.trim() !== '') return '';
  const first = lines.findLastIndex((line) => !line.trimStart().startsWith('#')) + 1;
  if (first < lines.length)
    return lines
      .slice(first)
      .map((line) => line.replace(/^\s*#+|#+\s*$/g, '').trim())
      .join(' ');
  const block = /^\s*\/\*(.*)\*\/\s*$/.exec(lines.at(-1) ?? '');
  return block && !lines.at(-2)?.trim() ? block[1] : '';
}
