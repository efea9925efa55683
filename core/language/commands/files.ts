import { type FileReader, type SourceFile, type Span, textOf } from '../../base/source';
import { valueReceiver } from '../data/receivers';
import { readNamedFile } from '../data/table';
import { type Interpreter } from '../evaluate/interpreter';
import { compileEach } from '../evaluate/piecewise';
import { fault } from '../fault';
import { type Entity } from '../resolve/symbols';
import type { Atom } from '../sets/set';
import { is } from '../syntax/cursor';
import { numberOf, scan, type Token } from '../syntax/scanner';
import type { Expression, Read, Reference } from '../syntax/tree';
import { repeated } from './output';
import { compileFileName } from './redirection';

// The command `read`.

/** The files that `read` has begun. Each goes on where the last `read` ended, until it is closed. */
export class OpenInputs {
  private readonly open = new Map<string, { file: SourceFile; offset: number }>();

  constructor(private readonly reader: FileReader) {}

  next(path: string, span: Span): { atom: Atom; place: Span } {
    const input = this.open.get(path) ?? { file: readNamedFile(this.reader, path, span), offset: 0 };
    this.open.set(path, input);
    let token: Token;
    do input.offset = (token = scan(input.file.text, input.offset, 'data')).end;
    while (token.kind === 'comment' || is(token, ','));
    if (token.kind === 'end') throw fault('bad-data', `${path} ends before this has a value.`, span);
    return {
      atom: token.kind === 'number' ? numberOf(token.text) : token.text,
      place: { file: input.file, start: token.start, end: token.end },
    };
  }

  close(path?: string): void {
    if (path === undefined) this.open.clear();
    else this.open.delete(path);
  }
}

export function compileRead(interpreter: Interpreter, statement: Read, inputs: OpenInputs): () => undefined {
  const path = compileFileName(interpreter, statement.file);
  const compileTarget = (node: Expression): (() => void) => {
    const entity = interpreter.resolution.symbols.get(node) as Entity;
    const subscripts = interpreter.compile.tuple((node as Reference).subscripts);
    return () => {
      const [tuple, { atom, place }] = [subscripts(), inputs.next(path(), node.span)];
      if (atom === '.') return;
      interpreter.updatable.add(entity);
      valueReceiver(interpreter, entity)(tuple, atom, place, textOf);
      interpreter.changed(entity);
    };
  };
  return repeated(
    interpreter,
    statement.indexing,
    compileEach(interpreter, statement.args, compileTarget, 'eachListed'),
  );
}
