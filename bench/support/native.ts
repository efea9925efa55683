// Ipopt and SCIP, from the conda environment that SADDLE_PEERS names. Each reports its own time, without reading.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Trial } from './trial';

export function peerPath(program: string): string {
  return process.env.SADDLE_PEERS ? join(process.env.SADDLE_PEERS, 'bin', program) : program;
}

function outputOf(program: string, nl: string, args: readonly string[]): string {
  const cwd = mkdtempSync(join(tmpdir(), 'saddle-bench-'));
  try {
    writeFileSync(join(cwd, 'model.nl'), nl);
    const command = peerPath(program);
    const env = { ...process.env, OMP_NUM_THREADS: '1' };
    const { stdout, error } = spawnSync(command, args, { cwd, env, encoding: 'utf8', maxBuffer: Infinity });
    if (error) throw new Error(`${command} did not start. Set SADDLE_PEERS to the environment that holds it.`);
    return stdout;
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

export const numberAfter = (label: string, output: string): number =>
  Number(new RegExp(`^${label} *(\\S+)`, 'm').exec(output)?.[1]);

export function solveWithIpopt(nl: string, seconds: number): Trial {
  const output = outputOf('ipopt', nl, ['model.nl', `max_wall_time=${seconds}`, 'print_level=3']);
  return {
    status: /^EXIT: (Optimal|Solved)/m.test(output) ? 'local' : 'failed',
    objective: numberAfter('Objective\\.+: +\\S+ ', output),
    iterations: numberAfter('Number of Iterations\\.+:', output),
    milliseconds: 1000 * numberAfter('Total seconds in IPOPT +=', output),
  };
}

/** Its time is processor time, as Saddle's is. */
export function solveWithScip(nl: string, seconds: number, gap: number): Trial {
  const script = `set timing clocktype 1 set limits time ${seconds} set limits gap ${gap} read model.nl optimize quit`;
  const output = outputOf('scip', nl, ['-c', script]);
  return {
    status: /optimal solution found|gap limit reached/.test(output) ? 'optimal' : 'limit',
    objective: numberAfter('Primal Bound +:', output),
    milliseconds: 1000 * numberAfter('Solving Time \\(sec\\) :', output),
  };
}
