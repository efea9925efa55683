import type { Diagnostic } from '../../base/diagnostic';
import { getOrInsert } from '../../base/group';
import type { SourceFile, Span } from '../../base/source';
import { UNWATCHED } from '../../base/watch';
import type { InstanceOptions } from '../../model/model';
import { type Dummy, type Entity, isKind, type Resolution } from '../resolve/symbols';
import type { Atom, Tuple, TupleSet } from '../sets/set';
import { Arithmetic, type Total } from './arithmetic';
import { Budget } from './budget';
import type { Cell, Compiler, Context } from './context';
import { type Entries } from './entries';
import type { Environment } from './environment';
import { Problems } from './problems';
import { type Expansion, Results, type RowSource } from './results';
import type { RunState } from './run-state';
import type { Settings } from './settings';
import { ParamStore } from './stores/param';
import { RowStore } from './stores/row';
import { SetStore } from './stores/set';
import { Layout, VariableStore } from './stores/variable';
import type { Numeric } from './values';

type Stores = { set: SetStore; param: ParamStore; var: VariableStore } & Record<'constraint' | 'objective', RowStore>;
export type Store = Stores[Entity['kind']];

/** The parts of expansion that evaluation asks for. */
export interface Expander {
  problem(interpreter: Interpreter): Expansion;
  columnTerms(interpreter: Interpreter, row: Entity): Entries<Total>;
  rows(interpreter: Interpreter, ...constraint: Parameters<RowSource>): ReturnType<RowSource>;
}

/** The state of one instantiation of a model: the values of everything that it declares. */
export class Interpreter implements Context {
  readonly compile: Compiler;
  readonly budget: Budget;
  readonly arithmetic: Arithmetic;
  readonly recursion = { depth: 0, unfinished: 0 };
  readonly layout = new Layout(() => this.variables());
  readonly results: Results;
  /** Those whose declarations have been run, in order. */
  readonly entities: Entity[] = [];
  readonly problems: Problems;
  /** The values of declared suffixes, by `name.suffix`. */
  readonly suffixValues = new Map<string, Entries<Atom>>();
  /** The parameters and sets whose data a data statement may replace. */
  readonly updatable = new Set<Entity>();
  /** The places of the values in `let` commands. Data may replace what those gave. */
  readonly assignedAt = new Map<SourceFile, Set<number>>();
  readonly notes: Diagnostic[] = [];
  /** Of the live parameters, in their order. */
  readonly parameterValues: number[] = [];
  /** Grows whenever a value changes, so that what was worked out earlier can tell that it is stale. */
  epoch = 0;
  private readonly byName = new Map<string, Entity>();
  private readonly cells = new Map<Dummy, Cell>();
  private readonly columns = new Map<Entity, { epoch: number; terms: Entries<Total> }>();
  private readonly stores = new Map<Entity, Store>();
  private readonly dependents = new Map<Entity, readonly Entity[]>();

  constructor(
    readonly resolution: Resolution,
    readonly options: InstanceOptions,
    compilerFor: (interpreter: Interpreter) => Compiler,
    private readonly expander: Expander,
    readonly run: RunState,
    settings: Settings,
  ) {
    this.budget = new Budget(options.watch ?? UNWATCHED);
    this.arithmetic = new Arithmetic(options.exact ?? false, this.budget);
    this.compile = compilerFor(this);
    this.problems = new Problems(this, settings);
    this.results = new Results(
      this,
      () => expander.problem(this),
      (entity, part) => expander.rows(this, entity, part),
    );
  }

  /** The current problem. */
  get environment(): Environment {
    return this.problems.current;
  }

  /** The options of the current problem. */
  get settings(): Settings {
    return this.environment.settings;
  }

  /** The declaration that a name has now. */
  named(name: string): Entity | undefined {
    return this.byName.get(name) ?? this.resolution.entities.get(name);
  }

