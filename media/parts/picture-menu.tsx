import { createContext, type VNode } from 'preact';
import { useContext, useEffect, useMemo, useRef } from 'preact/hooks';
import type { Block } from '../../core/report/figure';
import { offersFor } from '../../core/report/pictures/list';
import type { Outline } from '../../core/workbench/answer';
import { choosePlots, plotsOf } from '../pictures';
import { current } from '../state';
import { IconButton } from './controls';
import { Menu, type MenuItem } from './menu';

/** The model whose pictures may be changed. Only the Solution view gives one. */
export const Pictured = createContext<Outline | undefined>(undefined);

/** A chosen picture moves to the head of the view, and the view scrolls to follow it. */
let lastChosen: string | undefined;

/** Puts one picture in place of another. Either may be absent. */
function replace(old: string | undefined, chosen?: string): void {
  const plots = plotsOf(current().scenario);
  const at = old === undefined ? -1 : plots.indexOf(old);
  lastChosen = chosen;
  choosePlots(plots.toSpliced(at < 0 ? plots.length : at, 1, ...(chosen ? [chosen] : [])));
}

/** Beside a picture: the others that suit its variable. */
export function PictureMenu({ block: { variable, plot, title } }: { block: Block }): VNode | null {
  const outline = useContext(Pictured);
  const own = useRef<HTMLSpanElement>(null);
  useEffect(() => {
    if (!plot || plot !== lastChosen) return;
    lastChosen = undefined;
    own.current?.closest('section')?.scrollIntoView({ block: 'nearest' });
  }, [plot]);
  if (!outline) return null;
  const offers = variable ? offersFor(variable, outline) : [];
  if (offers.length === 0)
    return plot ? (
      <IconButton icon="close" text="Remove" label={`Remove ${title}`} onClick={() => replace(plot)} />
    ) : null;
  const heading = plot?.startsWith(`${title}:`) ? `${title}: ` : '';
  const items = offers.map((offer, k): MenuItem => [
    offer.label,
    () => replace(plot, heading + offer.plot),
    plot ? heading + offer.plot === plot : k === 0,
  ]);
  if (plot) items.push(['Remove this choice', () => replace(plot)]);
  return (
    <span ref={own}>
      <Menu icon="graph" text="Picture" label={`Choose the picture of ${variable}`} items={items} />
    </span>
  );
}

/** Every picture that suits some variable, also one that has no picture of its own or is to have two. */
export function AddPicture({ outline, plots }: { outline: Outline; plots: readonly string[] }): VNode | null {
  const offers = useMemo(
    () =>
      outline.families.flatMap(({ name }) =>
        offersFor(name, outline).map(({ label, plot }) => ({ label: `${name}: ${label}`, plot })),
      ),
    [outline],
  );
  const items = offers
    .filter(({ plot }) => !plots.includes(plot))
    .map(({ label, plot }): MenuItem => [label, () => replace(undefined, plot)]);
  return items.length > 0 ? (
    <Menu icon="add" text="Add picture" label="Add a picture of a variable" items={items} />
  ) : null;
}
