import Papa from 'papaparse';
import type { SweepOptions } from '../core/commands/parametric-options';
import type { SweepPart, SweepRegion } from '../core/commands/parametric-results';
import type { ByName } from '../core/commands/results';
import type { Names, Sweeper } from '../core/commands/sweeper';
import { printable } from './terminal';

function line(cells: readonly (string | number | undefined)[]): string {
  return `${printable(Papa.unparse([cells], { escapeFormulae: true }))}\n`;
}

function valuesIn(values: ByName | undefined, names: readonly string[]): (number | undefined)[] {
  return names.map((name) => (values && Object.hasOwn(values, name) ? values[name] : undefined));
}

/** Writes a sweep as it goes. Only the first shard has the header, so that the shards' outputs, joined in order, are the whole. */
export class SweepCsv {
  private parameters: readonly string[] = [];
  private names: Names = { variables: [], rows: [] };
  private readonly regions: SweepRegion[] = [];

  constructor(
    private readonly write: (text: string) => void,
    private readonly options: SweepOptions,
  ) {}

  start(sweeper: Sweeper): void {
    const { variables, rows } = (this.names = sweeper.allNames());
    this.parameters = sweeper.parameterNames;
    const last = this.options.tau === undefined ? ['active'] : [];
    if ((this.options.shard?.part ?? 1) === 1)
      this.write(
        line([...this.parameters, 'status', 'objective', ...variables, ...rows.map((name) => `${name}.dual`), ...last]),
      );
  }

  add({ points, regions }: SweepPart): void {
    this.regions.push(...regions);
    for (const { parameters, status, objective, variables, duals, region } of points) {
      const last = region === undefined ? [] : [this.regions[region].active.join(' ')];
      this.write(
        line([
          ...valuesIn(parameters, this.parameters),
          status,
          objective,
          ...valuesIn(variables, this.names.variables),
          ...valuesIn(duals, this.names.rows),
          ...last,
        ]),
      );
    }
  }
}
