import type { Span } from '../../base/source';
import { STEPS } from '../evaluate/budget';
import type { Interpreter } from '../evaluate/interpreter';
import { textOfAtom } from '../evaluate/values';
import type { Expression, Redirection } from '../syntax/tree';
import type { Output } from './output';

/** The names under which systems throw text away, and show it. */
const NULL_DEVICE = /^(\/dev\/null|nul:?)$/i;
const TERMINAL = /^(\/dev\/(stdout|stderr|tty)|-)$/;

/** A bare word that names nothing is the file's own name. */
export function compileFileName({ resolution, compile, run }: Interpreter, file: Expression): () => string {
  const isBare = file.kind === 'reference' && !resolution.symbols.has(file) && !file.name.text.startsWith('$');
  if (isBare) return () => file.name.text;
  const atom = compile.atom(file);
  return () => textOfAtom(atom(), run.isAmpl);
}

/** Where a command's text goes. What is not redirected is also copied to the file that the option `log_file` names. */
export function compileWriter(
  interpreter: Interpreter,
  output: Output,
  { span, redirection }: { readonly span: Span; readonly redirection?: Redirection },
): (text: string) => void {
  const { budget, run } = interpreter;
  const nameOf = redirection && compileFileName(interpreter, redirection.file);
  return (text) => {
    budget.step(span, STEPS.print + text.length);
    const name = nameOf?.();
    if (name !== undefined && redirection && !TERMINAL.test(name)) {
      const file = { path: run.folders.pathOf(name), appends: redirection.appends };
      return NULL_DEVICE.test(name) ? undefined : output.write(text, redirection.span, file);
    }
    output.write(text, span);
    const log = run.writesFiles && interpreter.settings.get('log_file');
    if (log)
      output.write(text, span, { path: run.folders.pathOf(log.replace(/^>>\s*/, '')), appends: log.startsWith('>>') });
  };
}
