import type { SourceFile } from '../../base/source';
import { quoted } from '../../base/wording';
import { OBJECTIVE } from '../../model/body';
import type { Model } from '../../model/model';
import { draftModel } from '../draft-model';
import { withinLimits } from '../limits';
import { BoundReader } from './bounds';
import { Abandoned, Cursor } from './cursor';
import type { Heading, Section } from './headings';
import { RowReader } from './rows';
import { SetReader } from './sets';
import { TermReader } from './terms';

/** lp_solve has another format with the same extension, which opens like this. */
const LP_SOLVE_OPENING = /^(\/[*/]|(min|max)\w*\s*:)/i;

/** Reads the CPLEX LP format. */
export function readLp(file: SourceFile): Model {
  const cursor = new Cursor(file);
  const reached = (): number => cursor.token.start;
  withinLimits(cursor.notes, () => new LpReader(cursor).read(), reached);
  return draftModel(cursor.draft, cursor.notes.diagnostics);
}

class LpReader {
  private readonly terms: TermReader;
  private readonly rows: RowReader;
  private readonly bounds: BoundReader;
  private readonly sets: SetReader;
  private hasObjective = false;

  constructor(private readonly cursor: Cursor) {
    this.terms = new TermReader(cursor);
    this.rows = new RowReader(cursor, this.terms);
    this.bounds = new BoundReader(cursor);
    this.sets = new SetReader(cursor);
  }

  read(): void {
    const { cursor } = this;
    if (!cursor.heading()) return this.refuseOpening();
    let section: Section | undefined;
    while (section !== 'end' && !cursor.at('end') && !cursor.notes.isFull) {
      const heading = cursor.heading();
      const { start } = cursor.token;
      section = heading?.section ?? section;
      try {
        if (heading) this.open(heading);
        else this.readStatement(section);
      } catch (error) {
        if (!(error instanceof Abandoned)) throw error;
        this.recover(start);
      }
    }
    this.checkEnd(section === 'end');
    this.rows.finish();
    this.bounds.finish();
    cursor.draft.discrete.finish(cursor.notes);
  }

  private refuseOpening(): void {
    const { cursor } = this;
    const found = cursor.at('end') ? 'the file is empty' : `found ${quoted(cursor.textOf())}`;
    const isLpSolve = LP_SOLVE_OPENING.test(cursor.textOf({ start: cursor.token.start, end: cursor.token.end + 9 }));
    const hint = isLpSolve
      ? " This looks like lp_solve's format. Saddle reads that of CPLEX, and MPS, which lp_solve can write."
      : '';
    cursor.notes.error('lp-syntax', `An LP file starts with Minimize or Maximize, but ${found}.${hint}`, cursor.token);
  }

  private open(heading: Heading): void {
    const { cursor } = this;
    const { section } = heading;
    cursor.headings.present = heading;
    cursor.moveTo(heading.end);
    if (section === 'minimize' || section === 'maximize') this.readObjective(section, heading);
    if (section === 'unsupported')
      cursor.notes.error(
        'unsupported-section',
        `Saddle does not solve models with ${quoted(cursor.textOf(heading))}.`,
        heading,
      );
  }

  private readObjective(sense: 'minimize' | 'maximize', heading: Heading): void {
    const { cursor, terms } = this;
    const { draft } = cursor;
    if (this.hasObjective) cursor.fail('The model already has an objective.', heading);
    this.hasObjective = true;
    const label = cursor.isAtSectionEnd ? undefined : cursor.acceptLabel();
    draft.sense = sense;
    draft.objective = { name: label ? cursor.textOf(label) : 'obj', range: label ?? heading };
    terms.read(OBJECTIVE);
    for (const constant of terms.constants) draft.constants.push(constant);
    if (!cursor.isAtSectionEnd) cursor.expected("'+', '-' or 'Subject To'");
  }

  private readStatement(section?: Section): void {
    switch (section) {
      case 'rows':
        return this.rows.read();
      case 'bounds':
        return this.bounds.read();
      case 'integer':
      case 'binary':
      case 'semi':
        return this.bounds.readListed(section);
      case 'sos':
        return this.sets.read();
    }
    this.skipLine();
  }

  private skipLine(): void {
    do this.cursor.next();
    while (!this.cursor.token.startsLine);
  }

  /** Goes on at the next line that can start a statement. */
  private recover(statementStart: number): void {
    const { cursor } = this;
    if (!cursor.token.startsLine || cursor.token.start === statementStart) this.skipLine();
    while (cursor.at('+') || cursor.at('<=') || cursor.at('>=') || cursor.at('=')) this.skipLine();
  }

  private checkEnd(hasEnd: boolean): void {
    const { notes, token } = this.cursor;
    const last = { start: Math.max(0, token.start - 1), end: token.start };
    if (!hasEnd) notes.warn('missing-end', "The file ends without 'End'. Check that it was not cut off.", last);
    else if (token.kind !== 'end') notes.warn('lp-after-end', "What follows 'End' is ignored.", token);
  }
}
