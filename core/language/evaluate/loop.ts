import type { Span } from '../../base/source';
import type { Generator } from '../resolve/symbols';
import { slicer } from '../sets/grouping';
import { ListSet } from '../sets/list';
import { ProductSet, type Atom, type Tuple, type TupleSet } from '../sets/set';
import type { Expression, Indexing } from '../syntax/tree';
import type { Cell, Context, IndexLoop, LoopBody, Miss } from './context';
import { freeDummies } from './dependence';
import { Forecast } from './forecast';
import { findShortcut, type Shortcut } from './shortcut';

interface Level {
  readonly node: Expression;
  readonly set: () => TupleSet;
  /** By component: the index that takes its value, or else the value that it must have. */
  readonly cells: readonly (Cell | undefined)[];
  readonly picks: readonly ((() => Atom) | undefined)[];
  readonly isSlice: boolean;
  /** The only positions worth a visit, where they can be found without a look at the rest. */
  readonly candidates?: Shortcut;
}

function filledIn(picks: Level['picks'], tuple: Tuple, next: number): Tuple {
  return picks.map((pick) => pick?.() ?? tuple[next++]);
}

export class Loop implements IndexLoop {
  readonly cells: readonly Cell[];
  readonly isProduct: boolean;
  private readonly levels: readonly Level[];
  private readonly condition?: () => boolean;
  private readonly span: Span;

  constructor(
    private readonly context: Context,
    private readonly node: Indexing,
  ) {
    const generators = context.resolution.generators.get(node) ?? [];
    this.span = node.span;
    this.levels = generators.map((generator, k) =>
      this.compileLevel(generator, () => findShortcut(context, generators, k, node.condition)),
    );
    this.cells = this.levels.flatMap(({ cells }) => cells.filter((cell) => cell !== undefined));
    this.condition = node.condition && context.compile.test(node.condition);
    const own = new Set(this.cells);
    const isIndependent = ({ node: set, isSlice }: Level): boolean =>
      !isSlice && ![...freeDummies(context.resolution, set)].some((dummy) => own.has(context.cell(dummy)));
    this.isProduct = !node.condition && this.levels.every(isIndependent);
  }

  each(body: LoopBody): boolean {
    const { condition } = this;
    const guarded = condition ? () => condition() && body() : body;
    return this.levels.length === 0 ? guarded() === true : this.descend(0, guarded);
  }

  eachListed(body: LoopBody): void {
    const { cells, span } = this;
    const { budget } = this.context;
    const members = this.toSet();
    budget.requireListable(members, span);
    const forecast = Forecast.of(budget, members.size, span);
    for (let position = 0; position < members.size; position++) {
      for (let index = 0; index < cells.length; index++) cells[index].value = members.component(position, index);
      budget.step(span);
      if (body() === true) return;
      forecast?.note(position);
    }
  }

  toSet(): TupleSet {
    const { levels, cells, span } = this;
    if (this.isProduct) return levels.length === 1 ? levels[0].set() : new ProductSet(levels.map(({ set }) => set()));
    const members = new ListSet(cells.length);
    const tuple: Atom[] = [];
    this.each(() => {
      for (let index = 0; index < cells.length; index++) tuple[index] = cells[index].value;
      members.append(tuple);
      this.context.budget.requireRoom(members, span);
    });
    return members;
  }

  bind(tuple: Tuple): Miss | undefined {
    let next = 0;
    for (const { node, set: evaluate, cells, picks, isSlice } of this.levels) {
      const set = evaluate();
      const source = isSlice ? filledIn(picks, tuple, next) : tuple;
      const offset = isSlice ? 0 : next;
      if (set.indexOf(source, offset) < 0) return { node, set, member: source.slice(offset, offset + cells.length) };
      for (const cell of cells) if (cell) cell.value = tuple[next++];
    }
    return this.node.condition && !this.condition?.() ? { node: this.node.condition } : undefined;
  }

  private compileLevel({ set, components }: Generator, shortcut: () => Shortcut | undefined): Level {
    const { context } = this;
    const cells = components.map((each) => (each.kind === 'dummy' ? context.cell(each) : undefined));
    const picks = components.map((each) => (each.kind === 'dummy' ? undefined : context.compile.atom(each)));
    const keys = picks.filter((pick) => pick !== undefined);
    const level = { node: set, set: context.compile.set(set), cells, picks, isSlice: keys.length > 0 };
    if (keys.length === 0) return { ...level, candidates: shortcut() };
    const group = slicer(
      picks.flatMap((pick, index) => (pick ? [index] : [])),
      (members) => context.chargeListing(members, set.span),
    );
    return { ...level, candidates: (members) => group(members).find(keys.map((key) => key())) };
  }

  private descend(depth: number, body: LoopBody): boolean {
    const { levels, span } = this;
    const { budget } = this.context;
    const level = levels[depth];
    const { cells } = level;
    const set = level.set();
    const positions = set.size > 0 ? level.candidates?.(set) : undefined;
    if (!positions) budget.requireListable(set, level.node.span);
    const count = positions ? positions.length : set.size;
    const isInnermost = depth === levels.length - 1;
    const forecast = Forecast.of(budget, count, span);
    for (let turn = 0; turn < count; turn++) {
      const position = positions ? positions[turn] : turn;
      for (let index = 0; index < cells.length; index++) {
        const cell = cells[index];
        if (cell) cell.value = set.component(position, index);
      }
      budget.step(span);
      if ((isInnermost ? body() : this.descend(depth + 1, body)) === true) return true;
      forecast?.note(turn);
    }
    return false;
  }
}
