import type { Branch, Jump, Loop, Repeat, Statement } from '../syntax/tree';
import { type Interpreter } from '../evaluate/interpreter';

/** Returns the `break` or `continue` that it ended with, if any. */
export type Action = () => Jump | undefined;

/** Whether a jump out of a loop's body ends the loop. `pass` gets a jump that is meant for a loop further out. */
function endsLoop(jump: Jump | undefined, label: string | undefined, pass: (jump: Jump) => void): boolean {
  const isOuter = jump?.label !== undefined && jump.label !== label;
  if (isOuter) pass(jump);
  return isOuter || jump?.kind === 'break';
}

export function compileControl(
  interpreter: Interpreter,
  statement: Loop | Repeat | Branch,
  compileOne: (statement: Statement) => Action,
): Action {
  const { compile, budget } = interpreter;
  const block = (statements: readonly Statement[]): Action => {
    const actions = statements.map(compileOne);
    return () => {
      budget.step(statement.span, 1 + actions.length);
      for (const action of actions) {
        const jump = action();
        if (jump) return jump;
      }
      return undefined;
    };
  };
  if (statement.kind === 'branch') {
    const test = compile.test(statement.condition);
    const then = block(statement.then);
    const otherwise = block(statement.otherwise);
    return () => (test() ? then() : otherwise());
  }

  const body = block(statement.body);
  const loop = statement.kind === 'for' ? compile.loop(statement.indexing) : undefined;
  const [goesOnBefore, goesOnAfter] = (statement.kind === 'repeat' ? [statement.before, statement.after] : []).map(
    (each) => {
      const test = each && compile.test(each.condition);
      return () => !test || test() === (each.word === 'while');
    },
  );
  return () => {
    let passed: Jump | undefined;
    const isDone = (): boolean => endsLoop(body(), statement.label, (jump) => (passed = jump));
    if (loop) loop.eachListed(isDone);
    else while (goesOnBefore() && !isDone() && goesOnAfter());
    return passed;
  };
}
