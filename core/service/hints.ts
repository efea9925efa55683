import { grouped } from '../base/grouped';
import type { Declaration } from '../language/syntax/tree';
import { namesOf, objectiveOf, type DocumentContext } from './document';
import { formatSolved, type SolvedFamily } from './solution';

export interface Hint {
  readonly offset: number;
  readonly label: string;
}

/** Inlay hints with the last solution's values, after each declaration. */
export function hints(view: DocumentContext): Hint[] {
  const { solved } = view;
  if (!solved) return [];
  const byName = (families: readonly SolvedFamily[]): Map<string, SolvedFamily> =>
    new Map(families.map((each) => [each.name, each]));
  const [variables, rows] = [byName(solved.variables), byName(solved.rows)];
  const labelOf = ({ kind, name }: Declaration): string | undefined => {
    const family = (kind === 'var' ? variables : rows).get(name.text);
    if (kind === 'var') return family && `${name.text} = ${spread(family)}`;
    if (kind === 'constraint') return family && rowLabel(family);
    return kind === 'objective' && name.text === objectiveOf(view)
      ? `${name.text} = ${formatSolved(solved.objective)}${solved.isLocal ? ' (local)' : ''}`
      : undefined;
  };
  return [...namesOf(view).entities.values()].flatMap(({ declaration }) => {
    const label = labelOf(declaration);
    return label && declaration.span.file === view.document.file ? [{ offset: declaration.span.end, label }] : [];
  });
}

function spread({ least, most, count, nonzero }: SolvedFamily): string {
  const [low, high] = [formatSolved(least), formatSolved(most)];
  const share = 0 < nonzero && nonzero < count ? `, ${grouped(nonzero)} of ${grouped(count)} nonzero` : '';
  return (low === high ? low : `${low} … ${high}`) + share;
}

function rowLabel(family: SolvedFamily): string {
  const { count, nonzero, entries } = family;
  const slack = entries[0].extra;
  return count === 1 && nonzero === 0 && slack ? `slack ${formatSolved(slack)}` : `dual ${spread(family)}`;
}
