import type { ConvexityAnalysis } from '../structure/convexity/analyse';
import type { Watch } from '../base/watch';
import type { Entity } from '../language/resolve/symbols';
import type { Instance, Preview } from '../model/model';
import { type Shape, shapesOf } from './shapes';

/** What the background check has learnt of each declared name. It is small plain data, whatever the model's size. */
export interface Facts {
  /** The model has changed since. Only completion still uses them, because it needs members most while the model is broken. */
  readonly isStale?: boolean;
  /** Of a variable or a constraint, only the count. */
  readonly contents: ReadonlyMap<string, Preview>;
  /** The name of the one that is solved. */
  readonly objective: string;
  readonly shapes: ReadonlyMap<string, Shape>;
}

/** Enough of a set to complete from, and of a parameter to fill a hover. */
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
  return { contents, objective: problem.objective.name, shapes: shapesOf(problem, convexity, constraints, watch) };
}
