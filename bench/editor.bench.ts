// The panel's speed, in real VS Code. It needs the programs of the editor tests, and says so where they are missing.
import { execFileSync } from 'node:child_process';
import { report } from './support/report';

const { missing, figures } = JSON.parse(
  execFileSync(process.execPath, ['bench/support/editor.mjs'], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  }),
);
if (missing) console.log(`SKIPPED the panel's benchmark. Not found: ${missing.join('; ')}.`);
else figures.forEach(report);
