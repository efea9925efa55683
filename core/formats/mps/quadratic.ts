import { quoted } from '../../base/wording';
import { OBJECTIVE } from '../../model/body';
import { Entries } from '../draft';
import type { Range } from '../notes';
import { DROPPED, type Reading } from './reading';

export type QuadraticKind = 'QUADOBJ' | 'QMATRIX' | 'QSECTION' | 'QCMATRIX';

/** Reads one section of quadratic terms. All stand for ½·xᵀQx, but QCMATRIX for xᵀQx. QUADOBJ and QSECTION list one triangle of Q. */
export class QuadraticSection {
  readonly firstField = 1;
  private readonly entries = new Entries();
  private readonly range: Range;
  private readonly owner: number;

  /** With the card on the section's header. */
  constructor(
    private readonly reading: Reading,
    private readonly kind: QuadraticKind,
  ) {
    const { card } = reading;
    this.range = card.range();
    const namesRow = kind === 'QCMATRIX' || (kind === 'QSECTION' && card.count > 1);
    this.owner = namesRow ? (reading.findRow(card.rest(1)) ?? reading.row(1) ?? DROPPED) : OBJECTIVE;
  }

  readLine(): void {
    const { reading } = this;
    const { card } = reading;
    for (let k = 1; k === 1 || (k === 3 && k < card.count && !card.opensComment(k)); k += 2) {
      const value = reading.coefficient(k + 1);
      if (Number.isNaN(value)) return;
      this.entries.add(reading.column(0), reading.column(k), value, card.starts[k + 1]);
      if (k === 3) reading.expectEnd(5);
    }
  }

  finish(): void {
    const { kind, entries, owner, range, reading } = this;
    if (owner === DROPPED) return;
    const asymmetry = this.findAsymmetry();
    const listsTriangle = kind === 'QUADOBJ' || kind === 'QSECTION';
    const listsBoth =
      !asymmetry && entries.rows.some((row, k) => row !== entries.columns[k] && entries.values[k] !== 0);
    const isWhole = !listsTriangle || (kind === 'QSECTION' && listsBoth);
    if (listsTriangle && listsBoth) {
      const choice = isWhole
        ? 'It is read as the whole matrix; some readers add the two up.'
        : 'The two are added up; some readers keep one.';
      reading.notes.warn(
        'mps-quadratic-triangle',
        `${kind} should list one triangle of the matrix, but lists both. ${choice}`,
        range,
      );
    } else if (!listsTriangle && asymmetry) {
      const message = `${kind} should list the whole of a symmetric matrix, but its two entries for ${asymmetry} differ. They are used as written.`;
      reading.notes.warn('mps-quadratic-triangle', message, range);
    }
    const diagonalScale = kind === 'QCMATRIX' ? 1 : 0.5;
    reading.draft.quadratics.push({ owner, entries, diagonalScale, scale: isWhole ? diagonalScale : 1, range });
  }

  /** The names of a pair whose entries above and below the diagonal differ. */
  private findAsymmetry(): string | undefined {
    const { rows, columns, values } = this.entries;
    const { names, count } = this.reading.draft.variables;
    const pairAt = (k: number): string => `${quoted(names[rows[k]])} and ${quoted(names[columns[k]])}`;
    const keyAt = (k: number): number => Math.min(rows[k], columns[k]) * count + Math.max(rows[k], columns[k]);
    const offDiagonal = values.map((_, k) => k).filter((k) => rows[k] !== columns[k] && values[k] !== 0);
    const belowCount = offDiagonal.filter((k) => rows[k] > columns[k]).length;
    if (offDiagonal.length > 0 && (belowCount === 0 || belowCount === offDiagonal.length))
      return pairAt(offDiagonal[0]);
    const excess = new Map<number, number>();
    for (const k of offDiagonal)
      excess.set(keyAt(k), (excess.get(keyAt(k)) ?? 0) + Math.sign(rows[k] - columns[k]) * values[k]);
    const odd = offDiagonal.find((k) => excess.get(keyAt(k)) !== 0);
    return odd === undefined ? undefined : pairAt(odd);
  }
}
