import type { ConvexityAnalysis } from '../structure/convexity/analyse';
import type { Watch } from '../base/watch';
import type { Entity } from '../language/resolve/symbols';
import type { Instance, Preview } from '../model/model';
import { type FunctionSummary, summariseFunctions } from './function-summary';

/** The background check's results for each declared name: small plain data, whatever the model's size. */
export interface Facts {
  /** The model has changed since the check. Completion still uses them, as a half-typed model cannot be checked. */
  readonly isStale?: boolean;
  /** The first members or values. A variable or a constraint has only its count. */
  readonly contents: ReadonlyMap<string, Preview>;
  /** The name of the objective that is solved. */
  readonly objective: string;
  readonly functions: ReadonlyMap<string, FunctionSummary>;
}

/** Set members kept for completion, and parameter values kept for a hover. */
const MOST_PREVIEWED = { set: 500, param: 12 };

export function gatherFacts(
  entities: readonly Entity[],
  instance: Instance,
  convexity: ConvexityAnalysis,
  watch: Watch,
): Facts {
  const { problem } = instance;
  const contents = new Map<string, Preview>();
  for (const { name, count } of [...problem.variables.families, ...problem.rows.families])
    contents.set(name, { count, entries: [] });
  for (const { kind, name } of entities) {
    watch.check();
    const preview = (kind === 'set' || kind === 'param') && instance.preview?.(name.text, MOST_PREVIEWED[kind]);
    if (preview) contents.set(name.text, preview);
  }
  const constraints = entities.filter(({ kind }) => kind === 'constraint').map(({ name }) => name.text);
  return {
    contents,
    objective: problem.objective.name,
    functions: summariseFunctions(problem, convexity, constraints, watch),
  };
}
