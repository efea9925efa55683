// The tables, charts and intervals that a scenario asks for.
import { confidenceAt } from '../analysis/statistics/confidence';
import { InputError } from '../base/diagnostic';
import type { Watch } from '../base/watch';
import type { Instance } from '../model/model';
import { hasOptimum } from '../solve/solution';
import { Shown } from '../commands/show';
import { splitList } from '../commands/split-list';
import type { AnswerView, Scenario } from './answer';
import { chartReader, fitPointsAt } from './charts';
import type { Variant } from './variants';

/** A fit of up to this many variables gets its intervals without being asked. */
const FEW_VARIABLES = 600;
const USUAL_CONFIDENCE = 0.95;

/** Reads each choice once for each instance. A faulty one is reported, and does not cost the answer. */
export class Choices {
  private readonly known = new WeakMap<Instance, Map<string, unknown>>();

  of(
    { instance, problem }: Variant,
    { show, plot = [], confidence }: Scenario,
    answer: AnswerView,
    watch: Watch,
  ): Partial<AnswerView> {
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
    const known = this.known.get(instance) ?? new Map<string, unknown>();
    this.known.set(instance, known);
    const once = <T>(key: string, read: () => T): T => (known.get(key) ?? known.set(key, read()).get(key)) as T;
    const isExact = hasOptimum(answer) && answer.tau === undefined;
    const fit = isExact ? fitPointsAt(problem, point) : undefined;
    const hasIntervals = isExact && (confidence !== undefined || (fit && problem.variables.count <= FEW_VARIABLES));
    return {
      tables:
        show === undefined
          ? show
          : attempt(() => once(`show ${show}`, () => new Shown(instance, splitList(show))).tablesAt(problem, point)),
      charts: [plot]
        .flat()
        .flatMap(
          (text) => attempt(() => once(`plot ${text}`, () => chartReader(instance, text))(problem, point)) ?? [],
        ),
      fit,
      confidence: hasIntervals
        ? attempt(() => confidenceAt(problem, point, confidence ?? USUAL_CONFIDENCE, watch), confidence !== undefined)
        : undefined,
      faults,
    };
  }
}