  remove(entity: Entity): void {
    const { text } = entity.name;
    if (!this.entities.includes(entity)) return;
    this.entities.splice(this.entities.indexOf(entity), 1);
    this.byName.delete(text);
    for (const key of this.suffixValues.keys()) if (key.startsWith(`${text}.`)) this.suffixValues.delete(key);
    this.problemChanged();
    this.renumberVariables();
  }

  declare(entity: Entity): void {
    if (this.byName.get(entity.name.text) === entity) return;
    this.entities.push(entity);
    this.byName.set(entity.name.text, entity);
    this.environment.adopted.add(entity);
    if (entity.kind === 'set' || entity.kind === 'param') return;
    this.problemChanged();
    if (entity.kind === 'var') this.renumberVariables();
  }

  /** After anything that changes the problem but no set or parameter. */
  problemChanged(): void {
    this.epoch++;
    this.results.forgetProblem();
  }

  columnTerms(entity: Entity, tuple: Tuple): Numeric {
    let known = this.columns.get(entity);
    if (known?.epoch !== this.epoch)
      this.columns.set(entity, (known = { epoch: this.epoch, terms: this.expander.columnTerms(this, entity) }));
    return known.terms.get(tuple)?.result() ?? 0;
  }

  cell(dummy: Dummy): Cell {
    return getOrInsert(this.cells, dummy, () => ({ value: 0 }));
  }

  /** Those that the problem has, in order. Defined variables are not among them. */
  variables(): VariableStore[] {
    return this.entities.flatMap((entity) => (isKind(entity, 'var') && !entity.isDefined ? this.store(entity) : []));
  }

  store<E extends Entity>(entity: E): Stores[E['kind']] {
    const create = (): Store => {
      if (isKind(entity, 'set')) return new SetStore(this, entity);
      if (isKind(entity, 'param')) return new ParamStore(this, entity);
      return isKind(entity, 'var')
        ? new VariableStore(this, this.layout, entity)
        : new RowStore(this, entity as RowStore['entity']);
    };
    return getOrInsert(this.stores, entity, create) as Stores[E['kind']];
  }

  /** Accounts for a pass over all of a set's members. */
  chargeListing(set: TupleSet, span: Span): void {
    this.budget.requireListable(set, span);
    this.budget.step(span, set.size);
  }

  /** Forgets what was worked out from a set or a parameter. */
  changed(entity: Entity): void {
    const stale = this.dependentsOf(entity);
    this.epoch++;
    this.budget.step(entity.name.span, stale.length);
    for (const each of stale) {
      const store = this.stores.get(each);
      if (each !== entity) store?.domain.forget();
      store?.forget(each === entity);
    }
    if (stale.some(({ kind }) => kind !== 'set' && kind !== 'param')) this.results.forgetProblem();
    if (stale.some(({ kind }) => kind === 'var')) this.renumberVariables();
  }

  /** Forgets what was worked out from the variables' earlier values. */
  valuesChanged(): void {
    this.epoch++;
    for (const entity of this.entities) {
      if (!entity.readsResults) continue;
      this.stores.get(entity)?.domain.forget();
      this.changed(entity);
    }
  }

  /** Forgets every value that was worked out. */
  forgetAll(): void {
    this.epoch++;
    for (const store of this.stores.values()) {
      store.forget();
      store.domain.forget();
    }
    this.layout.forget();
    this.results.forgetProblem();
  }

  /** Expressions hold the numbers of variables, so they go too. */
  private renumberVariables(): void {
    if (!this.layout.forget()) return;
    for (const store of this.stores.values())
      if (store instanceof VariableStore || store instanceof RowStore) store.forget();
  }

  /** With itself. A declaration needs only those before it, so one pass finds them. */
  dependentsOf(entity: Entity): readonly Entity[] {
    return getOrInsert(this.dependents, entity, () => {
      const found = new Set([entity]);
      for (const other of this.resolution.declared.values())
        for (const need of other.needs) if (found.has(need)) found.add(other);
      this.budget.step(entity.name.span, this.resolution.entities.size);
      return [...found];
    });
  }
}
