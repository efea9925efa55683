import type { VNode } from 'preact';
import type { Palette } from '../figure';
import { px, shortened, textWidth } from './canvas';

/** A label above the frame, on a line down to one place along the axis. */
export interface Flag {
  readonly at: number;
  readonly text: string;
}

/** With `at` in pixels. Tier 0 is next to the frame. */
export interface PlacedFlag extends Flag {
  readonly tier: number;
  readonly from: number;
  readonly to: number;
}

export const TIER_HEIGHT = 15;
const MOST_TIERS = 5;
const GAP = 4;

/** Each text hangs to one side of its line, and no line passes through a text. A flag with no such place is left out. */
export function placeFlags(flags: readonly Flag[], width: number): PlacedFlag[] {
  const placed: PlacedFlag[] = [];
  const covers = ({ from, to }: PlacedFlag, at: number): boolean => at > from && at < to;
  const clash = (a: PlacedFlag, b: PlacedFlag): boolean =>
    a.tier === b.tier
      ? a.from < b.to + GAP && b.from < a.to + GAP
      : a.tier > b.tier
        ? covers(b, a.at)
        : covers(a, b.at);
  const hanging = (at: number, whole: string, side: number, tier: number): PlacedFlag => {
    const text = shortened(whole, (side > 0 ? width - at : at) - GAP);
    const end = at + side * (textWidth(text) + GAP);
    return { at, text, tier, from: Math.min(at, end), to: Math.max(at, end) };
  };
  // Set against the way they hang, each text passes over the lines that are already there.
  const needsLeft = ({ at, text }: Flag): boolean => at + textWidth(text) + GAP > width && at > width / 2;
  const sorted = [...flags].sort((a, b) => b.at - a.at);
  for (const flag of [...sorted.filter((each) => !needsLeft(each)), ...sorted.filter(needsLeft).reverse()]) {
    const candidates = Array.from({ length: MOST_TIERS }, (_, tier) =>
      hanging(flag.at, flag.text, needsLeft(flag) ? -1 : 1, tier),
    );
    const free = candidates.find((candidate) => !placed.some((other) => clash(candidate, other)));
    if (free) placed.push(free);
  }
  return placed;
}

export function drawFlags(flags: readonly PlacedFlag[], frameTop: number, palette: Palette): VNode[] {
  return flags.map(({ at, text, tier, to }) => {
    const top = frameTop - (tier + 1) * TIER_HEIGHT;
    return (
      <g>
        <path d={`M${px(at)} ${frameTop}V${top + 1}`} stroke={palette.muted} />
        <text x={px(to > at ? at + GAP : at - GAP)} y={top + 10} text-anchor={to > at ? 'start' : 'end'}>
          {text}
        </text>
      </g>
    );
  });
}
