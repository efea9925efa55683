import { unitsFor, unitsOf } from '../../certificate/units';
import { matrixOf, type SparseMatrix } from '../../linalg/sparse';
import { extended, resized } from '../../linalg/vector';
import type { Catalogue } from '../../model/catalogue';
import type { Expr } from '../../model/expression/expression';
import { type Problem, senseSign } from '../../model/problem';
import type { ConicProblem } from '../../model/program/cones';
import { addTerm, addTo, type Affine, combination, constantForm } from './affine';
import { ConeBuilder } from './builder';
import { type ConeRow, coneRow } from './cone-rows';
import { Epigraph } from './epigraph';
import { need, TermReader } from './monomials';
import { entriesOf, type Product, productOf } from './squares';

/** In the objective, the square of a longer form gets a variable and a row, so that it makes no dense block. */
const LONGEST_SQUARED = 4;

/** A linear row, in place of the row with its index or after all of those. */
interface LinearRow {
  readonly form: Affine;
  readonly lower: number;
  readonly upper: number;
}

/** What a curved row has become. */
export interface RowReading {
  readonly row: number;
  /** +1 for a row with an upper side, −1 for one with a lower. */
  readonly sign: number;
  /** The rows of its cones end here, and begin where those of the row before it end. They count from the first cone. */
  readonly end: number;
  /** If no linear row is left of it. */
  readonly whole?: ConeRow;
}

const FREE: LinearRow = { form: constantForm(0), lower: -Infinity, upper: Infinity };

function withHidden(catalogue: Catalogue, count: number): Catalogue {
  return { ...catalogue, count, name: (index) => (index < catalogue.count ? catalogue.name(index) : '') };
}

/** A smooth problem, read as cones. The constructor throws `Unreadable`. */
export class ConeReading {
  readonly rows: RowReading[] = [];
  private readonly builder: ConeBuilder;
  private readonly reader: TermReader;
  private readonly epigraph: Epigraph;
  private readonly replaced = new Map<number, LinearRow>();
  private readonly added: LinearRow[] = [];
  private readonly cost = constantForm(0);
  private readonly products: Product[] = [];

  constructor(private readonly source: Problem) {
    this.builder = new ConeBuilder(Array.from(unitsFor(source.variables.count, unitsOf(source).typical)));
    this.reader = new TermReader(source);
    this.epigraph = new Epigraph(this.reader, this.builder);
    for (const [row, root] of source.nonlinear) this.replaced.set(row, this.readRow(row, root));
    if (source.objective.nonlinear) this.readObjective(source.objective.nonlinear);
  }

  get coneCount(): number {
    return this.builder.cones.length;
  }

  problem(): ConicProblem {
    const { source, builder } = this;
    const n = builder.variableCount;
    const inequalities = builder.inequalities.map((form) => ({ form, lower: 0, upper: Infinity }));
    const linear = [...this.added, ...inequalities];
    const first = source.rows.count + linear.length;
    const m = first + builder.rows.length;
    const rowLower = extended(source.rowLower.slice(), m - source.rows.count, -Infinity);
    const rowUpper = extended(source.rowUpper.slice(), m - source.rows.count, Infinity);
    const forms = new Array<Affine | undefined>(m);
    const put = ({ form, lower, upper }: LinearRow, i: number): void => {
      forms[i] = form;
      rowLower[i] = lower - form.constant;
      rowUpper[i] = upper - form.constant;
    };
    this.replaced.forEach(put);
    linear.forEach((row, k) => put(row, source.rows.count + k));
    const offsets = new Float64Array(m);
    builder.rows.forEach((form, k) => (offsets[first + k] = (forms[first + k] = form).constant));

    const lower = extended(source.lower.slice(), n - source.variables.count, -Infinity);
    for (const j of builder.keptNonnegative) if (lower[j] === 0 && source.upper[j] > 0) lower[j] = -Infinity;
    const added = addTo(constantForm(0), this.cost, 1);
    const entries = entriesOf(this.products, added);
    const sign = senseSign(source);
    const cost = resized(source.objective.cost, n).map((each) => sign * each);
    added.columns.forEach((j, k) => (cost[j] += added.values[k]));
    const constant = sign * source.objective.constant + added.constant;
    return {
      source,
      variables: withHidden(source.variables, n),
      lower,
      upper: extended(source.upper, n - source.variables.count, Infinity),
      start: extended(source.start, n - source.variables.count, NaN),
      rows: withHidden(source.rows, m),
      rowLower,
      rowUpper,
      matrix: stacked(source.matrix, forms, n),
      nonlinear: new Map(),
      objective: { ...source.objective, sense: 'minimize', constant, cost, nonlinear: undefined },
      hessian: matrixOf(
        n,
        n,
        entries.map(([i, j]) => Math.max(i, j)),
        entries.map(([i, j]) => Math.min(i, j)),
        entries.map(([i, j, value]) => (i === j ? 2 * value : value)),
      ),
      parameters: [],
      links: [],
      cones: builder.cones.map(({ kind, first: own, size, exponent }) => ({
        kind,
        first: first + own,
        size,
        exponent,
      })),
      offsets,
      divisors: [...this.reader.divisors].filter((j) => source.lower[j] === 0),
    };
  }

