import { type Diagnostic, InputError } from '../../base/diagnostic';
import type { FileReader, SourceFile } from '../../base/source';
import type { Instance, InstanceOptions } from '../../model/model';
import type { Problem } from '../../model/problem';
import { withHeld } from './hold';
import type { OnUnknown } from './names';
import { withSoft } from './soften';

/**
 * The problem with what the question holds and softens, unless it has that already. Throws `InputError`, but leaves an
 * unknown name to `onUnknown` if that is given.
 */
export function withAsked(
  { file, reader }: { readonly file: SourceFile; readonly reader?: FileReader },
  instance: Pick<Instance, 'problem' | 'definedExpressions'>,
  { fix, plan, soften = [] }: InstanceOptions,
  onUnknown?: OnUnknown,
): { problem: Problem; warnings: readonly Diagnostic[] } {
  if (typeof plan === 'string' && !reader) throw new InputError(`${plan}: this model can read no files.`);
  const source = typeof plan === 'string' ? reader?.(plan, file) : plan;
  const { problem, warnings = [] } =
    !instance.problem.held && (source || Object.keys(fix ?? {}).length > 0)
      ? withHeld(instance, fix, source, onUnknown)
      : { problem: instance.problem };
  return { problem: soften.length > 0 && !problem.soft ? withSoft(problem, soften, onUnknown) : problem, warnings };
}
