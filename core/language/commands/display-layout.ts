import { groupBy } from '../../base/group';
import { indices } from '../../base/sequences';
import { csvLine } from '../../formats/csv/write';
import { type Entries } from '../evaluate/entries';
import type { Settings } from '../evaluate/settings';
import { compareAtoms } from '../evaluate/values';
import { ListSet } from '../sets/list';
import { atomText } from '../sets/names';
import { type Atom, membersOf, type Tuple } from '../sets/set';
import { Rounding } from '../text/decimal';

/** The values of one item, by their subscripts. */
export interface Column {
  readonly label: string;
  readonly entries: Entries<Atom>;
  /** For each subscript, whether its set has an order of its own. Others are sorted. */
  readonly isOrdered: readonly boolean[];
}

/** Wider gutters are taken for a slip. */
const WIDEST_GUTTER = 100;

function widthOf(texts: readonly string[]): number {
  return texts.reduce((most, text) => Math.max(most, text.length), 0);
}

/** For each subscript, the atoms that stand there, in the order in which they are shown. */
function axesOf(keys: readonly Tuple[], isOrdered: readonly boolean[]): Atom[][] {
  return indices(keys[0]?.length ?? 0).map((place) => {
    const atoms = [...new Set(keys.map((tuple) => tuple[place]))];
    const isNumeric = atoms.every((atom) => typeof atom === 'number');
    const isRising = isNumeric && (atoms.length < 2 || atoms[0] < atoms[1]);
    return isOrdered[place] && !isRising ? atoms : atoms.sort(compareAtoms);
  });
}

function keysOf(columns: readonly Column[]): Tuple[] {
  const keys = new ListSet(columns[0].entries.keys.dimension);
  for (const { entries } of columns) for (const tuple of membersOf(entries.keys)) keys.add(tuple);
  return [...membersOf(keys)];
}

function sorted(keys: Tuple[], axes: readonly Atom[][]): Tuple[] {
  const ranks = axes.map((atoms) => new Map(atoms.map((atom, rank) => [atom, rank])));
  return keys.sort(
    (a, b) => ranks.map((rank, place) => (rank.get(a[place]) ?? 0) - (rank.get(b[place]) ?? 0)).find(Boolean) ?? 0,
  );
}

/** Lays out values as AMPL's `display` does. */
export class TableLayout {
  private readonly rounding: Rounding;
  private readonly least: number;
  private readonly gutter: string;

  constructor(private readonly settings: Settings) {
    this.rounding = new Rounding(settings, 'display');
    this.least = this.option('display_eps');
    this.gutter = ' '.repeat(Math.min(Math.max(1, this.option('gutter_width')), WIDEST_GUTTER));
  }

  /** For columns with the same number of subscripts. */
  textOf(columns: readonly Column[]): string {
    const [first] = columns;
    const { dimension } = first.entries.keys;
    if (dimension === 0)
      return `${columns.map(({ label, entries }) => `${label} = ${this.cell(entries.values[0])}\n`).join('')}\n`;
    const all = keysOf(columns);
    const axes = axesOf(all, first.isOrdered);
    const omitsRows = this.settings.isOn('omit_zero_rows');
    const keys = sorted(all, axes).filter((tuple) => !omitsRows || this.isShown(columns, [tuple]));
    if (keys.length === 0) return columns.map(({ label }) => `${label}; #empty\n\n`).join('');
    const isShort = keys.length <= this.option('display_1col');
    if (columns.length === 1 && dimension > 1 && !isShort) return this.slices(first, all, axes);
    const omitsColumns = this.settings.isOn('omit_zero_cols') && columns.length > 1;
    const shown = columns.filter((column) => !omitsColumns || this.isShown([column], keys));
    const rows = keys.map((tuple) => [
      ...tuple.map(atomText),
      ...shown.map(({ entries }) => this.cell(entries.get(tuple))),
    ]);
    if (columns.length > 1) {
      const heading = [':', ...new Array<string>(dimension - 1).fill(''), ...shown.map(({ label }) => label)];
      return `${this.aligned([heading, ...rows], dimension, ' :=').join('\n')}\n;\n\n`;
    }
    const lines = this.aligned(rows, dimension);
    return `${first.label}${dimension === 1 ? ' [*]' : ''} :=\n${(isShort ? lines : this.folded(lines)).join('\n')}\n;\n\n`;
  }

  csvOf(columns: readonly Column[], variant: 'csvdisplay' | '_display'): string {
    const rounding = new Rounding(this.settings, 'csvdisplay');
    const { dimension } = columns[0].entries.keys;
    const keys = keysOf(columns);
    const fieldOf = (atom: Atom | undefined): Atom => (typeof atom === 'number' ? rounding.value(atom) : (atom ?? '.'));
    const heading =
      variant === '_display'
        ? `_display ${dimension} ${columns.length} ${keys.length}\n`
        : this.settings.isOn('csvdisplay_header')
          ? csvLine([...indices(dimension).map((k) => `index${k}`), ...columns.map(({ label }) => label)])
          : '';
    const lines = keys.map((tuple) =>
      csvLine([...tuple, ...columns.map(({ entries }) => fieldOf(entries.get(tuple)))]),
    );
    return heading + lines.join('');
  }

