import type { Span } from '../base/source';
import type { Document } from './document';

export interface Lens {
  readonly span: Span;
  readonly action: 'solve' | 'tune' | 'run';
}

/** Solve stands above the first objective, or above the first constraint of a model that has none. */
export function lenses({ tree: { statements }, isScript }: Document): Lens[] {
  if (isScript) return statements.slice(0, 1).map(({ span }) => ({ span, action: 'run' }));
  const goal =
    statements.find(({ kind }) => kind === 'objective') ?? statements.find(({ kind }) => kind === 'constraint');
  const tunes = statements.filter(({ kind }) => kind === 'tune').map(({ span }): Lens => ({ span, action: 'tune' }));
  return goal ? [{ span: goal.span, action: 'solve' }, ...tunes] : [];
}
