import { serveEditor } from './worker-tasks';

serveEditor();
