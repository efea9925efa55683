import type { SourceFile } from '../base/source';
import { OBJECTIVE } from '../model/body';
import type { Side } from '../model/catalogue';
import { DraftDiscrete } from './draft-discrete';
import { Entities, NOWHERE } from './entities';
import { LIMITS, TooLarge } from './limits';
import type { Range } from './notes';

/** A number, and the offset of the literal that gives its size. */
export interface Written {
  readonly value: number;
  readonly at: number;
}

/** The entries of a matrix, in the order in which they were written. Repeated ones add up. */
export class Entries {
  readonly rows: number[] = [];
  readonly columns: number[] = [];
  readonly values: number[] = [];
  readonly at: number[] = [];

  add(row: number, column: number, value: number, at: number): void {
    if (this.rows.length >= LIMITS.coefficients) throw new TooLarge('coefficients', LIMITS.coefficients, at);
    this.rows.push(row);
    this.columns.push(column);
    this.values.push(value);
    this.at.push(at);
  }
}

/** Σ scale·value·x[row]·x[column], where entries on the diagonal have a scale of their own. */
export interface QuadraticForm {
  readonly owner: number;
  readonly entries: Entries;
  readonly diagonalScale: number;
  readonly scale: number;
  readonly range: Range;
}

/** A side of a row that is the sum of several written numbers. */
export interface SummedSide {
  readonly row: number;
  readonly side: Side;
  readonly terms: readonly Written[];
}

/** A linear or quadratic problem while its file is being read. */
export class Draft {
  readonly variables = new Entities(0);
  readonly rows = new Entities(-Infinity);
  readonly matrix = new Entries();
  /** All in row 0. */
  readonly costs = new Entries();
  readonly constants: Written[] = [];
  readonly quadratics: QuadraticForm[] = [];
  readonly summedSides: SummedSide[] = [];
  sense: 'minimize' | 'maximize' = 'minimize';
  objective: { name: string; range: Range } = { name: '', range: { start: 0, end: 0 } };
  readonly discrete = new DraftDiscrete(this.variables);

  constructor(readonly file: SourceFile) {}

  addTerm(row: number, column: number, value: number, at: number): void {
    if (value === 0) return;
    if (row === OBJECTIVE) this.costs.add(0, column, value, at);
    else this.matrix.add(row, column, value, at);
  }

  setSummedSide(row: number, side: Side, terms: readonly Written[]): void {
    const value = terms.reduce((total, term) => total + term.value, 0);
    this.rows.setSide(row, side, value, NOWHERE);
    if (Number.isFinite(value)) this.summedSides.push({ row, side, terms });
  }
}
