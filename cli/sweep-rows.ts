import type { SweepPart, SweepRegion } from '../core/commands/parametric-results';
import type { ByName } from '../core/commands/results';
import type { PlanOptions } from '../core/commands/sweep/plan';
import type { Names } from '../core/commands/sweep/points';
import type { Sweeper } from '../core/commands/sweep/sweeper';

export type Cell = string | number | null | undefined;

function valuesIn(values: ByName<Cell> | undefined, names: readonly string[]): Cell[] {
  return names.map((name) => (values && Object.hasOwn(values, name) ? values[name] : undefined));
}

function violationsText(violations: ByName = {}): string {
  return Object.entries(violations)
    .map(([name, amount]) => `${name}=${amount}`)
    .join(' ');
}

/** Gives a sweep's rows as it goes. Only the first shard has the header, so that the shards' outputs, joined in order, are the whole. */
export class SweepRows {
  private parameters: readonly string[] = [];
  private goals: readonly string[] = [];
  private names: Names = { variables: [], rows: [], shown: [] };
  private hasActive = false;
  private readonly regions: SweepRegion[] = [];

  constructor(
    private readonly write: (cells: Cell[]) => void,
    private readonly options: PlanOptions,
  ) {}

  start(sweeper: Sweeper): void {
    const { show, tau, shard, tornado } = this.options;
    const all = sweeper.points.allNames();
    const { variables, rows, shown } = (this.names = show ? { ...all, variables: [], rows: [] } : all);
    this.parameters = tornado ? [] : sweeper.parameterNames;
    this.goals = sweeper.goalNames;
    this.hasActive = !show && tau === undefined && sweeper.points.keepsSolutions && this.goals.length === 0;
    if ((shard?.part ?? 1) > 1) return;
    const results = [
      ...(this.goals.length > 0 ? this.goals : ['objective']),
      ...shown,
      ...variables,
      ...rows.map((name) => `${name}.dual`),
    ];
    this.write([
      ...((this.options.cases && !this.options.decideFirst) || tornado ? ['case'] : []),
      ...this.parameters,
      'status',
      ...results,
      ...(this.options.soften ? ['violations'] : []),
      ...(this.hasActive ? ['active'] : []),
    ]);
  }

  add({ points, regions }: SweepPart): void {
    this.regions.push(...regions);
    for (const point of points) {
      this.write([
        ...(point.case === undefined ? [] : [point.case]),
        ...valuesIn(point.parameters, this.parameters),
        point.status,
        ...(this.goals.length > 0 ? valuesIn(point.objectives, this.goals) : [point.objective]),
        ...valuesIn(point.shown, this.names.shown),
        ...valuesIn(point.variables, this.names.variables),
        ...valuesIn(point.duals, this.names.rows),
        ...(this.options.soften ? [violationsText(point.violations)] : []),
        ...(this.hasActive ? [this.regions[point.region ?? 0].active.join(' ')] : []),
      ]);
    }
  }
}
