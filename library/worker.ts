import { loadEnginesFor } from '../runtime/highs';
import { sweepTasks } from '../runtime/sweep';
import type { TaskContext } from '../runtime/worker/messages';
import { serveTasks } from '../runtime/worker/serve';
import { type Held, readSources, type Sources } from './sources';
import { COMMANDS, type Commands } from './tasks';

export interface Call {
  readonly name: keyof Commands;
  readonly sources: Sources;
  readonly options: object;
}

/** The model of the last call, which is likely to be that of the next. */
let last: Held | undefined;

const tasks = {
  async call({ name, sources, options }: Call, { watch }: TaskContext): Promise<unknown> {
    if (last?.sources.id !== sources.id) last = { sources, loaded: readSources(sources) };
    await loadEnginesFor(last.loaded, options);
    return COMMANDS[name](last.loaded, options as never, watch);
  },
};

export type LibraryTasks = typeof tasks;

serveTasks({ ...tasks, ...sweepTasks });
