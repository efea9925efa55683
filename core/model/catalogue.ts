import type { Span } from '../base/source';

export type Side = 'lower' | 'upper';
export type Subscript = readonly (string | number)[];

/** The entries of one indexed declaration, which lie side by side from `first` on. */
export interface Family {
  readonly name: string;
  readonly first: number;
  readonly count: number;
  /** Of the family's k-th entry, counted from 0. */
  subscript(k: number): Subscript;
}

/** The names and places of a problem's variables, or of its rows. Made on demand, because there can be millions. */
export interface Catalogue {
  readonly count: number;
  /** How many the model declares, where hidden variables follow them. */
  readonly declared?: number;
  /** Whether those are too many for a result to keep even out of sight. */
  readonly isAbridged?: boolean;
  readonly families: readonly Family[];
  /** As results show it: `ship[seattle,chicago]`. Distinct within a catalogue. */
  name(index: number): string;
  /** The index of a name, or −1. */
  find(name: string): number;
  /** Where it is declared: its name there. */
  span(index: number): Span;
  /** The text that gives a variable's bound or a row's constant side, where some text does. */
  sideSpan(index: number, side: Side): Span | undefined;
}

/** A catalogue of plain names. */
export function listCatalogue(
  names: readonly string[],
  span: Catalogue['span'],
  sideSpan: Catalogue['sideSpan'] = () => undefined,
): Catalogue {
  let indexByName: Map<string, number> | undefined;
  return {
    count: names.length,
    families: [],
    name: (index) => names[index],
    find: (name) => (indexByName ??= new Map(names.map((each, index) => [each, index]))).get(name) ?? -1,
    span,
    sideSpan,
  };
}
