import type { Drawing, Figure, Palette, Tone } from '../figure';
import { extent } from '../../base/sequences';
import { formatNumber } from '../numbers';
import { scaleOf } from './axis';
import { drawing, px, shortened, textWidth } from './canvas';

export interface Bars {
  readonly title: string;
  readonly caption: string;
  /** What the lengths measure. */
  readonly measure: string;
  readonly bars: readonly { readonly label: string; readonly value: number; readonly tone?: Tone }[];
}

const PITCH = 20;
/** Room at a bar's end for its value. */
const VALUE_ROOM = 64;

function drawBars({ title, caption, measure, bars }: Bars, width: number, palette: Palette): Drawing {
  const labelRoom = Math.min(width * 0.35, Math.max(...bars.map(({ label }) => textWidth(label) + 6)));
  const [low, high] = extent([0, ...bars.map(({ value }) => value)]) ?? [0, 0];
  const left = labelRoom + 12 + (low < 0 ? VALUE_ROOM : 0);
  const right = width - (high > 0 ? VALUE_ROOM : 16);
  const x = scaleOf({ label: measure, domain: [low, high > low ? high : 1] }, [], [left, right], 84);
  const bottom = bars.length * PITCH + 6;
  const zero = x.toPixel(0);
  const content = (
    <>
      <path d={x.ticks.map(({ at }) => `M${Math.floor(at) + 0.5} 0V${bottom}`).join('')} stroke={palette.grid} />
      {bars.map(({ label, value, tone }, k) => {
        const end = Number.isFinite(value) ? x.toPixel(value) : zero;
        const top = k * PITCH + 6;
        return (
          <g>
            <text x={px(labelRoom + 4)} y={top + 11} text-anchor="end">
              {shortened(label, labelRoom)}
            </text>
            <rect
              x={px(Math.min(zero, end))}
              y={top}
              width={px(Math.abs(end - zero))}
              height={PITCH - 6}
              fill={palette[tone ?? (value < 0 ? 'orange' : 'blue')]}
              fill-opacity={0.8}
            />
            <text x={px(end + (value < 0 ? -5 : 5))} y={top + 11} text-anchor={value < 0 ? 'end' : 'start'}>
              {formatNumber(value, 4)}
            </text>
          </g>
        );
      })}
      <path d={`M${Math.floor(zero) + 0.5} 0V${bottom}`} stroke={palette.muted} />
      {x.ticks.map(({ at, text }) => (
        <text x={px(at)} y={bottom + 14} text-anchor="middle" fill={palette.muted}>
          {text}
        </text>
      ))}
      <text x={px((left + right) / 2)} y={bottom + 31} text-anchor="middle">
        {shortened(measure, width - 16)}
      </text>
    </>
  );
  return {
    ...drawing(`${title}. ${caption}`, width, bottom + (measure ? 38 : 20), palette, content),
    spots: () =>
      bars.map(({ label, value }, k) => ({
        across: [0, width],
        down: [k * PITCH + 3, (k + 1) * PITCH + 3],
        readout: () => ({ heading: label, rows: [{ label: measure || 'Value', value: formatNumber(value) }] }),
      })),
    at: (across, top) =>
      top < bottom ? [low + ((across - left) / (right - left)) * (high - low), (top - 3) / PITCH] : undefined,
  };
}

/** A place in it is a length, and a count of bars from the top. */
export function barFigure(chart: Bars): Figure {
  return {
    kind: 'figure',
    title: chart.title,
    caption: chart.caption,
    draw: (width, palette) => drawBars(chart, width, palette),
  };
}
