// The tables, charts and intervals that a scenario asks for.
import { confidenceAt } from '../analysis/statistics/confidence';
import { InputError } from '../base/diagnostic';
import type { Watch } from '../base/watch';
import type { Instance } from '../model/model';
import { hasOptimum } from '../solve/solution';
import { Shown } from '../commands/show';
import { splitList } from '../commands/split-list';
import type { AnswerView, Scenario } from './answer';
import { chartReader } from './charts';
import { columnsOf, fitPointsAt } from './fit-points';
import type { Variant } from './variants';

/** A fit of up to this many variables gets its intervals without being asked. */
const FEW_VARIABLES = 600;
const USUAL_CONFIDENCE = 0.95;

/** Reads each choice once for each instance. A faulty one is reported, and does not cost the answer. */
export class Choices {
  private readonly known = new WeakMap<Instance, Map<string, unknown>>();

  /** Throws `InputError` for a table or a picture that cannot be made, whatever the solution. */
  check(instance: Instance, scenario: Scenario): void {
    this.shown(instance, scenario);
    for (const text of [scenario.plot ?? []].flat()) this.reader(instance, text);
  }

  of({ instance, problem }: Variant, scenario: Scenario, answer: AnswerView, watch: Watch): Partial<AnswerView> {
    const { plot = [], confidence } = scenario;
    const { point } = answer;
    if (!point) return {};
    const faults: string[] = [];
    const attempt = <T>(work: () => T, isAskedFor = true): T | undefined => {
      try {
        return work();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return void (isAskedFor && faults.push(error.message));
      }
    };
    const isExact = hasOptimum(answer) && answer.tau === undefined;
    const columns = (count: number) => this.once(instance, `columns ${count}`, () => columnsOf(instance, count));
    const fit = isExact ? fitPointsAt(problem, point, columns) : undefined;
    const hasIntervals = isExact && (confidence !== undefined || (fit && problem.variables.count <= FEW_VARIABLES));
    return {
      tables: attempt(() => this.shown(instance, scenario)?.tablesAt(problem, point)),
      charts: [plot].flat().flatMap((text) => attempt(() => this.reader(instance, text)(problem, point)) ?? []),
      fit,
      confidence: hasIntervals
        ? attempt(() => confidenceAt(problem, point, confidence ?? USUAL_CONFIDENCE, watch), confidence !== undefined)
        : undefined,
      faults,
    };
  }

  private shown(instance: Instance, { show, grid = 'small' }: Scenario): Shown | undefined {
    if (show === undefined) return undefined;
    return this.once(instance, `show ${grid} ${show}`, () => new Shown(instance, splitList(show), grid));
  }

  private reader(instance: Instance, text: string): ReturnType<typeof chartReader> {
    return this.once(instance, `plot ${text}`, () => chartReader(instance, text));
  }

  private once<T>(instance: Instance, key: string, read: () => T): T {
    const known = this.known.get(instance) ?? new Map<string, unknown>();
    this.known.set(instance, known);
    return (known.get(key) ?? known.set(key, read()).get(key)) as T;
  }
}
