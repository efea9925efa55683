// Branch and cut on a linear relaxation that gains tangents at each of its optima, after Duran and Grossmann (1986).
import type { LinearRow } from '../../linalg/dense-simplex';
import type { Box } from '../../model/box';
import { unitsOf } from '../../model/units';
import { cutsOff } from '../../reformulate/factorable/cuts';
import { Master } from '../../reformulate/factorable/master';
import { branchAndCut, confirmsInfeasible, hasLeastValue, type Run } from './branch-and-cut';
import { integerForm } from './form';
import { NodeForms } from './node-forms';
import type { TreeSearch } from './search';
import type { Lifted } from './spatial/lifted';

const SETTINGS = {
  /** A cut's terms may differ by this factor, which keeps them in the sound range. */
  spread: 1e6,
  /** A master problem that is not exact mostly gives points. It gets this many nodes, and each time so many times more. */
  firstNodes: 100,
  growth: 4,
  /** Milliseconds of branch and cut between two local solves from the points that it passes. */
  pointInterval: 50,
};

/** The row without its least terms, whose worst case moves to its sides. Undefined if they have none. */
function inRange(row: LinearRow, units: Float64Array, box: Box): LinearRow | undefined {
  const sizes = row.index.map((j, p) => Math.abs(row.value[p]) * units[j]);
  const least = sizes.reduce((most, size) => Math.max(most, size), 0) / SETTINGS.spread;
  let { lower, upper } = row;
  row.index.forEach((j, p) => {
    if (sizes[p] >= least || sizes[p] === 0) return;
    const ends = [box.lower[j], box.upper[j]].map((bound) => bound * row.value[p]);
    [lower, upper] = [lower - Math.max(...ends), upper - Math.min(...ends)];
  });
  const isKept = (_: number, p: number): boolean => sizes[p] >= least;
  if (!Number.isFinite(lower) && !Number.isFinite(upper)) return undefined;
  return { index: row.index.filter(isKept), value: row.value.filter(isKept), lower, upper };
}

export class OuterApproximation {
  /** The highest that the engine has told of. It only says how well the method is doing. */
  bound = -Infinity;
  private readonly box: Box;
  private readonly master: Master;
  private readonly units: Float64Array;
  private readonly cuts: LinearRow[] = [];
  private readonly known = new Set<string>();
  /** The best point when tangents were last taken there. */
  private touched?: Float64Array;

  /** `reformulations` led to the lifted problem. `rows` hold in its root's box. */
  constructor(
    private readonly search: TreeSearch,
    private readonly lifted: Lifted,
    private readonly reformulations: readonly string[],
    rows: readonly LinearRow[] = [],
  ) {
    const { cuts, lifting } = lifted;
    this.box = lifted.roomy;
    const master = (this.master = new Master(cuts, this.box));
    const own = new Set(lifting.rows);
    const first = [
      ...master.envelopes,
      ...rows.filter(
        (row) => !own.has(row) && row.index.every((j) => cuts.ways[j] || j < lifting.problem.variables.count),
      ),
    ];
    const plain = master.problemWith(first, 1);
    this.units = unitsOf(plain, plain, search.units);
    this.add(first);
  }

  get isExact(): boolean {
    return this.master.isExact;
  }

  /** Adds the tangents at a point of the variables. Its hidden ones, if it lacks any, are those of `whole`. */
  touch(point: Float64Array, whole: Float64Array = this.box.lower): number {
    const { cuts } = this.lifted;
    return this.add(cuts.touching(cuts.lifted(point, whole), this.box));
  }

  /** Yields after each master problem, and ends when it can do no more. `meanwhile` is called during each, and stops it by returning false. */
  *rounds(meanwhile: () => boolean): Generator<void> {
    const { search, lifted, master } = this;
    const { tree, incumbent, watch } = search;
    const reformulations = [...this.reformulations, 'outer approximation'];
    const { isExact } = master;
    const once = isExact ? undefined : 'usual';
    let care: Run['care'] = search.hasMargins ? 'tight' : 'usual';
    for (let mostNodes = isExact ? undefined : SETTINGS.firstNodes; ; yield) {
      const best = incumbent.solution?.point?.x;
      if (best && best !== this.touched) this.touch((this.touched = best));
      const form = integerForm(master.problemWith(this.cuts, lifted.factor), watch);
      const root = new NodeForms(search, form, this.units).atRoot();
      if (!root) return;
      const passed: Float64Array[] = [];
      let added = 0;
      const cutAt = (x: Float64Array, held: Float64Array | undefined): void => {
        added +=
          this.add(lifted.cuts.touching(x, this.box).filter((cut) => cutsOff(cut, x))) +
          (held ? this.touch(held, x) : 0);
      };
      // The other searches gain from a point at once, so the newest is tried while the engine goes on.
      let tried = performance.now();
      const goOn = (): boolean => {
        const x = performance.now() > tried + SETTINGS.pointInterval ? passed.pop() : undefined;
        if (x) {
          cutAt(x, incumbent.offer(x, { once }).x);
          for (const older of passed.splice(0)) cutAt(older, undefined);
          tried = performance.now();
        }
        return meanwhile();
      };
      const found = branchAndCut(search, root.ranged, {
        care,
        bounds: hasLeastValue(search, root) ? 'whole' : 'nothing',
        reformulations,
        mostNodes,
        relaxation: {
          once,
          passed: (x) => passed.push(x),
          goOn,
          reached: (bound) => (this.bound = Math.max(this.bound, bound)),
        },
      });
      if (!found) return;
      const { termination, bound, x, held } = found;
      if (
        termination === 'infeasible' &&
        (bound < Infinity || !confirmsInfeasible(search, root.ranged, reformulations))
      )
        return;
      tree.raiseFloor(bound, 'outside');
      if (tree.isClosed || incumbent.isUnbounded) return;

      if (x) cutAt(x, held?.x);
      for (const other of passed) cutAt(other, undefined);
      if (mostNodes && termination === 'iterations') mostNodes *= SETTINGS.growth;
      else if (bound === -Infinity || (added === 0 && (care === 'tight' || !isExact))) return;
      else if (added === 0) care = 'tight';
    }
  }

  /** Returns how many of them are new. */
  private add(rows: readonly LinearRow[]): number {
    const before = this.cuts.length;
    for (const row of rows) {
      const cut = inRange(row, this.units, this.box);
      if (!cut) continue;
      // Rows that agree to single precision differ by less than the engine's tolerance.
      const key = [...cut.index, ...[...cut.value, cut.lower, cut.upper].map(Math.fround)].join();
      if (!this.known.has(key)) this.cuts.push(cut);
      this.known.add(key);
    }
    return this.cuts.length - before;
  }
}
