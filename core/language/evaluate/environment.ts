import { getOrInsert } from '../../base/group';
import type { SolveOutcome } from '../../model/script-host';
import type { Entity } from '../resolve/symbols';
import type { Tuple } from '../sets/set';
import type { ProblemStatement } from '../syntax/tree';
import type { Context } from './context';
import { Entries } from './entries';
import type { Settings } from './settings';
import { type RowStore } from './stores/row';

/** The entries of some declarations; `true` stands for all of one. */
type Selection = Map<Entity, Entries<true> | true>;

/** A named problem, or the initial one: which variables are free, which rows count, and which objective is solved. */
export class Environment {
  /** As `objective NAME;` chose it. */
  objective?: { readonly store: RowStore; readonly tuple: Tuple };
  /** Of its last solve. */
  outcome?: SolveOutcome;
  /** What was declared while this problem was the current one, and so belongs to it. */
  readonly adopted = new Set<Entity>();
  /** What `fix`, `unfix`, `drop` and `restore` have said: true for an entry that is fixed or dropped. */
  private readonly switches = new Map<Entity, Entries<boolean>>();
  private listed?: { readonly epoch: number; readonly selection: Selection };

  constructor(
    private readonly context: Context,
    readonly name: string,
    public settings: Settings,
    /** Absent for the initial problem, which holds everything. */
    private declared?: { readonly statement: ProblemStatement; readonly tuple: Tuple } | 'empty',
  ) {}

  /** Takes back every `fix`, `drop` and `objective`, and with a statement takes its list too. */
  reset(statement?: ProblemStatement): void {
    this.switches.clear();
    this.objective = this.listed = undefined;
    if (statement) this.declared = { statement, tuple: [] };
  }

  set(entity: Entity, tuple: Tuple, isOff: boolean): void {
    getOrInsert(this.switches, entity, () => new Entries(entity.arity)).set(tuple, isOff);
  }

  /** Whether a variable's entry is fixed, or a row's is dropped. */
  isOff(entity: Entity, tuple: Tuple): boolean {
    const listed = this.listing(entity);
    return this.switches.get(entity)?.get(tuple) ?? !(listed === true || listed?.get(tuple));
  }

  /** Whether `isOff` is false for all entries, which saves asking for each. */
  isAllOn(entity: Entity): boolean {
    return !this.switches.has(entity) && this.listing(entity) === true;
  }

  /** Whether it leaves out the whole declaration, whose data may then be missing. */
  isAllOff(entity: Entity): boolean {
    return !this.switches.has(entity) && this.listing(entity) === undefined;
  }

  private listing(entity: Entity): Entries<true> | true | undefined {
    if (!this.declared || this.adopted.has(entity)) return true;
    if (this.declared === 'empty') return undefined;
    // The sets that the list runs over may have grown.
    if (this.listed?.epoch !== this.context.epoch)
      this.listed = { epoch: this.context.epoch, selection: this.select(this.declared.statement, this.declared.tuple) };
    return this.listed.selection.get(entity);
  }

  private select({ indexing, items }: ProblemStatement, own: Tuple): Selection {
    const { compile, resolution } = this.context;
    const selection: Selection = new Map();
    if (indexing) compile.loop(indexing).bind(own);
    for (const item of items) {
      const entity = resolution.symbols.get(item.target) as Entity;
      const entries = selection.get(entity) ?? new Entries<true>(entity.arity);
      const isWhole = item.target.subscripts.length < entity.arity;
      selection.set(entity, isWhole || entries);
      if (isWhole || entries === true) continue;
      const subscripts = compile.tuple(item.target.subscripts);
      const add = (): void => void entries.set(subscripts(), true);
      if (item.indexing) compile.loop(item.indexing).each(add);
      else add();
    }
    return selection;
  }
}
