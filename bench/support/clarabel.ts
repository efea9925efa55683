// Native Clarabel, through the Python that SADDLE_CLARABEL names, or else that of SADDLE_PEERS. It needs `clarabel` and `scipy`.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { standardFormOf } from '../../core/engines/conic/standard-form';
import { substituted } from '../../core/engines/conic/substitute';
import { type Problem, senseSign } from '../../core/model/problem';
import { isConic } from '../../core/model/program/cones';
import { conicForm } from '../../core/reformulate/conic/conic-form';
import { smoothForm } from '../../core/reformulate/smooth-form';
import type { Trial } from './trial';

/** It is given the cones ready made, without the inequalities that only the reading added. */
export function solveWithClarabel(problem: Problem): Trial {
  const conic = conicForm(smoothForm(problem).problem)?.problem;
  if (!conic || !isConic(conic)) throw new Error('This problem cannot be read as cones.');
  let { form } = standardFormOf(conic);
  for (let next; (next = substituted(form, form.equalityCount));) ({ form } = next);

  const folder = process.env.SADDLE_CLARABEL ?? process.env.SADDLE_PEERS;
  const python = folder ? join(folder, 'bin', 'python') : 'python3';
  const input = JSON.stringify(form, (_, value) => (ArrayBuffer.isView(value) ? [...(value as Float64Array)] : value));
  const env = { ...process.env, OMP_NUM_THREADS: '1' };
  const { stdout, status } = spawnSync(python, ['bench/support/conic-peer.py'], { input, env, encoding: 'utf8' });
  if (status !== 0)
    throw new Error(`${python} did not run Clarabel. Set SADDLE_CLARABEL to an environment that holds it and SciPy.`);
  const trial = JSON.parse(stdout) as Trial;
  return { ...trial, objective: senseSign(problem) * (trial.objective ?? NaN) };
}
