import type { SourceFile } from '../base/source';
import { quoted } from '../base/wording';
import {
  discreteOf,
  type Discrete,
  type Domain,
  type LogicalConstraint,
  type OrderedSet,
} from '../model/discrete/discrete';
import { type Entities, NOWHERE } from './entities';
import type { Notes, Range } from './notes';

/** A row that holds only where a binary variable has a value. */
export interface Indicator {
  readonly variable: number;
  readonly value: 0 | 1;
  /** The row must also fail where the variable has the other value. */
  readonly isEquivalence: boolean;
  readonly range: Range;
}

export interface DraftSet {
  readonly name: string;
  readonly range: Range;
  readonly type: 1 | 2;
  /** By variable. */
  readonly weights: Map<number, number>;
}

/** What a file asks beyond rows and bounds, while it is being read. */
export class DraftDiscrete {
  readonly integers = new Set<number>();
  readonly semiContinuous = new Set<number>();
  /** By row. */
  readonly indicators = new Map<number, Indicator>();
  private readonly sets: DraftSet[] = [];
  private readonly domains: Domain[] = [];

  constructor(private readonly variables: Entities) {}

  addSet(name: string, type: 1 | 2, range: Range): DraftSet {
    const set = { name: name || `sos${this.sets.length + 1}`, type, range, weights: new Map<number, number>() };
    this.sets.push(set);
    return set;
  }

  /** A member without a weight is ordered by its place in the list. */
  addMember(set: DraftSet, variable: number, weight: number | undefined, range: Range, notes: Notes): void {
    if (!set.weights.has(variable)) set.weights.set(variable, weight ?? set.weights.size + 1);
    else notes.error('bad-ordered-set', `${quoted(this.variables.names[variable])} is already in this set.`, range);
  }

  /** Call it once every bound is known. It leaves the variables with the bounds of the relaxation. */
  finish(notes: Notes): void {
    const { variables } = this;
    for (const variable of [...this.semiContinuous].sort(ascending)) {
      const bounds = [variables.lower[variable], variables.upper[variable]] as const;
      const isEmpty = bounds[0] > bounds[1];
      if (!isEmpty && bounds[0] > 0) this.domains.push({ variable, intervals: [[0, 0], bounds] });
      if (!isEmpty && bounds[1] < 0) this.domains.push({ variable, intervals: [bounds, [0, 0]] });
      if (isEmpty || bounds[0] > 0) variables.setSide(variable, 'lower', 0, NOWHERE);
      if (isEmpty || bounds[1] < 0) variables.setSide(variable, 'upper', 0, NOWHERE);
    }
    for (const { variable, range } of this.indicators.values()) {
      if (this.integers.has(variable) && variables.lower[variable] >= 0 && variables.upper[variable] <= 1) continue;
      const message = `${quoted(variables.names[variable])} switches a constraint on, so it must be declared binary.`;
      notes.error('bad-indicator', message, range);
    }
    for (const { type, weights, range } of this.sets) {
      if (type === 1 || new Set(weights.values()).size === weights.size) continue;
      notes.warn('tied-weights', 'Members of this set have equal weights. They are kept in the order written.', range);
    }
  }

  build(file: SourceFile, logic: readonly LogicalConstraint[]): Discrete | undefined {
    const orderedSets = this.sets
      .filter(({ type, weights }) => weights.size > type)
      .map(({ name, type, range, weights }): OrderedSet => {
        const members = [...weights].sort(([, a], [, b]) => a - b);
        const variables = members.map(([variable]) => variable);
        return { name, type, span: { file, ...range }, variables, weights: members.map(([, weight]) => weight) };
      });
    return discreteOf({ integers: [...this.integers].sort(ascending), domains: this.domains, orderedSets, logic });
  }
}

function ascending(a: number, b: number): number {
  return a - b;
}
