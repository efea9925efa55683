// One script serves every kind of thread, so that the solver is shipped once.
import { assistantTasks } from './assistant/tasks';
import { tasks as panelTasks } from './tasks';
import { warmUpTasks } from './warm-up';
import { checkTasks } from '../server/tasks';
import { sweepTasks } from '../runtime/sweep';
import { serveTasks } from '../runtime/worker/serve';

export function serveEditor(): void {
  serveTasks({ ...panelTasks, ...warmUpTasks, ...checkTasks, ...sweepTasks, ...assistantTasks });
}
