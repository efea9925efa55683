import { getOrInsert } from '../../base/group';
import { PlaceList } from '../../linalg/place-list';
import type { SparsePattern } from '../../linalg/sparse';
import type { Problem } from '../problem';
import { type Layout, layoutOf, listHessian } from './layout';
import { type TermList, TermTable } from './term-table';

const known = new WeakMap<Problem, Structure>();

/** All that a problem's derivatives need besides its numbers. The objective is one more row, after the lifted ones. */
export class Structure {
  readonly terms: TermTable;
  readonly layout: Layout;
  readonly variableCount: number;
  readonly objectiveRow: number;
  /** By term. */
  readonly curvedRow: Int32Array;
  readonly quadraticRow: Int32Array;
  readonly quadraticI: Int32Array;
  readonly quadraticJ: Int32Array;
  readonly slopes: SparsePattern;
  /** The places in `slopes` of the matrix's entries, the costs and the linear terms; and of the entries that vary. */
  readonly linearPlace: Int32Array;
  readonly varyingPlace: Int32Array;
  readonly hessian: SparsePattern;
  readonly hessianPlace: Int32Array;

  /** The proofs, each attempt and the checker all compile the same problem. */
  static of(problem: Problem): Structure {
    return getOrInsert(known, problem, () => new Structure(problem));
  }

  private constructor(problem: Problem) {
    const { quadratic, curved, curvedNodes, shifts } = (this.terms = new TermTable(problem));
    const { lifts } = (this.layout = layoutOf(curvedNodes, shifts, problem.variables.count));
    const n = (this.variableCount = problem.variables.count + lifts.length);
    this.objectiveRow = problem.rows.count + lifts.length;
    this.curvedRow = this.rowsOf(curved);
    this.quadraticRow = this.rowsOf(quadratic);
    this.quadraticI = quadratic.i.subarray(0, quadratic.length);
    this.quadraticJ = quadratic.j.subarray(0, quadratic.length);

    const entries = this.listLinear(problem);
    const firstVarying = entries.count;
    this.listVarying(problem, entries);
    const slopes = entries.pattern(this.objectiveRow + 1, n);
    this.slopes = slopes.pattern;
    this.linearPlace = slopes.place.subarray(0, firstVarying);
    this.varyingPlace = slopes.place.subarray(firstVarying);

    const bends = new PlaceList();
    for (let k = 0; k < quadratic.length; k++) bends.add(quadratic.i[k], quadratic.j[k]);
    listHessian(this.layout, bends);
    ({ pattern: this.hessian, place: this.hessianPlace } = bends.pattern(n, n));
  }

  rowOf(owner: number): number {
    return owner < 0 ? this.objectiveRow : owner;
  }

  private rowsOf({ owner, length }: TermList): Int32Array {
    const rows = new Int32Array(length);
    for (let k = 0; k < rows.length; k++) rows[k] = this.rowOf(owner[k]);
    return rows;
  }

  private listLinear({ matrix, variables }: Problem): PlaceList {
    const { linear } = this.terms;
    const list = new PlaceList();
    for (let i = 0; i < matrix.rowCount; i++)
      for (let p = matrix.start[i]; p < matrix.start[i + 1]; p++) list.add(i, matrix.index[p]);
    for (let j = 0; j < variables.count; j++) list.add(this.objectiveRow, j);
    for (let k = 0; k < linear.length; k++) list.add(this.rowOf(linear.owner[k]), linear.i[k]);
    return list;
  }

  /** In the order in which assembly/slopes.ts meets them. */
  private listVarying({ variables, rows }: Problem, list: PlaceList): void {
    const { quadraticRow, curvedRow } = this;
    const { support, supportStart, lifts, args, argStart, rootSteps } = this.layout;
    const listGradient = (row: number, step: number): void => {
      for (let p = supportStart[step]; p < supportStart[step + 1]; p++) list.add(row, support[p]);
    };
    for (let k = 0; k < quadraticRow.length; k++) {
      list.add(quadraticRow[k], this.quadraticI[k]);
      list.add(quadraticRow[k], this.quadraticJ[k]);
    }
    for (let k = 0; k < curvedRow.length; k++) listGradient(curvedRow[k], rootSteps[k]);
    lifts.forEach((step, k) => {
      list.add(rows.count + k, variables.count + k);
      listGradient(rows.count + k, args[argStart[step]]);
    });
  }
}
