// Saddle's command line and native HiGHS as a user runs them: each a new process at its defaults, timed by the clock.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { SourceFile } from '../../core/base/source';
import { formatOf } from '../../core/commands/load';
import type { SolveOptions } from '../../core/commands/options';
import { numberAfter, peerPath } from './native';
import { fastest, type Trial } from './trial';

/** HiGHS's default, within which its objective is right. */
const HIGHS_GAP = 1e-4;
/** A shorter run counts by the best of three. */
const REPEAT_BELOW_MS = 1000;

function timed(command: string, args: readonly string[], cwd: string): { output: string; milliseconds: number } {
  // Extra certificates slow every start of Node.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const started = performance.now();
  const { stdout, error } = spawnSync(command, args, { cwd, env, encoding: 'utf8', maxBuffer: Infinity });
  if (error) throw new Error(`${command} did not start. Set SADDLE_PEERS to the environment that holds it.`);
  return { output: stdout, milliseconds: performance.now() - started };
}

/** Saddle's trial, then that of HiGHS. Both read the same unpacked file, since not every build of HiGHS takes gzip. */
export async function compareProcesses(
  source: SourceFile,
  { relax, solver }: SolveOptions,
  seconds: number,
): Promise<Trial[]> {
  const cwd = mkdtempSync(join(tmpdir(), 'saddle-bench-'));
  const model = `model.${formatOf(source)}`;
  const own = (): Trial => {
    const flags = [relax ? '--relax' : [], solver ? ['--solver', peerPath(solver)] : []].flat();
    const words = [resolve('dist/cli.js'), 'solve', model, '--time-limit', `${seconds}`, ...flags];
    const { output, milliseconds } = timed(process.execPath, words, cwd);
    const status = /^Status +(\w+)/m.exec(output)?.[1] ?? 'failed';
    return { status, objective: numberAfter('Objective', output), milliseconds };
  };
  const peer = (): Trial => {
    const { output, milliseconds } = timed(peerPath('highs'), ['--options_file', 'highs.opt', model], cwd);
    const word = /^(?:Model status +:| +Status) +(\w+)/m.exec(output)?.[1].toLowerCase() ?? 'failed';
    const objective = numberAfter('(?:Objective value +:| +Primal bound)', output);
    return { status: word === 'time' ? 'limit' : word, objective, milliseconds, gap: relax ? 0 : HIGHS_GAP };
  };
  try {
    writeFileSync(join(cwd, model), source.text);
    writeFileSync(join(cwd, 'highs.opt'), `time_limit = ${seconds}\nsolve_relaxation = ${relax === true}\n`);
    return [await fastest(own, REPEAT_BELOW_MS), await fastest(peer, REPEAT_BELOW_MS)];
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
