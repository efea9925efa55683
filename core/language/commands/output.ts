import type { Span } from '../../base/source';
import type { ScriptHost } from '../../model/script-host';
import type { Interpreter } from '../evaluate/interpreter';
import { limitFault } from '../fault';
import { LIMITS } from '../limits';
import { dummiesOf } from '../resolve/symbols';
import { atomText } from '../sets/names';
import { memberAt, type Tuple, type TupleSet } from '../sets/set';
import type { Expression, Indexing } from '../syntax/tree';
import type { RunFiles } from './run-files';

/** Where printed text goes: to the host, or to the files that redirections name. */
export class Output {
  private length = 0;
  /** As in AMPL, `>` empties a file only the first time, until it is closed. */
  private readonly open = new Set<string>();

  constructor(
    public host: Pick<ScriptHost, 'print'>,
    private readonly files?: RunFiles,
  ) {}

  write(text: string, span: Span, file?: { readonly path: string; readonly appends: boolean }): void {
    if ((this.length += text.length) > LIMITS.output)
      throw limitFault('The length of what the model prints', LIMITS.output, span);
    if (!file || !this.files) return this.host.print(text);
    this.files.print(file.path, text, file.appends || this.open.has(file.path), span);
    this.open.add(file.path);
  }

  /** All files, if none is named. */
  close(path?: string): void {
    if (path === undefined) this.open.clear();
    else this.open.delete(path);
  }
}

/** Runs an action once, or for each member of an indexing. */
export function repeated(
  interpreter: Interpreter,
  indexing: Indexing | undefined,
  action: () => void,
): () => undefined {
  const loop = indexing && interpreter.compile.loop(indexing);
  return () => void (loop ? loop.each(() => void action()) : action());
}

/** `i = a, j = 2`, for the named indices of an indexing as they are now bound. */
export function indicesText(interpreter: Interpreter, indexing: Indexing | undefined): string {
  return dummiesOf(interpreter.resolution, indexing)
    .flatMap((dummy) => (dummy.name ? `${dummy.name.text} = ${atomText(interpreter.cell(dummy).value)}` : []))
    .join(', ');
}

export function eachMember(
  interpreter: Interpreter,
  set: TupleSet,
  node: Expression,
  action: (tuple: Tuple) => void,
): void {
  interpreter.chargeListing(set, node.span);
  for (let position = 0; position < set.size; position++) action(memberAt(set, position));
}