  private option(name: string): number {
    return this.settings.number(name) ?? 0;
  }

  private cell(atom: Atom | undefined): string {
    if (typeof atom !== 'number') return atom === undefined ? '.' : atomText(atom);
    return this.rounding.text(Math.abs(atom) < this.least ? 0 : atom);
  }

  /** Whether any of these cells is neither empty nor 0. */
  private isShown(columns: readonly Column[], keys: readonly Tuple[]): boolean {
    const isZero = (atom: Atom = 0): boolean => typeof atom === 'number' && (atom === 0 || Math.abs(atom) < this.least);
    return columns.some(({ entries }) => keys.some((tuple) => !isZero(entries.get(tuple))));
  }

  /** A long list, in as many columns as fit. */
  private folded(lines: readonly string[]): string[] {
    const across = Math.floor(
      (this.option('display_width') + this.gutter.length) / (widthOf(lines) + this.gutter.length),
    );
    const down = Math.ceil(lines.length / Math.max(1, across));
    return indices(down).map((row) =>
      indices(Math.ceil((lines.length - row) / down))
        .map((k) => lines[row + k * down])
        .join(this.gutter),
    );
  }

  /** Tables over the two longest subscripts, one for each value of the others. */
  private slices(column: Column, keys: readonly Tuple[], axes: readonly Atom[][]): string {
    const open = indices(axes.length)
      .sort((a, b) => axes[b].length - axes[a].length || b - a)
      .slice(0, 2)
      .sort((a, b) => a - b);
    const patternOf = (tuple: Tuple): string =>
      tuple.map((atom, place) => (open.includes(place) ? '*' : atomText(atom))).join();
    const tables = groupBy(keys, patternOf).flatMap((slice) => {
      const grid = this.grid(column, slice, open, axes);
      return grid ? [` [${patternOf(slice[0])}]${grid}`] : [];
    });
    return `${column.label}${tables.join('\n')};\n\n`;
  }

  /** In as many strips as the width needs. Empty if all its rows are left out. */
  private grid(column: Column, keys: readonly Tuple[], open: readonly number[], axes: readonly Atom[][]): string {
    const present = (place: number): Atom[] => {
      const own = new Set(keys.map((tuple) => tuple[place]));
      return axes[place].filter((atom) => own.has(atom));
    };
    const isTransposed = present(open[0]).length - present(open[1]).length < this.option('display_transpose');
    const [rowPlace, columnPlace] = isTransposed ? open.toReversed() : open;
    const kept = (place: number, option: string): Atom[] => {
      if (!this.settings.isOn(option)) return present(place);
      const shown = new Set(keys.filter((tuple) => this.isShown([column], [tuple])).map((tuple) => tuple[place]));
      return axes[place].filter((atom) => shown.has(atom));
    };
    const [down, across] = [kept(rowPlace, 'omit_zero_rows'), kept(columnPlace, 'omit_zero_cols')];
    if (down.length === 0 || across.length === 0) return '';
    const cellAt = (row: Atom, heading: Atom): string =>
      this.cell(column.entries.get(keys[0].with(rowPlace, row).with(columnPlace, heading)));
    const most = this.option('display_max_2d_cols') || Infinity;
    const strips: Atom[][] = [];
    let room = 0;
    for (const heading of across) {
      const width = widthOf([atomText(heading), ...down.map((row) => cellAt(row, heading))]) + this.gutter.length;
      if (width > room || strips[strips.length - 1].length >= most) {
        strips.push([]);
        room = this.option('display_width') - widthOf(down.map(atomText)) - ' :='.length;
      }
      strips[strips.length - 1].push(heading);
      room -= width;
    }
    const texts = strips.map((strip) => {
      const rows = down.map((row) => [atomText(row), ...strip.map((heading) => cellAt(row, heading))]);
      return `${this.aligned([[':', ...strip.map(atomText)], ...rows], 1, ' :=').join('\n')}\n`;
    });
    return `${isTransposed ? ' (tr)' : ''}\n${texts.join('\n')}`;
  }

  /** Subscripts to the left, and values to the right. `ending` follows the first line. */
  private aligned(rows: readonly (readonly string[])[], keyCount: number, ending = ''): string[] {
    const widths = rows[0].map((_, k) => widthOf(rows.map((row) => row[k])));
    const cellOf = (text: string, k: number): string =>
      k < keyCount ? `${k > 0 ? ' ' : ''}${text.padEnd(widths[k])}` : this.gutter + text.padStart(widths[k]);
    return rows.map((row, k) => row.map(cellOf).join('') + (k === 0 ? ending : ''));
  }
}
