// A network with its flows.
import type { VNode } from 'preact';
import { type Drawing, type Figure, type Palette, type Readout, type Spot, toneOf, type XY } from '../figure';
import { formatNumber } from '../numbers';
import { drawing, idOf, px, shortened, textWidth } from './canvas';
import { layered, type Link, mapped, NODE_HEIGHT } from './graph-layout';
import { drawLegend, drawTexts } from './labels';
import { DASHES, type Line, type Pen, type Text } from './marks';
import { spotAt, withRoom } from './plot';

export interface Arc extends Link {
  /** Above 0. */
  readonly value: number;
  readonly group: number;
}

export interface Network {
  readonly title: string;
  readonly caption: string;
  /** What the values are. Absent where an arc is only there or not. */
  readonly measure?: string;
  readonly nodes: readonly string[];
  readonly arcs: readonly Arc[];
  readonly groups: readonly string[];
  readonly isDirected: boolean;
  /** East and north. Without them the nodes are laid out in layers. */
  readonly places?: readonly XY[];
}

const WIDEST_ARC = 9;
const PLAIN_ARC = 2;
/** A layout that is too wide shrinks only as far as its text can be read. The rest scrolls. */
const LEAST_SCALE = 0.8;
const DOT_RADIUS = 4;
/** On a map, more values than this hide the places. */
const MOST_VALUES_ON_MAP = 30;

function towards([x0, y0]: XY, [x1, y1]: XY, distance: number): XY {
  const share = Math.min(1, distance / (Math.hypot(x1 - x0, y1 - y0) || 1));
  return [x0 + share * (x1 - x0), y0 + share * (y1 - y0)];
}

const text = ([x, y]: XY): string => `${px(x)} ${px(y)}`;

/** A smooth line through the points, whose direction at each bend is that from the point before to the one after. */
function pathThrough(points: readonly XY[]): string {
  const handle = (k: number, sign: number): XY => {
    const [before, after, other] = [points[k - 1] ?? points[k], points[k + 1] ?? points[k], points[k + sign]];
    const ahead: XY = [points[k][0] + sign * (after[0] - before[0]), points[k][1] + sign * (after[1] - before[1])];
    return towards(points[k], ahead, Math.hypot(other[0] - points[k][0], other[1] - points[k][1]) / 3);
  };
  const curves = points.slice(1).map((point, k) => `C${text(handle(k, 1))} ${text(handle(k + 1, -1))} ${text(point)}`);
  return `M${text(points[0])}${curves.join('')}`;
}

function drawArc(
  points: readonly XY[],
  width: number,
  colour: string,
  dash: string | undefined,
  isDirected: boolean,
): VNode {
  const [before, tip] = points.slice(-2);
  const base = isDirected ? towards(tip, before, 7 + width) : tip;
  const [across, down] = [0.5 * (base[1] - tip[1]), 0.5 * (tip[0] - base[0])];
  const corners = [1, -1].map((side) => text([base[0] + side * across, base[1] + side * down]));
  return (
    <g opacity={0.85}>
      <path
        d={pathThrough([...points.slice(0, -1), base])}
        fill="none"
        stroke={colour}
        stroke-width={px(width)}
        stroke-dasharray={dash}
      />
      {isDirected && <path d={`M${text(tip)}L${corners.join('L')}Z`} fill={colour} />}
    </g>
  );
}

function nodeReadout({ nodes, arcs, measure }: Network, node: number): Readout {
  const rows = arcs
    .filter(({ tail, head }) => tail === node || head === node)
    .slice(0, 12)
    .map(({ tail, head, value, group }) => ({
      label: tail === node ? `to ${nodes[head]}` : `from ${nodes[tail]}`,
      value: measure ? formatNumber(value, 5) : '',
      tone: toneOf(group),
    }));
  return { heading: nodes[node], rows };
}

