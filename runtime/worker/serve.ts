import { Stopped, type Watch } from '../../core/base/watch';
import { parentThread } from '../platform/threads';
import { faultOf, type Reply, type Request, type TaskContext, type Tasks } from './messages';

/** Faster than this, progress cannot be read, and only keeps the caller's thread busy. */
const PROGRESS_INTERVAL_MS = 50;

/** Call this in a worker's script. It answers the `TaskWorker` that started it. */
export function serveTasks<T extends Tasks<T>>(tasks: T): void {
  const parent = parentThread();
  const send = (reply: Reply): void => parent.post(reply);
  parent.onMessage(async ({ name, input, cancelled }: Request) => {
    const context: TaskContext<unknown> = {
      watch: sharedWatch(cancelled, send),
      emit: (part) => send({ kind: 'part', part }),
    };
    try {
      const result = await tasks[name as keyof T](input as never, context as never);
      send({ kind: 'result', result });
    } catch (error) {
      send({ kind: 'fault', fault: faultOf(error) });
    }
  });
}

function sharedWatch(cancelled: Int32Array, send: (reply: Reply) => void): Watch {
  let last = { stage: '', time: -Infinity };
  return {
    check() {
      if (Atomics.load(cancelled, 0) !== 0) throw new Stopped('cancel');
    },
    report(progress) {
      const time = performance.now();
      if (progress.stage === last.stage && time - last.time < PROGRESS_INTERVAL_MS) return;
      last = { stage: progress.stage, time };
      send({ kind: 'progress', progress });
    },
  };
}
