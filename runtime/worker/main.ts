// One script serves every kind of thread, so that the solver is shipped once.
import { tasks as panelTasks } from '../../client/tasks';
import { warmUpTasks } from '../../client/warm-up';
import { checkTasks } from '../../server/tasks';
import { sweepTasks } from '../sweep-tasks';
import { serveTasks } from './serve';

serveTasks({ ...panelTasks, ...warmUpTasks, ...checkTasks, ...sweepTasks });
