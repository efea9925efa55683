import { isNumeric, numberOf, scan } from '../syntax/scanner';
import type { Atom, Tuple } from './set';

const PLAIN_WORD = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.+-]*$/u;
const PART = /\s*(?:'((?:[^']|'')*)'|"((?:[^"]|"")*)"|([^,]*?))\s*(,|$)/y;
/** Longer than any real name, and short enough for the pattern above. */
const LONGEST_NAME = 5000;

/** As a data statement would spell it, so that the number 1 and the text '1' differ. */
export function atomText(atom: Atom): string {
  if (typeof atom === 'number') return String(atom);
  return PLAIN_WORD.test(atom) && !isNumeric(atom) && atom !== 'Infinity' ? atom : inQuotes(atom);
}

export function inQuotes(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

export function tupleText(tuple: Tuple): string {
  return tuple.length === 1 ? atomText(tuple[0]) : `(${tuple.map(atomText).join(',')})`;
}

/** `ship[seattle,chicago]` */
export function entryName(name: string, tuple: Tuple): string {
  return tuple.length === 0 ? name : `${name}[${tuple.map(atomText).join(',')}]`;
}

/** Reads a name as `entryName` writes it, or as people type it: with spaces after commas, and with or without quotes. */
export function parseEntryName(written: string): { name: string; tuple: Tuple } | undefined {
  const text = written.trim().normalize('NFC');
  const open = text.indexOf('[');
  if (open < 0) return { name: text, tuple: [] };
  if (!text.endsWith(']') || text.length > LONGEST_NAME) return undefined;
  const inside = text.slice(open + 1, -1);
  const tuple: Atom[] = [];
  PART.lastIndex = 0;
  for (let match = PART.exec(inside); match; match = match[4] ? PART.exec(inside) : null) {
    tuple.push(match[1]?.replaceAll("''", "'") ?? match[2]?.replaceAll('""', '"') ?? numberIn(match[3]) ?? match[3]);
  }
  return { name: text.slice(0, open).trimEnd(), tuple };
}

/** The number that a text spells, if it spells one. */
export function numberIn(text: string): number | undefined {
  const token = scan(text, 0, 'data');
  if (text.slice(token.end).trim() !== '') return undefined;
  if (token.kind === 'number') return numberOf(token.text);
  return token.kind === 'name' && /^[-+]?Infinity$/.test(token.text) ? Number(token.text) : undefined;
}
