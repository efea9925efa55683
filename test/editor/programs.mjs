import fs from 'node:fs';
import path from 'node:path';

/** Generous, because it only ends a hang on a slow machine: every test waits on a condition. */
export const PATIENCE_MS = 1000 * Number(process.env.PATIENCE_SECONDS ?? 90);

const PROGRAMS = {
  codeServer: { variable: 'CODE_SERVER', names: ['code-server'] },
  chromium: { variable: 'CHROMIUM', names: ['chromium', 'chromium-browser', 'google-chrome'] },
};

function find({ variable, names }) {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const candidates = process.env[variable]
    ? [process.env[variable]]
    : names.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  const found = candidates.find((candidate) => fs.existsSync(candidate));
  // conda's launcher for code-server does not follow links.
  return found && fs.realpathSync(found);
}

/** The programs that the editor tests drive, and a description of each that is missing. */
export function findPrograms() {
  const paths = { codeServer: find(PROGRAMS.codeServer), chromium: find(PROGRAMS.chromium) };
  const missing = Object.entries(PROGRAMS)
    .filter(([key]) => !paths[key])
    .map(([, { variable, names }]) => `${names[0]} (put it on PATH, or set ${variable})`);
  return { ...paths, missing };
}
