// `soften`: which constraints may give, by name.
import { InputError } from '../../base/diagnostic';
import { withBoundsAsRows } from '../../model/formula-rows';
import type { Member } from '../../model/members';
import type { Problem, Soft } from '../../model/problem';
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
