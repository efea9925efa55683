import { excerpt } from '../evaluate/domain';
import { type Interpreter } from '../evaluate/interpreter';
import { fault } from '../fault';
import type { Check } from '../syntax/tree';
import { indicesText, repeated } from './output';

export function compileCheck(interpreter: Interpreter, { indexing, condition }: Check): () => undefined {
  const test = interpreter.compile.test(condition);
  return repeated(interpreter, indexing, () => {
    if (test()) return;
    const indices = indicesText(interpreter, indexing);
    throw fault(
      'check-violated',
      `The check ${excerpt(condition.span)} fails${indices && ` for ${indices}`}.`,
      condition.span,
    );
  });
}
