import type { Dummy, Resolution } from '../language/resolve/symbols';
import type { Facts } from './facts';
import { oneLine } from './wording';

/** As `i in PLANTS`. */
export function describeIndex({ shapes }: Resolution, { name, set, component }: Dummy): string {
  const shape = shapes.get(set);
  const part = shape?.kind === 'set' && shape.dimension > 1 ? ` (${component + 1} of ${shape.dimension})` : '';
  return `${name ? `${name.text} in ` : ''}${oneLine(set.span, 40)}${part}`;
}

/** Some of the values that an index takes, where its set is a declared one or lists them. */
export function sampleMembers({ set, component }: Dummy, facts: Facts | undefined): (string | number)[] {
  if (set.kind === 'indexing')
    return set.entries.flatMap(({ set: member }) =>
      member.kind === 'string' || member.kind === 'number' ? [member.value] : [],
    );
  const entries = (set.kind === 'reference' && facts?.contents.get(set.name.text)?.entries) || [];
  return [...new Set(entries.map(({ subscript }) => subscript[component]))].filter((member) => member !== undefined);
}
