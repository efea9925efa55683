import { isError } from '../../base/diagnostic';
import type { SourceFile } from '../../base/source';
import { quoted } from '../../base/wording';
import type { Model } from '../../model/model';
import { draftModel } from '../draft-model';
import { withinLimits } from '../limits';
import { ColumnSections } from './columns';
import { readIndicator, SetSection } from './discrete';
import { type QuadraticKind, QuadraticSection } from './quadratic';
import { Reading } from './reading';
import { RowSections } from './rows';

const UNSUPPORTED = new Map([
  ['CSECTION', 'conic sections'],
  ['GENCONS', 'general constraints'],
  ['PWLOBJ', 'piecewise-linear objectives'],
  ['PWLNAM', 'piecewise-linear constraints'],
  ['PWLCON', 'piecewise-linear constraints'],
  ['SCENARIOS', 'scenarios'],
]);
/** PuLP records the sense only in this comment, on the first line. */
const SENSE_COMMENT = /^\*SENSE:Maximize/;

interface Section {
  /** The first field of the fixed format that its lines use, if they have fields. */
  readonly firstField?: number;
  readLine(): void;
  finish?(): void;
}

const SKIPPED: Section = { readLine() {} };

function each(headers: string, open: (header: string) => Section | undefined): Record<string, typeof open> {
  return Object.fromEntries(headers.split(' ').map((header) => [header, open]));
}

/** Reads MPS or QPS. The free format is tried first: a file that needs the fixed one does not make sense in it. */
export function readMps(file: SourceFile): Model {
  let reading = new MpsReader(file, false).read();
  if (reading.notes.diagnostics.some((note) => isError(note) && note.code !== 'limit' && note.code !== 'missing-end')) {
    const fixed = new MpsReader(file, true).read();
    if (firstErrorOffset(fixed) > firstErrorOffset(reading)) reading = fixed;
  }
  return draftModel(reading.draft, reading.notes.diagnostics);
}

function firstErrorOffset({ notes }: Reading): number {
  const start = notes.diagnostics.find(isError)?.span.start;
  // By line, so that a tie goes to the free format.
  return start === undefined ? Infinity : notes.file.text.lastIndexOf('\n', start);
}

class MpsReader {
  private readonly reading: Reading;
  private readonly rows: RowSections;
  private readonly columns: ColumnSections;
  private hasSense = false;
  /** By its header, what opens each section. */
  private readonly openers: Record<string, ((header: string) => Section | undefined) | undefined> = {
    ...each('NAME ENDATA', () => undefined),
    ...each('OBJSENSE OBJSENS', () => this.setting((k) => this.readSense(k))),
    OBJNAME: () => this.setting((k) => (this.rows.objectiveName = this.reading.card.rest(k))),
    ...each('ROWS LAZYCONS USERCUTS', (header) => ({
      firstField: 0,
      readLine: () => this.rows.readRow(header !== 'USERCUTS'),
    })),
    COLUMNS: () => ({ firstField: 1, readLine: () => this.columns.readColumn() }),
    RHS: () => ({ firstField: 1, readLine: () => this.rows.readValues('RHS') }),
    RANGES: () => ({ firstField: 1, readLine: () => this.rows.readValues('RANGES') }),
    BOUNDS: () => ({ firstField: 0, readLine: () => this.columns.readBound() }),
    QUADS: () => new QuadraticSection(this.reading, 'QUADOBJ'),
    ...each('QUADOBJ QMATRIX QSECTION QCMATRIX', (kind) => new QuadraticSection(this.reading, kind as QuadraticKind)),
    ...each('SOS SETS', () => new SetSection(this.reading)),
    INDICATORS: () => ({ firstField: 0, readLine: () => readIndicator(this.reading) }),
  };

  constructor(
    file: SourceFile,
    private readonly byColumn: boolean,
  ) {
    this.reading = new Reading(file);
    this.rows = new RowSections(this.reading);
    this.columns = new ColumnSections(this.reading);
  }

  read(): Reading {
    withinLimits(this.reading.notes, () => this.readSections());
    return this.reading;
  }

