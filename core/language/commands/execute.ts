import { excerpt } from '../evaluate/domain';
import type { Interpreter } from '../evaluate/interpreter';
import { fault } from '../fault';
import type { Check, Statement } from '../syntax/tree';
import { compileAssignment } from './assign';
import { indicesText, repeated, type Output } from './output';
import { compilePrint } from './print';

type Jump = 'break' | 'continue' | undefined;
type Action = () => Jump;

export function execute(interpreter: Interpreter, statements: readonly Statement[], output: Output): void {
  for (const statement of statements) compileStatement(interpreter, statement, output, false)();
}

function compileStatement(interpreter: Interpreter, statement: Statement, output: Output, isInLoop: boolean): Action {
  const block = (statements: readonly Statement[], inLoop: boolean): Action => {
    const actions = statements.map((each) => compileStatement(interpreter, each, output, inLoop));
    return () => {
      interpreter.budget.step(statement.span, actions.length);
      for (const action of actions) {
        const jump = action();
        if (jump) return jump;
      }
      return undefined;
    };
  };
  switch (statement.kind) {
    case 'let':
    case 'fix':
    case 'unfix':
    case 'drop':
    case 'restore':
    case 'choose':
      return compileAssignment(interpreter, statement, isInLoop);
    case 'display':
    case 'print':
    case 'printf':
      return compilePrint(interpreter, statement, output);
    case 'check':
      return compileCheck(interpreter, statement);
    case 'break':
    case 'continue':
      return () => statement.kind as Jump;
    case 'for': {
      const [loop, body] = [interpreter.compile.loop(statement.indexing), block(statement.body, true)];
      return () => void loop.eachListed(() => body() === 'break');
    }
    case 'branch': {
      const [test, then, otherwise] = [
        interpreter.compile.test(statement.condition),
        block(statement.then, isInLoop),
        block(statement.otherwise, isInLoop),
      ];
      return () => (test() ? then() : otherwise());
    }
    default:
      return () => undefined;
  }
}

function compileCheck(interpreter: Interpreter, { indexing, condition }: Check): Action {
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
