import { indices } from '../../base/sequences';
import { listed } from '../../base/wording';
import { type Index, labelOf, type Member, memberOf, placeOf, type Shape, type Trace } from '../../commands/trace';
import type { XY } from '../figure';
import { counted } from '../numbers';
import { type Arc, graphFigure } from '../plot/graph';
import { arityText, type Picture } from './picture';
import { isSequence } from './timeline';

/** A layout of more arcs takes seconds, and cannot be read. */
const MOST_LAID_OUT = 120;
const MOST_PLACED = 5000;
const MOST_SUITED_NODES = 40;
/** A flow this far below the largest is the solver's rounding. */
const NEGLIGIBLE = 1e-7;
const LATITUDE = /^lat/i;

function namesIn({ members }: Index): string[] {
  return Array.from<Member, string>(members, String);
}

/** Of three indices, the ends are the two neighbours with more members in common. The third colours the arcs. */
function rolesOf({ axes }: Shape): [from: Index, to: Index, group?: Index] {
  const likeness = (k: number): number => {
    const both = new Set([...namesIn(axes[k]), ...namesIn(axes[k + 1])]).size;
    return (axes[k].members.length + axes[k + 1].members.length) / both;
  };
  return axes.length === 3 && likeness(1) > likeness(0) ? [axes[1], axes[2], axes[0]] : [axes[0], axes[1], axes[2]];
}

/** Plant 1 is not market 1: an arc from a name to itself, between different sets, shows that the two are numbered apart. */
function areSidesApart(item: Shape): boolean {
  const [from, to] = rolesOf(item);
  const areDifferent = from.set && to.set ? from.set !== to.set : from.members.length !== to.members.length;
  return areDifferent && indices(item.count).some((entry) => memberOf(from, entry) === memberOf(to, entry));
}

function nodesOf(item: Shape, isApart = false): { nodes: string[]; ends: number[][] } {
  const sides = rolesOf(item).slice(0, 2) as Index[];
  const names = sides.map((side) => namesIn(side).map((name) => (isApart ? `${labelOf(side)} ${name}` : name)));
  const nodes = isApart ? names.flat() : [...new Set(names.flat())];
  const places = new Map(nodes.map((node, k) => [node, k]));
  const ends = names.map((own, side) =>
    own.map((name, k) => (isApart ? side * names[0].length + k : Number(places.get(name)))),
  );
  return { nodes, ends };
}

/** A degree of longitude is shorter than one of latitude. */
function placesOf(nodes: readonly string[], coordinates: readonly Trace[]): XY[] {
  const [east, north] = coordinates.map(({ axes, values }) => {
    const byName = new Map(namesIn(axes[0]).map((name, k) => [name, values[k]]));
    return nodes.map((node) => byName.get(node) ?? NaN);
  });
  const middle = north.reduce((sum, value) => sum + value, 0) / north.length;
  const isGeographic = LATITUDE.test(coordinates[1].name) && north.every((value) => Math.abs(value) <= 90);
  return nodes.map((_, k) => [east[k] * (isGeographic ? Math.cos((middle * Math.PI) / 180) : 1), north[k]]);
}

export const network: Picture = {
  name: 'network',
  label: 'Network',
  clauses: ['at'],
  refusal({ items, clauses: { at } }) {
    const [item] = items;
    if (items.length > 1) return 'A network takes one item, which holds the flows.';
    if (item.axes.length < 2 || item.axes.length > 3)
      return `A network needs two indices for the ends of an arc, and perhaps a third for its colour, but ${arityText(item)}.`;
    if (!at) return undefined;
    if (at.length !== 2) return "Give two coordinates, as in 'at (east, north)'.";
    return at
      .map((coordinate) => {
        if (coordinate.axes.length !== 1 || coordinate.kind === 'text')
          return `A coordinate is one number for each node, which ${coordinate.name} is not.`;
        const known = new Set(namesIn(coordinate.axes[0]));
        const missing = nodesOf(item).nodes.filter((node) => !known.has(node));
        return missing.length > 0 ? `${coordinate.name} has no value for ${listed(missing)}.` : undefined;
      })
      .find(Boolean);
  },
  suits({ items: [item], clauses }) {
    const [from, to] = rolesOf(item);
    const isOverTime = from.set !== to.set && (isSequence(from) || isSequence(to));
    return !!clauses.at || (!isOverTime && nodesOf(item).nodes.length <= MOST_SUITED_NODES);
  },
  completions(variable, parameters) {
    if (variable.axes.length < 2 || variable.axes.length > 3) return [];
    const [from, to] = rolesOf(variable);
    const own = parameters
      .filter(({ sets }) => from.set === to.set && sets.join() === from.set)
      .map(({ name }) => name);
    // Coordinates are declared side by side.
    return own.slice(1).map((name, k) => {
      const pair = (LATITUDE.test(own[k]) ? [name, own[k]] : [own[k], name]).join(', ');
      return { label: `on a map of ${pair}`, clause: `at (${pair})` };
    });
  },
  draw({ title, items: [item], clauses: { at } }) {
    const [from, to, group] = rolesOf(item);
    const { nodes, ends } = nodesOf(item, !at && areSidesApart(item));
    const endsOf = (entry: number): XY => [ends[0][placeOf(from, entry)], ends[1][placeOf(to, entry)]];
    const largest = item.values.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
    const used = indices(item.count)
      .filter((entry) => Math.abs(item.values[entry]) > NEGLIGIBLE * largest && endsOf(entry)[0] !== endsOf(entry)[1])
      .sort((a, b) => Math.abs(item.values[b]) - Math.abs(item.values[a]));
    const arcs = used.slice(0, at ? MOST_PLACED : MOST_LAID_OUT).map((entry): Arc => {
      const value = item.values[entry];
      const [tail, head] = value < 0 ? endsOf(entry).toReversed() : endsOf(entry);
      return { tail, head, value: Math.abs(value), group: group ? placeOf(group, entry) : 0 };
    });
    const isYesNo = item.kind === 'yesNo';
    // On a map, a choice of pairs that has no pair both ways round is one of roads, which have no direction.
    const pairs = new Set(at && isYesNo ? indices(item.count).map((entry) => endsOf(entry).join()) : []);
    const isDirected = pairs.size === 0 || arcs.some(({ tail, head }) => pairs.has(`${head},${tail}`));
    const caption = [
      isYesNo ? `The ${counted(used.length, 'chosen link')}.` : `Each arc is as wide as its value of ${item.name}.`,
      arcs.length < used.length && `Only the ${arcs.length} largest of ${used.length} are drawn.`,
      used.some((entry) => item.values[entry] < 0) && 'A negative value is drawn the other way.',
    ];
    return [
      graphFigure({
        title,
        caption: caption.filter(Boolean).join(' '),
        measure: isYesNo ? undefined : item.name,
        nodes,
        arcs,
        groups: group ? namesIn(group) : [],
        isDirected,
        places: at && placesOf(nodes, at),
      }),
    ];
  },
};