  private readSections(): void {
    const { reading } = this;
    const { card, notes } = reading;
    let section: Section | undefined;
    let header: string | undefined;
    while (header !== 'ENDATA' && !notes.isFull && card.next()) {
      header = this.header();
      if (header) {
        section?.finish?.();
        section = this.open(header);
      } else if (section) {
        reading.isFixed = this.byColumn && section.firstField !== undefined && card.splitFixed(section.firstField);
        section.readLine();
      } else {
        reading.syntaxError(
          `Expected a section of an MPS file, such as NAME or ROWS, but found ${quoted(card.word(0))}.`,
          0,
        );
        section = SKIPPED;
      }
    }
    if (header !== 'ENDATA' && section !== SKIPPED) this.reportCutOff();
    this.reportSectionAfterEnd();
    this.finish();
  }

  private header(): string | undefined {
    const { card, draft } = this.reading;
    if (card.isIndented && card.count > 1) return undefined;
    const word = card.word(0).toUpperCase();
    if (!this.openers[word] && !UNSUPPORTED.has(word)) return undefined;
    if (card.count === 1 || card.opensComment(1) || word === 'ENDATA') return word;
    // In the free format a line of data may start in the first column, with a name such as RHS.
    const isData =
      word === 'NAME' ? draft.rows.count > 0 : !Number.isNaN(card.number(2)) || !Number.isNaN(card.number(3));
    return isData ? undefined : word;
  }

  private open(header: string): Section | undefined {
    const { notes, card } = this.reading;
    const what = UNSUPPORTED.get(header);
    if (!what) return this.openers[header]?.(header);
    notes.error('unsupported-section', `Saddle does not solve models with ${what}.`, card.range(0));
    return SKIPPED;
  }

  /** A section of one value, which stands beside its header or under it. */
  private setting(readAt: (k: number) => void): Section {
    if (this.reading.card.count > 1 && !this.reading.card.opensComment(1)) readAt(1);
    return { readLine: () => readAt(0) };
  }

  private readSense(k: number): void {
    const { card, draft } = this.reading;
    const word = card.word(k);
    if (!/^(min|max)(imi[sz]e)?$/i.test(word))
      return this.reading.syntaxError(`The sense is MIN or MAX, not ${quoted(word)}.`, k);
    draft.sense = /^max/i.test(word) ? 'maximize' : 'minimize';
    this.hasSense = true;
  }

  /** Notes often follow ENDATA, but some writers put the quadratic terms there. */
  private reportSectionAfterEnd(): void {
    const { card, notes } = this.reading;
    while (notes.errorCount === 0 && card.next()) {
      if (!card.isIndented && /^(ROWS|Q[A-Z]+)$/.test(this.header() ?? '')) {
        return notes.warn('mps-after-end', 'This section follows ENDATA, so it is ignored.', card.range(0));
      }
    }
  }

  private reportCutOff(): void {
    const { notes } = this.reading;
    const end = notes.file.text.trimEnd().length;
    const message = end === 0 ? 'The file is empty.' : 'The file ends without ENDATA, so it may have been cut off.';
    notes.error('missing-end', message, { start: Math.max(0, end - 1), end });
  }

  private finish(): void {
    const { draft, notes } = this.reading;
    const { objectiveName } = this.rows;
    if (objectiveName !== undefined && draft.objective.name !== objectiveName) {
      const start = Math.max(0, notes.file.text.search(/^OBJNAME/im));
      notes.error('mps-unknown-row', `OBJNAME names ${quoted(objectiveName)}, which is not an N row below it.`, {
        start,
        end: start + 7,
      });
    }
    const comment = this.hasSense ? null : SENSE_COMMENT.exec(notes.file.text);
    if (comment) {
      draft.sense = 'maximize';
      const message =
        'The objective is maximised, as this comment says. Most readers ignore it and minimise: OBJSENSE settles it for all.';
      notes.warn('mps-sense-comment', message, { start: 0, end: comment[0].length });
    }
    this.rows.finish();
    this.columns.finish();
    draft.discrete.finish(notes);
  }
}