  private readRow(row: number, root: Expr): LinearRow {
    const { reader, epigraph, builder } = this;
    const { start, index, value } = this.source.matrix;
    const [lower, upper] = [this.source.rowLower[row], this.source.rowUpper[row]];
    if (lower === -Infinity && upper === Infinity) return FREE;
    const sign = upper < Infinity ? 1 : -1;
    const terms = reader.termsOf(root, sign);
    for (let p = start[row]; p < start[row + 1]; p++)
      if (value[p] !== 0) addTerm(terms.linear, index[p], sign * value[p]);
    if (terms.monomials.length === 0) return { form: addTo(constantForm(0), terms.linear, sign), lower, upper };

    need(lower === -Infinity || upper === Infinity);
    terms.linear.constant -= sign > 0 ? upper : -lower;
    const whole = coneRow(terms, reader, epigraph, builder);
    const form = whole ? undefined : epigraph.above(terms);
    this.rows.push({ row, sign, end: builder.rows.length, whole });
    if (!form) return FREE;
    return sign > 0 ? { form, lower, upper: 0 } : { form: addTo(constantForm(0), form, -1), lower: 0, upper };
  }

  /** Its quadratic terms need no cone. */
  private readObjective(root: Expr): void {
    const { linear, monomials } = this.reader.termsOf(root, senseSign(this.source));
    const others = monomials.filter((monomial) => {
      const product = productOf(monomial);
      if (product) this.products.push(this.shortened(product));
      return !product;
    });
    addTo(this.cost, this.epigraph.above({ linear, monomials: others }), 1);
  }

  private shortened(product: Product): Product {
    const [a, b, weight] = product;
    if (a !== b || weight < 0 || a.columns.length <= LONGEST_SQUARED) return product;
    const residual = this.builder.newVariable();
    this.added.push({ form: combination(a, 1, residual, -1), lower: 0, upper: 0 });
    return [residual, residual, weight];
  }
}

/** The matrix with each row that has a form replaced by that, and with the further forms below it. */
function stacked(
  { start, index, value }: SparseMatrix,
  forms: readonly (Affine | undefined)[],
  columnCount: number,
): SparseMatrix {
  let size = index.length;
  for (const form of forms) size += form?.columns.length ?? 0;
  const [rows, columns, values] = [new Int32Array(size), new Int32Array(size), new Float64Array(size)];
  let next = 0;
  for (let i = 0; i < forms.length; i++) {
    const form = forms[i];
    const [from, to] = form ? [0, form.columns.length] : [start[i], start[i + 1]];
    for (let p = from; p < to; p++, next++) {
      rows[next] = i;
      columns[next] = form ? form.columns[p] : index[p];
      values[next] = form ? form.values[p] : value[p];
    }
  }
  return matrixOf(forms.length, columnCount, rows.subarray(0, next), columns.subarray(0, next), values);
}