function drawGraph(network: Network, room: number, palette: Palette): Drawing {
  const { title, caption, measure, groups, places, isDirected } = network;
  // In an order that does not depend on their values, so that the layout keeps still.
  const arcs = network.arcs.toSorted((a, b) => a.tail - b.tail || a.head - b.head || a.group - b.group);
  const names = network.nodes.map((name) => shortened(name, Math.min(170, room / 3.5)));
  const widths = names.map((name) => textWidth(name) + 16);
  const placement = places
    ? { ...mapped(places, arcs, room), isDownwards: false }
    : layered(widths, arcs, room, measure !== undefined);
  const { nodes, routes, isDownwards } = placement;
  const largest = Math.max(...arcs.map(({ value }) => value));
  /** Where an arc that comes from `point` meets a node: beside its dot, or on the side of its box that faces the layer. */
  const meeting = (node: number, point: XY): XY => {
    const [x, y] = nodes[node] as XY;
    if (places) return towards([x, y], point, isDirected ? DOT_RADIUS + 1 : 0);
    const slide = (offset: number, most: number): number => most * Math.tanh(offset / 60);
    return isDownwards
      ? [x + slide(point[0] - x, widths[node] / 2 - 4), y + (Math.sign(point[1] - y) * NODE_HEIGHT) / 2]
      : [x + (Math.sign(point[0] - x) * widths[node]) / 2, y + slide(point[1] - y, NODE_HEIGHT / 2)];
  };
  const dashOf = (group: number): string | undefined => DASHES[(Math.floor(group / 6) - 1) % DASHES.length];
  const pen: Pen = { id: idOf(title), palette, toPixel: (point) => point };
  const frame = {
    left: 0,
    top: 0,
    right: Math.max(placement.width, groups.length > 0 ? room : 1),
    bottom: placement.height,
  };
  const texts = [
    ...(places ? names : []).map((name, k): Text => ({
      kind: 'text',
      text: name,
      places: [nodes[k] as XY],
      tone: 'ink',
    })),
    ...(measure && !(places && arcs.length > MOST_VALUES_ON_MAP) ? arcs : []).map(({ value }, k): Text => ({
      kind: 'text',
      text: formatNumber(value, 4),
      places: [routes[k].middle],
      tone: 'ink',
      centred: true,
    })),
  ];
  const keys = [...new Set(arcs.map(({ group }) => group))].sort((a, b) => a - b);
  const legend = drawLegend(
    keys.map((group): Line => ({
      kind: 'line',
      label: groups[group],
      points: [],
      tone: toneOf(group),
      width: 3,
      dash: dashOf(group),
    })),
    { ...frame, left: 4, top: frame.bottom + 4 },
    pen,
  );
  const scale = Math.max(LEAST_SCALE, Math.min(1, room / frame.right));
  const content = (
    <g transform={scale < 1 ? `scale(${scale})` : undefined}>
      {arcs.map(({ tail, head, value, group }, k) => {
        const bends = routes[k].points;
        const points = [meeting(tail, bends[0]), ...bends, meeting(head, bends[bends.length - 1])];
        const width = measure ? Math.max(1, (WIDEST_ARC * value) / largest) : PLAIN_ARC;
        return drawArc(points, width, palette[toneOf(group)], dashOf(group), isDirected);
      })}
      {nodes.map((place, k) =>
        !place ? undefined : places ? (
          <circle
            cx={px(place[0])}
            cy={px(place[1])}
            r={DOT_RADIUS}
            fill={palette.paper}
            stroke={palette.ink}
            stroke-width={1.5}
          />
        ) : (
          <g transform={`translate(${text(place)})`}>
            <rect
              x={px(-widths[k] / 2)}
              y={-NODE_HEIGHT / 2}
              width={px(widths[k])}
              height={NODE_HEIGHT}
              rx={5}
              fill={palette.paper}
              stroke={palette.muted}
            />
            <text y={4} text-anchor="middle">
              {names[k]}
            </text>
          </g>
        ),
      )}
      {drawTexts(
        texts,
        frame,
        pen,
        places && [
          ...routes.map(({ points }, k) => [nodes[arcs[k].tail] as XY, ...points, nodes[arcs[k].head] as XY]),
          ...nodes.map((place) => [place as XY]),
        ],
      )}
      {legend.nodes}
    </g>
  );
  const shrunk = ([x, y]: XY): XY => [x * scale, y * scale];
  const spots = (): Spot[] => [
    ...arcs.map(({ tail, head, value, group }, k) =>
      spotAt(shrunk(routes[k].middle), () => ({
        heading: `${network.nodes[tail]} ${isDirected ? '→' : '–'} ${network.nodes[head]}`,
        rows: [{ label: groups[group] ?? measure ?? 'Chosen', value: measure ? formatNumber(value) : '' }],
      })),
    ),
    ...nodes.flatMap((place, k) => (place ? spotAt(shrunk(place), () => nodeReadout(network, k)) : [])),
  ];
  const [width, height] = shrunk([frame.right, frame.bottom + legend.height + 8]).map(Math.ceil);
  return { ...drawing(`${title}. ${caption}`, width, height, palette, content), spots: () => spots().map(withRoom) };
}

export function graphFigure(network: Network): Figure {
  const { title, caption, arcs } = network;
  return {
    kind: 'figure',
    title,
    caption: arcs.length > 0 ? caption : 'Every value is 0, so there is no arc to draw.',
    draw: (width, palette) => drawGraph(network, width, palette),
  };
}
