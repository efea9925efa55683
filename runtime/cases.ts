import { existsSync } from 'node:fs';
import type { DecisionOptions, ModelOptions } from '../core/commands/options';
import type { WithCaseFiles } from '../core/commands/study';
import { readCases } from '../core/commands/sweep/cases';
import type { Model } from '../core/model/model';
import { readSource } from './files';

/** A text is a file's name, or several with commas between them, or the spaces that PowerShell makes of those. */
function pathsIn(list: string): string[] {
  return existsSync(list) ? [list] : list.split(/,\s*|(?<=\.\w{3,4}) +/);
}

/** The options with the plan and the cases that they name read, from the working folder. Throws `InputError`. */
export function withFilesRead<Options extends ModelOptions & DecisionOptions>(
  model: Model,
  options: WithCaseFiles<Options>,
  encoding?: string,
): Options {
  const { plan, cases, decideFirst } = options;
  const given = [cases ?? []].flat();
  const files = given
    .flatMap((each) => (typeof each === 'string' ? pathsIn(each) : []))
    .map((path) => readSource(path, encoding));
  const objects = given.filter((each) => typeof each !== 'string');
  const read = readCases(files, model, decideFirst !== undefined && objects.length === 0);
  return {
    ...options,
    ...(typeof plan === 'string' && { plan: readSource(plan, encoding) }),
    ...(cases !== undefined && { cases: [...objects, ...read] }),
  } as unknown as Options;
}
