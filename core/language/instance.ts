import { formatDiagnostic, InputError } from '../base/diagnostic';
import { UNWATCHED, type Watch } from '../base/watch';
import { maxNorm } from '../linalg/vector';
import type { Expr } from '../model/expression';
import type { Instance, InstanceOptions } from '../model/model';
import type { Point } from '../model/point';
import { execute } from './commands/execute';
import { Output } from './commands/output';
import { loadData, validateData } from './data/load';
import { compilerFor } from './evaluate/compile';
import { Interpreter } from './evaluate/interpreter';
import { exprOf } from './evaluate/values';
import { chooseLive, makeLive, type LiveEntry } from './expand/live';
import { expand } from './expand/problem';
import { assignmentsIn } from './expand/roles';
import { refuseIntegers } from './expand/variables';
import { dataEntries, definedExpressions, definedValues, preview } from './inspect';
import type { Program } from './program';
import { resolveGoal } from './resolve/resolve';
import type { Entity } from './resolve/symbols';
import { parseLoneExpression } from './syntax/parse';

/** Reports test `if x[i] > 0`, so a value below both of these (the second times the largest value) is 0 to them. */
const NOISE = { absolute: 1e-9, relative: 1e-11 };

export function instantiate(program: Program, options: InstanceOptions): Instance {
  let { interpreter, printed } = prepare(program, options, []);
  const live = chooseLive(interpreter, program);
  if (live.length > 0) {
    // Only now is it known which entries are live, so assignments that may have read them are made again.
    const readsLive = assignmentsIn(program.beforeSolve).some(
      ({ statement }) => statement.value && statement.value.kind !== 'number',
    );
    if (readsLive) ({ interpreter, printed } = prepare(program, options, live));
    else makeLive(interpreter, live);
  }
  const { problem, notes } = interpreter.results.expansion({ file: program.trees[0].file, start: 0, end: 0 });
  const aside = <T>(action: () => T): T => interpreter.budget.aside(UNWATCHED, action);
  return {
    problem: { ...problem, parameters: live.map(({ description }) => description) },
    diagnostics: [...interpreter.notes, ...notes],
    output: (solution, watch) => printed + (solution ? report(interpreter, program, solution, watch ?? UNWATCHED) : ''),
    readExpression: (text) => aside(() => readExpression(interpreter, text)),
    definedValues: (solution) =>
      definesVariables(program)
        ? atSolution(interpreter, program, solution, UNWATCHED, () => definedValues(interpreter))
        : [],
    definedExpressions: () => aside(() => definedExpressions(interpreter)),
    dataEntries: () => dataEntries(interpreter),
    preview: (name, most) => aside(() => preview(interpreter, name, most)),
  };
}

function definesVariables({ resolution }: Program): boolean {
  return [...resolution.entities.values()].some(({ isDefined }) => isDefined);
}

/** Loads the data and runs the commands before `solve`. As in AMPL, a `check` waits until the data are complete. */
function prepare(
  program: Program,
  options: InstanceOptions,
  live: readonly LiveEntry[],
): { interpreter: Interpreter; printed: string } {
  const interpreter = new Interpreter(program.resolution, options, compilerFor, (self) =>
    expand(self, program.trees[0].file),
  );
  const output = new Output();
  refuseIntegers(interpreter);
  loadData(interpreter, program);
  makeLive(interpreter, live);
  const hasAssignments = program.beforeSolve.some((each) => program.resolution.effects.assigns.has(each));
  if (!hasAssignments) validateData(interpreter);
  execute(
    interpreter,
    program.beforeSolve.filter(({ kind }) => !hasAssignments || kind !== 'check'),
    output,
  );
  if (hasAssignments) {
    validateData(interpreter);
    execute(
      interpreter,
      program.beforeSolve.filter(({ kind }) => kind === 'check'),
      output,
    );
  }
  return { interpreter, printed: output.text };
}

/** An error in the report must not cost the solution, so it becomes the report's last line. */
function report(interpreter: Interpreter, program: Program, solution: Point, watch: Watch): string {
  if (program.afterSolve.length === 0) return '';
  const output = new Output();
  try {
    atSolution(interpreter, program, solution, watch, () => execute(interpreter, program.afterSolve, output));
    return output.text;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { text } = output;
    return `${text}${text === '' || text.endsWith('\n') ? '' : '\n'}${error.diagnostics.map(formatDiagnostic).join('\n')}\n`;
  }
}

function withoutNoise(values: Float64Array): Float64Array {
  const threshold = Math.min(NOISE.absolute, NOISE.relative * maxNorm(values));
  return values.map((value) => (Math.abs(value) < threshold ? 0 : value));
}

/** Lets variables stand for a solution during an action, and undoes whatever the report assigns. */
function atSolution<T>(
  interpreter: Interpreter,
  { resolution, afterSolve }: Program,
  solution: Point,
  watch: Watch,
  action: () => T,
): T {
  const targets = new Set(
    assignmentsIn(afterSolve).map(({ statement }) => resolution.symbols.get(statement.target) as Entity),
  );
  const restorers = [...targets].map((entity) => {
    const store = interpreter.store(entity);
    if (!('hasValue' in store)) return () => undefined;
    const { given } = store;
    Object.assign(store, { given: given.copy() });
    return () => {
      Object.assign(store, { given });
      interpreter.changed(entity);
    };
  });
  interpreter.results.solution = {
    ...solution,
    x: withoutNoise(solution.x),
    duals: withoutNoise(solution.duals),
    reducedCosts: withoutNoise(solution.reducedCosts),
  };
  try {
    interpreter.solutionChanged();
    return interpreter.budget.aside(watch, action);
  } finally {
    interpreter.budget.aside(UNWATCHED, () => restorers.forEach((restore) => restore()));
    interpreter.results.solution = undefined;
    interpreter.epoch++;
  }
}

function readExpression(interpreter: Interpreter, text: string): Expr {
  const { expression, diagnostics } = parseLoneExpression({ path: 'expression', text });
  const faults = diagnostics.length > 0 ? diagnostics : resolveGoal(interpreter.resolution, expression);
  try {
    if (faults.length > 0) throw new InputError(faults);
    return exprOf(interpreter.compile.numeric(expression)());
  } catch (error) {
    if (!(error instanceof InputError) || error.diagnostics[0]?.span.file.text !== text) throw error;
    throw new InputError(`In '${text}': ${error.diagnostics[0].message}`);
  }
}
