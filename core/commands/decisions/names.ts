import type { InputError } from '../../base/diagnostic';
import { indices } from '../../base/sequences';
import { didYouMean, nearest } from '../../base/suggest';
import type { Catalogue } from '../../model/catalogue';

/** After a variable's name, that of the row that holds it. */
export const HELD_SUFFIX = '.fixed';

export type OnUnknown = (fault: InputError, name: string) => void;

export const REFUSE: OnUnknown = (fault) => {
  throw fault;
};

/** Those that the model declares. */
export function namesIn(catalogue: Catalogue): string[] {
  return indices(catalogue.declared ?? catalogue.count).map((index) => catalogue.name(index));
}

/** An LP file may have no square brackets in its names, so there a subscript is in round ones. */
const SUBSCRIPT = /\[.*|(?<=.)\(.*\)$/s;

export function stemOf(name: string): string {
  return name.replace(SUBSCRIPT, '');
}

function withoutQuotes(name: string): string {
  return name.replace(/[\s'"]/g, '');
}

/** Finds the entries that a user means by `ship[a,b]`, by `ship[a,*]` or by `ship`, as people type those. */
export class NameFinder {
  private readonly spellings = [String, withoutQuotes, (name: string) => withoutQuotes(name).toLowerCase()].map(
    (spell) => ({ spell, places: undefined as Map<string, number[]> | undefined }),
  );

  constructor(readonly names: readonly string[]) {}

  /** Places in `names`. None for a loose spelling that could stand for two things. */
  find(given: string): number[] {
    const { names } = this;
    const subscript = (name: string): string[] =>
      withoutQuotes(name.slice(stemOf(name).length))
        .slice(1, -1)
        .split(',');
    for (const spelling of this.spellings) {
      const found = (spelling.places ??= this.placesBy(spelling.spell)).get(spelling.spell(given));
      const exact = found?.find((k) => names[k] === given);
      if (exact !== undefined) return [exact];
      const spelt = SUBSCRIPT.test(given) ? String : stemOf;
      if (found) return found.every((k) => spelt(names[k]) === spelt(names[found[0]])) ? found : [];
    }
    const slice = subscript(given);
    if (!slice.includes('*')) return [];
    return this.find(stemOf(given)).filter((k) => {
      const own = subscript(names[k]);
      return own.length === slice.length && slice.every((member, place) => member === '*' || member === own[place]);
    });
  }

  /** Why `find` gave nothing. `kind` is such as `variable`. */
  unknown(given: string, kind: string): string {
    const [entry] = this.find(stemOf(given));
    const meant = nearest(given, SUBSCRIPT.test(given) ? this.names : new Set(this.names.map(stemOf)));
    const example = entry === undefined ? '' : ` There is '${this.names[entry]}', for one.`;
    return `'${given}' is no ${kind} of the model.${didYouMean(meant) || example}`;
  }

  private placesBy(spell: (name: string) => string): Map<string, number[]> {
    const places = new Map<string, number[]>();
    this.names.forEach((name, k) => {
      for (const key of new Set([spell(name), spell(stemOf(name))]))
        if (!places.get(key)?.push(k)) places.set(key, [k]);
    });
    return places;
  }
}
