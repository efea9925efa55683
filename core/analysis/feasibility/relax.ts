import type { Edit, Fix } from '../../base/diagnostic';
import { statementEnd } from '../../base/edits';
import { type SourceFile, type Span, textOf } from '../../base/source';
import type { Watch } from '../../base/watch';
import { shown } from '../../base/wording';
import type { Side } from '../../model/catalogue';
import { type Member, nameOf } from '../../model/members';
import type { Problem } from '../../model/problem';
import { boundOf } from './circuit';
import { amountForFamily } from './family-amount';
import { addMpsEntry } from './mps-entry';
import type { Repair } from './repair';

const DIGITS = 7;
/** Drops the noise of adding two decimals. */
const SUM_DIGITS = 15;
const NUMBER = /^[+-]?\s*(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$/;
const SIGN_BEFORE = /[-−]\s*$/;
const RELATION = /<=|>=|≤|≥|==?/g;

/** Moves the side of a row or a bound by the amount of its repair, where the text lets it. With a watch, a family's amount is found anew, for all its entries. */
export function relaxingFix(problem: Problem, member: Member, repair: Repair, watch?: Watch): Fix | undefined {
  const { kind, index } = member;
  const catalogue = kind === 'row' ? problem.rows : problem.variables;
  const family = catalogue.families.find(({ first, count }) => count > 1 && index >= first && index < first + count);
  const isEquality =
    kind === 'row'
      ? problem.rowLower[index] === problem.rowUpper[index]
      : problem.lower[index] === problem.upper[index];
  // Moving the equalities of all the other entries would not relax them.
  if (family && isEquality) return undefined;
  const amount =
    (family && watch && amountForFamily(problem, family, kind === 'row', repair.side, watch)) ?? repair.amount;
  const change = repair.side === 'upper' ? amount : -amount;
  const side = catalogue.sideSpan(index, repair.side);
  const edit = side
    ? moveSide(side, boundOf(problem, member, repair.side), change)
    : moveUnwrittenSide(problem, member, repair.side, change);
  const subject = family
    ? `${kind === 'row' ? '' : `the ${kind} bound of `}every entry of ${family.name}`
    : nameOf(problem, member);
  return (
    edit && {
      title: `${isEquality ? 'Move' : 'Relax'} ${subject} by ${shown(isEquality ? change : amount, DIGITS)}`,
      edits: [edit],
    }
  );
}

function plus(change: number): string {
  return ` ${change < 0 ? '-' : '+'} ${Math.abs(change)}`;
}

function moveSide(span: Span, bound: number, change: number): Edit | undefined {
  const text = textOf(span);
  if (!NUMBER.test(text)) {
    if (/^\d*\.?\d*[dD][+-]?\d+$/.test(text.replace(/^[+-]/, '')))
      return { span, text: String(Number((bound + change).toPrecision(SUM_DIGITS))) };
    return /\b(if|less)\b/.test(text)
      ? { span, text: `(${text})${plus(change)}` }
      : { span: { ...span, start: span.end }, text: plus(change) };
  }
  const written = Number(text.replace(/\s/g, ''));
  // In an LP file a number's sign stands apart from it.
  const sign =
    written === bound && written !== 0
      ? null
      : SIGN_BEFORE.exec(span.file.text.slice(Math.max(0, span.start - 8), span.start));
  const value = (sign ? -written : written) + change;
  const digits = Math.max(1, SUM_DIGITS - Math.max(0, Math.ceil(Math.log10(Math.abs(written / value)))));
  return {
    span: { ...span, start: span.start - (sign?.[0].length ?? 0) },
    text: String(value === 0 ? 0 : Number(value.toPrecision(digits))),
  };
}

function moveUnwrittenSide(problem: Problem, member: Member, side: Side, change: number): Edit | undefined {
  const { kind, index } = member;
  const catalogue = kind === 'row' ? problem.rows : problem.variables;
  const span = catalogue.span(index);
  if (kind === 'lower' && /\.lp$/i.test(span.file.path))
    return boundOf(problem, member, side) === 0
      ? addLpBound(span.file, `${catalogue.name(index)} >= ${change}`)
      : undefined;
  if (!/\.(mps|qps)(\.gz)?$/i.test(span.file.path)) return kind === 'row' ? moveRightSide(span, change) : undefined;
  const width = kind === 'row' ? problem.rowUpper[index] - problem.rowLower[index] : 0;
  const isRange = width > 0 && width < Infinity;
  if (isRange || kind === 'upper' || boundOf(problem, member, side) !== 0) return undefined;
  return addMpsEntry(span.file, kind === 'row' ? 'RHS' : 'BOUNDS', catalogue.name(index), change);
}

/** Into the file's Bounds section, or into a new one before the sections that follow it. */
function addLpBound(file: SourceFile, bound: string): Edit {
  const heading = /^[ \t]*bounds?[ \t]*(\r?\n)/im.exec(file.text);
  const at = heading
    ? heading.index + heading[0].length
    : (/^[ \t]*(end|generals?|integers?|binary|binaries|semi-continuous|sos)\s*$/im.exec(file.text)?.index ??
      file.text.length);
  return {
    span: { file, start: at, end: at },
    text: `${heading ? '' : at === file.text.length ? '\nBounds\n' : 'Bounds\n'} ${bound}\n`,
  };
}

/** Where both sides of a Saddle constraint hold variables, its body is left − right, and the change is added on the right. */
function moveRightSide(name: Span, change: number): Edit | undefined {
  const end = /\.lp(\.gz)?$/i.test(name.file.path) ? undefined : statementEnd(name);
  if (end === undefined) return undefined;
  const text = name.file.text.slice(name.end, end).replace(/\{[^{}]*\}/g, '');
  if (!/^\s*:/.test(text) || text.match(RELATION)?.length !== 1 || /\b(if|less)\b/.test(text)) return undefined;
  return { span: { file: name.file, start: end, end }, text: plus(change) };
}
