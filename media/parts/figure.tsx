import type { VNode } from 'preact';
import { renderToString } from 'preact-render-to-string';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { snapped, stepOf } from '../../core/workbench/range';
import { clamp } from '../../core/linalg/vector';
import { type Drawing, type Figure, PRINT_PALETTE, type XY } from '../../core/report/figure';
import { formatNumber } from '../../core/report/numbers';
import { THEME_PALETTE } from '../../core/report/theme';
import { choose } from '../points';
import { moveTo } from '../scenario';
import { IconButton } from './controls';
import { Menu } from './menu';
import { ReadoutBox, spotUnder } from './readout';
import { useSave } from './saving';
import { Section } from './section';

const WIDEST = 760;
/** A shorter drag, in pixels, is a click. */
const LEAST_DRAG = 6;
const LEAST_SQUARE = 280;
/** The height of the tabs, a form, a title and a legend. */
const AROUND_SQUARE = 260;
const EXPORT_WIDTH = 640;
/** Sharp on a dense screen, and in print. */
const PNG_SCALE = 3;

async function pngOf({ svg, width, height }: Drawing): Promise<Uint8Array> {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(renderToString(svg))}`;
  await image.decode();
  const canvas = new OffscreenCanvas(width * PNG_SCALE, height * PNG_SCALE);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer());
}

/** The width of an element, and how tall a plot in it may be and still be seen whole. */
function useRoom(element: { readonly current: HTMLElement | null }): [width: number, tallest: number] {
  const [width, setWidth] = useState(0);
  const [tallest, setTallest] = useState(Infinity);
  useLayoutEffect(() => {
    const view = element.current?.closest('main');
    const measure = (): void => {
      setWidth((before) => Math.min(WIDEST, element.current?.clientWidth ?? 0) || before);
      setTallest((before) => (view?.clientHeight ? Math.max(LEAST_SQUARE, view.clientHeight - AROUND_SQUARE) : before));
    };
    const observer = new ResizeObserver(measure);
    for (const each of [element.current, view]) if (each) observer.observe(each);
    measure();
    return () => observer.disconnect();
  }, []);
  return [width, tallest];
}

function pixelOf(event: MouseEvent): XY {
  const canvas = event.currentTarget as HTMLElement;
  const box = canvas.getBoundingClientRect();
  return [event.clientX - box.left + canvas.scrollLeft, event.clientY - box.top];
}

/** The coordinates under the pointer, with no more digits than the pixels can tell apart. */
function pointed(drawing: Drawing | undefined, event: MouseEvent): XY | undefined {
  const [left, top] = pixelOf(event);
  const here = drawing?.at?.(left, top);
  const beside = drawing?.at?.(left + 1, top + 1) ?? drawing?.at?.(left - 1, top - 1);
  if (!here || !beside) return undefined;
  const [x, y] = here.map((value, axis) => snapped(value, stepOf([0, 300 * Math.abs(beside[axis] - value)])));
  return [x, y];
}

export function FigureBlock({ figure }: { figure: Figure }): VNode {
  const { title, parameters, span } = figure;
  const save = useSave(title);
  const [zoomed, setZoomed] = useState<XY>();
  const window = span && zoomed;
  const [anchor, setAnchor] = useState<{ from: number; to: number; left: number; right: number }>();
  const canvas = useRef<HTMLDivElement>(null);
  const [width, tallest] = useRoom(canvas);
  const [pointer, setPointer] = useState<XY>();
  const drawing = useMemo(
    () => (width > 0 ? figure.draw(width, THEME_PALETTE, tallest, window) : undefined),
    [figure, width, tallest, window],
  );
  const [pixel, setPixel] = useState<XY>();
  const isPointed = pixel !== undefined;
  const spots = useMemo(() => (isPointed && drawing?.spots?.()) || [], [drawing, isPointed]);
  const spot = pixel && !anchor && spotUnder(spots, pixel);
  const follow = (event: MouseEvent): void => {
    const place = pointed(drawing, event);
    const [left, top] = pixelOf(event);
    setPixel([left, top]);
    setPointer(place);
    if (span && place && event.type === 'pointerdown') setAnchor({ from: place[0], to: place[0], left, right: left });
    else if (anchor && place && event.type === 'pointermove') setAnchor({ ...anchor, to: place[0], right: left });
    if (event.type === 'pointerup') setAnchor(undefined);
    if (event.type === 'pointerup' && anchor && Math.abs(anchor.right - anchor.left) > LEAST_DRAG)
      setZoomed([Math.min(anchor.from, anchor.to), Math.max(anchor.from, anchor.to)]);
    const choice = place && event.type === 'pointerdown' && event.button === 0 && figure.choice?.(place);
    if (choice) choose(choice);
    if (place && parameters && event.buttons === 1) moveTo(parameters.map((name, axis) => [name, place[axis]]));
  };
  const printed = (): Drawing => figure.draw(EXPORT_WIDTH, PRINT_PALETTE, undefined, window);
  /** In shares of the present window. */
  const reframe = (start: number, size: number): void => {
    const [[least, most], [from, to]] = [span ?? [0, 1], window ?? span ?? [0, 1]];
    const first = clamp(from + start * (to - from), least, most - size * (to - from));
    setZoomed([first, first + size * (to - from)]);
  };
  const actions = (
    <>
      {window && <IconButton icon="arrow-left" label={`Earlier in ${title}`} onClick={() => reframe(-0.5, 1)} />}
      {window && <IconButton icon="arrow-right" label={`Later in ${title}`} onClick={() => reframe(0.5, 1)} />}
      {window && <IconButton icon="zoom-out" label={`Show all of ${title}`} onClick={() => setZoomed(undefined)} />}
      {span && (
        <IconButton
          icon="zoom-in"
          label={`Zoom in on ${title}, or drag across it`}
          onClick={() => reframe(0.375, 0.25)}
        />
      )}
      {pointer && !drawing?.spots && !figure.choice && (
        <span class="count" aria-hidden="true">
          {pointer.map((value) => formatNumber(value)).join(', ')}
        </span>
      )}
      <Menu
        icon="ellipsis"
        label={`Save ${title}`}
        items={[
          ['Save as SVG…', () => save('svg', renderToString(printed().svg))],
          ['Save as PNG…', () => void pngOf(printed()).then((content) => save('png', content))],
        ]}
      />
    </>
  );
  return (
    <Section block={figure} actions={actions}>
      <div
        class={pointer && (parameters || span || figure.choice) ? 'canvas steers' : 'canvas'}
        ref={canvas}
        style={drawing && drawing.width > width ? { overflowX: 'auto' } : undefined}
        onPointerDown={follow}
        onPointerMove={follow}
        onPointerUp={follow}
        onPointerLeave={() => [setPointer, setPixel, setAnchor].forEach((clear) => clear(undefined))}
      >
        {drawing?.svg}
        {spot && drawing && <ReadoutBox spot={spot} pixel={pixel} drawing={drawing} />}
        {anchor && (
          <div
            class="brush"
            style={{
              left: `${Math.min(anchor.left, anchor.right)}px`,
              width: `${Math.abs(anchor.right - anchor.left)}px`,
            }}
          />
        )}
      </div>
      {figure.describe && (
        <p class="caption described">
          {pointer ? figure.describe(pointer) : 'Point at a region for its formulas. Click to move the sliders there.'}
        </p>
      )}
    </Section>
  );
}
