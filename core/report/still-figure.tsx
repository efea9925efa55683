// A figure for a page that runs no script. Styles choose its width, and the browser shows its read-outs.
import { cloneElement, type VNode } from 'preact';
import type { Drawing, Figure, Palette, Spot, XY } from './figure';
import { px } from './plot/canvas';

const WIDE = 720;
/** What a telephone leaves between its margins. */
const NARROW = 335;
/** Each read-out is text in the page. Past this many, strips are thinned out, and other spots are left out. */
const MOST_SPOTS = { whole: 400, part: 200 };

export const STILL_FIGURE_STYLE = `
.drawing { overflow-x: auto; }
.drawing.overlong svg { max-width: none; }
.drawing.narrow { display: none; }
.spots rect { fill: currentColor; fill-opacity: 0; }
.spots rect:hover { fill-opacity: 0.12; }
details.part summary { cursor: pointer; }
details.part details { margin-left: 16px; }
@media screen and (max-width: 560px) { .drawing.wide { display: none; } .drawing.narrow { display: block; } }
@media print { details.part:not([open]) { display: none; } }
`;

function thinned(spots: readonly Spot[], most: number): readonly Spot[] {
  const stride = Math.ceil(spots.length / most);
  if (stride <= 1) return spots;
  if (spots.some(({ down }) => down?.[0] !== spots[0].down?.[0])) return [];
  return spots.flatMap((spot, k) =>
    k % stride ? [] : { ...spot, across: [spot.across[0], (spots[k + stride - 1] ?? spots.at(-1)).across[1]] },
  );
}

function withReadouts({ svg, spots }: Drawing, most: number): VNode {
  const nodes = thinned(spots?.() ?? [], most).map(
    ({ across: [left, right], down: [top, bottom] = [0, 0], readout }) => {
      const { heading, rows } = readout();
      const lines = rows.map(({ label, value }) => (value ? `${label}: ${value}` : label));
      return (
        <rect x={px(left)} y={px(top)} width={px(right - left)} height={px(bottom - top)}>
          <title>{[heading, ...lines].filter(Boolean).join('\n')}</title>
        </rect>
      );
    },
  );
  return cloneElement(svg, {}, svg.props.children, <g class="spots">{nodes}</g>);
}

/** What was asked for comes with closer looks, if it is too long to be drawn entry by entry. */
export function StillFigure({ figure, palette }: { figure: Figure; palette: Palette }): VNode {
  const drawn = (width: number, window?: XY): Drawing => figure.draw(width, palette, undefined, window);
  const [wide, narrow] = [drawn(WIDE), drawn(NARROW)];
  const parts = figure.plot === undefined ? [] : (figure.parts?.() ?? []);
  return (
    <>
      <div class={wide.width > WIDE ? 'drawing wide overlong' : 'drawing wide'}>
        {withReadouts(wide, MOST_SPOTS.whole)}
      </div>
      <div class={narrow.width > NARROW ? 'drawing narrow overlong' : 'drawing narrow'}>{narrow.svg}</div>
      {parts.length > 0 && (
        <details class="part" data-title={figure.plot}>
          <summary>Zoom in</summary>
          {parts.map(({ label, window }) => (
            <details class="part" data-title={`${figure.plot} ${label}`}>
              <summary>{label}</summary>
              <div class="drawing">{withReadouts(drawn(WIDE, window), MOST_SPOTS.part)}</div>
            </details>
          ))}
        </details>
      )}
    </>
  );
}
