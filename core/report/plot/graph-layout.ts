// Where the nodes and arcs of a network lie, in pixels: in layers, or at their own coordinates.
import { Graph, layout } from '@dagrejs/dagre';
import { extent } from '../../base/sequences';
import type { XY } from '../figure';

export interface Link {
  readonly tail: number;
  readonly head: number;
}

export interface Placement {
  readonly width: number;
  readonly height: number;
  /** Undefined for a node that is left out. */
  readonly nodes: readonly (XY | undefined)[];
  /** For each link: its start, where its label goes, and its end, with any bends between. */
  readonly routes: readonly { readonly points: readonly XY[]; readonly middle: XY }[];
}

export const NODE_HEIGHT = 24;
const LABEL_SIZE = { width: 34, height: 14 };
/** Layers are moved apart to fill the width, up to this factor. */
const MOST_STRETCH = 2.4;
const MAP_MARGIN = 28;
const TALLEST_MAP = 520;
/** How far links between the same two places bow apart, in pixels. */
const BOW = 7;

function inLayers(
  widths: readonly number[],
  links: readonly Link[],
  hasLabels: boolean,
  rankdir: 'LR' | 'TB',
): Placement {
  const graph = new Graph({ multigraph: true });
  graph.setGraph({
    rankdir,
    nodesep: 14,
    edgesep: 8,
    ranksep: !hasLabels ? 28 : rankdir === 'LR' ? 36 : 44,
    marginx: 4,
    marginy: 8,
  });
  const used = new Set(links.flatMap(({ tail, head }) => [tail, head]));
  widths.forEach((width, k) => used.has(k) && graph.setNode(`n${k}`, { width, height: NODE_HEIGHT }));
  links.forEach(({ tail, head }, k) =>
    graph.setEdge(
      `n${tail}`,
      `n${head}`,
      { ...(hasLabels ? LABEL_SIZE : { width: 1, height: 1 }), labelpos: 'c' },
      `e${k}`,
    ),
  );
  layout(graph);
  const xy = ({ x, y }: { x: number; y: number }): XY => [x, y];
  const { width = 0, height = 0 } = links.length > 0 ? graph.graph() : {};
  return {
    width,
    height,
    nodes: widths.map((_, k) => (used.has(k) ? xy(graph.node(`n${k}`)) : undefined)),
    routes: links.map(({ tail, head }, k) => {
      const edge = graph.edge(`n${tail}`, `n${head}`, `e${k}`);
      return { points: edge.points.slice(1, -1).map(xy), middle: xy(edge) };
    }),
  };
}

/** A slider seldom changes which links there are, and a layout takes tens of milliseconds. */
const remembered = new Map<string, Placement>();
const MOST_REMEMBERED = 8;

function laidOut(...args: Parameters<typeof inLayers>): Placement {
  const key = JSON.stringify([args[0], args[1].map(({ tail, head }) => [tail, head]), ...args.slice(2)]);
  if (!remembered.has(key) && remembered.size >= MOST_REMEMBERED) remembered.clear();
  return remembered.get(key) ?? (remembered.set(key, inLayers(...args)).get(key) as Placement);
}

/** From left to right if that fits, and else downwards if that is narrower. Routes hold only their bends. */
export function layered(
  widths: readonly number[],
  links: readonly Link[],
  room: number,
  hasLabels: boolean,
): Placement & { isDownwards: boolean } {
  const across = laidOut(widths, links, hasLabels, 'LR');
  const down = across.width > room ? laidOut(widths, links, hasLabels, 'TB') : across;
  const { width, height, nodes, routes } = down.width < across.width ? down : across;
  const stretch = Math.max(1, Math.min(MOST_STRETCH, room / width));
  const moved = ([x, y]: XY): XY => [x * stretch, y];
  return {
    isDownwards: down.width < across.width,
    width: width * stretch,
    height,
    nodes: nodes.map((place) => place && moved(place)),
    routes: routes.map(({ points, middle }) => ({ points: points.map(moved), middle: moved(middle) })),
  };
}

/** With one scale for both directions, and north at the top. */
export function mapped(places: readonly XY[], links: readonly Link[], room: number): Placement {
  const [[west, east], [south, north]] = [0, 1].map((axis) => extent(places.map((place) => place[axis])) ?? [0, 0]);
  const scale = Math.min((room - 4 * MAP_MARGIN) / (east - west), TALLEST_MAP / (north - south), Number.MAX_VALUE);
  const nodes = places.map(([x, y]): XY => [
    room / 2 + (x - (west + east) / 2) * scale,
    MAP_MARGIN + (north - y) * scale,
  ]);
  const pairOf = ({ tail, head }: Link): string => `${Math.min(tail, head)},${Math.max(tail, head)}`;
  const counts = new Map<string, number>();
  const ranks = links.map((link) =>
    Number(counts.set(pairOf(link), (counts.get(pairOf(link)) ?? 0) + 1).get(pairOf(link))),
  );
  const routes = links.map((link, k) => {
    const [[x0, y0], [x1, y1]] = [nodes[Math.min(link.tail, link.head)], nodes[Math.max(link.tail, link.head)]];
    const bow = (BOW * (2 * ranks[k] - 1 - Number(counts.get(pairOf(link))))) / (Math.hypot(x1 - x0, y1 - y0) || 1);
    const middle: XY = [(x0 + x1) / 2 - bow * (y1 - y0), (y0 + y1) / 2 + bow * (x1 - x0)];
    return { points: [middle], middle };
  });
  return { width: room, height: (north - south) * scale + 2 * MAP_MARGIN, nodes, routes };
}
