import { compileTest } from '../evaluate/compile';
import { excerpt } from '../evaluate/domain';
import { Loop } from '../evaluate/loop';
import type { Run } from '../evaluate/run';
import { fault } from '../fault';
import type { Check, Statement } from '../syntax/tree';
import { compileAssignment } from './assign';
import { indicesText, repeated, type Output } from './output';
import { compilePrint } from './print';

type Jump = 'break' | 'continue' | undefined;
type Action = () => Jump;

export function execute(run: Run, statements: readonly Statement[], output: Output): void {
  for (const statement of statements) compileStatement(run, statement, output, false)();
}

function compileStatement(run: Run, statement: Statement, output: Output, isInLoop: boolean): Action {
  const block = (statements: readonly Statement[], inLoop: boolean): Action => {
    const actions = statements.map((each) => compileStatement(run, each, output, inLoop));
    return () => {
      run.budget.step(statement.span, actions.length);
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
      return compileAssignment(run, statement, isInLoop);
    case 'display':
    case 'print':
    case 'printf':
      return compilePrint(run, statement, output);
    case 'check':
      return compileCheck(run, statement);
    case 'break':
    case 'continue':
      return () => statement.kind as Jump;
    case 'for': {
      const [loop, body] = [new Loop(run, statement.indexing), block(statement.body, true)];
      return () => void loop.eachListed(() => body() === 'break');
    }
    case 'branch': {
      const [test, then, otherwise] = [
        compileTest(run, statement.condition),
        block(statement.then, isInLoop),
        block(statement.otherwise, isInLoop),
      ];
      return () => (test() ? then() : otherwise());
    }
    default:
      return () => undefined;
  }
}

function compileCheck(run: Run, { indexing, condition }: Check): Action {
  const test = compileTest(run, condition);
  return repeated(run, indexing, () => {
    if (test()) return;
    const indices = indicesText(run, indexing);
    throw fault(
      'check-violated',
      `The check ${excerpt(condition.span)} fails${indices && ` for ${indices}`}.`,
      condition.span,
    );
  });
}
