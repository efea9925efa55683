// What the pointer shows on a figure.
import type { VNode } from 'preact';
import type { Drawing, Spot, XY } from '../../core/report/figure';
import '../styles/readout.css';

/** The topmost spot under the pointer. */
export function spotUnder(spots: readonly Spot[], [left, top]: XY): Spot | undefined {
  const covers = ([from, to]: XY, at: number): boolean => at >= from && at <= to;
  return spots.findLast(({ across, down }) => covers(across, left) && (!down || covers(down, top)));
}

/** It marks its spot, and stands on the side of the pointer that has more room. */
export function ReadoutBox({ spot, pixel: [left, top], drawing }: { spot: Spot; pixel: XY; drawing: Drawing }): VNode {
  const { heading, rows } = spot.readout();
  const [[from, to], [upper, lower]] = [spot.across, spot.down ?? [0, 0]];
  const shift = [
    left > drawing.width / 2 ? `max(${-left}px, -100% - 14px)` : '14px',
    `max(${-top}px, min(-50%, ${drawing.height - top}px - 100%))`,
  ];
  return (
    <>
      <div
        class="pointed"
        style={{ left: `${from}px`, top: `${upper}px`, width: `${to - from}px`, height: `${lower - upper}px` }}
      />
      <div
        class="readout"
        role="tooltip"
        style={{ left: `${left}px`, top: `${top}px`, transform: `translate(${shift})` }}
      >
        <b>{heading}</b>
        {rows.map(({ label, value, tone }) => (
          <>
            <i style={tone && { background: `var(--${tone})` }} />
            <span>{label}</span>
            <output>{value}</output>
          </>
        ))}
      </div>
    </>
  );
}
