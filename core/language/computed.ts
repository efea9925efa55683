// What a program works out after it has solved, for tables and charts to show.
import { constant, type Expr, variable, withArgs } from '../model/expression/expression';
import { folder } from '../model/expression/walk';
import type { ScriptEnd } from '../model/model';
import type { Problem } from '../model/problem';
import { UNWATCHED } from '../base/watch';
import type { Interpreter } from './evaluate/interpreter';
import { assignmentsIn } from './expand/roles';
import { preview } from './inspect';
import type { Program } from './program';
import { holdsSolve } from './schedule';
import { axesOf, indexedParameters, readSeries } from './series';
import { entryName } from './sets/names';

/** The parameters that get their values only after the first `solve`. */
export function computedLate({ trees, resolution }: Program): string[] {
  return trees.flatMap(({ statements }) => {
    const at = statements.findIndex(holdsSolve);
    const late = at < 0 ? [] : statements.slice(at + 1);
    return [
      ...late.flatMap((each) => (each.kind === 'param' && each.formula ? each.name.text : [])),
      ...assignmentsIn(late)
        .map(({ statement }) => statement.target.name.text)
        .filter((name) => resolution.entities.get(name)?.kind === 'param'),
    ];
  });
}

/** The first of the names that a text uses, outside its quotes. */
export function nameIn(text: string, names: readonly string[]): string | undefined {
  return text.match(/'[^']*'|"[^"]*"|\.?[\p{L}\w]+/gu)?.find((word) => names.includes(word));
}

/** The script may have changed its problem since it solved this one, so variables and duals are matched by name. */
function renumbering({ layout, results }: Interpreter, { variables, rows, objective }: Problem): (root: Expr) => Expr {
  const { count } = layout.settle();
  return folder<Expr>((node, args) => {
    if (node.op !== 'variable') return withArgs(node, args);
    if (node.index >= count) {
      const row = rows.find(results.expansion(objective.span).problem.rows.name(node.index - count));
      return row < 0 ? constant(NaN) : variable(variables.count + row);
    }
    const { store, tuple } = layout.entryAt(node.index);
    const index = variables.find(entryName(store.entity.name.text, tuple));
    return index < 0 ? constant(results.valueOf(node)) : variable(index);
  });
}

export function scriptEnd(interpreter: Interpreter): ScriptEnd {
  return (problem) => ({
    readSeries: (text) =>
      interpreter.budget.aside(UNWATCHED, () => {
        const series = readSeries(interpreter, text);
        const renumbered = renumbering(interpreter, problem);
        return { ...series, values: series.values.map((each) => (typeof each === 'string' ? each : renumbered(each))) };
      }),
    preview: (name, most) => interpreter.budget.aside(UNWATCHED, () => preview(interpreter, name, most)),
    indexedParameters: () => indexedParameters(interpreter),
    axesOf: (name) => axesOf(interpreter, interpreter.resolution.entities.get(name)?.declaration.indexing),
  });
}
