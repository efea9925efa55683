// `saddle STUB -AMPL`: the way AMPL, Pyomo and JuMP call a solver.
import { InputError } from '../core/base/diagnostic';
import { indices } from '../core/base/sequences';
import { loadModel } from '../core/commands/load';
import type { StudyOptions } from '../core/commands/options';
import type { SolveResult } from '../core/commands/results';
import { solveWith } from '../core/commands/solve-with';
import { writeSol } from '../core/formats/nl/solution';
import { senseSign } from '../core/model/problem';
import { hasOptimum } from '../core/solve/solution';
import { version } from '../package.json';
import { readSource } from '../runtime/files';
import { loadEnginesFor } from '../runtime/highs';
import { fileReader } from '../runtime/reader';
import { writeAtomically } from '../runtime/write';
import { print, printable, tell } from './terminal';

const NUMBERS = {
  timelimit: 'timeLimit',
  tolerance: 'tolerance',
  tol: 'tolerance',
  gap: 'gap',
  mipgap: 'gap',
  starts: 'starts',
  seed: 'seed',
};
const SWITCHES = ['global', 'interior', 'relax'];

/** From words such as `time_limit=60 global=1`, with or without the signs. */
function optionsIn(text: string): StudyOptions {
  const options: Record<string, number | boolean> = {};
  for (const [, written, value = '1'] of text.matchAll(
    /([a-z][\w:-]*)(?:\s*=\s*|\s+(?=[\d.]))?("[^"]*"|(?<=[=\s])\S+)?/gi,
  )) {
    const name = written.toLowerCase().replace(/[_-]/g, '');
    const number = Number(
      value
        .replaceAll('"', '')
        .replace(/^(true|yes)$/i, '1')
        .replace(/^(false|no)$/i, '0'),
    );
    const isKnown = SWITCHES.includes(name) || Object.hasOwn(NUMBERS, name);
    if (isKnown && Number.isNaN(number)) throw new InputError(`The option ${written} takes a number, not ${value}.`);
    if (SWITCHES.includes(name)) options[name] = number !== 0;
    else if (isKnown) options[NUMBERS[name as keyof typeof NUMBERS]] = number;
    else if (name !== 'solver' && name !== 'wantsol') tell(`Saddle has no option '${written}', so it is ignored.`);
  }
  return options;
}

/** Any status is an answer, so the exit status is 0 once the .sol file is written. */
export async function answerAmpl([given, ...words]: readonly string[]): Promise<void> {
  const stub = given.replace(/\.nl$/i, '');
  const options = optionsIn([process.env.saddle_options ?? '', ...words.filter((word) => word !== '-AMPL')].join(' '));
  const model = loadModel(readSource(`${stub}.nl`), [], fileReader(), 'nl');
  await loadEnginesFor(model);
  const { problem } = model.instantiate();
  const { variables, rows } = problem;
  const result = (await solveWith(model, options)) as SolveResult;
  const isFeasible = hasOptimum(result) || (result.status === 'limit' && result.variables !== undefined);
  const verdict = `Saddle ${version}: ${result.status === 'local' ? 'locally optimal' : result.status}${isFeasible ? `; objective ${result.objective}` : ''}`;
  const message = [verdict, result.message, result.conflict && `In conflict: ${result.conflict.join(', ')}`]
    .filter(Boolean)
    .join('\n');
  const reducedCosts = indices(isFeasible ? variables.count : 0).map(
    (j) => result.reducedCosts?.[variables.name(j)] ?? 0,
  );
  const onSide = (sign: number): number[] =>
    reducedCosts.map((cost) => (sign * senseSign(problem) * cost > 0 ? cost : 0));
  const sol = writeSol(model.file.text.slice(0, model.file.text.indexOf('\n')), {
    status: result.status === 'softened' ? 'infeasible' : result.status,
    message,
    rowCount: rows.count,
    variableCount: variables.count,
    duals: indices(isFeasible ? rows.count : 0).map((i) => result.duals?.[rows.name(i)] ?? 0),
    values: indices(isFeasible ? variables.count : 0).map((j) => result.variables?.[variables.name(j)] ?? 0),
    boundDuals: { lower: onSide(1), upper: onSide(-1) },
  });
  writeAtomically(`${stub}.sol`, sol, { overwrite: true });
  print(printable(`${message}\n`));
}
