// `fix` and `plan`: each held value is a row, so that it has a dual, can be part of a conflict, and can give.
import { type Diagnostic, InputError } from '../../base/diagnostic';
import type { SourceFile } from '../../base/source';
import { constant, variable } from '../../model/expression/expression';
import { variablesOf } from '../../model/expression/walk';
import { withRows } from '../../model/formula-rows';
import type { Instance, InstanceOptions } from '../../model/model';
import type { Link, Problem } from '../../model/problem';
import { HELD_SUFFIX, NameFinder, namesIn, REFUSE } from './names';
import { type PlanEntry, readPlan } from './plan-file';

function fault({ span }: PlanEntry, message: string): InputError {
  return new InputError(span ? [{ severity: 'error', code: 'bad-plan', message, span }] : `--fix: ${message}`);
}

function entryOf([name, given]: [string, number | string]): PlanEntry {
  const text = String(given).trim().replace('−', '-');
  if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text)) return { name, value: Number(text), text };
  throw new InputError(`--fix: ${name} can be held only at a number, not at '${given}'.`);
}

/** The problem with a row `x.fixed` for each value of the plan and of `fix`, which comes on top. Throws `InputError`. */
export function withHeld(
  instance: Pick<Instance, 'problem' | 'definedExpressions'>,
  fix: InstanceOptions['fix'] = {},
  file?: SourceFile,
  onUnknown = REFUSE,
): { problem: Problem; warnings: readonly Diagnostic[] } {
  const { problem } = instance;
  const own = namesIn(problem.variables);
  const defined = instance.definedExpressions?.() ?? [];
  const finder = new NameFinder([...own, ...defined.map(([name]) => name)]);
  const plan = file && readPlan(file, finder);
  const held = new Map<number, PlanEntry>();
  for (const entry of [...(plan?.entries ?? []), ...Object.entries(fix).map(entryOf)]) {
    if (!Number.isFinite(entry.value)) throw fault(entry, `${entry.name} cannot be held at ${entry.value}.`);
    const places = finder.find(entry.name);
    if (places.length === 0) onUnknown(fault(entry, finder.unknown(entry.name, 'variable')), entry.name);
    for (const k of places) {
      const before = held.get(k);
      if (entry.span && before?.name === entry.name && before.value !== entry.value)
        throw fault(entry, `The plan has both ${before.value} and ${entry.value} for ${entry.name}.`);
      held.set(k, entry);
    }
  }
  const rootOf = (k: number) => (k < own.length ? variable(k) : defined[k - own.length][1]);
  // A saved solution lists its defined variables too. They follow when the others are edited.
  const follows = (k: number, { span }: PlanEntry): boolean =>
    k >= own.length && span !== undefined && variablesOf(rootOf(k)).every((j) => j >= own.length || held.has(j));
  const entries = [...held].filter(([k, entry]) => !follows(k, entry));
  const rows = entries.map(([k, { value, text }]) => {
    const side = constant(value, text === String(value) ? undefined : text);
    const span = k < own.length ? problem.variables.span(k) : (rootOf(k).span ?? problem.objective.span);
    return { name: finder.names[k] + HELD_SUFFIX, span, lower: side, body: rootOf(k), upper: side };
  });
  const first = problem.rows.count;
  return {
    problem: { ...withRows(problem, rows), held: rows.map((_, k) => first + k) },
    warnings: plan?.warnings ?? [],
  };
}

/** The problem as it would be without its plan. */
export function withoutHeld(problem: Problem): Problem {
  const held = new Set(problem.held);
  const isFreed = ({ target, index }: Link): boolean =>
    (target === 'rowLower' || target === 'rowUpper') && held.has(index);
  return {
    ...problem,
    rowLower: problem.rowLower.map((side, row) => (held.has(row) ? -Infinity : side)),
    rowUpper: problem.rowUpper.map((side, row) => (held.has(row) ? Infinity : side)),
    links: problem.links.some(isFreed) ? problem.links.filter((link) => !isFreed(link)) : problem.links,
    held: undefined,
  };
}
