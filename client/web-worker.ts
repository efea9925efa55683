// In a browser one script serves the editor's threads and a live report's, so that the solver is shipped once.
import { LIVE_WORKER } from '../core/report/live';
import { serveLiveReport } from '../media/live/worker';
import { serveEditor } from './worker-tasks';

if (self.name === LIVE_WORKER) serveLiveReport();
else serveEditor();
