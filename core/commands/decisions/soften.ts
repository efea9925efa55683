// `soften`: which constraints may give, by name.
import { InputError } from '../../base/diagnostic';
import { constant, variable } from '../../model/expression/expression';
import { withRows } from '../../model/formula-rows';
import { type Member, nameOf, spanOf } from '../../model/members';
import { formulaFinder, type Problem, type Soft } from '../../model/problem';
import { splitList } from '../split-list';
import { NameFinder, namesIn, REFUSE } from './names';

const BOUND_NAME = /^(.+)\.(lb|ub)$/s;

/** Throws `InputError`. */
function weighted(item: string): { name: string; weight: number } {
  const [, name = item, text = '1'] = /^(.+?)\s*=([^=\]]*)$/s.exec(item) ?? [];
  const weight = Number(text.trim() || NaN);
  if (weight > 0 && weight < Infinity) return { name, weight };
  throw new InputError(`--soften: the weight of ${name} must be a number above 0, not '${text.trim()}'.`);
}

/** The problem with some bounds as rows of the same names, such as `x.ub`. */
export function withBoundsAsRows(problem: Problem, members: readonly Member[]): Problem {
  if (members.length === 0) return problem;
  const formulaOf = formulaFinder(problem);
  const bounds = { lower: problem.lower.slice(), upper: problem.upper.slice() };
  const rows = members.flatMap((member) => {
    const { kind, index } = member;
    if (kind === 'row' || !Number.isFinite(bounds[kind][index])) return [];
    const side = formulaOf(kind, index) ?? constant(bounds[kind][index]);
    bounds[kind][index] = kind === 'lower' ? -Infinity : Infinity;
    return { name: nameOf(problem, member), span: spanOf(problem, member), body: variable(index), [kind]: side };
  });
  const links = problem.links.filter(
    ({ target, index }) =>
      (target !== 'lower' && target !== 'upper') || bounds[target][index] === problem[target][index],
  );
  return withRows({ ...problem, ...bounds, links }, rows);
}

function boundsNamed({ variables }: Problem, name: string): Member[] {
  const [, owner, suffix] = BOUND_NAME.exec(name) ?? [];
  const kind = suffix === 'lb' ? 'lower' : 'upper';
  return owner ? new NameFinder(namesIn(variables)).find(owner).map((index) => ({ kind, index })) : [];
}

/** Each text is a level. Of two items that name one constraint, the later counts. Throws `InputError`. */
export function withSoft(given: Problem, texts: readonly string[], onUnknown = REFUSE): Problem {
  const levels = texts.map((text) => splitList(text).map(weighted));
  const problem = withBoundsAsRows(
    given,
    levels.flat().flatMap(({ name }) => boundsNamed(given, name)),
  );
  const { rows, variables, discrete } = problem;
  const names = [...namesIn(rows), ...(discrete?.logic ?? []).map(({ name }) => name)];
  // `x[1].ub` is found as an entry of `x.ub`.
  const asEntry = (name: string): string => name.replace(/(\[.*\])(\.\w+)$/s, '$2$1');
  const finder = new NameFinder(names.map(asEntry));
  const chosen = new Map<number, Soft & { level: number }>();
  levels.forEach((items, level) => {
    for (const { name, weight } of items) {
      const places = finder.find(asEntry(name));
      if (places.length === 0) onUnknown(new InputError(`--soften: ${whyNot(name)}`), name);
      for (const k of places) {
        const [kind, index] = k < rows.count ? (['row', k] as const) : (['logic', k - rows.count] as const);
        chosen.set(k, { kind, index, weight, level });
      }
    }
  });
  const soft = levels.map((_, level) => [...chosen.values()].filter((each) => each.level === level));
  return { ...problem, soft: soft.filter(({ length }) => length > 0) };

  function whyNot(name: string): string {
    const isAmong = (others: readonly string[]): boolean => new NameFinder(others).find(name).length > 0;
    if (isAmong(namesIn(variables)))
      return `'${name}' is a variable. To let its bounds give, name ${name}.lb or ${name}.ub.`;
    return isAmong([...(discrete?.orderedSets ?? []), ...(discrete?.complementarities ?? [])].map((each) => each.name))
      ? `'${name}' cannot give: an ordered set or a complementarity has no measure of violation.`
      : finder.unknown(name, BOUND_NAME.test(name) ? 'bound' : 'constraint');
  }
}
