// AMPL's regular expressions, which are those of egrep without counts in braces.
import { type Matcher, RE2JS } from 're2js';
import { getOrInsert } from '../../base/group';
import type { Span } from '../../base/source';
import type { Watch } from '../../base/watch';
import { fault } from '../fault';
import { LIMITS } from '../limits';

// RE2 matches them in linear time, where JavaScript's backtracking could outlast any time limit.
const PART = /\\(.)|\[(\^?)(\]?(?:\\.|\[:[a-z]+:\]|[^\]])*)\]|[{}\]]|\(\?/gsu;
const CONTROLS: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r' };
/** RE2's own classes hold only ASCII, so these replace the ones that have more members in Unicode. */
const CLASSES: Readonly<Record<string, string>> = {
  '[:alpha:]': '\\p{L}',
  '[:alnum:]': '\\p{L}0-9',
  '[:upper:]': '\\p{Lu}',
  '[:lower:]': '\\p{Ll}',
  '[:space:]': '[:space:]\\p{Z}',
  '[:punct:]': '\\p{P}\\p{S}',
  '[:cntrl:]': '\\p{Cc}',
  '[:print:]': '\\P{C}',
  '[:graph:]': '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}',
};

function inList(whole: string, escaped?: string): string {
  return whole.startsWith('[:') ? (CLASSES[whole] ?? whole) : literal(escaped ?? whole);
}

function literal(character: string): string {
  return `\\x{${((CONTROLS[character] ?? character).codePointAt(0) ?? 0).toString(16)}}`;
}

function translated(whole: string, escaped?: string, negation?: string, list?: string): string {
  if (escaped !== undefined) return literal(escaped);
  if (list === undefined) return whole === '(?' ? '(\\?' : literal(whole);
  return `[${negation}${list.replace(/\\(.)|\[:[a-z]+:\]|[[\]]/gsu, inList)}]`;
}

/** A loop uses the same few patterns again and again, and compiling one takes longer than matching it. */
const compiled = new Map<string, RE2JS>();
const MOST_COMPILED = 100;

function matcherOf(text: string, pattern: string, span: Span): Matcher {
  if (compiled.size > MOST_COMPILED) compiled.clear();
  try {
    return getOrInsert(compiled, pattern, () => RE2JS.compile(`(?s)${pattern.replace(PART, translated)}`)).matcher(
      text,
    );
  } catch {
    throw fault('undefined-value', `'${pattern.slice(0, 60)}' is no regular expression.`, span);
  }
}

/** Counted in characters from 1; 0 if there is none. */
export function matchPosition(text: string, pattern: string, span: Span): number {
  const match = matcherOf(text, pattern, span);
  return match.find() ? [...text.slice(0, match.start())].length + 1 : 0;
}

/** In `replacement`, `&` and `\0` stand for the match, and `\1` to `\9` for its groups. */
export function substitute(
  text: string,
  pattern: string,
  replacement: string,
  isGlobal: boolean,
  { span, watch }: { span: Span; watch: Watch },
): string {
  let [result, done] = ['', 0];
  for (const match = matcherOf(text, pattern, span); match.find();) {
    result += text.slice(done, match.start());
    const group = (k: number): string => (k <= match.groupCount() && match.group(k)) || '';
    result += replacement.replace(/&|\\(.)/gs, (_, sign = '0') => (/\d/.test(sign) ? group(Number(sign)) : sign));
    done = match.end();
    // Each search may run on to the end of the text.
    watch.check();
    if (!isGlobal || result.length > LIMITS.text) break;
  }
  return result + text.slice(done);
}
